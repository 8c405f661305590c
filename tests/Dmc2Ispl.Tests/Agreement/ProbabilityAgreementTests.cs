using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class ProbabilityAgreementTests
{
    private const double Tolerance = 1e-9;

    [Fact]
    public void Gives_the_twins_values_on_the_cases() => Trials.OnCases(Compare);

    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void Gives_the_twins_values_on_random_networks(Dialect dialect) =>
        Trials.OnValid(dialect, Trials.Count(12), Compare);

    // Every formula of the file serves as a goal, for both extremes.
    internal static void Compare(Trial trial)
    {
        var checker = new FormulaChecker(trial.Model);
        (string Method, QuerySolver Solver)[] solvers =
        [
            ("listing", new(trial.Model, checker, new())),
            ("merging", new(trial.Model, checker, new()) { FewConfigurations = 0 }),
            ("diagrams", new(trial.Model, checker, new()) { FewConfigurations = 0, ListedBeforeDiagrams = 0 }),
        ];
        foreach (var property in trial.Network.Formulae)
        {
            foreach (var extreme in Enum.GetValues<Extreme>())
            {
                var query = new ReachabilityQuery(extreme, property.Formula, null, property.Text, property.Span);
                var goal = trial.TwinChecker.ForQueries.Truth(query.Formula);
                var values = TwinSolver.Values(trial.Twin, goal, extreme);
                foreach (var (method, solver) in solvers)
                    Compare(
                        trial, solver.Solve(query).Strategy, goal, values, extreme, $"{extreme} by {method} for {property.Text}");
            }
        }
    }

    private static void Compare(
        Trial trial, SchedulerSummary strategy, bool[] goal, double[] values, Extreme extreme, string what)
    {
        var path = trial.Follow(strategy.Run);
        trial.Twin.Initial.Should().Contain(path[0]);
        strategy.Probability
            .Should().BeApproximately(TwinSolver.Best(trial.Twin, values, extreme), Tolerance, "that is the {0}", what);
        values[path[0]].Should().BeApproximately(strategy.Probability, Tolerance, "the inputs shown must attain the {0}", what);
        var isTrue = strategy.Ending switch
        {
            RunEnding.AtTarget => goal[path[^1]],
            RunEnding.SureToReach => values[path[^1]] >= 1 - Tolerance,
            RunEnding.OutOfReach => values[path[^1]] == 0,
            _ => strategy.Run.LoopFrom is not null,
        };
        isTrue.Should().BeTrue("the run shown for the {0} ends as {1}", what, strategy.Ending);
    }
}
