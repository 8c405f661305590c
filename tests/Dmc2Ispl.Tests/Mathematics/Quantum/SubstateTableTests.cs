using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class SubstateTableTests
{
    private readonly PureStateSimulator engine = new(new Budget());

    [Theory]
    [InlineData(0.98e-9, true)]
    [InlineData(1.02e-9, false)]
    public void Vectors_share_a_name_just_when_they_are_within_the_tolerance(double distance, bool same)
    {
        // So many pairs this far apart put plenty on two sides of any bucket's edge.
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var state = RandomState(random, i % 100 == 0 ? 11 : 1 + i % 3);
            var away = RandomState(random, QubitCount(state));
            away = (away - state * state.ConjugateDotProduct(away)).Normalize(2);
            var moved = (state + distance * away) * Complex.FromPolarCoordinates(1, i);
            (engine.Declare(state).Factors.Single() == engine.Declare(moved).Factors.Single()).Should().Be(same, "pair {0}", i);
        }
    }

    [Fact]
    public void Names_count_from_zero_and_do_not_depend_on_the_qubits()
    {
        var factors = engine.Declare("+0+", 7, 3, 5);
        factors.Select(factor => (factor.Qubits.Single().Value, factor.Substate.Id)).Should().Equal((3, 0), (5, 1), (7, 1));
        engine.SubstateCount.Should().Be(2);
    }

    [Fact]
    public void A_loop_of_gates_closes()
    {
        var state = engine.Declare(new UnknownState(1, 0), Ids(1)).Factors;
        for (var i = 0; i < 300; i++)
            state = engine.Run(state, new(i % 3 == 0 ? GateKind.T : GateKind.H), 1);
        engine.SubstateCount.Should().Be(16);
    }

    [Fact]
    public void A_rotation_in_fifty_thousand_steps_comes_back_to_its_first_name()
    {
        const int Steps = 50_000;
        var first = engine.Declare(new UnknownState(2, 0), Ids(1, 2)).Factors;
        var state = first;
        for (var i = 0; i < Steps; i++)
            state = engine.Apply(new(GateKind.Rx, 2 * Math.PI / Steps), Ids(2), state);
        state.Should().Equal(first);
        engine.SubstateCount.Should().Be(Steps);
    }

    [Fact]
    public void Thousands_of_teleportations_leave_the_state_its_name()
    {
        // The state turns at each hop, so that no result comes from the memo, and its length halves, so that it must be rescaled.
        const int Hops = 3000;
        var first = engine.Declare(new UnknownState(1, 0), Ids(0)).Factors.Single();
        var carrier = first;
        for (var q = 0; q < Hops; q++)
        {
            var pair = engine.Run([carrier, .. engine.Declare("0", q + 1)], new(GateKind.CNOT), q, q + 1).Single();
            carrier = engine.Measure(new(2 * Math.PI / Hops), new(q), pair)[0].Factors[1];
        }
        carrier.Substate.Should().BeSameAs(first.Substate);
    }

    [Fact]
    public void Too_many_substates_stop_the_run()
    {
        var small = new PureStateSimulator(BudgetWith(Limit.Substates, 3));
        small.Declare("01+0", 1, 2, 3, 4);
        small.Invoking(e => e.Declare("-", 5))
            .Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be(Limit.Substates.Code);
    }
}
