using System.Numerics;
using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Faults.Qubits;

/// <summary>What a gate or a measurement does to all states whose stabilizers are one group but for their signs.</summary>
/// <param name="Signs">
/// For each new generator, its sign as a parity over a vector of <see cref="StabilizerGroups.SignWords"/>.
/// </param>
/// <param name="Result">The same for the result of a measurement; null if that is random.</param>
internal sealed record GroupStep(int Group, ulong[] Signs, ulong[]? Result);

/// <summary>
/// Numbers the stabilizer groups of n qubits, without their signs, by their generators in reduced echelon form. A stabilizer
/// state is then a number and n signs. Pauli faults and random results change only the signs, so the elimination for each event
/// is done once for all of them.
/// </summary>
internal sealed class StabilizerGroups
{
    private readonly int qubits, words;
    private readonly WorkCounter work;
    private readonly RowInterner groups;

    /// <summary>The group 0 is that of |0...0>.</summary>
    public StabilizerGroups(int qubits, WorkCounter work)
    {
        this.qubits = qubits;
        this.work = work;
        words = BitKernels.WordsFor(qubits);
        SignWords = BitKernels.WordsFor(qubits + 2);
        work.Reserve(0, 128L * qubits * words);
        groups = new(4 * qubits * words, work);
        Finish([.. Enumerable.Range(0, qubits).Select(qubit => Product([new(qubit, HasX: false, HasZ: true)]))]);
    }

    /// <summary>A vector of this length has each generator's sign, then the result of a measurement, and then a 1.</summary>
    public int SignWords { get; }

    public int ResultBit => qubits;

    public int ConstantBit => qubits + 1;

    public static bool Has(ReadOnlySpan<ulong> bits, int index) => ((bits[index >> 6] >> index) & 1) == 1;

    public static void Invert(Span<ulong> bits, int index, bool isInverted = true) =>
        bits[index >> 6] ^= isInverted ? 1UL << index : 0;

    /// <summary>Inverts the sign of each generator that anticommutes with the Pauli.</summary>
    public void Apply(int group, QubitPauli pauli, Span<ulong> signs)
    {
        var rows = RowsOf(group);
        for (var row = 0; row < qubits; row++)
        {
            var (x, z) = (Has(rows[(2 * row * words)..], pauli.Qubit), Has(rows[(((2 * row) + 1) * words)..], pauli.Qubit));
            Invert(signs, row, (x && pauli.HasZ) != (z && pauli.HasX));
        }
    }

    /// <summary>The generator that is a Pauli on this qubit alone; null if the qubit is entangled.</summary>
    public int? GeneratorOn(int group, int qubit)
    {
        var rows = Load(group);
        var index = rows.FindIndex(row => Has(row.X, qubit) || Has(row.Z, qubit));
        return Count(rows[index].X) + Count(rows[index].Z) - Overlap(rows[index]) == 1 ? index : null;
    }

    /// <summary>For a gate that is no Pauli.</summary>
    public GroupStep After(int group, CliffordUnitary gate)
    {
        var (kind, a, b) = gate;
        var rows = Load(group);
        foreach (var row in rows)
        {
            var (x, z) = (Has(row.X, a), Has(row.Z, a));
            switch (kind)
            {
                case CliffordGate.H:
                    row.Phase += x && z ? 2 : 0;
                    Invert(row.X, a, x != z);
                    Invert(row.Z, a, x != z);
                    break;
                case CliffordGate.CX:
                    Invert(row.X, b, x);
                    Invert(row.Z, a, Has(row.Z, b));
                    break;
                case CliffordGate.CZ:
                    row.Phase += x && Has(row.X, b) ? 2 : 0;
                    Invert(row.Z, a, Has(row.X, b));
                    Invert(row.Z, b, x);
                    break;
                default:
                    row.Phase += !x ? 0 : kind == CliffordGate.S ? 1 : 3;
                    Invert(row.Z, a, x);
                    break;
            }
        }
        return Finish(rows);
    }

