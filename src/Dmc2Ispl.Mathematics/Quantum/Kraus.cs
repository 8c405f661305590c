using System.Numerics;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>The matrix [[A, B], [C, D]].</summary>
internal readonly record struct Matrix2(Complex A, Complex B, Complex C, Complex D)
{
    public bool IsDiagonal => B == Complex.Zero && C == Complex.Zero;

    public static Matrix2 operator *(Matrix2 x, Matrix2 y) => new(
        (x.A * y.A) + (x.B * y.C), (x.A * y.B) + (x.B * y.D), (x.C * y.A) + (x.D * y.C), (x.C * y.B) + (x.D * y.D));
}

/// <summary>A matrix on the qubit at one position, where those at some others are all 1.</summary>
internal sealed record ControlledMatrix(ImmutableArray<int> Controls, int Target, Matrix2 Matrix);

/// <summary>
/// A number times some matrices, which act in the order of the list. With none, it is a multiple of the identity.
/// </summary>
internal sealed record OperatorTerm(double Coefficient, ImmutableArray<ControlledMatrix> Product);

/// <summary>
/// One outcome of an event: it takes ρ to Weight · KρK†, where K is the sum of the terms. The weight stands apart so that a
/// probability which the file states stays exact, however small. No matrix grows with the number of qubits.
/// </summary>
internal sealed record Kraus(int Outcome, double Weight, ImmutableArray<OperatorTerm> Terms)
{
    public static Kraus Of(int outcome, double weight, ImmutableArray<ControlledMatrix> product) =>
        new(outcome, weight, [new(1, product)]);
}
