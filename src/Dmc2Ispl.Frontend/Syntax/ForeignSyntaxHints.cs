using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>
/// Recognises, in a declaration with a syntax error, what people bring from PRISM, Storm and network simulators.
/// </summary>
internal static class ForeignSyntaxHints
{
    /// <summary>How far past the error the cause is looked for.</summary>
    private const int MostTokens = 200;

    public static Diagnostic? Recognise(List<IToken> tokens, ParserRuleContext context, int offending)
    {
        for (; context is not DeclarationContext; context = (ParserRuleContext)context.Parent)
        {
            if (context is null or BodyContext or BlockContext)
                return null;
        }
        var start = context.Start.TokenIndex;
        if (Opening(At(start), At(start + 1), At(start + 2), At(start + 3), At(start + 4)) is { } opening)
            return opening;

        var isQuery = At(start + 1).Type == EQUAL && At(start + 2).Type == QUESTION;
        for (var i = start; i < offending + MostTokens && At(i).Type is not (SEMICOLON or COLON or Tokens.End); i++)
        {
            if (isQuery && InSecrecyQuery(At(start), At(i), At(i + 1)) is { } textbook)
                return textbook;
            if (Inside(At(i), At(i + 1), At(i + 2), isQuery) is { } found)
                return found;
        }
        return null;

        IToken At(int index) => tokens[Math.Min(index, tokens.Count - 1)];
    }

    private static Diagnostic? Opening(IToken first, IToken second, IToken third, IToken fourth, IToken fifth)
    {
        var asks = second.Type == EQUAL && third.Type == QUESTION;
        var namesReward = second.Type == OPEN_BRACE && third.Type == STRING;
        if (first.Text == "R" ? asks || namesReward : first.Type == REWARD && (namesReward || (asks && fifth.Type == EVENTUALLY)))
            return Errors.RewardQuery(first.Span());
        if (first.Type is CHANCE or EXTREME && IsOrder(second))
        {
            var extreme = second.Type is LESS or AT_MOST ? "Pmax" : "Pmin";
            return Errors.BoundedProbability(Tokens.Span(first, second), fifth.Type == EVENTUALLY ? extreme : first.Text);
        }
        return first.Type == CHANCE && asks && fourth.Type == OPEN_BRACKET
            && (fifth.Type == EVENTUALLY || fifth.Text is "G" or "X")
            ? Errors.PathInEndQuery(fifth.Span(), fifth.Text)
            : null;
    }

    // The notation of papers on key distribution.
    private static Diagnostic? InSecrecyQuery(IToken first, IToken token, IToken next) =>
        first.Type is not (GUESS or ATTACK or ENTROPY or KEY_RATE) ? null
        : token.Is("subject") && next.Is("to") ? Errors.SubjectTo(Tokens.Span(token, next))
        : first.Type is ENTROPY && token is { Type: STRAY, Text: "|" or "∣" } ? Errors.BarInEntropy(token.Span())
        : null;

    private static Diagnostic? Inside(IToken token, IToken next, IToken afterNext, bool isQuery) => token.Type switch
    {
        EVENTUALLY or TEMPORAL or UNTIL when token.Text is not ("f" or "u") && IsOrder(next) && token.Touches(next)
            && (afterNext.Type == NUMBER || afterNext.IsWord()) => Errors.StepBound(Tokens.Span(token, afterNext)),
        STRAY when isQuery && token.Text is "|" or "∣" or "||" => Errors.BarInQuery(token.Span()),
        FIDELITY when next.Type == OPEN_PAREN => Errors.FidelityAsFunction(token.Span()),
        _ => null,
    };

    private static bool IsOrder(IToken token) => token.Type is LESS or AT_MOST or GREATER or AT_LEAST;
}
