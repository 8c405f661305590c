namespace Dmc2Ispl.Text;

// Names, numbers and states.
internal static partial class Errors
{
    public static Diagnostic NoAgent() =>
        new("DMC0100", Severity.Error, null, "The file declares no agent.", "An agent who does nothing is `Alice: {}, {}, {}, {};`.");

    public static Diagnostic DeclaredTwice(TextSpan span, string kind, string name, int? line) => new(
        "DMC0101", Severity.Error, span,
        $"The {kind} {Quoting.Code(name)} is already declared{(line is null ? "" : $", on line {line}")}.");

    public static Diagnostic ListedTwice(TextSpan span, string what) =>
        new("DMC0102", Severity.Error, span, $"{what} is listed twice.");

    public static Diagnostic NoQubits(TextSpan span) => new("DMC0103", Severity.Error, span, "This list needs at least one qubit.");

    public static Diagnostic NobodyToPool(TextSpan span, string group) =>
        new("DMC0103", Severity.Error, span, $"`DK` needs at least one agent, but {Quoting.Code(group)} is empty.");

    public static Diagnostic Misplaced(TextSpan span, string quoted, string wanted, string? hint) =>
        new("DMC0104", Severity.Error, span, $"{quoted} is not {wanted}.", hint);

    public static Diagnostic UnknownAgent(TextSpan span, string name, IEnumerable<string> agents, bool isGroup) => new(
        "DMC0105", Severity.Error, span, $"There is no agent {Quoting.Code(name)}.",
        isGroup ? "It is a group. What a group knows is `GK`, `DK` or `GCK`." : DidYouMean(name, agents));

    public static Diagnostic UnknownGroup(TextSpan span, string name, IEnumerable<string> groups, bool isAgent) => new(
        "DMC0106", Severity.Error, span, $"There is no group {Quoting.Code(name)}.",
        isAgent ? "It is an agent. What one agent knows is `K`."
            : DidYouMean(name, groups) ?? "A group is declared as `Both = {Alice, Bob};`.");

    public static Diagnostic UnknownConstant(TextSpan span, string quoted, string word, IEnumerable<string> constants) => new(
        "DMC0107", Severity.Error, span, $"A number is needed here, and {quoted} is not a constant.",
        char.IsAsciiDigit(word[0]) ? "Multiplication needs a `*`, as in `2*pi`."
        : DidYouMean(word, constants) ?? (word is "i" or "j"
            ? "It is no loop variable here. A complex number is a pair: i is `(0, 1)`."
            : "Declare it with `const`. A bit has no value until the network runs."));

    public static Diagnostic UnknownFunction(TextSpan span, string name) => new(
        "DMC0108", Severity.Error, span, $"There is no function {Quoting.Code(name)} of this form.",
        DidYouMean(name, ["sqrt", "cos", "sin", "init"]) ?? "There are `sqrt(x)`, `cos(x)`, `sin(x)` and `sum(i in 1..n, s[i])`.");

    public static Diagnostic CircularConstant(TextSpan span, string name) =>
        new("DMC0110", Severity.Error, span, $"The constant {Quoting.Code(name)} depends on itself.");

    public static Diagnostic UnknownDefine(string name, IEnumerable<string> constants) => new(
        "DMC0111", Severity.Error, null, $"-D sets {Quoting.Code(name)}, but the file has no such constant.",
        DidYouMean(name, constants) ?? (constants.Any()
            ? $"Its constants are {string.Join(", ", constants.Take(10))}."
            : "-D overrides a declaration such as `const n = 3;`."));

    public static Diagnostic BadDefinedValue(string name, string value) => new(
        "DMC0112", Severity.Error, null, $"-D sets {Quoting.Code(name)} to {Quoting.Code(value)}, which is not a finite number.",
        value.Contains(',', StringComparison.Ordinal)
            ? "Write a decimal point, not a comma."
            : "Give a number, or an expression over the other constants, such as `8` or `pi/4`.");

    public static Diagnostic NotFinite(TextSpan span, string quoted) => new(
        "DMC0113", Severity.Error, span, $"{quoted} is not a finite number.",
        "It divides by zero, takes the root of a negative number, or is too large.");

