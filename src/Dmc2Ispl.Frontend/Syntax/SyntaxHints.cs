using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>What the author of a syntax error probably meant, and how that is written.</summary>
internal static class SyntaxHints
{
    private const string ListHint = "A list has events with commas between them. `;`, `if`, `while` and `:=` need `do { ... }`.";
    private const string AtomHint = "A statement about bits or qubits stands in braces: `{s = 0}`, `{3 = init(1)}`.";
    private const string UntilHint = "Until is written `A(f U g)` or `E(f U g)`.";
    private const string KnowsHint = "Knowledge is written `K(Alice, f)`, or with a declared group `GK(Both, f)`.";
    private const string VarHint = "An integer is declared in a `do` block, with its range: `var k: 0..7;`.";
    private const string IncludeHint = "Another file is read by `include \"file.dmc\";`.";
    private const string CircuitHint = "An OpenQASM program becomes a macro by `Name = qasm \"file.qasm\";`.";
    private const string StimHint = "A Stim circuit becomes a macro by `Name = stim \"file.stim\";`.";

    private const string SelectHint =
        "A `select` has arms: `on c?(Bob, x) { ... }` or `after 5 { ... }`, each with an optional `if guard` before its block.";

    public const string NotHint = "Negation is `!`.";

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
        if (previous.Type == EXPECT && found.Type is LESS or GREATER)
            return $"A bound is met to within a tolerance, so it is never strict. Write `expect {found.Text}= ...`.";
        if (found.Is("timeout") || previous.Is("timeout") || (found.Type == AFTER && previous.Type == CLOSE_PAREN))
            return Errors.TimeoutHint;
        return context switch
        {
            PrefixedContext when found.Is("not") => NotHint,
            PrefixedContext or ClaimContext when found.Type == NAME && NearOperator(found) is { } near => near,
            PrefixedContext when context.ChildCount == 0 && (found.IsWord() || found.Type == NUMBER) => AtomHint,
            ClaimContext when found.Type == UNTIL => "`U` stands inside `A(f U g)` or `E(f U g)`, and after `LTL` in `(f U g)`.",
            AtomContext when found.Type == IMPLIES =>
                "`->` joins formulae, so each side has its own braces: `{a = 0} -> {b = 1}`.",
            QueryContext when found.Type == GIVEN && context.Start.Type == EXTREME =>
                "`given` belongs to the queries about the end, such as `P=? [f given g]`.",
            QueryContext when found.Type == KEEPING => "`keeping` comes once, at the end of an `Attack`, `Entropy` or `KeyRate`.",
            QueryContext when found.Type == COMMA && context.Start.Type == MEAN =>
                "`Mean` takes one value. Write a query for each.",
            _ when previous.Type == VAR && found.IsWord() => VarHint,
            BodyContext or EventContext when context is BodyContext or { Parent: ListedEventContext }
                && (found.Type is SEMICOLON or ASSIGN || previous.Type is IF or WHILE or FOR) => ListHint,
            StatementContext { Start.Type: CLOCK } when found.Type != OPEN_PAREN =>
                "A clock is declared with its range, and then started: `clock age: 0..9; age := 0;`.",
            ArmContext or StatementContext { Start.Type: SELECT or ON or AFTER } when found.Type != ASSIGN => SelectHint,
            StatementContext { Start.Type: VAR } when found.Type is ASSIGN or EQUAL =>
                "`var` gives only the range. Set the value after it: `var k: 0..7; k := 0;`.",
            StatementContext { Start.Type: VAR } when found.Type != OPEN_PAREN => VarHint + " A bit needs no declaration.",
            StatementContext when found.Type == COLON || (previous.Is("int") && found.IsWord()) => VarHint,
            StatementContext when found.Type == EQUAL => "A variable is set with `:=`.",
            StatementContext when found.Type == COMMA => "In a `do` block each statement ends in `;`.",
            StatementContext when previous.Type == ELSE => "`else` comes straight after the `}` of an `if`.",
            StatementContext or BlockContext => ForHabit(context, previous, found),
            _ => null,
        };
    }

    /// <summary>For a statement as a programming language would have it.</summary>
    private static string? ForHabit(ParserRuleContext context, IToken previous, IToken found) =>
        previous.Is("not") ? NotHint
        : found.Is("xor") ? "Exclusive or is `+`, or `!=`."
        : previous != context.Start ? null
        : previous.Is("wait") ? "Its form is `wait(ticks);`."
        : previous.Type == TICK ? "`tick { ... }` is declared outside agents. An agent lets time pass with `wait(1);`."
        : found.Type is PLUS or MINUS or TIMES ? "A variable is changed only by `:=`, as in `k := k + 1;`."
        : previous.Text is "break" or "continue" or "return"
            ? "DMC has no jumps. Set a bit, and test it in the `while`, or in an `if` around the rest."
        : null;

    /// <summary>For a declaration that fits no form, from its first word.</summary>
    public static string? ForOpening(IToken first, IToken second, IToken found) => first.Type switch
    {
        _ when first.Is("not") || found.Is("not") => NotHint,
        TEMPORAL or NOT or OPEN_PAREN when found.IsWord() || found.Type is NUMBER or EQUAL or UNEQUAL => AtomHint,
        KNOWS when second.Type == OPEN_PAREN => KnowsHint,
        PATHS when second.Type == OPEN_PAREN => UntilHint,
        EXTREME or REWARD or CHANCE or MEAN or FIDELITY or GUESS or ATTACK or FAULTS or ENTROPY or KEY_RATE or VALUE
            when second.Type is EQUAL or QUESTION or OPEN_BRACKET => ForQuery(first),
        LET => ForQuery(first),
        INCLUDE => IncludeHint,
        QASM => CircuitHint,
        STIM => StimHint,
        _ when found.Type == STRING => second.Type == EQUAL ? CircuitHint : IncludeHint,
        NAME when first.Text.Length > 2 && SpellingSuggestions.Nearest(first.Text, OpeningWords) is { } word =>
            $"Did you mean `{word}`?",
        NAME when second.Type is OPEN_BRACE or OPEN_PAREN || found.IsWord() => NearOperator(first),
        _ => null,
    };

    public static string ForQuery(IToken first) => first.Type switch
    {
        CHANCE => "Its form is `P=? [formula]`, or `P=? [formula given formula]`.",
        MEAN => "Its form is `Mean=? [tally]` or `Mean=? [expression]`, and may end in `given formula`.",
        FIDELITY => "Its form is `Fidelity=? [{1, 2 = ghz}]` or `Fidelity=? [{3 = init(1)}]`, and may end in `given formula`.",
        REWARD => "Its form is `Rmin=? [time]` or `Rmin=? [tally]`, and likewise for `Rmax`.",
        GUESS => "Its form is `Guess=? [Eve, secret]`, and may end in `given formula`.",
        FAULTS => "Its form is `Faults=? [formula]`.",
        ATTACK => "Its form is `Attack=? [Eve, f]`, or in full `Attack=? [rushing Eve, f given g keeping x, y]`.",
        ENTROPY => "Its form is `Entropy=? [Eve, key]`, and may end in `given g` and then in `keeping x, y`.",
        KEY_RATE => "Its form is `KeyRate=? [Eve, a, b given g keeping x, y]`.",
        VALUE => "Its form is `Value=? [expression]`, over constants and the results that `let` names.",
        LET => "`let` names the result of a query, as in `let T = Mean=? [time];`. A number is named by `const`.",
        _ => "A query is `Pmax=? [F formula];`, and may have `expect 1/2` before its `;`.",
    };

    private static string[] OpeningWords =>
    [
        "const", "for", "while", "include", "Pmin", "Pmax", "Mean", "Fidelity", "Guess", "Attack", "Faults", "Entropy", "KeyRate",
    ];

    private static string? NearOperator(IToken word)
    {
        string[] words =
            ["AF", "AG", "AX", "EF", "EG", "EX", "GK", "DK", "GCK", "all", "any", "and", "or", "true", "false", "expect"];
        return word.Text.Length > 1 && SpellingSuggestions.Nearest(word.Text, words) is { } near
            ? $"Did you mean `{near}`?"
            : null;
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
        MacroContext => "A macro is `Name(parameters) = {events};`, and a procedure `Name(parameters) = steps { statements };`.",
        CircuitContext { format.Type: STIM } => StimHint,
        CircuitContext => CircuitHint,
        InclusionContext => IncludeHint,
        QueryContext => ForQuery(context.Start),
        ConstantContext => "A constant is `const n = 3;`, and a table `const fix = {0, 3, 1};`.",
        BindingContext => "A loop variable is given a range or a list: `i in 1..n`, `i in {1, 3}`.",
        ArmContext => SelectHint,
        EventContext => "An event is a name with arguments, such as `En(1, 2)` or `c!(Bob, s)`.",
        BlockContext or StatementContext =>
            "A statement is an event, `x := e;`, a `var`, or an `if`, `while` or `for` with a `{ block }`.",
        AtomContext => AtomHint,
        PrefixedContext { Start.Type: PATHS } => context.ChildCount == 1 ? AtomHint : UntilHint,
        PrefixedContext { Start.Type: KNOWS } => KnowsHint,
        PrefixedContext or ClaimContext => null,
        _ => ForForm((ParserRuleContext)context.Parent),
    };
}
