using Antlr4.Runtime;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Syntax.DmcParser;

namespace Dmc2Ispl.Syntax;

/// <summary>What the author of a syntax error probably meant, and how that is written.</summary>
internal static class SyntaxHints
{
    private const string ListHint = "A list has events with commas between them. `;`, `if`, `while` and `:=` need `do { ... }`.";
    private const string AtomHint = "A statement about bits or qubits stands in braces: `{s = 0}`, `{3 = init(1)}`.";
    private const string NotHint = "Negation is `!`.";
    private const string UntilHint = "Until is written `A(f U g)` or `E(f U g)`.";
    private const string KnowsHint = "Knowledge is written `K(Alice, f)`, or with a declared group `GK(Both, f)`.";
    private const string QueryHint = "A query is `Pmax=? [F formula];`, and may have `expect 1/2` before its `;`.";

    public static string? ForStray(string symbol) => symbol switch
    {
        "==" => "Equality is `=`.",
        "<>" => "Inequality is `!=`.",
        "=>" or "⇒" => "Implication is `->`.",
        "<->" or "↔" or "⇔" => "Write two implications: `(f -> g) and (g -> f)`.",
        "&" or "&&" => "Write `and` between formulae, and `*` between bits.",
        "||" => "Write `or` between formulae. For bits, a or b is `!(!a * !b)`.",
        "|" or "∣" => "A ket is written `|01+>`, with no spaces. Write `or` between formulae.",
        "~" => NotHint,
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

    public static string? ForCause(ParserRuleContext context, IToken previous, IToken found)
    {
        if (previous.Type == KET && found.Type == KET)
            return "A product state is one ket, such as `|0+>`. A sum has `+` between its kets.";
        if ((previous.Type is NUMBER or CLOSE_PAREN && found.Type == KET)
            || (previous.Type == NUMBER && found.IsWord() && previous.Touches(found)))
        {
            return "Multiplication needs a `*`.";
        }
        if (found.Type == EXPECT)
            return "`expect` stands once, after a whole formula or query and before its `;`.";
        return context switch
        {
            PrefixedContext when found.Is("not") => NotHint,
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
    public static string? ForOpening(IToken first, IToken second, IToken found) => first.Type switch
    {
        _ when first.Is("not") || found.Is("not") => NotHint,
        TEMPORAL or NOT or OPEN_PAREN when found.IsWord() || found.Type is NUMBER or EQUAL or UNEQUAL => AtomHint,
        KNOWS when second.Type == OPEN_PAREN => KnowsHint,
        PATHS when second.Type == OPEN_PAREN => UntilHint,
        EXTREME => QueryHint,
        NAME when first.Text.Length > 2 && Spelling.Nearest(first.Text, ["const", "for", "while", "Pmin", "Pmax"]) is { } word =>
            $"Did you mean `{word}`?",
        NAME when second.Type is OPEN_BRACE or OPEN_PAREN || found.IsWord() => NearOperator(first),
        _ => null,
    };

    private static string? NearOperator(IToken word)
    {
        string[] words =
            ["AF", "AG", "AX", "EF", "EG", "EX", "GK", "DK", "GCK", "all", "any", "and", "or", "true", "false", "expect"];
        return word.Text.Length > 1 && Spelling.Nearest(word.Text, words) is { } near ? $"Did you mean `{near}`?" : null;
    }

    /// <summary>The form of the nearest construct around the error that has one to show.</summary>
    public static string? ForForm(ParserRuleContext? context) => context switch
    {
        null or BodyContext { ChildCount: > 0 } => null,
        DeclarationContext => "A declaration is an agent (`Alice: {1}, {}, {}, {};`), a state (`1: |0>;`), a group, a macro, "
            + "a constant, a `for`, a formula or a query.",
        AgentContext => "An agent has four parts: `Alice: {held qubits}, {known qubits}, {input bits}, {events};`.",
        AmplitudeContext or AmplitudesContext => "Each amplitude is a pair (re, im): `{(0.6, 0), (0, 0.8)}`.",
        InitialStateContext => "An initial state is `1: ?;`, `1, 2: |00> + |11>;` or `1: {(0.6, 0), (0, 0.8)};`.",
        GroupContext => "A group is `Both = {Alice, Bob};`, and a constant `const n = 3;`.",
        MacroContext => "A macro is `Name(parameters) = {events};`.",
        QueryContext => QueryHint,
        ConstantContext => "A constant is `const n = 3;`.",
        BindingContext => "A loop variable is given a range: `i in 1..n`.",
        EventContext => "An event is a name with arguments, such as `En(1, 2)` or `c!(Bob, s)`.",
        BlockContext or StatementContext => "A statement is an event, `x := e;`, or an `if`, `while` or `for` with a `{ block }`.",
        AtomContext => AtomHint,
        PrefixedContext { Start.Type: PATHS } => context.ChildCount == 1 ? AtomHint : UntilHint,
        PrefixedContext { Start.Type: KNOWS } => KnowsHint,
        PrefixedContext or ClaimContext => null,
        _ => ForForm((ParserRuleContext)context.Parent),
    };
}
