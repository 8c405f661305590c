using System.Text;
using Antlr4.Runtime;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Syntax.DmcParser;

namespace Dmc2Ispl.Syntax;

/// <summary>Says in DMC's words why the parser stopped, and names the likely cause where the tokens show one.</summary>
internal sealed class SyntaxErrorWording(string text, List<IToken> tokens)
{
    private const string ListHint = "A list has events with commas between them. `;`, `if`, `while` and `:=` need `do { ... }`.";
    private const string AtomHint = "A statement about bits or qubits stands in braces: `{s = 0}`, `{3 = init(1)}`.";

    public Diagnostic Describe(Parser parser, RecognitionException failure)
    {
        var found = failure.OffendingToken;
        var at = found.TokenIndex;
        if (found.Type == STRAY)
            return Errors.StraySymbol(found.Span(), Symbol(found.Text), StrayHint(found.Text));
        if (found.Type == MALFORMED_KET)
            return Errors.MalformedKet(found.Span());
        if ((DecimalComma(at) ?? (parser.Context is AmplitudeContext ? DecimalComma(at - 2) : null)) is { } comma)
            return comma;

        var previous = tokens[Math.Max(0, at - 1)];
        var afterPrevious = new TextSpan(previous.StopIndex + 1, 0);
        var place = found.Type == Tokens.End ? afterPrevious : found.Span();
        var hint = CauseHint(parser.Context, previous, found);
        if (failure is NoViableAltException { StartToken: var start } && start != found)
            return Errors.Unexpected(place, Quote(found), Quote(previous), hint ?? OpeningHint(start, at) ?? FormHint(parser.Context));
        if (failure is NoViableAltException)
            return Errors.Expected(place, Construct(parser.Context), Quote(found), hint ?? FormHint(parser.Context));

        var expected = parser.GetExpectedTokens();
        if (expected.Contains(SEMICOLON) && hint is null && (found.IsWord() || found.Type == NUMBER))
            return Errors.MissingSemicolon(afterPrevious);

        // A separator that is missing at the end of a line is missing there, and not on the next one.
        var isBetweenItems = parser.Context is BlockContext or RepetitionContext && expected.Contains(CLOSE_BRACE);
        if (at > 0 && !isBetweenItems && text.HasLineBreakBetween(previous, found))
            place = afterPrevious;
        var wanted = expected.Contains(NAME) ? "a name" : Wanted(expected.MinElement, parser.Context);
        return Errors.Expected(place, wanted, Quote(found), hint ?? FormHint(parser.Context));
    }

    private Diagnostic? DecimalComma(int at)
    {
        if (at < 1 || tokens[at].Type != COMMA)
            return null;
        var (whole, fraction) = (tokens[at - 1], tokens[at + 1]);
        var span = Tokens.Span(whole, fraction);
        return whole.Type == NUMBER && fraction.Type == NUMBER && whole.Touches(tokens[at]) && tokens[at].Touches(fraction)
            ? Errors.DecimalComma(span, text[span.Start..span.End])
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
        _ => "a number, a name or `(`",
    };

    private static string Wanted(int type, ParserRuleContext context) => (type, context) switch
    {
        (CLOSE_BRACE, BlockContext) => "a statement or `}`",
        (CLOSE_BRACE, RepetitionContext) => "a declaration or `}`",
        (CLOSE_BRACE, BodyContext) when context.Parent is not null && context.ChildCount == 1 => "an event or `}`",
        (CLOSE_BRACE, SetContext or BodyContext or AmplitudesContext) => "`,` or `}`",
        (CLOSE_PAREN, EventContext or AmplitudeContext or MacroContext) => "`,` or `)`",
        (Tokens.End, _) => "nothing more",
        (TRUTH, _) => "`true` or `false`",
        _ => $"`{DefaultVocabulary.GetLiteralName(type)?.Trim('\'')}`",
    };

    private static string? StrayHint(string symbol) => symbol switch
    {
        "==" => "Equality is `=`.",
        "<>" => "Inequality is `!=`.",
        "=>" or "⇒" => "Implication is `->`.",
        "<->" or "↔" or "⇔" => "Write two implications: `(f -> g) and (g -> f)`.",
        "&" or "&&" => "Write `and` between formulae, and `*` between bits.",
        "||" => "Write `or` between formulae. For bits, a or b is `!(!a * !b)`.",
        "|" or "∣" => "A ket is written `|01+>`, with no spaces. Write `or` between formulae.",
        "~" => "Negation is `!`.",
        "^" or "**" or "²" => "There are no powers: multiply with `*`. Exclusive or is `+`.",
        "⊕" => "Exclusive or is `+`.",
        "⊗" => "A product state is one ket, such as `|0+>`.",
        "×" or "·" or "⋅" or "∗" => "Multiplication is `*`.",
        "√" => "Write `sqrt(2)`.",
        "½" => "Write `1/2`.",
        "°" => "Angles are in radians: 90° is `pi/2`.",
        "\\" => "Write `pi` and `sqrt(2)` without a backslash.",
        "\"" or "'" or "’" or "′" or "“" => "A name has only letters, digits and `_`, and no quotes.",
        _ => null,
    };

