using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// One factor of what a fidelity observes: the projector onto a product of states, mixed with the identity for a <c>?</c> as
/// <see cref="HaarAverage"/> says.
/// </summary>
/// <param name="Dimension">That of the <c>?</c>; null for a state that is known.</param>
internal sealed record TargetFactor(List<(ImmutableArray<QubitId> Qubits, StateLiteral State)> Parts, double? Dimension = null)
{
    public static List<TargetFactor> Of(ImmutableArray<QubitId> qubits, IEnumerable<LiteralFactor> parts) =>
    [
        .. parts.SelectMany(part => LiteralFactors.Split(part.State), (part, piece) =>
            new TargetFactor([([.. piece.Columns.Select(column => qubits[part.Columns[column]])], piece.State)])),
    ];

    /// <summary>Null if the qubits that it names began entangled with others.</summary>
    public static List<TargetFactor>? Of(FidelityToInitial fidelity, HaarAverage unknowns, WorkCounter work)
    {
        var final = fidelity.Initial.Zip(fidelity.Qubits).ToDictionary();
        ImmutableArray<QubitId> known = [.. fidelity.Initial.Where(qubit => !unknowns.Has(qubit))];
        if (new InitialFactors(unknowns.Network, new(work.Budget)).Of(known) is not { } parts)
            return null;
        var pairs = unknowns.Network.InitialStates.Where(initial => unknowns.Has(initial.Qubits[0]))
            .ToDictionary(pair => pair.Qubits[0]);
        return
        [
            .. Of([.. known.Select(qubit => final[qubit])], parts),
            .. unknowns.Systems.Select(system => new TargetFactor(
                [.. system.Select(qubit => (pairs[qubit].Qubits.SetItem(0, final[qubit]), pairs[qubit].State))],
                Math.ScaleB(1, system.Length))),
        ];
    }

    /// <summary>The tensor product of the factors, as a sum of products of Paulis.</summary>
    public static List<WeightedPauli> Observable(List<TargetFactor> factors, AdjointMaps maps, WorkCounter work)
    {
        List<WeightedPauli> sum = [new(new int[maps.Width], ExtendedComplex.One)];
        foreach (var factor in factors)
        {
            var before = sum.ConvertAll(term => term with { Paulis = [.. term.Paulis] });
            foreach (var (qubits, state) in factor.Parts)
            {
                var projector = maps.Projector(state);
                new AdjointMap(maps.ColumnsOf(qubits), keepsTrace: false, _ => projector).Apply(sum, work);
            }
            if (factor.Dimension is not { } dimension)
                continue;
            var share = ExtendedComplex.One / (dimension + 1);
            sum =
            [
                .. sum.Select(term => term with { Weight = term.Weight * share * dimension }),
                .. before.Select(term => term with { Weight = term.Weight * share }),
            ];
            AdjointMap.Gather(sum, work);
        }
        return sum;
    }
}
