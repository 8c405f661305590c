using Dmc2Ispl.Checking;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Flow;
using Dmc2Ispl.Networks;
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
            if (FlowExplorer.WhyNot(claims) is null)
                Compare(new(TwinModel.Explore(claims)!));
        });

        compared.Should().HaveCountGreaterThan(20);
    }

    [Fact]
    public void Agrees_with_the_full_method_and_the_twin_on_random_networks()
    {
        Trials.OnValid(Dialect.Loopless, Trials.Count(20), Compare);

        output.WriteLine(Phrases.List(compared.CountBy(kind => kind)));
        compared.Should().Contain(["with an exact count", "with no count"]);
    }

    [Fact]
    public void Finds_the_twins_errors() => Trials.OnAny(
        Dialect.LooplessRisky, Trials.Count(20), trial => Faults.ShouldBe(trial.Twin, new FlowTrial(trial.Twin).Explored.Diagnostics));

    private void Compare(Trial full)
    {
        var (twin, flow) = (full.Twin, new FlowTrial(full.Twin));
        var verdicts = full.Formulae.Select(full.TwinChecker.Holds).ToList();
        full.Formulae.Select(new Checker(full.Model).Holds).Should().Equal(verdicts, "the full method must agree with the twin");
        flow.Formulae.Select(new Checker(flow.Model).Holds).Should().Equal(verdicts, "the flow method must agree with the twin");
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
