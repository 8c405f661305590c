using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>Puts qubits into a state, in as small parts as it has.</summary>
internal static class StatePreparation
{
    /// <summary>For qubits that are in |0>.</summary>
    public static void Add(SymbolicStore store, ImmutableArray<Wire> qubits, StateLiteral state, Guard guard)
    {
        foreach (var (columns, part) in LiteralFactors.Split(state))
        {
            var wires = ImmutableArray.CreateRange(columns, column => qubits[column]);
            if (MatrixProductState.Suits(part))
            {
                var mps = new MatrixProductState(part, store.Unordered.NewQubit(), Mismatch: null);
                for (var column = 0; column < wires.Length; column++)
                    store.Unordered.Add(new MpsSite(mps, column, wires[column], new(store.Guards.TestsOf(guard))));
            }
            else if (part is not KetSum { Kets: [{ Symbols: "0" }] })
            {
                store.Unordered.Add(new LoadState(wires, part, new(store.Guards.TestsOf(guard))));
            }
        }
    }

    /// <summary><c>Prep</c> and <c>Reset</c>.</summary>
    public static void Replace(
        SymbolicStore store, ImmutableArray<Wire> qubits, StateLiteral state, BranchPoint fork, Guard guard)
    {
        for (var part = 0; part < qubits.Length; part++)
            store.Unordered.Add(
                new WireReset(qubits[part], new(store.Guards.TestsOf(guard))) { Fork = fork with { Part = part } });
        Add(store, qubits, state, guard);
    }
}
