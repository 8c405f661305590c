using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class ExplanationAgreementTests
{
    [Fact]
    public void Explanations_of_the_cases_replay_on_the_twin() => Trials.OnCases(Replay);

    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void Explanations_of_random_networks_replay_on_the_twin(Dialect dialect) =>
        Trials.OnValid(dialect, Trials.Count(12), Replay);

    internal static void Replay(Trial trial)
    {
        var explainer = new Explainer(trial.Model, new FormulaChecker(trial.Model));
        foreach (var formula in trial.Formulae)
        {
            var finding = explainer.Explain(formula);
            finding.Formula.Should().BeSameAs(formula);
            finding.Holds.Should().Be(trial.TwinChecker.Holds(formula));
            trial.Twin.Initial.Should().Contain(trial.IndexOf(finding.At));
            Replay(trial, finding);
        }
    }

    private static void Replay(Trial trial, Finding finding)
    {
        var at = trial.IndexOf(finding.At);
        var text = trial.Network.Source.Slice(finding.Formula.Span).ToString();
        finding.Holds.Should().Be(trial.TwinChecker.Truth(finding.Formula)[at], "that is the value of {0} there", text);
        if (finding.Formula is OnAllRuns linear)
        {
            new LassoReplay(trial, finding.Run!, under => Replay(trial, under)).Check(finding, linear.Path);
            return;
        }
        var end = finding.Formula switch
        {
            Temporal or Until => FollowRun(trial, finding, text),
            Knows or GroupKnows when !finding.Holds => FollowLookalikes(trial, finding, text),
            _ => at,
        };
        foreach (var under in finding.Because)
        {
            finding.Formula.Parts().Should().Contain(operand => ReferenceEquals(operand, under.Formula));
            trial.IndexOf(under.At).Should().Be(end, "the findings under {0} are about where it leads", text);
            Replay(trial, under);
        }
        Supports(finding).Should().BeTrue("the findings under {0} must bear it out", text);
    }

    internal static bool Supports(Finding finding)
    {
        var values = finding.Because.Select(under => under.Holds).ToList();
        return finding.Formula switch
        {
            Not => values.SequenceEqual([!finding.Holds]),
            Implies when !finding.Holds => values.SequenceEqual([true, false]),
            Implies implies => finding.Because.Any(under => under.Holds == ReferenceEquals(under.Formula, implies.Right)),
            var formula => !values.Contains(!finding.Holds) && (values.Count > 0 || formula.Parts().IsEmpty),
        };
    }

    private static int FollowRun(Trial trial, Finding finding, string text)
    {
        var run = finding.Run!;
        run.Start.Should().Equal(finding.At);
        var path = trial.Follow(run);
        var hasNoStep = trial.Twin.Moves[path[^1]].Count == 0;
        var isEndless = run.LoopFrom is not null || hasNoStep;
        trial.TwinChecker.IsFair[path[^1]].Should().BeTrue("the run for {0} must go on fairly", text);
        if (run.LoopFrom is not null)
            LassoReplay.IsFair(trial, run, path).Should().BeTrue("the loop for {0} must be fair", text);
        var values = finding.Formula.Parts()
            .Select(operand => path.ConvertAll(i => trial.TwinChecker.Truth(operand)[i]))
            .ToList();
        var (first, last) = (values[0], values[^1]);
        var shows = (finding.Formula, finding.Holds) switch
        {
            (Temporal { Operator: TemporalOperator.AX or TemporalOperator.EX }, var value) =>
                (path.Count == 2 || (path.Count == 1 && hasNoStep)) && last[^1] == value,
            (Temporal { Operator: TemporalOperator.AF or TemporalOperator.EF }, true) => last[^1],
            (Temporal { Operator: TemporalOperator.AG or TemporalOperator.EG }, false) => !last[^1],
            (Temporal, var value) => isEndless && !last.Contains(!value),
            (_, true) => last[^1] && !first[..^1].Contains(false),
            (_, false) => !last.Contains(true) && (isEndless || !first[^1]),
        };
        shows.Should().BeTrue("the run must show that {0} is {1}", text, finding.Holds);
        return path[^1];
    }

    private static int FollowLookalikes(Trial trial, Finding finding, string text)
    {
        var group = finding.Formula as GroupKnows;
        var members = group?.Group.Members ?? [((Knows)finding.Formula).Agent];
        if (group?.Operator != GroupOperator.GCK)
            finding.Lookalikes.Should().HaveCountLessThan(2, "only common knowledge follows chains");
        var at = trial.IndexOf(finding.At);
        foreach (var lookalike in finding.Lookalikes)
        {
            lookalike.Agents.Should().NotBeEmpty().And.BeSubsetOf(members);
            if (group?.Operator == GroupOperator.DK)
                lookalike.Agents.Should().Contain(members);
            var next = trial.IndexOf(lookalike.Configuration);
            var (here, there) = (trial.Twin.Configurations[at], trial.Twin.Configurations[next]);
            foreach (var agent in lookalike.Agents)
                $"{there[agent]}".Should().Be($"{here[agent]}", "a lookalike for {0} must look the same", text);
            at = next;
        }
        return at;
    }
}
