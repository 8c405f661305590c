using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>
/// Tests qubits for a state: it undoes the state and measures them, and a wire becomes 1 unless all are found as 0.
/// </summary>
internal static class StateComparison
{
    /// <summary>Each list of operations can run as soon as the qubits of its first are done with.</summary>
    public static IEnumerable<List<Operation>> Pieces(
        UnorderedCircuit unordered, LiteralFactors states, ImmutableArray<Wire> qubits, StateLiteral state, Wire mismatch)
    {
        if (MatrixProductState.Suits(state))
        {
            var mps = new MatrixProductState(state, unordered.NewQubit(), mismatch);
            return qubits.Select(List<Operation> (qubit, column) => [new MpsSite(mps, column, qubit, WireOperands.None)]);
        }
        var undoing = GivensRotations.Undoing([states.Vector(state)], unordered.Budget);
        return [[new MatrixGate(qubits, undoing, WireOperands.None), .. ExpectZeros(unordered, qubits, mismatch)]];
    }

    public static IEnumerable<Operation> ExpectZeros(UnorderedCircuit unordered, IEnumerable<Wire> qubits, Wire mismatch)
    {
        foreach (var qubit in qubits)
        {
            var found = unordered.NewNumber();
            yield return new ZeroTest(qubit, found);
            yield return Accumulation.Or(mismatch, WireRegister.Bit(found));
        }
    }
}
