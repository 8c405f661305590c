using Dmc2Ispl.Checking;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Probability;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class ProbabilityAgreementTests
{
    [Fact]
    public void Gives_the_twins_values_on_the_cases() => Trials.OnCases(Compare);

    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    internal void Gives_the_twins_values_on_random_networks(Dialect dialect) => Trials.OnValid(dialect, Trials.Count(30), Compare);

    // Every formula of the file serves as a goal, for both extremes. The second solver merges configurations, as for large networks.
    private static void Compare(Trial trial)
    {
        var checker = new Checker(trial.Model);
        QuerySolver[] solvers = [new(trial.Model, checker, new()), new(trial.Model, checker, new()) { FewConfigurations = 0 }];
        foreach (var property in trial.Network.Properties)
        {
            foreach (var extreme in Enum.GetValues<Extreme>())
            {
                var query = new Query(extreme, property.Formula, null, property.Text, property.Span);
                var expected = TwinSolver.Solve(trial.Twin, trial.TwinChecker, query);
                solvers.Select(solver => solver.Solve(query).Probability).Should().OnlyContain(
                    value => Math.Abs(value - expected) <= 1e-9,
                    "{0} is the {1} for the goal of {2}", expected, extreme, property.Text);
            }
        }
    }
}
