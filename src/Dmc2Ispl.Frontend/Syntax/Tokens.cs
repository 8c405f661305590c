using Antlr4.Runtime;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcLexer;

namespace Dmc2Ispl.Frontend.Syntax;

internal static class Tokens
{
    public const int End = TokenConstants.EOF;

    public static TextSpan Span(this IToken token) => Span(token, token);

    public static TextSpan Span(this ParserRuleContext context) => Span(context.Start, context.Stop);

    public static TextSpan Span(IToken first, IToken last) => new(first.StartIndex, last.StopIndex + 1 - first.StartIndex);

    public static TextSpan Through(this TextSpan first, TextSpan last) => new(first.Start, last.End - first.Start);

    /// <summary>Whether the token can be a name. The grammar lists the built-in words together, from AND to WHILE.</summary>
    public static bool IsWord(this IToken token) => token.Type is NAME or (>= AND and <= WHILE);

    public static bool Is(this IToken token, string word) => token.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public static bool Touches(this IToken token, IToken next) => token.StopIndex + 1 == next.StartIndex;

    public static bool HasLineBreakBetween(this SourceFile file, IToken token, IToken next)
    {
        var gap = file.Slice(new(token.StopIndex + 1, Math.Max(0, next.StartIndex - token.StopIndex - 1)));
        return Quoting.LineLength(gap) < gap.Length;
    }
}
