using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>Recognises, where the parser has stopped, the logics of MCMAS and other checkers that DMC does not have.</summary>
internal static class OtherLogicHints
{
    public static Diagnostic? Recognise(List<IToken> tokens, ParserRuleContext context, int offending)
    {
        var owner = context;
        while (owner is not (null or StatementContext or DeclarationContext))
            owner = (ParserRuleContext)owner.Parent;
        if (owner is null)
            return null;
        var start = owner.Start.TokenIndex;
        if (owner is StatementContext)
        {
            var knows = Enumerable.Range(start + 1, Math.Max(0, offending - start))
                .FirstOrDefault(index => At(index).Type == KNOWS && At(index + 1).Type == OPEN_PAREN, -1);
            return knows >= 0 && At(offending).Type == OPEN_BRACE ? Errors.KnowledgeInTest(At(knows).Span()) : null;
        }
        if (offending <= start + 1
            && (At(start).Text == "Fairness" || (At(start).Text, At(start + 1).Text) is ("end", "Fairness")))
            return Errors.FairnessSection(At(start).Span());

        // A word that opens a declaration could have been a name, so there the parser stops only after it.
        var isInFormula = context is DeclarationContext or ClaimContext or PrefixedContext or FairnessContext or QueryContext;
        return !isInFormula ? null
            : Operator(At(offending), At(offending + 1), At(offending + 2), At(Math.Max(0, offending - 1)))
                ?? (offending <= start + 2 ? Operator(At(start), At(start + 1), At(start + 2), null) : null);

        IToken At(int index) => tokens[Math.Min(index, tokens.Count - 1)];
    }

    private static Diagnostic? Operator(IToken token, IToken next, IToken afterNext, IToken? previous)
    {
        var opensFormula = next.Type is OPEN_BRACE or OPEN_PAREN or NOT or KNOWS or LINEAR or EVENTUALLY or TRUTH;
        var followsFormula = previous?.Type is CLOSE_BRACE or CLOSE_PAREN or TRUTH;
        return token.Text switch
        {
            "<" when !followsFormula
                && (next.Type is LESS or OPEN_BRACE || (next.IsWord() && afterNext.Type is GREATER or COMMA or OPEN_BRACKET)) =>
                Errors.StrategicOperator(token.Span()),
            "CTL" when next.Type == TIMES => Errors.MixedLogics(Tokens.Span(token, next)),
            "P" or "Pmin" or "Pmax" when previous is not null && next.Type is LESS or AT_MOST or GREATER or AT_LEAST =>
                Errors.BoundedProbability(Tokens.Span(token, next), next.Type is LESS or AT_MOST ? "Pmax" : "Pmin"),
            _ when !opensFormula => null,
            "O" or "H" or "Y" or "Z" when next.Type != OPEN_PAREN || previous is not null => Errors.PastOperator(token.Span()),
            "S" or "T" when followsFormula => Errors.PastOperator(token.Span()),
            "W" or "R" or "V" when followsFormula => Errors.WeakUntil(token.Span(), isRelease: token.Text != "W"),
            "GF" or "FG" => Errors.JoinedLetters(token.Span(), token.Text),
            "LTL" when previous is not null => Errors.MixedLogics(token.Span()),
            _ => null,
        };
    }
}
