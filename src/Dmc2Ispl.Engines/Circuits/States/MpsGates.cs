using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>Replaces the sites of matrix product states, once they are in order, by gates on their qubits and bonds.</summary>
internal static class MpsGates
{
    public static List<Operation> Expand(UnorderedCircuit unordered, List<Operation> ordered)
    {
        Dictionary<MpsSite, List<Operation>> expansions = new(ReferenceEqualityComparer.Instance);
        foreach (var sites in ordered.OfType<MpsSite>().GroupBy(site => site.Mps.Bond))
        {
            foreach (var (site, operations) in sites.Zip(Of(unordered, [.. sites])))
                expansions[site] = operations;
        }
        return expansions.Count == 0
            ? ordered
            : [.. ordered.SelectMany(each => each is MpsSite site ? expansions[site] : [each])];
    }

    private static IEnumerable<List<Operation>> Of(UnorderedCircuit unordered, List<MpsSite> sites)
    {
        var mps = sites[0].Mps;
        // The qubits that nothing needs are never made, and the bond that stands for them is dropped.
        List<int> order = [.. sites.Select(site => site.Column).Union(Enumerable.Range(0, mps.State.QubitCount))];
        if (mps.Mismatch is not null)
            order.Reverse();
        var isometries = mps.Isometries(order, unordered.Budget);
        Wire[] bond =
            [.. Enumerable.Range(1, BitOperations.Log2((uint)isometries[0][0].Length) - 1).Select(_ => unordered.NewQubit())];
        foreach (var (index, site) in sites.Index())
        {
            var undoing = GivensRotations.Undoing(
                isometries[mps.Mismatch is null ? index : sites.Count - 1 - index], unordered.Budget);
            if (mps.Mismatch is not { } mismatch)
            {
                yield return [Gate(site, site.Operands, GivensRotations.Inverse(undoing, unordered.Budget))];
                continue;
            }
            // After a mismatch the rest cannot matter, and would only make more states.
            Wire[] measured = index == sites.Count - 1 ? [site.Qubit, .. bond] : [site.Qubit];
            var matchedSoFar = new WireOperands([new WireTest(mismatch, 0)]);
            yield return [Gate(site, matchedSoFar, undoing), .. StateComparison.ExpectZeros(unordered, measured, mismatch)];
        }

        MatrixGate Gate(MpsSite site, WireOperands guard, ImmutableArray<ControlledMatrix> product) =>
            new([site.Qubit, .. bond], product, guard) { At = site.At };
    }
}
