using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Qasm;

internal partial class QasmParser
{
    private readonly List<IToken> tokens = [];
    private readonly Budget budget = null!;
    private int depth;

    public QasmParser(List<IToken> tokens, Budget budget)
        : this(new BufferedTokenStream(new ListTokenSource(tokens)), TextWriter.Null, TextWriter.Null)
    {
        (this.tokens, this.budget) = (tokens, budget);
        ErrorHandler = new StopAtFirstError();
        ((BufferedTokenStream)TokenStream).Fill();
        Interpreter.PredictionMode = PredictionMode.SLL;
    }

    public bool IsAtEnd => CurrentToken.Type == Tokens.End;

    /// <summary>The next statement of the file; null after a syntax error, which is logged and skipped.</summary>
    public StatementContext? Next(int version, DiagnosticLog log)
    {
        var first = CurrentToken.TokenIndex;
        (Context, State, depth) = (null, -1, 0);
        try
        {
            return statement();
        }
        catch (ParseCanceledException stop) when (stop.InnerException is RecognitionException failure)
        {
            log.Add(new QasmSyntaxWording(tokens, version).Describe(failure));
            TokenStream.Seek(EndOfStatement(first, failure.OffendingToken.TokenIndex));
            return null;
        }
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        if (ruleIndex == RULE_statement)
            Deepen();
        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        if (Context.RuleIndex == RULE_statement)
            depth--;
        base.ExitRule();
    }

    public override void EnterRecursionRule(ParserRuleContext localctx, int state, int ruleIndex, int precedence)
    {
        Deepen();
        base.EnterRecursionRule(localctx, state, ruleIndex, precedence);
    }

    public override void UnrollRecursionContexts(ParserRuleContext _parentctx)
    {
        depth--;
        base.UnrollRecursionContexts(_parentctx);
    }

    private void Deepen()
    {
        budget.TickInRecursion();
        budget.Require(Limit.Nesting, ++depth, "Statements, brackets and operators nest too deeply here", CurrentToken.Span());
    }

    private int EndOfStatement(int first, int faulty)
    {
        var open = 0;
        for (var i = first; i + 1 < tokens.Count; i++)
        {
            var (type, next) = (tokens[i].Type, tokens[i + 1]);
            open += type == OPEN_BRACE ? 1 : type == CLOSE_BRACE ? -1 : 0;

            // A brace may also close a set, which the statement goes on after.
            var closesBlock = type == CLOSE_BRACE && next.Type != OPEN_BRACE && next.Text is not (")" or "]" or ",");
            if (i >= faulty && open <= 0 && (type == SEMICOLON || closesBlock) && next.Text != "else")
                return i + 1;
        }
        return tokens.Count - 1;
    }

    private sealed class StopAtFirstError : BailErrorStrategy
    {
        public override void ReportError(Parser recognizer, RecognitionException e)
        {
        }
    }
}
