using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Engines.Time;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Tests.Export.Prism;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class TimedAgreementTests
{
    private const double Tolerance = 1e-9;

    [Theory]
    [InlineData(TimedDialect.Finite)]
    [InlineData(TimedDialect.Choosing)]
    internal void The_model_and_all_that_is_read_off_it_agree_with_the_twin(TimedDialect dialect) => OnModels(dialect, 6, trial =>
    {
        ExplorerAgreementTests.Compare(trial);
        CheckerAgreementTests.Compare(trial);
        ExplanationAgreementTests.Replay(trial);
        ProbabilityAgreementTests.Compare(trial);
        CompareRewards(trial);
    });

    [Theory]
    [InlineData(TimedDialect.Finite)]
    [InlineData(TimedDialect.Ends)]
    [InlineData(TimedDialect.Risky)]
    internal void End_queries_agree_with_the_twin(TimedDialect dialect) =>
        Trials.OnTexts(seed => RandomTimedNetwork.Generate(seed, dialect), Trials.Count(4), CompareEnds);

    [Fact]
    public void An_end_query_lies_between_the_extremes() => OnModels(TimedDialect.Finite, 6, trial =>
    {
        var (ends, extremes) = (new TimedSolver(trial.Network, new()), new QuerySolver(trial.Model, new(trial.Model), new()));
        var twin = trial.Twin;
        foreach (var query in trial.Network.Properties.OfType<EndQuery>().Where(query => query.Given is null))
        {
            if (query is { Question: ChanceOf, MentionsTime: false })
            {
                var text = $"{trial.Network.Source.Text} Pmin=? [F ({{done}} or {{deadlock}}) and ({query.Text[5..^1]})];";
                var model = Pipeline.ModelOf(text);
                var least = model.Network.Properties.OfType<ReachabilityQuery>().Last();
                var solver = new QuerySolver(model, new(model), new());
                ends.Solve(query).Value.Value.Should().BeInRange(
                    solver.Solve(least).Probability - Tolerance,
                    solver.Solve(least with { Extreme = Extreme.Max }).Probability + Tolerance, query.Text);
            }
            else if (query.Question is MeanOfTally { Tally: var tally } && ends.Solve(query).Value is { Endless: 0 } mean
                && twin.Initial.Length == 1)
            {
                mean.Value.Should().BeInRange(Mean(Extreme.Min) - Tolerance, Mean(Extreme.Max) + Tolerance, query.Text);

                double Mean(Extreme extreme) => extremes.Solve(new RewardQuery(extreme, tally, null, "", default)).Estimate.Value;
            }
        }
    });

    [Fact]
    public void Exploring_finds_an_error_just_where_the_twin_does() => Trials.OnTexts(
        seed => RandomTimedNetwork.Generate(seed, TimedDialect.Risky), Trials.Count(12), text =>
        {
            if (TwinModel.Explore(Pipeline.Bind(text), Trials.MostConfigurations) is not { } twin)
                return false;
            Faults.ShouldBe(twin, Pipeline.Explore(text).Diagnostics);
            return true;
        });

    [McmasTheory]
    [InlineData(TimedDialect.Choosing)]
    internal void Mcmas_agrees_in_both_encodings(TimedDialect dialect) => OnModels(dialect, 3, McmasAgreementTests.Compare);

    // PRISM's exact engine has no filter over several starts.
    [PrismFact]
    public void Prism_agrees() => OnModels(TimedDialect.Choosing, 1, trial => trial.Model.ShouldAgreeWithPrism(
        RealPrism.TextOf(trial.Model).Properties.Contains("filter(") ? RealPrism.Explicit : RealPrism.Exact));

    private static void OnModels(TimedDialect dialect, int quickShare, Action<Trial> check) =>
        Trials.OnTexts(seed => RandomTimedNetwork.Generate(seed, dialect), Trials.Count(quickShare), text =>
        {
            if (TwinModel.Explore(Pipeline.Bind(text), Trials.MostConfigurations) is not { } twin)
                return false;
            twin.Faults.Should().BeEmpty("the file is meant to be valid");
            check(new(twin));
            return true;
        });

    private static void CompareRewards(Trial trial)
    {
        var checker = new FormulaChecker(trial.Model);
        foreach (var query in trial.Network.Properties.OfType<RewardQuery>())
        {
            var wanted = TwinRewards.Solve(trial.Twin, query);
            foreach (var few in new[] { 0, long.MaxValue })
            {
                var answer = new QuerySolver(trial.Model, checker, new()) { FewConfigurations = few }.Solve(query);
                answer.Estimate.Value.Should().BeApproximately(wanted, Tolerance * Math.Clamp(wanted, 1, 1e4), query.Text);
                answer.ExplanationLines().Should().NotBeEmpty();
                foreach (var untabled in few > 0 && double.IsFinite(wanted) ? [0, ^1] : Array.Empty<Index>())
                {
                    ByTheTables(trial, query, answer, untabled).Should()
                        .BeApproximately(wanted, 1e-8 * Math.Max(1, wanted), query.Text);
                }
            }
        }
    }

    // Follows the tables as a reader would: any step that is neither a choice nor an arm comes first. Where no table
    // says what to do, any move must do.
    private static double ByTheTables(Trial trial, RewardQuery query, RewardAnswer answer, Index untabled)
    {
        var model = trial.Model;
        Dictionary<string, (ImmutableArray<int> Values, double Chance)> present = new() { [""] = (answer.Start, 1) };
        double total = 0;
        List<Move> moves = [];
        while (present.Count > 0)
        {
            var earlier = present.Values.Where(each => each.Chance > 1e-15).ToList();
            present = [];
            foreach (var (values, chance) in earlier)
            {
                model.Moves.Find(values.AsSpan(), moves);
                var move = moves.Find(each => !each.Step.IsDecision) ?? moves.ElementAtOrDefault(untabled);
                var table = answer.Tables.Value.Find(each => each.Steps.SequenceEqual(moves.Select(m => m.Step).Distinct()));
                var row = table?.Rows.Find(row => row.Values.SequenceEqual(table.Variables.Select(v => values[v.Value])));
                if (row?.Decision is { } decision)
                    move = moves.First(each => each.Step == decision.Step && (decision.Value ?? 0) == each.Outcomes[0].Outcome);
                total += chance * (move?.Reward(query.Tally) ?? 0);
                foreach (var rule in move?.Outcomes ?? [])
                {
                    var next = new Run(values, [rule]).End();
                    var key = string.Join(',', next);
                    present[key] = (next, present.GetValueOrDefault(key).Chance + (chance * rule.Probability));
                }
            }
            total.Should().BeLessThan(1e5, "the tables must end the run");
        }
        return total;
    }

    private static bool CompareEnds(string text)
    {
        var network = Pipeline.Bind(text);
        var (twin, solver) = (new TwinEnds(network), new TimedSolver(network, new Budget()));
        var found = solver.Validate();
        var failure = Record.Exception(() => twin.Ending);
        if (failure is TwinFaultException)
        {
            found.Should().ContainSingle().Which.IsError.Should().BeTrue();
            return true;
        }
        var canDeadlock = twin.Chance(new DeadlockAtom { Span = default, Text = "" }) > 1e-14;
        found.Select(each => each.Code).Should().Equal(canDeadlock && !text.Contains("{deadlock}") ? ["DMC0351"] : []);
        foreach (var query in network.Properties.OfType<EndQuery>())
        {
            var (wanted, answer) = (twin.Answer(query), solver.Solve(query).Value);
            (answer is null).Should().Be(wanted is null, "{0} is an error for both or for neither", query.Text);
            answer?.Value.Should().BeApproximately(wanted.Value, Tolerance * Math.Max(1, wanted.Value), query.Text);
        }
        return true;
    }
}
