using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// `rushing`, `keeping`, `Entropy` and `KeyRate`.
internal static partial class Errors
{
    public static Diagnostic NeedsKeeping(TextSpan span, string what, string agent) => new(
        "DMC1700", Severity.Error, span, $"{what} needs `keeping`, which says what an attack must leave as it is.",
        $"Write {agent} as the honest noisy line, and end the query in what the parties observe: `keeping x, y, a != b`.");

    public static Diagnostic NotTwoKeys(TextSpan span) => new(
        "DMC1701", Severity.Error, span, "`KeyRate` takes two values: the raw key, and what the other party has of it.",
        "Its form is `KeyRate=? [Eve, a, b given g keeping x, y]`. For several bits, write `a[1..n], b[1..n]`.");

    public static Diagnostic NothingKept(TextSpan span, string? quoted) => new(
        "DMC1702", Severity.Error, span, $"{quoted ?? "This list"} holds no variable, so keeping it would rule nothing out.",
        "List expressions over the parties' variables: `keeping x, y, a != b`.");

    public static Diagnostic KeptInputIsSet(TextSpan span, string agent, string name) => new(
        "DMC1703", Severity.Error, span,
        $"{agent} sets her input {Quoting.Code(name)} as written, so it ends otherwise than under an attack.",
        "Let her copy it into another variable, and change that.");

    public static Diagnostic PlayersHere(TextSpan span) => new(
        "DMC1704", Severity.Error, span, "Only `rushing` may stand before this attacker.");
}
