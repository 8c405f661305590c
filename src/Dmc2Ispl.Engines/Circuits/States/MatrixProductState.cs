using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>
/// One qubit of a matrix product state. The sites may come in any order, so they get their matrices only once that is settled.
/// </summary>
internal sealed record MpsSite(MatrixProductState Mps, int Column, Wire Qubit, WireOperands Operands) : Operation(Operands);

/// <summary>
/// A state of many qubits that is made, or undone, one qubit at a time. A few qubits, the bond, stand for all those not yet made.
/// </summary>
/// <param name="Bond">Stands for the bond until its size is known.</param>
/// <param name="Mismatch">For a state that is undone, the wire that becomes 1 if the qubits are found in another state.</param>
internal sealed record MatrixProductState(StateLiteral State, Wire Bond, Wire? Mismatch)
{
    private const int MostQubitsAtOnce = 3, MostQubitsInAVector = 12;
    private const double Rounding = 1e-13;
    private const string Purpose = "a state of many kets";

    public static bool Suits(StateLiteral state) => state.QubitCount > MostQubitsAtOnce
        && (state is WState
            || (state is KetSum sum && (sum.Kets.Length <= LiteralFactors.FewKets || sum.QubitCount > MostQubitsInAVector)));

    /// <summary>
    /// For each qubit in the order of making, an isometry: for each value of the bond before, a vector over the qubit (the most
    /// significant) and the bond after. The bond begins and ends as 0.
    /// </summary>
    public Complex[][][] Isometries(IReadOnlyList<int> order, Budget budget)
    {
        if (State is KetSum sum)
            return Padded(OfKets(LiteralFactors.Scaled(sum.Kets), order, budget).Isometries, budget);
        // The bond tells whether the 1 has been given out.
        return
        [
            .. Enumerable.Range(0, order.Count).Select(made => order.Count - made).Select(Complex[][] (left) => left == 1
                ? [[0, 0, 1, 0], [1, 0, 0, 0]]
                : [[Math.Sqrt((left - 1.0) / left), 0, 0, Math.Sqrt(1.0 / left)], [0, 1, 0, 0]]),
        ];
    }

    /// <summary>The length of a sum of kets. Unlike the root of its overlaps, it is right to 1e-13 where they cancel.</summary>
    public static double LengthOf(ImmutableArray<Ket> kets, Budget budget) =>
        OfKets(kets, [.. Enumerable.Range(0, kets[0].Symbols.Length)], budget).Length;

    // From the last qubit back: kets that agree on all earlier qubits add up to one vector, and the bond spans those vectors.
    private static (Complex[][][] Isometries, double Length) OfKets(
        ImmutableArray<Ket> kets, IReadOnlyList<int> order, Budget budget)
    {
        var groups = kets
            .Select(
                ket => (Symbols: string.Concat(order.Select(column => ket.Symbols[column])), Vector: new[] { ket.Coefficient }))
            .OrderBy(ket => ket.Symbols, StringComparer.Ordinal).ToList();
        var shared =
            groups.Select((ket, i) => i == 0 ? -1 : ket.Symbols.AsSpan().CommonPrefixLength(groups[i - 1].Symbols)).ToList();
        var isometries = new Complex[order.Count][][];
        for (var depth = order.Count - 1; depth >= 0; depth--)
        {
            var (rank, count) = (groups[0].Vector.Length, 0);
            // The sums, their basis, and the sums in that basis.
            budget.RequireMemory(3 * 16L * 2 * rank * shared.Take(groups.Count).Count(length => length < depth), Purpose);
            List<double> sizes = [];
            for (var i = 0; i < groups.Count; i++)
            {
                budget.Tick();
                var (symbols, below) = groups[i];
                if (shared[i] < depth)
                {
                    groups[count] = (symbols, new Complex[2 * rank]);
                    shared[count++] = shared[i];
                    sizes.Add(0);
                }
                var (zero, one) = LiteralFactors.Amplitudes(symbols[depth]);
                for (var j = 0; j < rank; j++)
                {
                    groups[count - 1].Vector[j] += zero * below[j];
                    groups[count - 1].Vector[rank + j] += one * below[j];
                }
                sizes[^1] += Norm(below);
            }
            groups.RemoveRange(count, groups.Count - count);
            var basis = isometries[depth] = Span([.. groups.Select(group => group.Vector)], sizes, budget);
            groups = groups.ConvertAll(group => (group.Symbols, Coordinates(group.Vector, basis, budget)));
        }
        return (isometries, Norm(groups[0].Vector));
    }

    private static Complex[] Coordinates(Complex[] vector, Complex[][] basis, Budget budget) => Array.ConvertAll(basis, each =>
    {
        budget.Tick();
        return Dot(each, vector);
    });

    // What is left of a vector counts only if it is more than the rounding of the terms that it was added up from.
    private static Complex[][] Span(Complex[][] vectors, List<double> sizes, Budget budget)
    {
        List<Complex[]> basis = [];
        foreach (var (vector, size) in vectors.Zip(sizes))
        {
            Complex[] rest = [.. vector];
            foreach (var known in basis.Concat(basis))
            {
                budget.Tick();
                var along = Dot(known, rest);
                for (var i = 0; i < rest.Length; i++)
                    rest[i] -= along * known[i];
            }
            if (Norm(rest) is var norm && norm > Rounding * size)
                basis.Add(Array.ConvertAll(rest, amplitude => amplitude / norm));
        }
        return [.. basis];
    }

    private static Complex[][][] Padded(Complex[][][] isometries, Budget budget)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)isometries.Max(isometry => isometry.Length));
        budget.RequireMemory(16L * 2 * size * isometries.Sum(isometry => (long)isometry.Length), Purpose);
        return Array.ConvertAll(isometries, isometry => Array.ConvertAll(isometry, vector =>
        {
            var padded = new Complex[2 * size];
            vector.AsSpan(0, vector.Length / 2).CopyTo(padded);
            vector.AsSpan(vector.Length / 2).CopyTo(padded.AsSpan(size));
            return padded;
        }));
    }

    private static double Norm(Complex[] vector) => Math.Sqrt(Dot(vector, vector).Real);

    private static Complex Dot(Complex[] bra, Complex[] ket)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < bra.Length; i++)
            sum += Complex.Conjugate(bra[i]) * ket[i];
        return sum;
    }
}
