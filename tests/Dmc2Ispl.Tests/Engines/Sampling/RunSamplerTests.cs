using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Sampling;
using Dmc2Ispl.Frontend.Binding;

namespace Dmc2Ispl.Tests.Engines.Sampling;

public class RunSamplerTests
{
    // The T gate has the same network simulated with vectors.
    [Theory]
    [InlineData("")]
    [InlineData("T(4);")]
    public void Outcomes_are_correlated_as_the_state_says(string gate)
    {
        var values = Values($$"""
            A: {1..4}, {}, {}, do {
              {{gate}}
              for i in 1..40 {
                Prep(1, 2, 3, ghz);
                Me(1, 0, -, -, a); Me(2, pi/2, -, -, b); Me(3, -pi/2, -, -, c); even := a + b + c;
                Me(2, pi/2, -, -, again); same := again = b;
                Prep(1, 2, ghz); Pauli(1, 0, 0, 1); Mz(1, d); Mz(2, e); equal := d = e;
              }
            };
            1..4: |0000>;
            """);

        values.Should().Contain(["a = 0", "a = 1", "b = 0", "b = 1", "d = 0", "d = 1"]);
        values.Where(value => value.Length > 5 && !value.StartsWith("again", StringComparison.Ordinal)).Distinct().Should()
            .Equal("even = 0", "same = 1", "equal = 1");
    }

    [Theory]
    [InlineData("Reset(1); Pauli(1, 0.2, 0, 0.3); Mz(1, s);")]
    [InlineData("Reset(1); X(1); Damp(1, 0.8); Mz(1, s);")]
    [InlineData("Reset(1); Ry(1, 0.927295218); Mz(1, s);")]
    [InlineData("flip(s, 0.2);")]
    public void An_outcome_comes_as_often_as_its_probability(string round) =>
        Values($"A: {{1}}, {{}}, {{}}, do {{ for i in 1..1000 {{ {round} }} }}; 1: |0>;").Count(value => value == "s = 1")
            .Should()
            .BeInRange(160, 240);

    [Fact]
    public void A_thousand_entangled_qubits_agree() =>
        Values("A: {1..1000}, {}, {}, do { for i in 1..1000 { Mz(i, s); } }; 1..1000: ghz;").Distinct().Should().ContainSingle();

    [Fact]
    public void Ticks_without_a_fault_are_one_step_and_tests_have_their_verdicts()
    {
        var run = Sample("A: {}, {}, {}, do { wait(1000000); x := 1; if x { y := 1; } if !x { y := 0; } };");

        run.Steps[0].Ticks.Should().Be(1_000_000);
        run.Steps.Select(step => step.Verdict).OfType<bool>().Should().Equal(true, false);
    }

    [Fact]
    public void A_run_in_which_all_finish_is_preferred_to_a_deadlock() =>
        Sample("A: {}, {}, {}, do { flip(s, 0.2); if s { c!(B, s); } }; B: {}, {}, {}, {c?(A, x)};").Ending.Should()
            .Be(SampleEnding.Done);

    private static List<string> Values(string text) => [.. Sample(text).Steps.SelectMany(step => step.Values)];

    private static SampledRun Sample(string text) =>
        DeepStack.Run(() => RunSampler.Sample(FrontEnd.Load(new("a.dmc", text), new()).Value!, new()));
}
