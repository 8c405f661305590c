using System.Numerics;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Tests.Engines.Density;

public class ExtendedComplexTests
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
            ExtendedComplex x = a;
            foreach (var (found, wanted) in new[] { (x + b, a + b), (x - b, a - b), (x * b, a * b), (x / b, a / b) })
                (found.Rounded - wanted).Magnitude.Should().BeLessThanOrEqualTo(1e-15 * wanted.Magnitude);
        }
    }

    [Fact]
    public void It_does_not_underflow()
    {
        var tiny = Enumerable.Repeat((ExtendedComplex)0.1, 10_000).Aggregate((a, b) => a * b);

        tiny.IsPossible.Should().BeTrue();
        tiny.Log.Should().BeApproximately(10_000 * Math.Log(0.1), 1e-9);
        (tiny / (tiny + (tiny * 3.0))).Real.Should().Be(0.25);
    }

    [Fact]
    public void What_cancels_to_the_square_of_a_rounding_is_zero()
    {
        (ExtendedComplex.One + 1e-30 - ExtendedComplex.One).IsZero.Should().BeTrue();
        (ExtendedComplex.One + 1e-25 - ExtendedComplex.One).IsPossible.Should().BeFalse();
        ((ExtendedComplex.One + 1e-17 - ExtendedComplex.One) * 1e-100).IsPossible.Should().BeTrue();
        (ExtendedComplex.One + 1e-17 - ExtendedComplex.One).Real.Should().Be(1e-17);
    }
}
