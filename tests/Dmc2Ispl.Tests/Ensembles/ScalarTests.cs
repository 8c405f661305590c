using System.Numerics;
using Dmc2Ispl.Ensembles;

namespace Dmc2Ispl.Tests.Ensembles;

public class ScalarTests
{
    [Fact]
    public void It_computes_as_complex_numbers_do_at_every_scale()
    {
        var random = new Random(1);
        Complex Next() =>
            new Complex(random.NextDouble() - 0.5, random.Next(2) * random.NextDouble()) * Math.ScaleB(1, random.Next(-450, 450));
        for (var trial = 0; trial < 5000; trial++)
        {
            var (a, b) = (Next(), Next());
            Scalar x = a;
            foreach (var (found, wanted) in new[] { (x + b, a + b), (x - b, a - b), (x * b, a * b), (x / b, a / b) })
                (found.Rounded - wanted).Magnitude.Should().BeLessThanOrEqualTo(1e-15 * wanted.Magnitude);
        }
    }

    [Fact]
    public void It_does_not_underflow()
    {
        var tiny = Enumerable.Repeat((Scalar)0.1, 10_000).Aggregate((a, b) => a * b);

        tiny.IsPossible.Should().BeTrue();
        tiny.Log.Should().BeApproximately(10_000 * Math.Log(0.1), 1e-9);
        (tiny / (tiny + (tiny * 3.0))).Real.Should().Be(0.25);
    }

    [Fact]
    public void What_cancels_to_the_square_of_a_rounding_is_zero()
    {
        (Scalar.One + 1e-30 - Scalar.One).IsZero.Should().BeTrue();
        (Scalar.One + 1e-25 - Scalar.One).IsPossible.Should().BeFalse();
        ((Scalar.One + 1e-17 - Scalar.One) * 1e-100).IsPossible.Should().BeTrue();
        (Scalar.One + 1e-17 - Scalar.One).Real.Should().Be(1e-17);
    }
}
