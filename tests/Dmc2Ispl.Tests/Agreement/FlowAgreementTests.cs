using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

public class FlowAgreementTests(ITestOutputHelper output)
{
    // Draws that are overwritten, or that nobody sees, can make many more configurations than the network has.
    private const int MostListed = 20_000;

    private readonly List<string> compared = [];

    [Fact]
    public void Agrees_with_the_full_method_and_the_twin_on_the_cases()
    {
        Trials.OnCases(trial =>
        {
            var claims = trial.Network with { Properties = [.. trial.Network.Properties.OfType<Claim>()] };
            if (OutcomeExplorer.WhyNot(claims) is null)
                Compare(new(TwinModel.Explore(claims)!));
        });

        compared.Should().HaveCountGreaterThan(20);
    }

    [Fact]
    public void Agrees_with_the_full_method_and_the_twin_on_random_networks()
    {
        Trials.OnValid(Dialect.Loopless, Trials.Count(20), trial => Compare(WithStatesThatOccur(trial)));

        output.WriteLine(Phrases.List(compared.CountBy(kind => kind)));
        compared.Should().Contain(["with an exact count", "with no count"]);
    }

    [Fact]
    public void Finds_the_twins_errors()
    {
        Trials.OnAny(Dialect.LooplessRisky, Trials.Count(20), trial =>
        {
            Faults.ShouldBe(trial.Twin, new FlowTrial(trial.Twin).Explored.Diagnostics);
            compared.Add(trial.Twin.Faults.Count > 0 ? "error" : "valid");
        });

        compared.Should().Contain(["error", "valid"]);
    }

    // A state that is picked at random is hardly ever met, so these claims are about parts of states that the twin reaches.
    private static Trial WithStatesThatOccur(Trial trial)
    {
        var (twin, dice) = (trial.Twin, new Dice(trial.Twin.Configurations.Count));
        var claims = dice.Some(twin.Configurations.Select(each => each.State).Distinct(), 4).Select(state =>
        {
            var factors = dice.Some(PlainVectors.Factors(twin.States[state]), dice.Pick(1, 1, 2));
            ImmutableArray<QubitId> qubits =
                [.. dice.Shuffle(factors.SelectMany(each => each.Positions)).Select(i => twin.States.Qubits[i])];
            var amplitudes = twin.States.Part(state, qubits)!
                .Select(z => FormattableString.Invariant($"({z.Real:R}, {z.Imaginary:R})"));
            var atom = $"{{{Phrases.List(qubits)} = {{{Phrases.List(amplitudes)}}}}}";
            return $"{dice.Pick("AF", "EF")} K({dice.Pick(trial.Network.Agents).Name}, {atom});\n";
        });
        return new(TwinModel.Explore(Pipeline.Bind(trial.Network.Source.Text + string.Concat(claims)))!);
    }

    private void Compare(Trial full)
    {
        var (twin, flow) = (full.Twin, new FlowTrial(full.Twin));
        var verdicts = full.Formulae.Select(full.TwinChecker.Holds).ToList();
        full.Formulae.Select(new FormulaChecker(full.Model).Holds).Should()
            .Equal(verdicts, "the full method must agree with the twin");
        flow.Formulae.Select(new FormulaChecker(flow.Model).Holds).Should()
            .Equal(verdicts, "the flow method must agree with the twin");
        if (flow.Model.Count is { } count)
            count.Should().Be(twin.Configurations.Count, "the flow method calls its count exact");
        var space = flow.Model.Space;
        if (space.Reachable.Count() > MostListed)
            throw new BeyondTheTwinException();

        Reached(space.Reachable).Should().Equal(twin.All.Select(flow.StandIn).Distinct().Order());
        Reached(space.Initial).Should().Equal(twin.Initial);
        CheckerAgreementTests.Compare(full);
        CheckerAgreementTests.Compare(flow);
        ExplanationAgreementTests.Replay(flow);
        ExplorerAgreementTests.CompareDeadlockWarning(flow);
        compared.Add(flow.Model.Count is null ? "with no count" : "with an exact count");

        IEnumerable<int> Reached(StateSet set) => set.States().Select(flow.IndexOf).Distinct().Order();
    }
}
