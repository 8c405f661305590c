using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    private const string CommentHint = "A comment starts with two hyphens, `--`, and runs to the end of the line.";

    public static Diagnostic BinaryFile() => new(
        "DMC0001", Severity.Error, null, "This is a binary file, not DMC text.",
        "Save the network as plain text, in UTF-8, UTF-16 or Windows-1252.");

    public static Diagnostic EmptyFile(bool hasComments) => new(
        "DMC0002", Severity.Error, new(0, 0), hasComments ? "The file is empty but for comments." : "The file is empty.",
        "Start with an agent, such as `Alice: {}, {}, {}, {};`.");

    public static Diagnostic OtherLanguage(TextSpan span, string language, string hint) =>
        new("DMC0003", Severity.Error, span, $"This looks like {language}, not DMC.", hint);

    public static Diagnostic ForeignComment(TextSpan span, string opener) =>
        new("DMC0004", Severity.Error, span, $"`{opener}` does not start a comment in DMC.", CommentHint);

    public static Diagnostic DashForComment(TextSpan span, string dash) => new(
        "DMC0005", Severity.Error, span, $"The dash `{dash}` stands where a comment needs `--`.",
        CommentHint + " Word processors turn them into one dash.");

    public static Diagnostic DashForMinus(TextSpan span, string dash) => new(
        "DMC0005", Severity.Error, span, $"The dash `{dash}` could be a minus or the start of a comment.",
        "Write `-` for a minus, or `--` for a comment.");

    public static Diagnostic StraySymbol(TextSpan span, string symbol, string? hint) =>
        new("DMC0006", Severity.Error, span, $"{symbol} has no meaning in DMC.", hint);

    public static Diagnostic MalformedKet(TextSpan span) => new(
        "DMC0007", Severity.Error, span, "This is not a ket that DMC knows.",
        "A ket has one of `0`, `1`, `+` and `-` for each qubit, and no spaces: `|01+>`. An unknown state is `?`.");

    public static Diagnostic DecimalComma(TextSpan span, string number) => new(
        "DMC0008", Severity.Error, span, $"`{number}` looks like a number with a decimal comma, but a comma separates values.",
        $"Write a decimal point: `{number.Replace(',', '.')}`.");

    public static Diagnostic MissingSemicolon(TextSpan span) =>
        new("DMC0010", Severity.Error, span, "A `;` is missing here.", "Every declaration and every statement ends in `;`.");

    public static Diagnostic Expected(TextSpan span, string expected, string found, string? hint) =>
        new("DMC0011", Severity.Error, span, $"Expected {expected}, but found {found}.", hint);

    public static Diagnostic Unexpected(TextSpan span, string found, string previous, string? hint) =>
        new("DMC0011", Severity.Error, span, $"Did not expect {found} after {previous}.", hint);

    public static Diagnostic UnclosedBlock(TextSpan span) =>
        new("DMC0012", Severity.Error, span, "This `{` is never closed.", "Add a `}` to its block, or to a block inside it.");

    public static Diagnostic RewardQuery(TextSpan span) => OtherTool(
        span, "A reward query names a tally or `time`, and is always about the end.",
        "Count with `tally(name)` or `tally(name, amount)`. Ask `Mean=? [name];`, or with `choose`, `Rmin=? [name];` or `Rmax`.");

    public static Diagnostic BoundedProbability(TextSpan span, string word) => OtherTool(
        span, "A probability is not compared inside a formula.",
        $"Ask for it, and state the bound after it: `{word}=? [{(word.Length > 1 ? "F " : "")}f] expect >= 0.9;`.");

    public static Diagnostic PathInEndQuery(TextSpan span, string word) => OtherTool(
        span, $"`P` is about the end of a run, so it takes no `{word}`.",
        "Write `P=? [f]` for f at the end. For reaching f at any time, write `Pmin=? [F f]` or `Pmax=? [F f]`.");

    public static Diagnostic StepBound(TextSpan span) => OtherTool(
        span, "An operator takes no bound: steps take no time, and only `wait` and `after` do.",
        "For a deadline, ask `P=? [{time <= 10} and f]`. For `Pmax`, start a `clock t: 0..11;` and ask `[F f and {t <= 10}]`.");

    public static Diagnostic BarInQuery(TextSpan span) => OtherTool(
        span, "A bar has no meaning in a query.",
        "A condition is `P=? [{a = 1} given {b = 1}]`. For either of two, write `{a = 1} or {b = 1}`.");

    public static Diagnostic BarInEntropy(TextSpan span) => OtherTool(
        span, "`Entropy` names first the agent on whose knowledge it is conditional.",
        "H(key | Eve) is `Entropy=? [Eve, key]`. For only some runs, add `given {x = y}`.");

    public static Diagnostic SubjectTo(TextSpan span) => OtherTool(
        span, "An attacker is not constrained by stating numbers. They come from her events as written.",
        "Write her as the honest noisy line, and list what the parties observe: `Attack=? [Eve, f keeping x, y, a != b]`.");

    public static Diagnostic FidelityAsFunction(TextSpan span) => OtherTool(
        span, "Fidelity is a mean over all runs, so it is no part of a formula.",
        "Ask for it by itself: `Fidelity=? [{1, 2 = ghz}] expect >= 0.9;`.");

    public static Diagnostic MixedState(TextSpan span) => OtherTool(
        span, "A state is pure in DMC, and noise is an event.",
        "For a Werner pair of fidelity f, declare `1, 2: ghz;` and let a holder do `Depolarize(2, 4*(1 - f)/3)`.");

    public static Diagnostic TooManyErrors(int shown) =>
        new("DMC0099", Severity.Error, null, $"There are more errors than these {shown}.", "Correct them and run again.");

    private static Diagnostic OtherTool(TextSpan span, string message, string hint) =>
        new("DMC0013", Severity.Error, span, message, hint);
}
