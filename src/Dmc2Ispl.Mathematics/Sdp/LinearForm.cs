using System.Numerics;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>The function X ↦ tr(AX) of a block-diagonal X, for a sparse Hermitian A.</summary>
/// <param name="Parts">The blocks of A that are not zero, each at most once.</param>
internal sealed record LinearForm(ImmutableArray<SparseBlock> Parts)
{
    public static readonly LinearForm Zero = new([]);

    /// <summary>Frobenius's norm of A.</summary>
    public double Norm
    {
        get
        {
            // Scaled first, since the squares of a rare event's entries would underflow.
            var sizes = Parts.SelectMany(part => part.Entries).Select(entry => entry.Value.Magnitude);
            var largest = sizes.DefaultIfEmpty().Max();
            return largest == 0 ? 0 : largest * Math.Sqrt(sizes.Sum(size => size / largest * (size / largest)));
        }
    }

    public bool IsReal => Parts.All(part => part.IsReal);

    /// <summary>The real part of the sum of Factor · X[Row, Column] over these terms. They may repeat.</summary>
    public static LinearForm Of(IEnumerable<(int Block, int Row, int Column, Complex Factor)> terms)
    {
        SortedDictionary<int, Dictionary<(int Row, int Column), Complex>> blocks = [];
        foreach (var (block, row, column, factor) in terms)
        {
            if (!blocks.TryGetValue(block, out var entries))
                blocks[block] = entries = [];
            entries[(column, row)] = entries.GetValueOrDefault((column, row)) + (factor / 2);
            entries[(row, column)] = entries.GetValueOrDefault((row, column)) + (Complex.Conjugate(factor) / 2);
        }
        return Of(blocks.Select(block => new SparseBlock(block.Key, [.. block.Value.Where(entry => entry.Value != 0)
            .OrderBy(entry => entry.Key).Select(entry => new SparseEntry(entry.Key.Row, entry.Key.Column, entry.Value))])));
    }

    public static LinearForm Of(IEnumerable<SparseBlock> parts) => new([.. parts.Where(part => part.Entries.Length > 0)]);

    /// <param name="blocks">All of A's, Hermitian.</param>
    public static LinearForm Of(ComplexMatrix[] blocks) => Of(blocks.Select((matrix, block) => SparseBlock.Of(block, matrix)));

    public double At(ComplexMatrix[] x) => Parts.Sum(part => part.At(x[part.Block]));

    public LinearForm Times(double factor) => Of(Parts.Select(part => part.Times(factor)));

    /// <summary>Adds factor · A, in place.</summary>
    public ComplexMatrix[] AddTo(ComplexMatrix[] blocks, double factor = 1)
    {
        foreach (var part in Parts)
        {
            foreach (var (row, column, value) in part.Entries)
                blocks[part.Block][row, column] += value * factor;
        }
        return blocks;
    }
}

internal readonly record struct SparseEntry(int Row, int Column, Complex Value);

/// <summary>One Hermitian block of a <see cref="LinearForm"/>.</summary>
/// <param name="Entries">Those of both triangles, row after row.</param>
internal sealed record SparseBlock(int Block, SparseEntry[] Entries)
{
    public bool IsReal { get; } = Entries.All(entry => entry.Value.Imaginary == 0);

    /// <summary>The rows that have an entry.</summary>
    public int[] Rows { get; } = [.. Entries.Select(entry => entry.Row).Distinct()];

    public static SparseBlock Of(int block, ComplexMatrix matrix)
    {
        List<SparseEntry> entries = [];
        for (var i = 0; i < matrix.Rows; i++)
        {
            for (var j = 0; j < matrix.Rows; j++)
            {
                if (matrix[i, j] != 0)
                    entries.Add(new(i, j, matrix[i, j]));
            }
        }
        return new(block, [.. entries]);
    }

    public SparseBlock Times(double factor) =>
        new(Block, Array.ConvertAll(Entries, entry => entry with { Value = entry.Value * factor }));

    /// <summary>The real part of tr(AX), for any square X.</summary>
    public double At(ComplexMatrix x)
    {
        var (sum, side, real, imaginary) = (0.0, x.Rows, x.Real, IsReal ? null : x.Imaginary);
        foreach (ref readonly var entry in Entries.AsSpan())
        {
            var at = (entry.Row * side) + entry.Column;
            sum += (entry.Value.Real * real[at]) + (imaginary is null ? 0 : entry.Value.Imaginary * imaginary[at]);
        }
        return sum;
    }

    /// <summary>The product left · A · right, at the cost of only the rows that A has.</summary>
    public ComplexMatrix Between(ComplexMatrix left, ComplexMatrix right)
    {
        var inner = new ComplexMatrix(Rows.Length, right.Columns);
        var at = 0;
        foreach (var (row, column, value) in Entries)
        {
            at += Rows[at] == row ? 0 : 1;
            inner.AddRow(at, value, right, column);
        }
        return (Rows.Length == left.Columns
            ? left
            : ComplexMatrix.Of(left.Rows, Rows.Length, (i, j) => left[i, Rows[j]])) * inner;
    }
}
