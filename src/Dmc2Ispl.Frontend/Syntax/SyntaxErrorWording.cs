using System.Text;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>Says in DMC's words why the parser stopped, and names the likely cause where the tokens show one.</summary>
internal sealed class SyntaxErrorWording(SourceFile file, List<IToken> tokens)
{
    public Diagnostic Describe(Parser parser, RecognitionException failure)
    {
        var (context, found) = (parser.Context, failure.OffendingToken);
        var at = found.TokenIndex;
        if ((ForeignSyntaxHints.Recognise(tokens, context, at) ?? OtherLogicHints.Recognise(tokens, context, at)) is { } foreign)
            return foreign;
        if (found.Type == STRAY)
            return Errors.StraySymbol(found.Span(), Symbol(found.Text), StrayCharacterHints.For(found.Text));
        if (found.Type == MALFORMED_KET)
            return Errors.MalformedKet(found.Span());
        if (found.Type == MINUS && tokens[at + 1].IsWord() && context is BodyContext or BlockContext)
            return Errors.DashForComment(found.Span(), found.Text);
        if ((DecimalComma(at) ?? (context is AmplitudeContext ? DecimalComma(at - 2) : null)) is { } comma)
            return comma;

        var previous = tokens[Math.Max(0, at - 1)];
        var afterPrevious = new TextSpan(previous.StopIndex + 1, 0);
        var place = found.Type == Tokens.End ? afterPrevious : found.Span();
        var (cause, form) = (SyntaxHints.ForCause(context, previous, found), SyntaxHints.ForForm(context));
        if (failure is NoViableAltException { StartToken: var start } && start != found)
        {
            // The parser was still looking ahead to choose among several constructs.
            var opening = context.ChildCount == 0 ? SyntaxHints.ForOpening(start, tokens[start.TokenIndex + 1], found) : null;
            return Errors.Unexpected(place, Quote(found), Quote(previous), cause ?? opening ?? form);
        }
        if (failure is NoViableAltException && context.ChildCount == 0)
            return Errors.Expected(place, Construct(context), Quote(found), cause ?? form);

        var expected = parser.GetExpectedTokens();
        var closer = Array.Find([CLOSE_PAREN, CLOSE_BRACE, CLOSE_BRACKET, SEMICOLON], expected.Contains);
        if (closer == SEMICOLON && cause is null && (found.IsWord() || found.Type == NUMBER))
            return Errors.MissingSemicolon(afterPrevious);

        // A separator that is missing at the end of a line is missing there, and not on the next one.
        var isBetweenItems = context is BlockContext or RepetitionContext && closer == CLOSE_BRACE;
        if (at > 0 && !isBetweenItems && file.HasLineBreakBetween(previous, found))
            place = afterPrevious;
        var wanted = context is NameContext ? "a name" : Wanted(closer == 0 ? expected.MinElement : closer, context);
        return Errors.Expected(place, wanted, Quote(found), cause ?? form);
    }

    private Diagnostic? DecimalComma(int at)
    {
        if (at < 1 || tokens[at].Type != COMMA)
            return null;
        var (whole, fraction) = (tokens[at - 1], tokens[at + 1]);
        var span = Tokens.Span(whole, fraction);
        return whole.Type == NUMBER && fraction.Type == NUMBER && whole.Touches(tokens[at]) && tokens[at].Touches(fraction)
            ? Errors.DecimalComma(span, file.Slice(span).ToString())
            : null;
    }

    private static string Quote(IToken token) => token.Type == Tokens.End ? "the end of the file" : Quoting.Code(token.Text);

    /// <summary>Many characters outside ASCII are invisible, or look like another.</summary>
    private static string Symbol(string symbol)
    {
        Rune.DecodeFromUtf16(symbol, out var rune, out _);
        return rune.Value is > ' ' and <= '~' ? $"`{symbol}`" : $"The character `{symbol}` (U+{rune.Value:X4})";
    }

    private static string Construct(ParserRuleContext context) => context switch
    {
        DeclarationContext => "a declaration",
        BodyContext => "a list of events or a `do` block",
        ArgumentContext => "an argument",
        StateContext => "a state",
        SideContext => "a bit, a qubit or a state",
        PrefixedContext => "a formula",
        BindingContext => "a range or a list",
        _ => "a number, a name or `(`",
    };

    private static string Wanted(int type, ParserRuleContext context) => (type, context) switch
    {
        (CLOSE_BRACE, BlockContext) => "a statement or `}`",
        (CLOSE_BRACE, RepetitionContext) => "a declaration or `}`",
        (CLOSE_BRACE, BodyContext) when context.ChildCount == 1 => "an event or `}`",
        (CLOSE_BRACE, SetContext or InputsContext or BodyContext or AmplitudesContext) => "`,` or `}`",
        (CLOSE_PAREN, EventContext or AmplitudeContext or MacroContext) => "`,` or `)`",
        (Tokens.End, _) => "nothing more",
        (STRING, _) => "a path in double quotes",
        (TRUTH, _) => "`true` or `false`",
        _ => $"`{DefaultVocabulary.GetLiteralName(type)?.Trim('\'')}`",
    };
}
