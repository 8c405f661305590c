using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// A qubit is only a bit if every row is diagonal on it in one basis: she loses nothing by measuring it there, when it comes or
/// before it goes. As a number it makes two blocks of half the side, and a Newton system a quarter of the size.
/// </summary>
internal static class ClassicalQubits
{
    /// <summary>What lies off the diagonal is only rounding if it is this share of its row.</summary>
    private const double Negligible = 1e-14;

    public static PayoffOperator Measured(PayoffOperator payoffOperator, Budget budget)
    {
        for (var qubit = payoffOperator.Qubits.Length - 1; qubit >= 0; qubit--)
            payoffOperator = Measured(payoffOperator, qubit, budget) ?? payoffOperator;
        return payoffOperator;
    }

    private static PayoffOperator? Measured(PayoffOperator payoffOperator, int qubit, Budget budget)
    {
        var rest = payoffOperator.Offsets([.. Enumerable.Range(0, payoffOperator.Qubits.Length).Where(other => other != qubit)]);
        var one = payoffOperator.Offsets([qubit])[1];
        var basis = Basis(payoffOperator, rest, one, budget);
        List<PayoffBlock> rows = [];
        foreach (var row in payoffOperator.Rows)
        {
            ComplexMatrix.Reserve(rest.Length, budget);
            var floor = Negligible * row.Operator.Norm;
            if (Between(row.Operator, 0, 1).Norm > floor)
                return null;
            for (var bit = 0; bit < 2; bit++)
            {
                if (Between(row.Operator, bit, bit) is var block && block.Trace > floor / 10)
                    rows.Add(new(row.Values.Add(bit), block));
            }
        }
        return new(payoffOperator.Numbers.Add(payoffOperator.Qubits[qubit]), payoffOperator.Qubits.RemoveAt(qubit), [.. rows]);

        ComplexMatrix Between(ComplexMatrix whole, int left, int right) => ComplexMatrix.Of(rest.Length, rest.Length, (i, j) =>
        {
            var (u, v, r, c) = (basis[left], basis[right], rest[i], rest[j]);
            return (Complex.Conjugate(u.Zero) * ((whole[r, c] * v.Zero) + (whole[r, c + one] * v.One)))
                + (Complex.Conjugate(u.One) * ((whole[r + one, c] * v.Zero) + (whole[r + one, c + one] * v.One)));
        });
    }

    // If there is such a basis, the qubit's 2 × 2 blocks all have Bloch vectors along its axis. The longest shows it best.
    private static (Complex Zero, Complex One)[] Basis(PayoffOperator payoffOperator, int[] rest, int one, Budget budget)
    {
        var (axis, longest) = ((X: 0.0, Y: 0.0, Z: 1.0), 0.0);
        foreach (var whole in payoffOperator.Rows.Select(row => row.Operator))
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            foreach (var r in rest)
            {
                foreach (var c in rest)
                {
                    var (above, below) = (whole[r, c + one], whole[r + one, c]);
                    var (x, y, z) =
                        (above + below, Complex.ImaginaryOne * (above - below), whole[r, c] - whole[r + one, c + one]);
                    Offer(x.Real, y.Real, z.Real);
                    Offer(x.Imaginary, y.Imaginary, z.Imaginary);
                }
            }
        }
        var (zero, other) = (1 + Math.Abs(axis.Z), new Complex(axis.X, axis.Y) * (axis.Z < 0 ? -1 : 1));
        var length = Math.Sqrt(2 * zero);
        return [(zero / length, other / length), (-Complex.Conjugate(other) / length, zero / length)];

        void Offer(double x, double y, double z)
        {
            if (Math.Sqrt((x * x) + (y * y) + (z * z)) is var size && size > longest)
                (axis, longest) = ((x / size, y / size, z / size), size);
        }
    }
}
