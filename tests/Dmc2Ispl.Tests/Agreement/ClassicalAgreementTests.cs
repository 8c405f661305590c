using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>Whatever the engine without qubits answers is the twin's verdict, whichever verdict the file expects.</summary>
public class ClassicalAgreementTests(ITestOutputHelper output)
{
    private readonly List<string> outcomes = [];

    [Fact]
    public void Agrees_with_the_twin_on_random_networks()
    {
        Trials.OnValid(Dialect.Rich, Trials.Count(40), Compare);

        output.WriteLine(Phrases.List(outcomes.CountBy(kind => kind)));
        outcomes.Should().Contain(["exact", "proved", "refuted", "given up"]);
    }

    private void Compare(Trial trial)
    {
        var claims = trial.Network.Properties.OfType<Claim>()
            .SelectMany(claim => new[] { claim, claim with { Expected = !claim.Expected } });
        Network network = trial.Network with { Properties = [.. claims] };
        var engine = new ClassicalEngine(new(network, new(WantsNotes: false)), new Budget());
        if (engine.WhyNotValidate() is not null || Record.Exception(engine.Prepare) is RefusalException)
            return;
        foreach (var claim in network.Properties.Cast<Claim>().Where(claim => engine.WhyNot(claim) is null))
        {
            try
            {
                var holds = ((ClaimResult)engine.Solve(claim).Value!).Holds;
                holds.Should().Be(trial.TwinChecker.Holds(claim.Formula), claim.Text);
                engine.Explain(claim).Holds.Should().Be(holds);
                outcomes.Add(engine.HasOnlyRealRuns ? "exact" : holds ? "proved" : "refuted");
            }
            catch (RefusalException)
            {
                outcomes.Add("given up");
            }
        }
    }
}
