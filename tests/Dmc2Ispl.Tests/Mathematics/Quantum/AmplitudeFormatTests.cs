using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class AmplitudeFormatTests
{
    [Fact]
    public void Describes_real_imaginary_and_mixed_amplitudes()
    {
        AmplitudeFormat.Describe(Named(1, -Complex.ImaginaryOne)).Should().Be("[0.7071, -0.7071i]");
        AmplitudeFormat.Describe(Named(-1e-12, -1)).Should().Be("[0, 1]");
        AmplitudeFormat.Describe(Named(2, new(1, 1), 0, new(-3, -1))).Should().Be("[0.5, 0.25+0.25i, 0, -0.75-0.25i]");
    }

    [Fact]
    public void Neither_the_phase_nor_rounding_changes_the_digits()
    {
        // Two amplitudes tie for the largest, and 1/32 lies on a boundary of four decimals.
        var large = Math.Sqrt((1 - 2.0 / 1024) / 2);
        var random = new Random(1);
        for (var i = 0; i < 50; i++)
        {
            var state = (Unit(large, 1.0 / 32, -1.0 / 32, -large) + 1e-13 * RandomState(random, 2))
                * Complex.FromPolarCoordinates(1, i);
            var substate = Named([.. state]);
            AmplitudeFormat.Describe(substate).Should().Be("[0.7064, 0.0313, -0.0313, -0.7064]");
            AmplitudeFormat.Rounded(substate).Should().Equal(0.706416, 0.03125, -0.03125, -0.706416);
            AmplitudeFormat.Rounded(substate).Should().NotContain(z => double.IsNegative(z.Imaginary));
        }
    }

    [Fact]
    public void Above_six_qubits_there_is_only_a_summary()
    {
        AmplitudeFormat.Rounded(Named([.. RandomState(new(1), 6)])).Should().HaveCount(64);
        var large = Named([.. RandomState(new(1), 7)]);
        AmplitudeFormat.Rounded(large).Should().BeEmpty();
        AmplitudeFormat.Describe(large).Should().Be("[128 amplitudes of 7 entangled qubits]");
    }

    private static Substate Named(params Complex[] amplitudes) =>
        new PureStateSimulator(new Budget()).Declare(Unit(amplitudes)).Factors.Single().Substate;
}
