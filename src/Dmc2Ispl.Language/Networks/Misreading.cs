using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Language.Networks;

/// <summary>
/// <c>misread(p, M(...))</c> as three events of a macro: the measurement and a biased coin, both into hidden bits, and then their
/// exclusive or into the outcome. So whatever can run a macro can run this.
/// </summary>
internal static class Misreading
{
    /// <summary>The number of local bits that one takes.</summary>
    public const int Locals = 2;

    /// <param name="measurement">A <see cref="Measure"/> or a <see cref="MeasurePaulis"/>.</param>
    /// <param name="firstLocal">The first index that the macro has not given to a local register.</param>
    public static ImmutableArray<Event> Of(Event measurement, Expression probability, TextSpan span, int firstLocal)
    {
        var result = new LocalRegister(firstLocal, "the true result", ValueRange.Bit) { IsHidden = true };
        var error = new LocalRegister(firstLocal + 1, "the misreading", ValueRange.Bit) { IsHidden = true };
        return
        [
            measurement is Measure single
                ? single with { Outcome = result }
                : (MeasurePaulis)measurement with { Outcome = result },
            new Flip(error, probability) { Site = new(span, IsMisreading: true, [.. measurement.Qubits()]) },
            new Assign(measurement.Target()!, new BitSum([result, error])),
        ];
    }
}

/// <summary>
/// What a <see cref="Flip"/> stands for if its outcome 1 is a fault: a misreading, or the herald of one of Stim's errors.
/// </summary>
/// <param name="Span">Where it is written, which may be in a macro or a circuit's file.</param>
/// <param name="Qubits">Those that are measured, or that the heralded error strikes.</param>
internal sealed record FaultSite(TextSpan Span, bool IsMisreading, ImmutableArray<QubitOperand> Qubits);
