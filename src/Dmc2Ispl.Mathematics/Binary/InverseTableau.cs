using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// The stabilizer state U|0...0>, kept as U†PU for P = X and Z on each qubit (Gidney, arXiv 2103.02202). A gate or a
/// measurement with a certain result then touches only the rows of its own qubits.
/// </summary>
internal sealed class InverseTableau
{
    private const int StepsForARow = 10, BytesForARow = 64;

    private readonly WorkMeter work;
    private readonly int words;
    private readonly PauliRow[] xs;
    private readonly PauliRow[] zs;
    private readonly PauliRow measured;

    /// <summary>The state |0...0>.</summary>
    public InverseTableau(int qubits, WorkMeter work)
    {
        this.work = work;
        words = BitKernels.WordsFor(qubits);
        // Fresh memory takes about a step for each byte, and a network may need a tableau for each of many cases.
        var bytes = 2.0 * qubits * (BytesForARow + (16 * words));
        work.Reserve(bytes, $"a tableau of {qubits} qubits");
        work.Add(bytes);
        xs = [.. Enumerable.Range(0, qubits).Select(qubit => new PauliRow(words))];
        zs = [.. Enumerable.Range(0, qubits).Select(qubit => new PauliRow(words))];
        measured = new(words);
        for (var qubit = 0; qubit < qubits; qubit++)
        {
            xs[qubit].X[qubit >> 6] = 1UL << qubit;
            zs[qubit].Z[qubit >> 6] = 1UL << qubit;
        }
    }

    public InverseTableau Copy(WorkMeter meter)
    {
        var copy = new InverseTableau(xs.Length, meter);
        for (var qubit = 0; qubit < xs.Length; qubit++)
        {
            xs[qubit].CopyTo(copy.xs[qubit]);
            zs[qubit].CopyTo(copy.zs[qubit]);
        }
        return copy;
    }

    /// <param name="second">The target of CX, or the other qubit of CZ.</param>
    public void Apply(CliffordGate gate, int qubit, int second = -1)
    {
        work.Add(16 + (2 * words));
        switch (gate)
        {
            case CliffordGate.X:
                zs[qubit].Phase += 2;
                break;
            case CliffordGate.Z:
                xs[qubit].Phase += 2;
                break;
            case CliffordGate.H:
                (xs[qubit], zs[qubit]) = (zs[qubit], xs[qubit]);
                break;
            case CliffordGate.S or CliffordGate.Sdg:
                // S†XS = -Y = -iXZ, and SXS† = iXZ.
                xs[qubit].Multiply(zs[qubit]);
                xs[qubit].Phase += gate == CliffordGate.S ? 3 : 1;
                break;
            case CliffordGate.CX:
                xs[qubit].Multiply(xs[second]);
                zs[second].Multiply(zs[qubit]);
                break;
            case CliffordGate.CZ:
                xs[qubit].Multiply(zs[second]);
                xs[second].Multiply(zs[qubit]);
                break;
            default:
                throw new UnreachableException($"Unhandled gate {gate}");
        }
    }

    /// <summary>Whether the result is -1. A result that could go either way is taken to be +1.</summary>
    public bool Measure(ReadOnlySpan<QubitPauli> product)
    {
        if (Peek(product) is { } certain)
            return certain;
        Collapse();
        return false;
    }

    /// <summary>Whether a measurement would give -1; null if it could go either way. The state stays as it is.</summary>
    public bool? Peek(ReadOnlySpan<QubitPauli> product)
    {
        work.Add(2.0 * words * (product.Length + 1));
        measured.Clear();
        foreach (var (qubit, hasX, hasZ) in product)
        {
            if (hasX)
                measured.Multiply(xs[qubit]);
            if (hasZ)
                measured.Multiply(zs[qubit]);
            if (hasX && hasZ)
                measured.Phase++;
        }
        return measured.X.ContainsAnyExcept(0UL) ? null : (measured.Phase & 3) == 2;
    }

    /// <summary>Generators of the products of Paulis on these qubits whose measurement has a certain result.</summary>
    public List<ImmutableArray<QubitPauli>> StabilizersWithin(IReadOnlyList<int> qubits)
    {
        // They are the products whose rows have no X. Each row is tagged, so that elimination tells which make up such a product.
        var firstTag = 64 * words;
        var span = new RowEchelon(firstTag + (2 * qubits.Count), work);
        for (var tag = (2 * qubits.Count) - 1; tag >= 0; tag--)
        {
            work.Add(4 * words);
            span.Add(SparseBits.FromDense((tag % 2 == 0 ? xs : zs)[qubits[tag / 2]].X) ^ SparseBits.Unit(firstTag + tag));
        }
        return [.. span.RowsFrom(firstTag).Select(Product)];

        ImmutableArray<QubitPauli> Product(SparseBits tags)
        {
            work.Add(64.0 * tags.Count);
            return
            [
                .. from x in tags.ToArray().Select(tag => tag & ~1).Distinct()
                   select new QubitPauli(qubits[(x - firstTag) / 2], tags.Contains(x), tags.Contains(x + 1)),
            ];
        }
    }

    // The measured row M anticommutes with Z on some qubit, so (1 + M)|0...0> is V|0...0> for the Clifford gate V = (Z + M)/√2.
    // Conjugating by V negates a row that anticommutes with M and Z, and multiplies one that does with M or Z alone by ZM or -ZM.
    private void Collapse()
    {
        var place = measured.X.IndexOfAnyExcept(0UL);
        var pivot = 1UL << BitOperations.TrailingZeroCount(measured.X[place]);
        // With X and Z swapped, a dot product tells whether a row anticommutes with it. A local measurement has few words.
        ulong[] swapped = [.. measured.Z, .. measured.X];
        int[] used = [.. Enumerable.Range(0, swapped.Length).Where(word => swapped[word] != 0)];
        var isSparse = 4 * used.Length <= swapped.Length;
        var steps = 2.0 * xs.Length * (StepsForARow + (isSparse ? 2 * used.Length : words));
        foreach (var rows in (ReadOnlySpan<PauliRow[]>)[xs, zs])
        {
            foreach (var row in rows)
            {
                var againstZ = (row.Bits[place] & pivot) != 0;
                var againstM = isSparse ? BitKernels.Dot(row.Bits, swapped, used) : BitKernels.Dot(row.Bits, swapped);
                if (againstZ)
                    row.Phase += 2;
                if (againstZ == againstM)
                    continue;
                row.Z[place] ^= pivot;
                row.Multiply(measured);
                steps += StepsForARow + (2 * words);
            }
        }
        work.Add(steps);
    }

    /// <summary>The Pauli operator i^Phase X^x Z^z.</summary>
    private sealed class PauliRow(int words)
    {
        private readonly ulong[] bits = new ulong[2 * words];

        /// <summary>Only its last two bits count, so it may overflow.</summary>
        public int Phase { get; set; }

        public ReadOnlySpan<ulong> Bits => bits;

        public Span<ulong> X => bits.AsSpan(0, bits.Length >> 1);

        public Span<ulong> Z => bits.AsSpan(bits.Length >> 1);

        public void Clear()
        {
            Array.Clear(bits);
            Phase = 0;
        }

        public void CopyTo(PauliRow other)
        {
            bits.CopyTo(other.bits, 0);
            other.Phase = Phase;
        }

        public void Multiply(PauliRow right)
        {
            Phase += right.Phase + (BitKernels.Dot(Z, right.X) ? 2 : 0);
            BitKernels.Add(bits, right.bits);
        }
    }
}
