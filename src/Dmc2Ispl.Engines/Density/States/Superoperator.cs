using System.Numerics;
using Dmc2Ispl.Engines.Density.Accuracy;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>An entry of an operator on a few qubits. Bit i of the row and of the column belongs to the i-th qubit.</summary>
internal sealed record OperatorEntry(ulong Row, ulong Column, ExtendedComplex Value)
{
    public void Write(Span<int> key, ReadOnlySpan<int> qubits)
    {
        for (var i = 0; i < qubits.Length; i++)
            key[qubits[i]] = (int)((((Row >> i) & 1) << 1) | ((Column >> i) & 1));
    }
}

/// <summary>
/// A linear map on the operators of a few qubits. It works out the image of an entry when it first meets that entry.
/// </summary>
internal sealed class Superoperator(Func<ulong, ulong, OperatorEntry[]> image)
{
    public const int MostQubits = 64;

    private const int MostTermsKept = 1 << 18;

    private readonly Dictionary<(ulong, ulong), OperatorEntry[]> images = [];
    private int kept;

    /// <summary>As <see cref="GateRounding.Rarity"/>, for the channel that it is an outcome of.</summary>
    public double Rarity { get; init; }

    public static Superoperator Identity() => new((row, column) => [new(row, column, ExtendedComplex.One)]);

    /// <summary>Puts qubits that are in |0> into a state.</summary>
    public static Superoperator Loading(OperatorEntry[] state) => new((_, _) => state);

    /// <summary>The entries of |v><v|, for a vector whose first qubit is the most significant.</summary>
    public static OperatorEntry[] Outer(Complex[] vector, WorkCounter work)
    {
        var qubits = BitOperations.Log2((uint)vector.Length);
        List<(ulong Index, ExtendedComplex Value)> amplitudes = [];
        foreach (var (index, value) in vector.Index())
        {
            work.Spend(8);
            work.Risks.NoteLoaded(value);
            if (GateRounding.Tidied(value) is { IsZero: false } amplitude)
                work.Append(amplitudes, (Reversed(index), amplitude));
        }
        var size = (long)amplitudes.Count * amplitudes.Count;
        work.Reserve(size, size * 96);
        var scale = ExtendedComplex.One / amplitudes.Aggregate(
            ExtendedComplex.Zero, (sum, each) => sum + (each.Value * each.Value.Conjugate));
        List<OperatorEntry> terms = new((int)size);
        foreach (var (row, ket) in amplitudes)
        {
            work.SpendEntries(amplitudes.Count);
            terms.AddRange(amplitudes.Select(bra => new OperatorEntry(row, bra.Index, ket * bra.Value.Conjugate * scale)));
        }
        return [.. terms];

        ulong Reversed(int index) =>
            Enumerable.Range(0, qubits).Aggregate(0UL, (bits, i) => (bits << 1) | (uint)((index >> i) & 1));
    }

    /// <summary>The image of the entry that a key has in these columns.</summary>
    public OperatorEntry[] Of(ReadOnlySpan<int> key, ReadOnlySpan<int> qubits)
    {
        ulong row = 0, column = 0;
        for (var i = 0; i < qubits.Length; i++)
        {
            row |= (ulong)(key[qubits[i]] >> 1) << i;
            column |= (ulong)(key[qubits[i]] & 1) << i;
        }
        if (images.TryGetValue((row, column), out var terms))
            return terms;
        terms = image(row, column);
        if (kept < MostTermsKept)
            (images[(row, column)], kept) = (terms, kept + terms.Length + 1);
        return terms;
    }
}
