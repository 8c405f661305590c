using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>Writes an isometry as controlled matrices on single qubits, by Givens rotations.</summary>
internal static class GivensRotations
{
    private const double Negligible = 1e-15;

    private static readonly Matrix2 Not = new(0, 1, 1, 0);

    /// <summary>A unitary that takes the j-th of some orthonormal vectors to |j>. Position 0 is the most significant.</summary>
    public static ImmutableArray<ControlledMatrix> Undoing(IReadOnlyList<Complex[]> vectors, Budget budget)
    {
        List<ControlledMatrix> product = [];
        budget.RequireMemory(16L * vectors.Count * vectors[0].Length, "a state vector");
        Complex[][] columns = [.. vectors.Select(vector => vector.ToArray())];
        for (var j = 0; j < columns.Length; j++)
        {
            var column = columns[j];
            for (var i = j + 1; i < column.Length; i++)
            {
                budget.Tick();
                if (column[i].Magnitude <= Negligible)
                    continue;
                var norm = Math.Sqrt(column[j].SquaredMagnitude() + column[i].SquaredMagnitude());
                var (a, b) = (column[j] / norm, column[i] / norm);
                Turn(j, i, new(Complex.Conjugate(a), Complex.Conjugate(b), -b, a));
            }
            if ((column[j] - 1).Magnitude > Negligible * column.Length)
                Turn(j, j ^ 1, new(Complex.Conjugate(column[j]) / column[j].Magnitude, 0, 0, 1));
        }
        return [.. product];

        void Turn(int first, int second, Matrix2 m)
        {
            foreach (var each in columns)
            {
                budget.Tick();
                (each[first], each[second]) =
                    ((m.A * each[first]) + (m.B * each[second]), (m.C * each[first]) + (m.D * each[second]));
            }
            AddOnTwo(product, BitOperations.Log2((uint)columns[0].Length), first, second, m);
        }
    }

    public static ImmutableArray<ControlledMatrix> Inverse(ImmutableArray<ControlledMatrix> product, Budget budget) =>
    [
        .. product.Reverse().Select(each =>
        {
            budget.Tick();
            var (a, b, c, d) = each.Matrix;
            return each with
            {
                Matrix = new(Complex.Conjugate(a), Complex.Conjugate(c), Complex.Conjugate(b), Complex.Conjugate(d)),
            };
        }),
    ];

    // NOTs take the two basis states to a pair that differs in one qubit and has 1 in all others, and then back.
    private static void AddOnTwo(List<ControlledMatrix> product, int qubits, int first, int second, Matrix2 m)
    {
        var positions = Enumerable.Range(0, qubits).ToList();
        var target = positions.Find(position => Has(first ^ second, position));
        positions.Remove(target);
        var low = Has(first, target) ? second : first;
        List<ControlledMatrix> there =
        [
            .. positions.Where(position => Has(first ^ second, position))
                .Select(position => new ControlledMatrix([target], position, Not)),
            .. positions.Where(position => !Has(low, position)).Select(position => new ControlledMatrix([], position, Not)),
        ];
        product.AddRange([.. there, new([.. positions], target, low == first ? m : new(m.D, m.C, m.B, m.A)), .. there]);

        bool Has(int index, int position) => ((index >> (qubits - 1 - position)) & 1) == 1;
    }
}
