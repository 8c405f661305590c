using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Circuits;

/// <summary>Puts qubits into a state, in as small parts as it has.</summary>
internal static class Preparation
{
    /// <summary>For qubits that are in |0>.</summary>
    public static void Add(Store store, ImmutableArray<Wire> qubits, StateLiteral state, Guard guard)
    {
        foreach (var (columns, part) in StateParts.Split(state))
        {
            var wires = ImmutableArray.CreateRange(columns, column => qubits[column]);
            if (Chain.Suits(part))
            {
                var chain = new Chain(part, store.Draft.NewQubit(), Mismatch: null);
                for (var column = 0; column < wires.Length; column++)
                    store.Draft.Add(new ChainLink(chain, column, wires[column], store.Guards.InputsOf(guard)));
            }
            else if (part is not KetSum { Kets: [{ Symbols: "0" }] })
            {
                store.Draft.Add(new Load(wires, part, store.Guards.InputsOf(guard)));
            }
        }
    }

    /// <summary><c>Prep</c> and <c>Reset</c>.</summary>
    public static void Replace(Store store, ImmutableArray<Wire> qubits, StateLiteral state, Fork fork, Guard guard)
    {
        for (var part = 0; part < qubits.Length; part++)
        {
            store.Draft.Add(new Instrument([qubits[part]], null, store.Guards.InputsOf(guard), Discard)
            {
                Clears = guard.IsAlways,
                Measures = true,
                Fork = fork with { Part = part },
            });
        }
        Add(store, qubits, state, guard);

        static ImmutableArray<Kraus> Discard(ReadOnlySpan<int> inputs) =>
            inputs is [] or [1] ? Operators.Discard : Instrument.Idle;
    }
}