    public static Diagnostic NotWhole(TextSpan span, string role, double value, string? define) => new(
        "DMC0114", Severity.Error, span, $"{role} must be a whole number, but this is {Quoting.Number(value)}.",
        define is null ? null : $"The cause is {Quoting.Code("-D " + define)}.");

    public static Diagnostic QubitOutOfRange(TextSpan span, double value) => new(
        "DMC0115", Severity.Error, span, $"Qubits are numbered from 0 to {int.MaxValue}, but this is {Quoting.Number(value)}.");

    public static Diagnostic NotZeroOrOne(TextSpan span, double value) =>
        new("DMC0116", Severity.Error, span, $"A bit is 0 or 1, but this is {Quoting.Number(value)}.");

    public static Diagnostic NotAProbability(TextSpan span, double value) =>
        new("DMC0117", Severity.Error, span, $"A probability lies between 0 and 1, but this is {Quoting.Number(value)}.");

    public static Diagnostic ChainedOrder(TextSpan span) =>
        new("DMC0118", Severity.Error, span, "Comparisons of size cannot be chained.", "Write `(1 < i) * (i < n)` for `1 < i < n`.");

    public static Diagnostic NoInitialState(TextSpan span, int qubit) => new(
        "DMC0120", Severity.Error, span, $"Qubit {qubit} has no initial state.",
        $"Declare one, such as `{qubit}: |+>;`, or `{qubit}: ?;` for an unknown state.");

    public static Diagnostic TwoStates(TextSpan span, int qubit, int line) =>
        new("DMC0121", Severity.Error, span, $"Qubit {qubit} already has an initial state, on line {line}.");

    public static Diagnostic TwoHolders(TextSpan span, int qubit, string holder) => new(
        "DMC0122", Severity.Error, span, $"{holder} holds qubit {qubit} already.",
        "A qubit has at most one holder. It changes hands by `qc!` and `qc?`.");

    public static Diagnostic AmplitudeCount(TextSpan span, int written, int qubits) => new(
        "DMC0123", Severity.Error, span,
        $"This state has {Quoting.Count(written, "amplitude")}, but "
        + $"{(qubits < 63 ? $"{1L << qubits}" : $"2^{qubits}")} are needed for {Quoting.Count(qubits, "qubit")}.");

    public static Diagnostic NotUnitLength(TextSpan span, double length) => new(
        "DMC0124", Severity.Error, span,
        $"The length of this state is {Quoting.Number(Math.Round(length, 4))}, but it must be 1, to within 0.001.",
        "The squares of all its numbers must add up to 1. A sum of kets, such as `|0> + |1>`, is normalised for you.");

    public static Diagnostic NotAPair(TextSpan span, int numbers) => new(
        "DMC0125", Severity.Error, span, $"An amplitude is a pair (re, im), but this has {Quoting.Count(numbers, "number")}.");

    public static Diagnostic KetLength(TextSpan span, int symbols, int qubits) => new(
        "DMC0126", Severity.Error, span,
        $"This ket has {Quoting.Count(symbols, "symbol")}, but it is for {Quoting.Count(qubits, "qubit")}.",
        "A ket has one symbol for each qubit. To give many qubits one state, write `for i in 1..n { i: |0>; }`.");

    public static Diagnostic ZeroState(TextSpan span) =>
        new("DMC0127", Severity.Error, span, "This sum of kets is zero, which is no state.");

    public static Diagnostic NotAState(TextSpan span, string quoted) => new(
        "DMC0128", Severity.Error, span, $"{quoted} is not a state.",
        "A state is `?`, `ghz`, a list of amplitudes, or a sum of kets with factors: `0.6*|00> - (0, 0.8)*|11>`.");

    private static string? DidYouMean(string name, IEnumerable<string> candidates)
    {
        // An index that is out of range is no slip of the pen.
        var family = name[..(name.IndexOf('[', StringComparison.Ordinal) + 1)];
        var members = family.Length == 0
            ? []
            : candidates.Where(other => other.StartsWith(family, StringComparison.Ordinal)).ToList();
        return members switch
        {
            [var first, .., var last] => $"The first of this name is `{first}`, and the last `{last}`.",
            _ => Spelling.Nearest(name, candidates) is { } near ? $"Did you mean `{near}`?" : null,
        };
    }
}
