using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>Follows the run of an <c>LTL</c> finding on the twin, and evaluates formulae on it by their definitions.</summary>
/// <param name="replay">Checks a finding about one configuration.</param>
internal sealed class LassoReplay(Trial trial, Run run, Action<Finding> replay)
{
    private readonly List<int> path = trial.Follow(run);

    /// <param name="path">The twin's configurations along the run.</param>
    public static bool IsFair(Trial trial, Run run, List<int> path) => run.LoopFrom is { } from
        ? trial.TwinChecker.Fairness.IsFair(
            path[from..], run.Rules[from..].SelectMany(rule => rule.Step.Positions).Select(at => at.Agent))
        : trial.Twin.Moves[path[^1]].Count == 0 && trial.TwinChecker.Fairness.IsFair([path[^1]], []);

    public void Check(Finding finding, Formula formula)
    {
        run.Start.Should().Equal(finding.At);
        IsFair(trial, run, path).Should().BeTrue("the run must be endless and fair");
        IsTrue(formula, 0).Should().Be(finding.Holds, "the run must bear the verdict out");
        Check(finding.Because.Should().ContainSingle().Subject, 0);
    }

    private void Check(Finding finding, int above)
    {
        var moment = finding.AfterStep ?? above;
        trial.IndexOf(finding.At).Should().Be(path[moment]);
        finding.Holds.Should().Be(IsTrue(finding.Formula, moment));
        if (!finding.Formula.IsAboutOneRun())
        {
            replay(finding);
            return;
        }
        ExplanationAgreementTests.Supports(finding).Should().BeTrue();
        foreach (var under in finding.Because)
        {
            Onwards(moment).Should().Contain(under.AfterStep ?? moment);
            Check(under, moment);
        }
    }

    private int After(int moment) => moment + 1 < path.Count ? moment + 1 : run.LoopFrom + 1 ?? moment;

    private IEnumerable<int> Onwards(int moment)
    {
        for (var i = 0; i < path.Count; i++, moment = After(moment))
            yield return moment;
    }

    private bool IsTrue(Formula formula, int moment) => formula switch
    {
        Not not => !IsTrue(not.Operand, moment),
        And and => and.Operands.All(operand => IsTrue(operand, moment)),
        Or or => or.Operands.Any(operand => IsTrue(operand, moment)),
        Implies implies => !IsTrue(implies.Left, moment) || IsTrue(implies.Right, moment),
        PathPrefix { Operator: PathOperator.X } next => IsTrue(next.Operand, After(moment)),
        PathPrefix { Operator: PathOperator.F } prefix => Onwards(moment).Any(later => IsTrue(prefix.Operand, later)),
        PathPrefix prefix => Onwards(moment).All(later => IsTrue(prefix.Operand, later)),
        PathUntil until => Onwards(moment).SkipWhile(later => IsTrue(until.Left, later) && !IsTrue(until.Right, later)).Take(1)
            .Any(later => IsTrue(until.Right, later)),
        _ => trial.TwinChecker.Truth(formula)[path[moment]],
    };
}
