using System.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Logic.Linear;

/// <summary>
/// Says why a formula of LTL has its value on one run that ends or closes a loop, by pointing at steps of that run. A moment is
/// the number of steps taken, so in a loop the last moment is the same as that at which the loop begins.
/// </summary>
/// <param name="explain">Explains a formula with no operator of LTL.</param>
internal sealed class PathExplainer(
    Model model, FormulaChecker checker, Run run, Func<Formula, ImmutableArray<int>, Finding> explain)
{
    private const int MostOperands = 3;

    private readonly int last = run.Rules.Length;
    private readonly Dictionary<Formula, bool[]> known = new(ReferenceEqualityComparer.Instance);
    private readonly SortedSet<int> cited = [.. run.Cited];

    /// <summary>The run, with the steps that the findings speak of.</summary>
    public Run CitedRun => run with { Cited = [.. cited] };

    public Finding Explain(Formula path) => At(path, 0);

    private Finding At(Formula formula, int moment)
    {
        if (moment > 0)
            cited.Add(moment - 1);
        return Explain(formula, moment) with { AfterStep = moment };
    }

    private Finding Explain(Formula formula, int moment)
    {
        var at = (run with { Rules = run.Rules[..moment] }).End();
        if (!formula.IsAboutOneRun())
            return explain(formula, at);
        var holds = Truth(formula)[moment];
        var finding = new Finding(formula, holds, at, "");
        return formula switch
        {
            Not not => Because(not.Operand),
            And or Or => Because([.. formula.Parts().Where(part => Truth(part)[moment] == holds)
                .Take(formula is And == holds ? MostOperands : 1)]),
            Implies implies when !holds => Because(implies.Left, implies.Right),
            Implies implies => Because(Truth(implies.Left)[moment] ? implies.Right : implies.Left),
            PathPrefix { Operator: PathOperator.X } next => finding with { Because = [At(next.Operand, After(moment))] },
            PathPrefix prefix when prefix.Operator == PathOperator.F == holds => Once(prefix.Operand),
            PathPrefix prefix => ForEver(finding, prefix.Operand, moment),
            PathUntil until when holds => Once(until.Right),
            PathUntil until => Onwards(moment).Where(later => !Truth(until.Left)[later]).Take(1).ToList() is [var broken]
                ? finding with { Because = [At(until.Left, broken), At(until.Right, broken)] }
                : ForEver(finding, until.Right, moment),
            _ => throw new UnreachableException($"Unhandled formula {formula}"),
        };

        Finding Because(params Formula[] operands) =>
            finding with { Because = [.. operands.Select(operand => Explain(operand, moment))] };

        Finding Once(Formula operand) =>
            finding with { Because = [At(operand, Onwards(moment).First(later => Truth(operand)[later] == holds))] };
    }

    private Finding ForEver(Finding finding, Formula operand, int moment) => finding with
    {
        Reason = $"From here on, the run leaves {ExplanationSentences.Quote(model, operand, finding.Holds)} for ever.",
        Because = [At(operand, Math.Max(moment, run.LoopFrom ?? last))],
    };

    private int After(int moment) => moment < last ? moment + 1 : run.LoopFrom + 1 ?? last;

    // Each moment that can follow, in order, from this one on.
    private IEnumerable<int> Onwards(int moment) => Enumerable.Range(moment, last + 1 - moment)
        .Concat(Enumerable.Range(After(last), Math.Max(0, moment - After(last))));

    private bool[] Truth(Formula formula)
    {
        model.Space.Forest.Budget.Poll();
        if (known.TryGetValue(formula, out var truth))
            return truth;
        if (!formula.IsAboutOneRun())
            return known[formula] = Along(formula);
        var parts = formula.Parts().Select(Truth).ToList();
        return known[formula] = formula switch
        {
            Not => Each(moment => !parts[0][moment]),
            And => Each(moment => parts.TrueForAll(part => part[moment])),
            Or => Each(moment => parts.Exists(part => part[moment])),
            Implies => Each(moment => !parts[0][moment] || parts[1][moment]),
            PathPrefix { Operator: PathOperator.X } => Each(moment => parts[0][After(moment)]),
            PathPrefix { Operator: PathOperator.F } => Backwards(false, (moment, later) => parts[0][moment] || later),
            PathPrefix => Backwards(true, (moment, later) => parts[0][moment] && later),
            _ => Backwards(false, (moment, later) => parts[1][moment] || (parts[0][moment] && later)),
        };
    }

    private bool[] Along(Formula formula)
    {
        var (walker, set) = (new ConfigurationWalker(model, run.Start), checker.Satisfying(formula));
        var truth = new bool[last + 1];
        for (var moment = 0; moment <= last; moment++)
        {
            truth[moment] = walker.IsIn(set);
            if (moment < last)
                walker.Apply(run.Rules[moment]);
        }
        return truth;
    }

    private bool[] Each(Func<int, bool> truth) => [.. Enumerable.Range(0, last + 1).Select(truth)];

    // A fixpoint on a lasso takes two passes: the first settles where the loop begins.
    private bool[] Backwards(bool assumed, Func<int, bool, bool> rule)
    {
        var truth = Each(_ => assumed);
        for (var pass = 0; pass < 2; pass++)
        {
            for (var moment = last; moment >= 0; moment--)
                truth[moment] = rule(moment, truth[After(moment)]);
        }
        return truth;
    }
}
