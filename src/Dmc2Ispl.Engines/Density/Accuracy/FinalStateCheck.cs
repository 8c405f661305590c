using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Accuracy;

/// <summary>Stops a query about secrecy if rounding could show in the state that it is about.</summary>
internal static class FinalStateCheck
{
    private const double Agreement = 1e-7, MostLoss = 1e9;

    /// <param name="chance">That of ending with the required wires 1.</param>
    public static void Require(DensityEvolution evolution, Circuit circuit, ExtendedComplex chance)
    {
        var risks = evolution.Risks;
        if (risks.HasUnsureTrap)
            throw new LimitException(Errors.QuantumLoopTooSlow());
        // An observer's guess is conditional on the required wires. An attack that cancels to 0 is within its accuracy of 0.
        var isUnsure = chance.IsPossible
            ? chance.Loss > MostLoss || (risks.HasDropped && chance.Real < 1 / MostLoss)
            : evolution.Goal.Observers.Count > 0 && (risks.MayHideOutcomes || !chance.IsZero);
        if (!isUnsure && !risks.MayBeMagnified)
            return;
        if (PerturbedEvolution.After(evolution, circuit) is { } second
            ? Agree(Blend(evolution, circuit), Blend(second, circuit))
            : !isUnsure)
            return;
        throw new LimitException(risks.HasSlowLoop ? Errors.QuantumLoopTooSlow() : Errors.ConditionNearFloor());

        bool Agree(ExtendedComplex first, ExtendedComplex second) => chance.IsPossible
            ? !first.IsZero && (ExtendedComplex.Difference(second, first) / first).Rounded.Magnitude < Agreement
            : isUnsure ? second.IsZero : second.Rounded.Magnitude < Agreement * Agreement;
    }

    // A sum of all entries with a factor for each cell, so that it is the same however the state is split into parts.
    private static ExtendedComplex Blend(DensityEvolution evolution, Circuit circuit)
    {
        var density = evolution.Density;
        var blend = density.IsEmpty ? ExtendedComplex.Zero : ExtendedComplex.One;
        foreach (var part in density.IsEmpty ? [] : density.Parts.Append(density.Rest))
        {
            var sum = ExtendedComplex.Zero;
            foreach (var (key, value) in part.Table)
            {
                density.Work.SpendEntries(key.Length);
                var term = value;
                for (var column = 0; column < key.Length; column++)
                    term *= Factor(density, part.Wires[column], key[column]);
                sum += term;
            }
            blend *= sum;
        }
        foreach (var wire in Enumerable.Range(0, circuit.IsQubit.Length).Select(index => new Wire(index)))
            blend *= density.PartOf(wire) is null ? Factor(density, wire, density.Constant(wire)) : 1;
        return blend;
    }

    private static double Factor(FactoredDensity density, Wire wire, int cell) => wire.Index < 0
        ? 1
        : (density.IsQubit(wire) && !SparseDensity.IsDiagonal(cell) ? 0 : 1)
            + Math.ScaleB(RowInterner.Hash([wire.Index + 1, cell]), -64);
}
