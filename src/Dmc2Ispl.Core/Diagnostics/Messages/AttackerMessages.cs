using Dmc2Ispl.Core.Numerics;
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

    public static Diagnostic TurnsWithoutBound(TextSpan query, string attacker) => new(
        "DMC1705", Severity.Error, query, $"A `while` of the others can give {attacker} a turn again and again, without a bound.",
        "Bound the loop with `for`. Each tick is a turn too, since she may use it.");

    public static Diagnostic NoStrategyLooksLike(TextSpan query, string attacker) => new(
        "DMC1706", Severity.Error, query, $"No strategy in the place of {attacker} gives the statistics of her written events.",
        "They rest on her own `wait`s or on a race, which an attack settles otherwise. Move those to another agent.");

    public static Diagnostic BoundsStayApart(TextSpan query, double lower, double upper, double accuracy) => new(
        "DMC1707", Severity.Limit, query,
        $"This value lies between {Bound(lower)} and {Bound(upper)}, "
            + $"but is not known to within {ProbabilityText.Scientific(accuracy)}.",
        "Rounding keeps the bounds apart, and no option helps. The usual cause is an event far rarer than the others, "
            + "or a statistic that is next to the most that can be had.");

    /// <summary>The cause of a limit.</summary>
    public static string GameTooLarge(string attacker) =>
        $"The strategies of {attacker} are too large to search, for all her messages must be taken together";

    private static string Bound(double value) => double.IsFinite(value) ? Quoting.Number(value) : value > 0 ? "inf" : "-inf";
}

internal static partial class Notes
{
    public static Diagnostic ReceivesNothing(TextSpan span, string observer) => new(
        "DMC1720", Severity.Note, span, $"{observer} receives nothing, and overhears no message between others.",
        "To let her listen, send her a copy of each public message, and route each qubit through her.");
}
