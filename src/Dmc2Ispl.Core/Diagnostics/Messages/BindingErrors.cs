using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Names, numbers and states.
internal static partial class Errors
{
    /// <summary>The ends of an integer's range stay within this, so that counting through it cannot overflow.</summary>
    public const int LargestInteger = 1_000_000_000;

    public static Diagnostic NoAgent() => new(
        "DMC0100", Severity.Error, null, "The file declares no agent.", "An agent who does nothing is `Alice: {}, {}, {}, {};`.");

    public static Diagnostic DeclaredTwice(TextSpan span, string kind, string name, string? place) => new(
        "DMC0101", Severity.Error, span,
        $"The {kind} {Quoting.Code(name)} is already declared{(place is null ? "" : $", on {place}")}.");

    public static Diagnostic ListedTwice(TextSpan span, string what) =>
        new("DMC0102", Severity.Error, span, $"{what} is listed twice.");

    public static Diagnostic NoQubits(TextSpan span) =>
        new("DMC0103", Severity.Error, span, "This list needs at least one qubit.");

    public static Diagnostic NobodyToPool(TextSpan span, string group) =>
        new("DMC0103", Severity.Error, span, $"`DK` needs at least one agent, but {Quoting.Code(group)} is empty.");

    public static Diagnostic Misplaced(TextSpan span, string quoted, string wanted, string? hint) =>
        new("DMC0104", Severity.Error, span, $"{quoted} is not {wanted}.", hint);

    public static Diagnostic UnknownAgent(TextSpan span, string name, IEnumerable<string> agents, string? groupHint) => new(
        "DMC0105", Severity.Error, span, $"There is no agent {Quoting.Code(name)}.",
        groupHint is null ? DidYouMean(name, agents) : $"It is a group. {groupHint}");

    public static Diagnostic UnknownGroup(TextSpan span, string name, IEnumerable<string> groups, bool isAgent) => new(
        "DMC0106", Severity.Error, span, $"There is no group {Quoting.Code(name)}.",
        isAgent ? "It is an agent. What one agent knows is `K`."
            : DidYouMean(name, groups) ?? "A group is declared as `Both = {Alice, Bob};`.");

    public static Diagnostic UnknownConstant(TextSpan span, string quoted, string word, IEnumerable<string> constants) => new(
        "DMC0107", Severity.Error, span, $"A number is needed here, and {quoted} is not a constant.",
        NumberHint(word, constants) ?? (word is "i" or "j"
            ? "It is no loop variable here. A complex number is a pair: i is `(0, 1)`."
            : word.ToUpperInvariant() is "WERNER" or "BELL" or "EPR"
            ? "The Bell pair |00> + |11> is `ghz`. `Depolarize` makes a Werner pair of it."
            : "Declare it with `const`. A variable has no value until the network runs: test it with `if` in a `for`."));

    public static Diagnostic UnknownNumber(TextSpan span, string name, bool isInMacro, IEnumerable<string> names) => new(
        "DMC0107", Severity.Error, span,
        $"A number is needed here, and {Quoting.Code(name)} is neither a constant nor a variable.",
        NumberHint(name, names) ?? (isInMacro
            ? "The caller's variables are not seen here. Pass it as an argument, or declare it with `var` or `const`."
            : $"Declare an integer first, as in `var {name}: 0..9;`, or a constant with `const`."));

    public static Diagnostic UnknownFunction(TextSpan span, string name, IEnumerable<string> functions) => new(
        "DMC0108", Severity.Error, span, $"There is no function {Quoting.Code(name)} of this form.",
        name.ToUpperInvariant() switch
        {
            // A function that is spelt like one of ours is still another function.
            "TAN" or "COT" or "SEC" or "CSC" => "Write it with `sin` and `cos`: tan x is `sin(x)/cos(x)`.",
            "SINH" or "COSH" or "TANH" => "Write it with `exp`: cosh x is `(exp(x) + exp(-x))/2`.",
            "ASINH" or "ACOSH" or "ATANH" => "Write it with `ln`: asinh x is `ln(x + sqrt(x^2 + 1))`.",
            "LOG" or "LOG2" or "LOG10" or "LG" or "LD" => "`ln` is the natural logarithm. To base 2, write `ln(x)/ln(2)`.",
            "ARCSIN" or "ARCCOS" or "ARCTAN" => $"Write `a{name[3..].ToLowerInvariant()}`.",
            "ATAN2" => "`atan(y/x)` gives the angle for a positive x.",
            "POW" or "EXP2" or "CBRT" => "A power is `x^y`.",
            "FLOOR" or "CEIL" or "ROUND" or "INT" => "`x div 1` rounds down.",
            "MOD" or "DIV" => "It stands between its operands: `k mod 2`, `k div 2`.",
            "MIN" or "MAX" or "ABS" or "SIGN" =>
                "A comparison counts as 0 or 1, so the smaller of j and k is `j + (k < j)*(k - j)`.",
            "SUM" or "COUNT" => $"It runs over a range: `{name}(i in 1..n, s[i])`.",
            _ => DidYouMean(name, [.. functions, "init"]) ?? $"There are {string.Join(", ", functions)}, `sum` and `count`.",
        });

