using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic ConditionCannotHold(TextSpan condition) => new(
        "DMC1001", Severity.Error, condition, "No run ends with this condition true, so nothing can be conditional on it.",
        "P=? gives the probability of each part of the condition.");

    public static Diagnostic NoRunEnds(TextSpan query) => new(
        "DMC1002", Severity.Error, query, "This query is conditional on ending, and no run ends.",
        "Look for a `while` that is never left. P=? [true] gives the probability of ending.");

    public static Diagnostic MeanOfUndefined(TextSpan query, bool hasCondition) => new(
        "DMC1003", Severity.Error, query,
        $"Some runs end{(hasCondition ? " with the condition true and" : "")} with no value for what this is the mean of.",
        "Set its variables on every path and keep its arithmetic defined, or leave those ends out with `given`.");

    public static Diagnostic BeganEntangled(TextSpan query) => new(
        "DMC1004", Severity.Error, query,
        "The qubits in init(...) began entangled with others, so they had no pure state to compare with.",
        "List the whole of their system, on both sides.");

    public static Diagnostic QuantumLoopTooSlow() => new(
        "DMC1011", Severity.Limit, null, "A loop is left so seldom, or never, that the rounding of its gates decides the value.",
        "No option raises that: make the exit likelier.");

    public static Diagnostic ConditionNearFloor() => new(
        "DMC1015", Severity.Limit, null, "The condition is too unlikely to be told from rounding, or is impossible.",
        "Where amplitudes cancel, an outcome under about 1e-20 is lost. No option raises that: make the condition likelier.");

    public static Diagnostic MeanCancels() => new(
        "DMC1016", Severity.Limit, null, "The terms of this mean are so large that their rounding decides its value.",
        "No option raises that: use smaller amounts, or take the means of the positive and the negative ones apart.");

    public static Diagnostic EventTooWide(int qubits, int most) => new(
        "DMC1012", Severity.Limit, null, $"This event acts on {qubits} qubits at once, and an end query takes at most {most}.",
        "No option raises that. Write it as events on fewer qubits.");

    public static Diagnostic DensityTooLarge(string subject) => new(
        "DMC1013", Severity.Limit, null, $"The largest possible table is too small for {subject}.",
        "No option raises that. Ask about fewer qubits or variables at once.");

    public static Diagnostic MeanTooLarge() => new(
        "DMC1014", Severity.Limit, null, "This mean is finite, but past 1e308, the largest number that can be shown.");
}

internal static partial class Warnings
{
    public static Diagnostic DeadlockSomewhere() =>
        Deadlock(default, "some agent waits for ever, on a run that would take too long to pick out") with { Span = null };
}
