using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Frontend.Syntax;

internal partial class DmcParser
{
    private readonly Budget? budget;

    public DmcParser(List<IToken> tokens, ErrorRecovery recovery, Budget budget)
        : this(new BufferedTokenStream(new ListTokenSource(tokens)), TextWriter.Null, TextWriter.Null)
    {
        this.budget = budget;
        ErrorHandler = recovery;

        // Recovery seeks ahead, and the stream can only seek among the tokens that it has fetched.
        ((BufferedTokenStream)TokenStream).Fill();

        // No decision of the grammar depends on the rule that it was reached from.
        Interpreter.PredictionMode = PredictionMode.SLL;
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        budget?.TickInRecursion();
        base.EnterRule(localctx, state, ruleIndex);
    }
}
