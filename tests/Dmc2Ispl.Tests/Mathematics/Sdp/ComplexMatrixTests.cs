using System.Numerics;
using Dmc2Ispl.Mathematics.Sdp;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Mathematics.Sdp;

public class ComplexMatrixTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 5, 2)]
    [InlineData(4, 7, 16)]
    [InlineData(37, 131, 43)]
    public void Products_match_MathNet(int rows, int inner, int columns)
    {
        var random = new Random(rows);
        for (var kinds = 0; kinds < 4; kinds++)
        {
            var (a, b) = (Games.Noise(random, rows, inner, kinds % 2 == 1), Games.Noise(random, inner, columns, kinds > 1));
            (ToPlain(a * b) - (ToPlain(a) * ToPlain(b))).FrobeniusNorm().Should().BeLessThan(1e-12);
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(5, true)]
    [InlineData(70, false)]
    [InlineData(45, true)]
    public void Inverses_and_positivity_match_MathNet(int side, bool isComplex)
    {
        var matrix = Games.State(new(side), side, side, isComplex).Shift(0.1);
        (ToPlain(matrix.Inverse()) - ToPlain(matrix).Inverse()).FrobeniusNorm().Should().BeLessThan(1e-10);
        var least = ToPlain(matrix).Evd().EigenValues.Min(value => value.Real);
        matrix.Times(1).Shift(1e-9 - least).IsPositive().Should().BeTrue();
        matrix.Times(1).Shift(-1e-9 - least).IsPositive().Should().BeFalse();
        matrix.Times(1).Shift(-1e-9 - least).Inverse().Should().BeNull();
    }

    [Fact]
    public void Tracing_out_is_the_adjoint_of_widening()
    {
        var random = new Random(1);
        var (small, large) = (Games.Noise(random, 3, 3, true), Games.Noise(random, 12, 12, true));
        var widened = new ComplexMatrix(12, 12).AddWidened(1, small);
        widened.Plus(-1, Games.Product(small, ComplexMatrix.Identity(4))).Norm.Should().Be(0);
        new ComplexMatrix(3, 3).AddTraced(1, large).Dot(small).Should().BeApproximately(widened.Dot(large), 1e-13);
    }

    private static Plain ToPlain(ComplexMatrix matrix) =>
        Plain.Build.Dense(matrix.Rows, matrix.Columns, Complex (i, j) => matrix[i, j]);
}
