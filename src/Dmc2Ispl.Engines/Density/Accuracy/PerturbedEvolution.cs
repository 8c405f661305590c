using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;

namespace Dmc2Ispl.Engines.Density.Accuracy;

/// <summary>
/// Repeats an evolution with more rounding than it can have had: its angles are a little off, and each event dephases its qubits
/// a little. A result is taken to be as sure as the two agree, however conditions and loops have magnified the difference.
/// </summary>
internal static class PerturbedEvolution
{
    // Outcomes that cancelled are back, and no state is held as vectors, so the tables may be far larger.
    private const long TimesAsLong = 10, LeastMillionsOfSteps = 300;

    // As a table, a state of more qubits would use that up in a few gates.
    private const int MostQubitsInAVector = 9;

    /// <summary>Null if it does not get to the end, and no loop can have magnified the rounding.</summary>
    public static DensityEvolution? After(DensityEvolution first, Circuit circuit)
    {
        var work = first.Density.Work;
        var isNeeded = first.Risks.HasSlowLoop && first.Risks.HasCoherence;
        if (!isNeeded && first.WidestVector > MostQubitsInAVector)
            return null;
        var budget = isNeeded
            ? work.Budget
            : work.Budget.Another((Limit.Work, LeastMillionsOfSteps + (TimesAsLong * work.Steps / 1_000_000)));
        try
        {
            var second = new DensityEvolution(first.Network, circuit, first.Goal with { IsPerturbed = true }, budget).Run();
            first.Risks.HasLostOutcome = second.Risks.HasLostOutcome;

            // A leak that other roundings leave as it is does not come from rounding.
            if (Math.Abs(second.Risks.IgnoredDecay - first.Risks.IgnoredDecay) < first.Risks.IgnoredDecay / 16)
                throw new LimitException(Errors.QuantumLoopTooSlow());
            return second.Fault is null ? second : isNeeded ? throw new LimitException(Errors.QuantumLoopTooSlow()) : null;
        }
        catch (LimitException) when (!isNeeded)
        {
            return null;
        }
    }
}
