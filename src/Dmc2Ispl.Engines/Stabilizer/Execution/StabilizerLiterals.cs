using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>The written states that are stabilizer states.</summary>
internal sealed class StabilizerLiterals(WorkMeter work)
{
    private const int MostKets = 1 << 16;

    private readonly Dictionary<StateLiteral, ImmutableArray<CliffordUnitary>> preparations =
        new(ReferenceEqualityComparer.Instance);

    /// <summary>Gates on the qubits from 0 that make the state from |0...0>.</summary>
    public ImmutableArray<CliffordUnitary> Preparation(StateLiteral state)
    {
        if (preparations.TryGetValue(state, out var known))
            return known;
        var gates = state switch
        {
            KetSum sum => OfKets(sum),
            WState { QubitCount: <= 2 } w => OfKets(w.ToKets()),
            AmplitudeList list => OfAmplitudes(list),
            UnknownState => throw new StabilizerDecline("a `?` stands outside the initial states"),
            _ => null,
        };
        return preparations[state] = gates ?? throw new StabilizerDecline("a written state is no stabilizer state");
    }

    /// <summary>Products of Paulis on the qubits from 0, each with whether it gives -1. Only this state gives them all.</summary>
    public IEnumerable<(ImmutableArray<QubitPauli> Product, bool Result)> Generators(StateLiteral state)
    {
        foreach (var (columns, factor) in LiteralFactors.Split(state))
        {
            var tableau = new InverseTableau(columns.Length, work);
            foreach (var gate in Preparation(factor))
                tableau.Apply(gate.Gate, gate.First, gate.Second);
            foreach (var product in tableau.StabilizersWithin([.. Enumerable.Range(0, columns.Length)]))
            {
                var placed = ImmutableArray.CreateRange(product, pauli => pauli with { Qubit = columns[pauli.Qubit] });
                yield return (placed, tableau.Measure(product.AsSpan()));
            }
        }
    }

    private ImmutableArray<CliffordUnitary>? OfAmplitudes(AmplitudeList list)
    {
        work.Add(64.0 * list.Amplitudes.Length);
        var kets = list.Amplitudes.Index().Where(each => each.Item != 0).Take(MostKets + 1).ToDictionary(
            each => SparseBits.Of(
                Enumerable.Range(0, list.QubitCount).Where(qubit => (each.Index >> (list.QubitCount - 1 - qubit) & 1) == 1)),
            each => each.Item);
        return kets.Count > MostKets ? null : StabilizerStates.Preparation(kets, work);
    }

    // A qubit that is + or - in every ket is written as 0 or 1, and then turned. Any other + or - is multiplied out.
    private ImmutableArray<CliffordUnitary>? OfKets(KetSum sum)
    {
        work.Add(16.0 * sum.QubitCount * sum.Kets.Length);
        var qubits = Enumerable.Range(0, sum.QubitCount);
        var turned = qubits.Where(qubit => sum.Kets.All(ket => ket.Symbols[qubit] is '+' or '-')).ToHashSet();
        Dictionary<SparseBits, Complex> kets = [];
        foreach (var (coefficient, symbols) in LiteralFactors.Scaled(sum.Kets))
        {
            int[] open = [.. qubits.Where(qubit => symbols[qubit] is '+' or '-' && !turned.Contains(qubit))];
            if (kets.Count + Math.ScaleB(1, open.Length) > MostKets)
                return null;
            var ones = SparseBits.Of(qubits.Where(qubit => symbols[qubit] == (turned.Contains(qubit) ? '-' : '1')));
            for (var set = 0; set < 1 << open.Length; set++)
            {
                work.Add(256 + ones.Size);
                int[] chosen = [.. open.Where((_, i) => (set >> i & 1) == 1)];
                var sign = chosen.Count(qubit => symbols[qubit] == '-') % 2 == 0 ? 1 : -1;
                var ket = ones ^ SparseBits.Of(chosen);
                kets[ket] = kets.GetValueOrDefault(ket) + (coefficient * sign * Math.Pow(2, -open.Length / 2.0));
            }
        }
        return StabilizerStates.Preparation(kets.Where(each => each.Value != 0).ToDictionary(), work)
            ?.AddRange(turned.Order().Select(qubit => new CliffordUnitary(CliffordGate.H, qubit)));
    }
}
