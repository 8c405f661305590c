using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class ExplorerAgreementTests
{
    private const string DeadlockCode = "DMC0351";

    [Fact]
    public void Agrees_with_the_twin_on_the_cases() => Trials.OnCases(Compare);

    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Risky)]
    [InlineData(Dialect.Rich)]
    [InlineData(Dialect.RichRisky)]
    internal void Agrees_with_the_twin_on_random_networks(Dialect dialect) => Trials.OnAny(dialect, Trials.Count(20), Compare);

    internal static void Compare(Trial trial)
    {
        Faults.ShouldBe(trial.Twin, trial.Explored.Diagnostics);
        if (trial.Twin.Faults.Count > 0)
            return;
        CompareConfigurations(trial);
        CompareMoves(trial);
        CompareSubstates(trial);
        CompareDeadlockWarning(trial);
    }

    private static void CompareConfigurations(Trial trial)
    {
        var space = trial.Model.Space;
        space.Reachable.States().Select(trial.IndexOf).Order().Should().Equal(trial.Twin.All);
        space.Initial.States().Select(trial.IndexOf).Order().Should().Equal(trial.Twin.Initial);
        space.Terminal.States().Select(trial.IndexOf).Order()
            .Should().Equal(trial.Twin.All.Where(index => trial.Twin.Moves[index].Count == 0));
        space.Reachable.Count().Should().Be(trial.Twin.Configurations.Count);
    }

    private static void CompareMoves(Trial trial)
    {
        List<Move> moves = [];
        HashSet<Rule> used = [];
        foreach (var values in trial.Model.Space.Reachable.States())
        {
            trial.Model.Moves.Find(values.AsSpan(), moves);
            used.UnionWith(moves.SelectMany(move => move.Outcomes));
            var index = trial.IndexOf(values);
            InOrder(moves.Select(move => Translate(trial, move, values))).Should().Equal(
                InOrder(trial.Twin.Moves[index]), AreAlike, "these are the moves of {0}", trial.Twin.Configurations[index]);
        }
        if (trial.Model.Steps.All(step => step.Symbolic is null))
            trial.Model.RuleCount.Should().Be(used.Count, "every rule must be one that some run uses");

        static IEnumerable<TwinMove> InOrder(IEnumerable<TwinMove> some) =>
            some.OrderBy(move => move.Actor.Value).ThenBy(move => move.Successors.Keys.Min());
    }

    private static TwinMove Translate(Trial trial, Move move, ImmutableArray<int> values)
    {
        Assert.All(move.Outcomes, rule => Assert.True(rule.AppliesTo(values.AsSpan())));
        var step = move.Outcomes[0].Step;
        return new(step.Actor.Agent, step.Partner?.Agent, move.Outcomes
            .GroupBy(rule => trial.IndexOf(new Run(values, [rule]).End()))
            .ToDictionary(same => same.Key, same => same.Sum(rule => rule.Probability)));
    }

    private static bool AreAlike(TwinMove a, TwinMove b) =>
        (a.Actor, a.Partner, a.Successors.Count) == (b.Actor, b.Partner, b.Successors.Count)
        && a.Successors.All(next => b.Successors.TryGetValue(next.Key, out var other) && Math.Abs(next.Value - other) < 1e-12);

    private static void CompareSubstates(Trial trial)
    {
        var expected = trial.Twin.Substates();
        trial.Model.Substates.All
            .Select(named => PlainVectors.Of(named.Substate))
            .Select(vector => expected.FindIndex(other => PlainVectors.Same(vector, other)))
            .Order().Should().Equal(Enumerable.Range(0, expected.Count));
    }

    internal static void CompareDeadlockWarning(Trial trial)
    {
        var deadlocks = trial.Twin.All.Where(trial.Twin.IsDeadlock).ToList();
        var isMentioned = trial.Formulae.SelectMany(TwinChecker.Subformulae).Any(formula => formula is DeadlockAtom);
        var warnings = trial.Explored.Diagnostics.Where(diagnostic => diagnostic.Code == DeadlockCode).ToList();
        warnings.Should().HaveCount(deadlocks.Count > 0 && !isMentioned ? 1 : 0);
        foreach (var warning in warnings)
            PrintedRun.Ends(trial.Twin, warning.Notes).Should().IntersectWith(deadlocks);
    }
}
