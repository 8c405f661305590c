using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra.Complex;
using Amplitudes = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>Literals, equality and splitting of pure states, each straight from its definition.</summary>
internal static class PlainVectors
{
    public const double Tolerance = 1e-9;

    public static Amplitudes Of(StateLiteral literal) => (literal switch
    {
        AmplitudeList list => new DenseVector([.. list.Amplitudes]),
        KetSum sum => sum.Kets.Select(ket => Product(ket.Symbols) * ket.Coefficient).Aggregate((a, b) => a + b),
        WState => DenseVector.Create(1 << literal.QubitCount, index => int.PopCount(index) == 1 ? 1 : 0),
        UnknownState unknown => Unknown(unknown),
        _ => throw new UnreachableException($"Unhandled state {literal}"),
    }).Normalize(2);

    public static Amplitudes Of(Substate substate) =>
        new DenseVector(substate.Vector.Block(0, 1 << substate.QubitCount).ToArray()).Normalize(2);

    /// <summary>The state of all qubits, given the states of parts that cover them.</summary>
    public static Amplitudes Join(IReadOnlyList<(int[] Positions, Amplitudes State)> parts, int qubitCount) =>
        DenseVector.Create(1 << qubitCount, index => parts.Aggregate(
            Complex.One, (product, part) => product * part.State[Indices.Gather(index, part.Positions, qubitCount)]));

    /// <summary>Equality of unit vectors up to phase. Null stands for qubits in no pure state, which equal nothing.</summary>
    public static bool Same(Amplitudes? a, Amplitudes? b)
    {
        if (a is null || b is null || a.Count != b.Count)
            return false;
        var overlap = a.ConjugateDotProduct(b);
        return overlap.Magnitude > 0.99 && ((a * (overlap / overlap.Magnitude)) - b).L2Norm() <= Tolerance;
    }

    /// <summary>The state of these qubits in this order, or null if they are entangled with others.</summary>
    public static Amplitudes? Part(Amplitudes whole, int[] positions)
    {
        // With a row for each value of these qubits and a column for each value of the rest, a product has rank one.
        var count = BitOperations.Log2((uint)whole.Count);
        var others = Indices.Except(positions, count);
        var table = DenseMatrix.Create(1 << positions.Length, 1 << others.Length,
            (row, column) => whole[Indices.Spread(row, positions, count) | Indices.Spread(column, others, count)]);
        var part = table.Column(table.ColumnNorms(2).MaximumIndex()).Normalize(2);
        var residue = table - part.OuterProduct(table.LeftMultiply(part.Conjugate()));
        return residue.Enumerate().Sum(entry => entry.Magnitude * entry.Magnitude) <= Tolerance * Tolerance ? part : null;
    }

    /// <summary>The finest factorisation: each time, the smallest set in a pure state that has the first qubit left.</summary>
    public static IEnumerable<(int[] Positions, Amplitudes State)> Factors(Amplitudes whole)
    {
        int[] left = [.. Enumerable.Range(0, BitOperations.Log2((uint)whole.Count))];
        while (left.Length > 0)
        {
            var (positions, state) = Enumerable.Range(0, 1 << (left.Length - 1))
                .OrderBy(int.PopCount)
                .Select(chosen => left.Where((_, i) => i == 0 || ((chosen >> (i - 1)) & 1) == 1).ToArray())
                .Select(subset => (subset, State: Part(whole, subset)))
                .First(candidate => candidate.State is not null);
            yield return (positions, state!);
            left = [.. left.Except(positions)];
        }
    }

    private static Amplitudes Product(string symbols) =>
        Join([.. symbols.Select((symbol, position) => (new[] { position }, Symbol(symbol)))], symbols.Length);

    private static Amplitudes Symbol(char symbol) => new DenseVector(symbol switch
    {
        '0' => [1, 0],
        '1' => [0, 1],
        '+' => [1, 1],
        '-' => [1, -1],
        _ => throw new UnreachableException($"Unhandled symbol {symbol}"),
    }).Normalize(2);

    // The language leaves open which vector stands for ?, so this is the one thing that the twin asks of the product.
    private static Amplitudes Unknown(UnknownState unknown)
    {
        QubitId[] qubits = [.. Enumerable.Range(0, unknown.QubitCount).Select(number => new QubitId(number))];
        return Of(new PureStateSimulator(new()).Declare(unknown, qubits).Factors.Single().Substate);
    }
}