    public static Diagnostic TooLarge(TextSpan span, string role) => new(
        "DMC0109", Severity.Error, span, $"{role} must be exact, but the numbers here are too large for that.",
        "From 2^53 on, neighbouring whole numbers cannot be told apart.");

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
        "It divides by zero, leaves the domain of a function, or is too large to be worked out.");

    public static Diagnostic NotWhole(TextSpan span, string role, double value, string? define) => new(
        "DMC0114", Severity.Error, span, $"{role} must be a whole number, but this is {Quoting.Number(value)}.",
        define is null ? null : $"The cause is {Quoting.Code("-D " + define)}.");

    public static Diagnostic QubitOutOfRange(TextSpan span, double value) => new(
        "DMC0115", Severity.Error, span, $"Qubits are numbered from 0 to {int.MaxValue}, but this is {Quoting.Number(value)}.");

    public static Diagnostic NotZeroOrOne(TextSpan span, double value) =>
        new("DMC0116", Severity.Error, span, $"A bit is 0 or 1, but this is {Quoting.Number(value)}.", IntegerHint);

    public static Diagnostic NotAProbability(TextSpan span, double value) =>
        new("DMC0117", Severity.Error, span, $"A probability lies between 0 and 1, but this is {Quoting.Number(value)}.");

    public static Diagnostic NotADepolarizingRate(TextSpan span, double value) => new(
        "DMC0117", Severity.Error, span,
        $"The p of `Depolarize` lies between 0 and 4/3, or 16/15 on two qubits, but this is {Quoting.Number(value)}.");

    public static Diagnostic ProbabilitiesPastOne(TextSpan span, double sum) =>
        new("DMC0117", Severity.Error, span, $"These probabilities add up to {Quoting.Number(sum)}, which is more than 1.");

    public static Diagnostic ChainedComparison(TextSpan span) => new(
        "DMC0118", Severity.Error, span, "Comparisons of numbers cannot be chained.",
        "Write `1 < i and i < n` for `1 < i < n`.");

    public static Diagnostic ZeroStride(TextSpan span) =>
        new("DMC0119", Severity.Error, span, "A range with a stride of 0 would never end.");

    public static Diagnostic NoInitialState(TextSpan span, int qubit) => new(
        "DMC0120", Severity.Error, span, $"Qubit {qubit} has no initial state.",
        $"Declare one, such as `{qubit}: |+>;`, or `{qubit}: ?;` for an unknown state.");

    public static Diagnostic TwoStates(TextSpan span, int qubit, string place) =>
        new("DMC0121", Severity.Error, span, $"Qubit {qubit} already has an initial state, on {place}.");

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
        "A state is `?`, `ghz`, `w`, a list of amplitudes, or a sum of kets with factors: `0.6*|00> - (0, 0.8)*|11>`.");

    public static Diagnostic UnknownOfTwoSizes(TextSpan span, int first, int second) => new(
        "DMC0129", Severity.Error, span,
        $"This `?` is one state, but it is used for {Quoting.Count(first, "qubit")} and for {second}.");

    private static string? NumberHint(string word, IEnumerable<string> names) =>
        char.IsAsciiDigit(word[0]) ? "Multiplication needs a `*`, as in `2*pi`."
        : word == "e" ? "Euler's number is `exp(1)`."
        : DidYouMean(word, names);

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
            _ => SpellingSuggestions.Nearest(name, candidates) is { } near ? $"Did you mean `{near}`?" : null,
        };
    }
}
