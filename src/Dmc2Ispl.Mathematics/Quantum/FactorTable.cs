using System.Numerics;
using System.Runtime.InteropServices;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>One <see cref="Factor"/> for each substate on each list of qubits. Finding a known one allocates nothing.</summary>
internal sealed class FactorTable
{
    private readonly HashSet<Factor>.AlternateLookup<Key> factors = new HashSet<Factor>(new Comparer()).GetAlternateLookup<Key>();

    public Factor Get(ReadOnlySpan<QubitId> qubits, Substate substate)
    {
        if (!factors.TryGetValue(new(qubits, substate), out var factor))
            factors.Set.Add(factor = new([.. qubits], substate));
        return factor;
    }

    /// <summary>The parts of a vector whose qubits are <paramref name="qubits"/>, in the same order.</summary>
    public ImmutableArray<Factor> Place(PlacedSubstate[] parts, ReadOnlySpan<QubitId> qubits)
    {
        var placed = new Factor[parts.Length];
        Span<QubitId> chosen = stackalloc QubitId[qubits.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            var next = parts[i].Substate.QubitCount;
            for (var bits = parts[i].Bits; bits != 0; bits &= bits - 1)
                chosen[--next] = qubits[qubits.Length - 1 - BitOperations.TrailingZeroCount(bits)];
            placed[i] = Get(chosen[..parts[i].Substate.QubitCount], parts[i].Substate);
        }
        return ImmutableCollectionsMarshal.AsImmutableArray(placed);
    }

    private readonly ref struct Key(ReadOnlySpan<QubitId> qubits, Substate substate)
    {
        public ReadOnlySpan<QubitId> Qubits { get; } = qubits;

        public Substate Substate { get; } = substate;
    }

    private sealed class Comparer : IEqualityComparer<Factor>, IAlternateEqualityComparer<Key, Factor>
    {
        public bool Equals(Factor? x, Factor? y) => Equals(new Key(x!.Qubits.AsSpan(), x.Substate), y!);

        public int GetHashCode(Factor factor) => GetHashCode(new Key(factor.Qubits.AsSpan(), factor.Substate));

        public bool Equals(Key key, Factor factor) =>
            key.Substate == factor.Substate && key.Qubits.SequenceEqual(factor.Qubits.AsSpan());

        public int GetHashCode(Key key)
        {
            var hash = (ulong)key.Substate.Id;
            foreach (var qubit in key.Qubits)
                hash = hash * 0x9E3779B97F4A7C15 + (ulong)qubit.Value;
            return (int)SplitMix.Mix(hash);
        }

        public Factor Create(Key key) => new([.. key.Qubits], key.Substate);
    }
}
