using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Waiting, races, ticks and rewards.
internal static partial class Errors
{
    public const string TimeoutHint =
        "A timeout is an arm of a `select`: `select { on c?(Bob, x) { ... } after 5 { ... } }`.";

    public const string AnyMemberHint =
        "To receive from whichever member is ready, write `select { for i in 1..n { on c?(Party[i], x) { ... } } }`.";

    public static Diagnostic NotANumberOfTicks(TextSpan span, double value, int most) => new(
        "DMC1600", Severity.Error, span, $"A wait of {Quoting.Number(value)} ticks is not a whole number from 0 to {most}.",
        "Choose a tick that divides every delay, or round with `div`.");

    public static Diagnostic WaitReadsClock(TextSpan span, string clock) => new(
        "DMC1601", Severity.Error, span,
        $"This wait depends on the clock {Quoting.Code(clock)}, which changes while the agent waits.",
        "Copy the clock into an integer first, and use that.");

    public static Diagnostic NotOneMessage(TextSpan span) => new(
        "DMC1602", Severity.Error, span, "An arm waits for one message: one value or qubit, to or from one agent.",
        "Put the rest into its block, as in `on c?(Bob, x) { c?(Bob, y); }`.");

    public static Diagnostic NotInTick(TextSpan span) => new(
        "DMC1603", Severity.Error, span, "A `tick` holds only channels and gates, with constant arguments.",
        "To act on a variable, let an agent do it after a `wait`.");

    public static Diagnostic ClockAndInteger(TextSpan span, string name) => new(
        "DMC1604", Severity.Error, span, $"{Quoting.Code(name)} is declared both as a clock and with `var`.",
        "Rename one of them.");

    public static Diagnostic TimeMisused(TextSpan span) => new(
        "DMC1605", Severity.Error, span, "`time` stands alone in `Mean=? [time]`, or is compared with a constant.",
        "To compute with its mean, write `let T = Mean=? [time];` and `Value=? [1/T];`.");

    public static Diagnostic TimeOutsideEndQuery(TextSpan span) => new(
        "DMC1606", Severity.Error, span,
        "`time` is no part of a configuration, so only `P`, `Mean`, `Fidelity` and `Faults` can test it.",
        "Give an agent a clock, `clock t: 0..20; t := 0;`, and mention that.");

    public static Diagnostic NotAReward(TextSpan span, string quoted, IEnumerable<string> tallies, string name) => new(
        "DMC1607", Severity.Error, span, $"`Rmin` and `Rmax` take `time` or the name of a tally, and {quoted} is neither.",
        DidYouMean(name, tallies.Append("time")) ?? "Add to a tally with `tally(name)` or `tally(name, amount)`.");

    public static Diagnostic NegativeReward(TextSpan span, string tally, double amount) => new(
        "DMC1608", Severity.Error, span,
        $"This adds {Quoting.Number(amount)} to {Quoting.Code(tally)}, but `Rmin` and `Rmax` take no negative amounts.",
        "Keep gains and losses in two tallies.");

    public static Diagnostic NeedsOneOrder(TextSpan span, string what) => new(
        "DMC1609", Severity.Error, span,
        $"{what} rests on all orders of steps ending alike, so it cannot take a `wait`, a `select` or a `halt`.",
        "Use --method full, or leave the choice to `check`.");

    public static Diagnostic TickReachesAttacker(string attacker, int hers, int other) => new(
        "DMC1960", Severity.Limit, null,
        $"A tick acts at once on qubit {hers}, which {attacker} holds, and on qubit {other}, which she does not. "
        + "A strategy here reaches the others only by messages.",
        "No option raises that. Let an agent apply the event, and pass the qubit to and from the attacker.");

    public static Diagnostic TimeTooLateForFaults(int most) => new(
        "DMC1961", Severity.Limit, null, $"A run takes over {most} ticks, which is as far as `Faults` counts them.",
        "No option raises that. Choose a longer tick.");
}

internal static partial class Notes
{
    public static Diagnostic NoTickHappens(TextSpan span) => new(
        "DMC1620", Severity.Note, span, "No agent has a `wait` or an `after`, so no tick ever happens, and this has no effect.",
        "Steps take no time. Put `wait(1);` where time should pass.");
}
