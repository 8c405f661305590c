using System.Globalization;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic ReachedUndefinedBit(TextSpan span, string agent, string bit, string? near) => new(
        "DMC0301", Severity.Error, span, $"{agent} can get here and read {bit} while it is undefined.",
        near is null ? $"Set {bit} on every path to this event." : $"Did you mean {near}?");

    public static Diagnostic ReachedQubitNotHeld(TextSpan span, string agent, int qubit) => new(
        "DMC0302", Severity.Error, span, $"{agent} can get here without holding qubit {qubit}.",
        "An agent may touch a qubit only from the start or a qc? until she sends it on.");

    public static Diagnostic ReachedOtherQubitSent(TextSpan span, string sender, int sent, string receiver, int expected) => new(
        "DMC0304", Severity.Error, span, $"{receiver} expects qubit {expected} here, but {sender} can send qubit {sent}.",
        "To take whichever qubit comes, receive it into a name.");

    public static Diagnostic ReachedUnsetQubitName(TextSpan span, string agent, string name) => new(
        "DMC0305", Severity.Error, span, $"{agent} can get here before she has received a qubit into {name}.");

    public static Diagnostic ReachedSameQubitTwice(TextSpan span, int qubit) => new(
        "DMC0306", Severity.Error, span, $"This needs different qubits, but two of them can be qubit {qubit}.");

    public static Diagnostic ReachedOutOfRange(TextSpan span, string register, double value, int min, int max) => new(
        "DMC0307", Severity.Error, span,
        $"{register} can get the value {Quoting.Number(value)} here, but holds only "
            + (min == 0 && max == 1 ? "0 or 1." : $"the whole numbers {min}..{max}."),
        double.IsInteger(value)
            ? $"Values never wrap. Give {register} a wider range with `var`, or use `mod`."
            : "`div` rounds down.");

    public static Diagnostic ReachedNoValue(TextSpan span, string agent) => new(
        "DMC0308", Severity.Error, span, $"{agent} can get here with values for which this arithmetic has no result.",
        "Look for a division by 0, a function outside its domain, an index outside its table, or a number past 2^53. "
        + "Both sides of `and` and `or` are worked out, so a guard needs an `if` of its own.");

    public static Diagnostic ReachedNoProbability(TextSpan span, string agent, double[] values) => new(
        "DMC0309", Severity.Error, span,
        $"{agent} can get here with {(values.Length > 1 ? "the probabilities" : "the probability")} "
            + $"{string.Join(", ", values.Select(Quoting.Number))}.",
        values.Length > 1
            ? "None may be negative, and together they are 1 at most."
            : "A probability lies from 0 to 1. The p of `Depolarize` may be up to 4/3, or 16/15 on two qubits.");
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

    /// <param name="isStated">Whether the event has a coin or a channel, whose probabilities the file gives.</param>
    public static Diagnostic UnlikelyOutcome(TextSpan span, double probability, bool isStated) => new(
        "DMC0355", Severity.Warning, span,
        string.Create(
            CultureInfo.InvariantCulture,
            $"An outcome of this event has probability {probability:0.#e-0}, but counts as possible."),
        isStated ? "A formula takes no account of how rare it is. `P=?` and `Pmax=?` do." : WriteExactly);

    public static Diagnostic ChangesAddUp(TextSpan span) => new(
        "DMC0356", Severity.Warning, span,
        "This changes the state by less than 1e-9, which counts as no change, but such changes can add up to more here.",
        "Put the small steps in one macro, which is rounded only at its end. "
            + "If no change is meant, write the numbers with pi and sqrt.");
}

internal static partial class Notes
{
    public static Diagnostic PrepDiscards(TextSpan span, int qubit, string others) => new(
        "DMC0357", Severity.Note, span,
        $"Prep can find qubit {qubit} entangled with {others}. That is as if someone had measured it and told nobody.",
        "If that is meant, write Reset before it.");
}
