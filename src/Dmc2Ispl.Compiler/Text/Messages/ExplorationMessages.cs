using System.Globalization;

namespace Dmc2Ispl.Text;

internal static partial class Errors
{
    public static Diagnostic ReachedUndefinedBit(TextSpan span, string agent, string bit, string? near) => new(
        "DMC0301", Severity.Error, span, $"{agent} can get here and read {bit} while it is undefined.",
        near is null ? $"Set {bit} on every path to this event." : $"Did you mean {near}?");

    public static Diagnostic ReachedQubitNotHeld(TextSpan span, string agent, int qubit) => new(
        "DMC0302", Severity.Error, span, $"{agent} can get here without holding qubit {qubit}.",
        "An agent may touch a qubit only from the start or a qc? until she sends it on.");

    public static Diagnostic ReachedEntangledPrep(TextSpan span, int qubit, string others) => new(
        "DMC0303", Severity.Error, span, $"Prep can find qubit {qubit} entangled with {others}.", "Measure the qubit first.");

    public static Diagnostic ReachedOtherQubitSent(TextSpan span, string sender, int sent, string receiver, int expected) => new(
        "DMC0304", Severity.Error, span, $"{receiver} expects qubit {expected} here, but {sender} can send qubit {sent}.",
        "To take whichever qubit comes, receive it into a name.");

    public static Diagnostic ReachedUnsetQubitName(TextSpan span, string agent, string name) => new(
        "DMC0305", Severity.Error, span, $"{agent} can get here before she has received a qubit into {name}.");

    public static Diagnostic ReachedSameQubitTwice(TextSpan span, int qubit) => new(
        "DMC0306", Severity.Error, span, $"This needs different qubits, but two of them can be qubit {qubit}.");
}

internal static partial class Warnings
{
    private const string WriteExactly = "If it is meant to be exact, write the numbers with pi, sqrt, cos and sin.";

    public static Diagnostic Deadlock(TextSpan span, string waiting) => new(
        "DMC0351", Severity.Warning, span, $"The network can deadlock: {waiting}.",
        "If that is intended, mention {deadlock} in a formula.");

    public static Diagnostic NearlyProductState(TextSpan span) => new(
        "DMC0352", Severity.Warning, span, "This state is within 0.001 of a product, but counts as entangled.", WriteExactly);

    public static Diagnostic NearlyEqualSides(TextSpan span) => new(
        "DMC0353", Severity.Warning, span, "The two sides of this atom come within 0.001 of each other, but count as different.",
        WriteExactly);

    public static Diagnostic NearlyProductSide(TextSpan span) => new(
        "DMC0354", Severity.Warning, span,
        "A qubit of this atom can be in a state within 0.001 of a product, which counts as entangled.",
        WriteExactly);

    public static Diagnostic UnlikelyOutcome(TextSpan span, double probability) => new(
        "DMC0355", Severity.Warning, span,
        string.Create(
            CultureInfo.InvariantCulture, $"An outcome of this event has probability {probability:0.#e-0}, but counts as possible."),
        WriteExactly);
}
