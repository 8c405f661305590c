using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Tests.Mathematics.Binary;

public class CliffordGatesTests
{
    [Theory]
    [InlineData(0, 0), InlineData(-Math.PI / 2, 3), InlineData(7 * Math.PI, 2)]
    [InlineData(1e-18, null), InlineData(1.5707963, null), InlineData(Math.PI + 1e-14, null), InlineData(1e300, null)]
    public void Only_a_whole_number_of_quarter_turns_counts(double angle, int? turns) =>
        CliffordGates.QuarterTurns(angle).Should().Be(turns);

    [Fact]
    public void Gates_outside_the_group_are_refused()
    {
        (Gate Gate, int Qubits)[] others =
        [
            (new(GateKind.T), 1), (new(GateKind.S), 2), (new(GateKind.H), 2), (new(GateKind.CCX), 3), (new(GateKind.SWAP), 3),
            (new(GateKind.Rx, Math.PI / 2), 2), (new(GateKind.U, 0, 0, 1e-12), 1),
        ];

        others.Where(each => CliffordGates.Of(each.Gate, each.Qubits) is not null).Should().BeEmpty();
    }

    [Fact]
    public void A_control_takes_the_phase_of_a_half_turn() =>
        CliffordGates.Of(new(GateKind.Rz, -Math.PI), 2)!.Value
            .Should().Equal(new CliffordUnitary(CliffordGate.CZ, 0, 1), new CliffordUnitary(CliffordGate.S, 0));
}