    public GroupStep AfterMeasuring(int group, ImmutableArray<QubitPauli> product)
    {
        var (rows, measured) = (Load(group), Product(product));
        var opposed = rows.FindAll(row => BitKernels.Dot(row.X, measured.Z) != BitKernels.Dot(row.Z, measured.X));
        if (opposed.Count == 0)
        {
            foreach (var row in rows.Where(row => measured.HasColumn(row.FirstColumn())))
                measured.Multiply(row);
            return new(group, [], SignOf(measured));
        }
        foreach (var row in opposed.Skip(1))
            row.Multiply(opposed[0]);
        Invert(measured.Sign, ResultBit);
        rows[rows.IndexOf(opposed[0])] = measured;
        return Finish(rows);
    }

    private static int Count(ReadOnlySpan<ulong> bits)
    {
        var count = 0;
        foreach (var word in bits)
            count += BitOperations.PopCount(word);
        return count;
    }

    private static int Overlap(Generator row)
    {
        var count = 0;
        for (var i = 0; i < row.X.Length; i++)
            count += BitOperations.PopCount(row.X[i] & row.Z[i]);
        return count;
    }

    private ReadOnlySpan<ulong> RowsOf(int group) => MemoryMarshal.Cast<int, ulong>(groups[group]);

    // A product of X, Y and Z has the factor i for each Y = iXZ.
    private Generator Product(ImmutableArray<QubitPauli> product)
    {
        var row = new Generator(words, SignWords);
        foreach (var (qubit, hasX, hasZ) in product)
        {
            Invert(row.X, qubit, hasX);
            Invert(row.Z, qubit, hasZ);
        }
        row.Phase = Overlap(row);
        return row;
    }

    private List<Generator> Load(int group)
    {
        work.Spend(qubits * (100L + (4 * words)));
        List<Generator> rows = [];
        for (var index = 0; index < qubits; index++)
        {
            var row = new Generator(words, SignWords);
            RowsOf(group).Slice(2 * index * words, 2 * words).CopyTo(row.Paulis);
            row.Phase = Overlap(row);
            Invert(row.Sign, index);
            rows.Add(row);
        }
        return rows;
    }

    private ulong[] SignOf(Generator row)
    {
        var sign = row.Sign.ToArray();
        Invert(sign, ConstantBit, ((row.Phase - Overlap(row)) & 2) != 0);
        return sign;
    }

    // Gauss-Jordan elimination, with the columns X and Z of one qubit after those of the last.
    private GroupStep Finish(List<Generator> rows)
    {
        for (var (column, rank) = (0, 0); rank < qubits; column++)
        {
            work.Spend(4L * qubits);
            var found = rows.FindIndex(rank, row => row.HasColumn(column));
            if (found < 0)
                continue;
            (rows[rank], rows[found]) = (rows[found], rows[rank]);
            var pivot = rows[rank++];
            foreach (var row in rows)
            {
                if (row != pivot && row.HasColumn(column))
                    row.Multiply(pivot);
            }
        }
        var generators = new ulong[2 * qubits * words];
        foreach (var (index, row) in rows.Index())
            row.Paulis.CopyTo(generators.AsSpan(2 * index * words));
        return new(groups.Add(MemoryMarshal.Cast<ulong, int>(generators)), [.. rows.SelectMany(SignOf)], null);
    }

    /// <summary>The operator i^Phase X^x Z^z, times -1 to a parity of the signs that the state had before.</summary>
    private sealed class Generator(int words, int signWords)
    {
        private readonly ulong[] bits = new ulong[(2 * words) + signWords];

        public int Phase { get; set; }

        public Span<ulong> Paulis => bits.AsSpan(0, 2 * words);

        public Span<ulong> X => bits.AsSpan(0, words);

        public Span<ulong> Z => bits.AsSpan(words, words);

        public Span<ulong> Sign => bits.AsSpan(2 * words);

        public bool HasColumn(int column) => Has(column % 2 == 0 ? X : Z, column / 2);

        public int FirstColumn() => Enumerable.Range(0, 128 * words).First(HasColumn);

        public void Multiply(Generator right)
        {
            Phase += right.Phase + (BitKernels.Dot(Z, right.X) ? 2 : 0);
            BitKernels.Add(bits, right.bits);
        }
    }
}
