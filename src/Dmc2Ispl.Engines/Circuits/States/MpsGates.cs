using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>Replaces the links of chains, once they are in order, by gates on their qubits and bonds.</summary>
internal static class MpsGates
{
    public static List<Operation> Expand(UnorderedCircuit draft, List<Operation> ordered)
    {
        Dictionary<MpsSite, List<Operation>> expansions = new(ReferenceEqualityComparer.Instance);
        foreach (var links in ordered.OfType<MpsSite>().GroupBy(link => link.Chain.Bond))
        {
            foreach (var (link, operations) in links.Zip(Of(draft, [.. links])))
                expansions[link] = operations;
        }
        return expansions.Count == 0
            ? ordered
            : [.. ordered.SelectMany(each => each is MpsSite link ? expansions[link] : [each])];
    }

    private static IEnumerable<List<Operation>> Of(UnorderedCircuit draft, List<MpsSite> links)
    {
        var chain = links[0].Chain;
        // The qubits that nothing needs are never made, and the bond that stands for them is dropped.
        List<int> order = [.. links.Select(link => link.Column).Union(Enumerable.Range(0, chain.State.QubitCount))];
        if (chain.Mismatch is not null)
            order.Reverse();
        var isometries = chain.Isometries(order, draft.Budget);
        Wire[] bond =
            [.. Enumerable.Range(1, BitOperations.Log2((uint)isometries[0][0].Length) - 1).Select(_ => draft.NewQubit())];
        foreach (var (index, link) in links.Index())
        {
            var undoing = GivensRotations.Undoing(
                isometries[chain.Mismatch is null ? index : links.Count - 1 - index], draft.Budget);
            if (chain.Mismatch is not { } mismatch)
            {
                yield return [Gate(link, link.Operands, GivensRotations.Inverse(undoing, draft.Budget))];
                continue;
            }
            // After a mismatch the rest cannot matter, and would only make more states.
            Wire[] measured = index == links.Count - 1 ? [link.Qubit, .. bond] : [link.Qubit];
            var matchedSoFar = new WireOperands([new WireTest(mismatch, 0)]);
            yield return [Gate(link, matchedSoFar, undoing), .. StateComparison.ExpectZeros(draft, measured, mismatch)];
        }

        MatrixGate Gate(MpsSite link, WireOperands guard, ImmutableArray<ControlledMatrix> product) =>
            new([link.Qubit, .. bond], product, guard) { At = link.At };
    }
}
