using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// The matrix of Re tr(A·X·B·W) over all pairs A, B of a program's equations. A sparse A is worked through entry by entry and a
/// dense one by products, whichever is cheaper (Fujisawa, Kojima and Nakata).
/// </summary>
internal sealed class SchurComplement
{
    // A product of dense matrices makes about this many multiplications in the time of one that looks its operands up.
    private const int DenseSpeed = 4;

    private readonly BlockProgram program;

    // For each block, the equations that have a part in it, those with the most entries first.
    private readonly (int Equation, SparseBlock Part)[][] users;

    public SchurComplement(BlockProgram program)
    {
        this.program = program;
        var parts = program.Equations.SelectMany((equation, index) => equation.Form.Parts.Select(part => (index, part)))
            .ToLookup(each => each.part.Block);
        users =
            [.. program.Blocks.Select((_, block) => parts[block].OrderByDescending(each => each.part.Entries.Length).ToArray())];
    }

    /// <summary>Multiplications to form it, roughly.</summary>
    public double Work => users.Select((list, block) => Plan(list, program.Blocks[block].Side).Sum(each => each.Work)).Sum();

    /// <summary>Its upper triangle, by rows.</summary>
    public double[] At(ComplexMatrix[] x, ComplexMatrix[] w, Budget budget)
    {
        var count = program.Equations.Length;
        var matrix = new double[count * count];
        foreach (var (block, list) in users.Index())
        {
            foreach (var (first, (isDense, _)) in Plan(list, program.Blocks[block].Side).Index())
            {
                budget.Poll();
                var (row, part) = list[first];
                var product = isDense ? part.Between(x[block], w[block]) : null;
                foreach (var (column, other) in list.AsSpan(first))
                {
                    matrix[(Math.Min(row, column) * count) + Math.Max(row, column)] +=
                        product is null ? ByEntries(part, other, x[block], w[block]) : other.At(product);
                }
            }
        }
        return matrix;
    }

    private static IEnumerable<(bool IsDense, double Work)> Plan((int Equation, SparseBlock Part)[] list, int side)
    {
        var left = list.Sum(each => (double)each.Part.Entries.Length);
        foreach (var (_, part) in list)
        {
            var sparse = part.Entries.Length * left;
            var dense = left + ((part.Entries.Length + ((part.Rows.Length + DenseSpeed) * (double)side)) * side / DenseSpeed);
            yield return (dense < sparse, DenseSpeed * Math.Min(dense, sparse));
            left -= part.Entries.Length;
        }
    }

    private static double ByEntries(SparseBlock a, SparseBlock b, ComplexMatrix x, ComplexMatrix w)
    {
        var (sum, side) = (0.0, x.Rows);
        var isReal = a.IsReal && b.IsReal && x.Imaginary is null && w.Imaginary is null;
        foreach (var (p, q, left) in a.Entries)
        {
            var inner = Complex.Zero;
            foreach (var (r, s, right) in b.Entries)
                inner += isReal ? x.Real[(q * side) + r] * right.Real * w.Real[(p * side) + s] : x[q, r] * right * w[s, p];
            sum += (left * inner).Real;
        }
        return sum;
    }
}