    private static string? CauseHint(ParserRuleContext context, IToken previous, IToken found)
    {
        if (previous.Type == KET && found.Type == KET)
            return "A product state is one ket, such as `|0+>`. A sum has `+` between its kets.";
        if (previous != found && (found.Type == KET ? previous.Type is NUMBER or CLOSE_PAREN : previous.Type == NUMBER && found.IsWord() && previous.Touches(found)))
            return "Multiplication needs a `*`.";
        if (found.Type == EXPECT)
            return "`expect` stands once, after a whole formula or query and before its `;`.";
        return context switch
        {
            PrefixedContext when found.Is("not") => "Negation is `!`.",
            PrefixedContext or ClaimContext when found.Type == NAME && NearOperator(found) is { } near => near,
            PrefixedContext when context.ChildCount == 0 && (found.IsWord() || found.Type == NUMBER) => AtomHint,
            ClaimContext when found.Type == UNTIL => "`U` stands inside `A(f U g)` or `E(f U g)`.",
            AtomContext when found.Type is AND or OR or IMPLIES => "Each atom has its own braces: `{a = 0} and {b = 1}`.",
            _ when found.Type is AND or OR && context is BlockContext or StatementContext or OperandContext or EventContext =>
                "For bits, and is `a * b`, and or is `!(!a * !b)`.",
            BodyContext or EventContext when context is BodyContext or { Parent: ListedEventContext }
                && (found.Type is SEMICOLON or ASSIGN || previous.Type is IF or WHILE or FOR) => ListHint,
            StatementContext when found.Type == EQUAL => "A bit is set with `:=`.",
            StatementContext when found.Type == COMMA => "In a `do` block each statement ends in `;`.",
            StatementContext when previous.Type == ELSE => "`else` comes straight after the `}` of an `if`.",
            _ => null,
        };
    }

    /// <summary>For a declaration that fits no form, from its first word.</summary>
    private string? OpeningHint(IToken start, int offending)
    {
        if (start.Is("not"))
            return "Negation is `!`.";
        if (start.Type == NAME && start.Text.Length > 2 && Spelling.Nearest(start.Text, ["const", "for", "while", "Pmin", "Pmax"]) is { } word)
            return $"Did you mean `{word}`?";
        var opensFormula = tokens[start.TokenIndex + 1].Type is OPEN_BRACE or OPEN_PAREN || tokens[offending].IsWord();
        return start.Type == NAME && opensFormula ? NearOperator(start) : null;
    }

    private static string? NearOperator(IToken word) =>
        word.Text.Length > 1 && Spelling.Nearest(word.Text, ["AF", "AG", "AX", "EF", "EG", "EX", "GK", "DK", "GCK", "all", "any", "and", "or", "true", "false", "expect"]) is { } near
            ? $"Did you mean `{near}`?"
            : null;

    /// <summary>The form of the nearest construct around the error that has one to show.</summary>
    private static string? FormHint(ParserRuleContext? context) => context switch
    {
        null or BodyContext { ChildCount: > 0 } => null,
        DeclarationContext => "A declaration is an agent (`Alice: {1}, {}, {}, {};`), a state (`1: |0>;`), a group, a macro, "
            + "a constant, a `for`, a formula or a query.",
        AgentContext => "An agent has four parts: `Alice: {held qubits}, {known qubits}, {input bits}, {events};`.",
        AmplitudeContext or AmplitudesContext => "Each amplitude is a pair (re, im): `{(0.6, 0), (0, 0.8)}`.",
        InitialStateContext => "An initial state is `1: ?;`, `1, 2: |00> + |11>;` or `1: {(0.6, 0), (0, 0.8)};`.",
        GroupContext => "A group is `Both = {Alice, Bob};`, and a constant `const n = 3;`.",
        MacroContext => "A macro is `Name(parameters) = {events};`.",
        QueryContext => "A query is `Pmax=? [F formula];`, and may have `expect 1/2` before its `;`.",
        ConstantContext => "A constant is `const n = 3;`.",
        BindingContext => "A loop variable is given a range: `i in 1..n`.",
        EventContext => "An event is a name with arguments, such as `En(1, 2)` or `c!(Bob, s)`.",
        BlockContext or StatementContext => "A statement is an event, `x := e;`, or an `if`, `while` or `for` with a `{ block }`.",
        AtomContext => AtomHint,
        PrefixedContext { Start.Type: PATHS } => "Until is written `A(f U g)` or `E(f U g)`.",
        PrefixedContext { Start.Type: KNOWS } => "Knowledge is written `K(Alice, f)`, or with a declared group `GK(Both, f)`.",
        PrefixedContext => null,
        _ => FormHint((ParserRuleContext)context.Parent),
    };
}
