using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Circuits;

/// <summary>
/// Tests qubits for a state: it undoes the state and measures them, and a wire becomes 1 unless all are found as 0.
/// </summary>
internal static class Comparing
{
    private static readonly ImmutableArray<Kraus> Projectors =
        [Kraus.Of(0, 1, [new([], 0, new(1, 0, 0, 0))]), Kraus.Of(1, 1, [new([], 0, new(0, 0, 0, 1))])];

    /// <summary>Each list of operations can run as soon as the qubits of its first are done with.</summary>
    public static IEnumerable<List<Operation>> Pieces(
        Draft draft, StateParts states, ImmutableArray<Wire> qubits, StateLiteral state, Wire mismatch)
    {
        if (Chain.Suits(state))
        {
            var chain = new Chain(state, draft.NewQubit(), mismatch);
            return qubits.Select(List<Operation> (qubit, column) => [new ChainLink(chain, column, qubit, [])]);
        }
        ImmutableArray<Kraus> undoing = [Kraus.Of(0, 1, Rotations.Undoing([states.Vector(state)], draft.Budget))];
        return [[new Instrument(qubits, null, [], _ => undoing), .. ExpectZeros(draft, qubits, mismatch)]];
    }

    public static IEnumerable<Operation> ExpectZeros(Draft draft, IEnumerable<Wire> qubits, Wire mismatch)
    {
        foreach (var qubit in qubits)
        {
            var found = draft.NewNumber();
            yield return new Instrument([qubit], found, [], _ => Projectors) { Measures = true };
            yield return new Compute(mismatch, [mismatch, found], inputs => inputs[0] | inputs[1]);
        }
    }
}
