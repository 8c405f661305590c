using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class CheckerAgreementTests
{
    [Fact]
    public void Finds_the_twins_satisfying_sets_on_the_cases() => Trials.OnCases(Compare);

    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void Finds_the_twins_satisfying_sets_on_random_networks(Dialect dialect) =>
        Trials.OnValid(dialect, Trials.Count(12), Compare);

    [Fact]
    public void Freeing_dead_nodes_changes_no_set() =>
        Trials.OnValid(Dialect.Full, Trials.Count(20) / 5, trial => Compare(new(trial.Twin) { CollectsOften = true }));

    internal static void Compare(Trial trial)
    {
        var indices = trial.Model.Space.Reachable.States().Select(values => (Values: values, Index: trial.IndexOf(values)))
            .ToList();
        var checker = new FormulaChecker(trial.Model);
        foreach (var formula in trial.Formulae.SelectMany(TwinChecker.StateSubformulae))
        {
            var text = trial.Network.Source.Slice(formula.Span).ToString();
            var truth = trial.TwinChecker.Truth(formula);

            // A checker that has not yet found the operands' sets may take short cuts to a verdict.
            new FormulaChecker(trial.Model).Holds(formula)
                .Should().Be(trial.TwinChecker.Holds(formula), "that is the verdict of {0}", text);
            var (some, someIndex) = indices[formula.Span.Start % indices.Count];
            new FormulaChecker(trial.Model).Among(trial.Model.Space.Only(some.AsSpan()) & checker.All, formula).IsEmpty
                .Should().Be(!truth[someIndex], "that is {0} in {1}", text, trial.Twin.Configurations[someIndex]);
            var satisfying = checker.Satisfying(formula);
            indices.Where(each => satisfying.Contains(each.Values.AsSpan()) != truth[each.Index])
                .Select(each => trial.Twin.Configurations[each.Index].ToString())
                .Should().BeEmpty("the two must agree on {0} everywhere", text);
            satisfying.Count().Should().Be(indices.Count(each => truth[each.Index]), "only reachable ones satisfy {0}", text);
        }
    }
}
