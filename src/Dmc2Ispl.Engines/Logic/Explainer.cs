using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Engines.Logic.Linear;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>
/// Says why a formula has its verdict, going down through its operators. Where a claim is about all runs, no single run proves
/// it, and the run shown is an example.
/// </summary>
internal sealed class Explainer(Model model, FormulaChecker checker)
{
    private const int MostOperands = 3;

    private readonly ConfigurationSpace space = model.Space;
    private readonly StateSet all = checker.All;
    private readonly string aRun = model.Network.Fairness.IsEmpty ? "run" : "fair run";
    private readonly ExplanationSentences reasons = new(model);

    /// <summary>The finding is about an initial configuration: one that fails, if there is any.</summary>
    public Finding Explain(Formula formula) => DeepStack.Run(() =>
    {
        var failing = checker.Initial - checker.AtStart(formula);
        if (!failing.IsEmpty)
            return Explain(formula, model.Runs.Earliest(failing), holds: false);
        // An implication is worth explaining where its premise is true.
        var telling = formula is Implies implies ? checker.AtStart(implies.Left) : checker.Initial;
        return Explain(formula, model.Runs.Earliest(telling.IsEmpty ? checker.Initial : telling), holds: true);
    });

    private Finding Explain(Formula formula, ImmutableArray<int> at) => Explain(formula, at, IsTrue(formula, at));

    private Finding Explain(Formula formula, ImmutableArray<int> at, bool holds)
    {
        space.Forest.Budget.Tick();
        var finding = new Finding(formula, holds, at, "");
        return formula switch
        {
            Truth => finding,
            Atom atom => finding with { Reason = reasons.Of(atom, at, holds) },
            Not not => finding with { Because = [Explain(not.Operand, at, !holds)] },
            And or Or => OfJunction(finding, formula.Parts(), allNeeded: formula is And == holds),
            Implies implies => finding with { Because = OfImplication(implies, at, holds) },
            Temporal temporal => OfTemporal(finding, temporal.Operator, temporal.Operand),
            Until until => OfUntil(finding, until),
            OnAllRuns linear => OfLinear(finding, linear.Path),
            Knows knows => OfKnowledge(finding, knows.Operand, [[knows.Agent]]),
            GroupKnows { Operator: GroupOperator.DK } knows => OfKnowledge(finding, knows.Operand, [knows.Group.Members]),
            GroupKnows { Operator: GroupOperator.GK } knows =>
                OfKnowledge(finding, knows.Operand, [.. knows.Group.Members.Select(ImmutableArray.Create)]),
            GroupKnows knows => OfCommonKnowledge(finding, knows),
            _ => throw new UnreachableException($"Unhandled formula {formula}"),
        };
    }

    private Finding OfJunction(Finding finding, ImmutableArray<Formula> operands, bool allNeeded)
    {
        var (at, value) = (finding.At, finding.Holds);
        var shown = allNeeded ? operands.Take(MostOperands) : operands.Where(operand => IsTrue(operand, at) == value).Take(1);
        return finding with
        {
            Reason = allNeeded && operands.Length > MostOperands ? $"So are all its {operands.Length} parts, such as:" : "",
            Because = [.. shown.Select(operand => Explain(operand, at, value))],
        };
    }

    private ImmutableArray<Finding> OfImplication(Implies implies, ImmutableArray<int> at, bool holds) =>
        !holds ? [Explain(implies.Left, at, true), Explain(implies.Right, at, false)]
        : IsTrue(implies.Left, at) ? [Explain(implies.Right, at, true)]
        : [Explain(implies.Left, at, false)];

    private Finding OfTemporal(Finding finding, TemporalOperator op, Formula operand)
    {
        var (here, value) = (Only(finding.At), finding.Holds);
        var agreeing = value ? checker.Satisfying(operand) : all - checker.Satisfying(operand);
        var it = ExplanationSentences.Quote(model, operand, value);
        switch (op, value)
        {
            case (TemporalOperator.EX, true) or (TemporalOperator.AX, false):
                return Along(finding, model.Runs.StepInto(finding.At, agreeing), $"One step can make {it}", operand);
            case (TemporalOperator.EX, false) or (TemporalOperator.AX, true):
                return Along(
                    finding, model.Runs.StepInto(finding.At, all), $"Every step leaves {it}, for example this one", operand);
            case (TemporalOperator.EF, true) or (TemporalOperator.AG, false):
                return Along(finding, model.Runs.Between(here, agreeing), $"This run makes {it}", operand);
            case (TemporalOperator.AF, true) or (TemporalOperator.EG, false):
                return Along(
                    finding, model.Runs.Between(here, agreeing), $"Every {aRun} makes {it}, for example this one", operand);
            case (TemporalOperator.EG, true) or (TemporalOperator.AF, false):
                return Offering(
                    Along(finding, ForEver(finding.At, agreeing), $"This {aRun} leaves {it} for ever", operand), agreeing);
            default:
                return Along(
                    finding, ForEver(finding.At, all), $"Every {aRun} leaves {it} for ever, for example this one", operand);
        }
    }

    private Finding OfUntil(Finding finding, Until until)
    {
        var (here, way, goal) = (Only(finding.At), checker.Satisfying(until.Left), checker.Satisfying(until.Right));
        var (first, second) =
            (ExplanationSentences.Quote(model, until.Left, true), ExplanationSentences.Quote(model, until.Right, true));
        if (finding.Holds)
        {
            var reason = until.OnAllPaths
                ? $"Every {aRun} keeps {first} until it makes {second}, for example this one"
                : $"This run keeps {first} until it makes {second}";
            return Along(finding, model.Runs.Between(here, goal, way | goal), reason, until.Right);
        }

        var opening = until.OnAllPaths
            ? $"This {aRun}"
            : $"No {aRun} keeps {first} until it makes {second}. This one, for example,";
        var (notYet, broken) = (all - goal, all - goal - way);
        if (!checker.ExistsUntil(notYet, broken).Contains(finding.At.AsSpan()))
        {
            var never = Along(finding, ForEver(finding.At, notYet), $"{opening} never makes {second}", until.Right);
            return until.OnAllPaths ? Offering(never, notYet) : never;
        }
        var tooEarly = $"{opening} makes {ExplanationSentences.Quote(model, until.Left, false)} too early";
        return Along(finding, model.Runs.Between(here, broken, notYet), tooEarly, until.Left, until.Right);
    }

    private Finding OfLinear(Finding finding, Formula path)
    {
        var run = finding.Holds ? ForEver(finding.At, all) : checker.Linear.RunFrom(finding.At, path, value: false);
        var along = new PathExplainer(model, checker, run, Explain);
        var because = along.Explain(path);
        return finding with
        {
            Reason = run.Rules.IsEmpty ? "No step is left, so this configuration decides."
                : finding.Holds ? $"Every {aRun} bears it out, for example this one:"
                : $"This {aRun} refutes it:",
            Run = along.CitedRun,
            Because = [because],
            Hint = !finding.Holds && run.LoopFrom is not null && Waits(because)
                ? new FairnessOffer(model, checker, run, demand =>
                    checker.Linear.HasRunFrom(finding.At, path, false, demand)).Find()
                : null,
        };

        static bool Waits(Finding part) =>
            part is { Formula: PathPrefix or PathUntil, Reason.Length: > 0 } || part.Because.Any(Waits);
    }

    private Run ForEver(ImmutableArray<int> from, StateSet within) => checker.Fair.Within(from, within);

    // A run that ends is shown where there is one, so a loop means that only endless runs miss the goal.
    private Finding Offering(Finding finding, StateSet missing)
    {
        if (finding is not { Holds: false, Run: { LoopFrom: not null } run })
            return finding;
        var offer = new FairnessOffer(model, checker, run, Survives).Find()
            ?? (model.Network.Fairness.IsEmpty ? "`fair f;` rules out those that do not make f true again and again." : null);
        return finding with { Hint = offer is null ? null : $"Only runs that never end miss this goal. {offer}" };

        bool Survives(Recurrence demand) =>
            checker.Fair.Accepted(BuchiAutomaton.Always(missing), [demand]).Starts.Contains(finding.At.AsSpan());
    }

    private Finding Along(Finding finding, Run run, string reason, params Formula[] operands)
    {
        var end = run.End();
        var isOver = run.LoopFrom is null && space.Terminal.Contains(end.AsSpan());
        return finding with
        {
            Reason = !run.Rules.IsEmpty ? $"{reason}:"
                : isOver ? "No step is left, so this configuration decides."
                : "This configuration decides.",
            Run = run,
            Because = [.. operands.Select(operand => Explain(operand, end))],
        };
    }

    // Each view is of one agent, or of a group that pools what it sees. Knowledge fails if it fails in any of them.
    private Finding OfKnowledge(Finding finding, Formula operand, ImmutableArray<ImmutableArray<AgentId>> views)
    {
        if (finding.Holds)
        {
            var seen = views.Aggregate(all - all, (union, agents) => union | checker.Knowledge.ViewFrom(finding.At, agents));
            return TrueHere(finding, operand, reasons.OfKnowing(views, finding.At, CountOf(seen), operand));
        }
        if (!IsTrue(operand, finding.At))
            return UntrueHere(finding, operand);

        var counter = all - checker.Satisfying(operand);
        var link = views.Select(agents => Nearest(finding.At, agents, counter)).First(found => found is not null)!;
        return Doubting(finding, operand, [link]);
    }

    private Finding OfCommonKnowledge(Finding finding, GroupKnows knows)
    {
        if (finding.Holds)
        {
            var linked = checker.Knowledge.ChainedTo(Only(finding.At), knows.Group);
            return TrueHere(finding, knows.Operand, reasons.OfCommonKnowledge(knows, CountOf(linked)));
        }
        if (!IsTrue(knows.Operand, finding.At))
            return UntrueHere(finding, knows.Operand);

        // The configurations at most 0, 1, 2, ... links from one where the operand is false.
        List<StateSet> rings = [all - checker.Satisfying(knows.Operand)];
        while (!rings[^1].Contains(finding.At.AsSpan()))
            rings.Add(checker.Knowledge.LinkedTo(rings[^1], knows.Group));
        List<IndistinguishableConfiguration> chain = [];
        for (var i = rings.Count - 2; i >= 0; i--)
        {
            var from = chain.Count > 0 ? chain[^1].Configuration : finding.At;
            chain.Add(knows.Group.Members.Select(member => Nearest(from, [member], rings[i])).First(found => found is not null)!);
        }
        return Doubting(finding, knows.Operand, [.. chain]);
    }

    private Finding TrueHere(Finding finding, Formula operand, string reason) =>
        finding with { Reason = reason, Because = [Explain(operand, finding.At, true)] };

    private Finding UntrueHere(Finding finding, Formula operand) =>
        finding with { Reason = "What is false cannot be known.", Because = [Explain(operand, finding.At, false)] };

    private Finding Doubting(Finding finding, Formula operand, ImmutableArray<IndistinguishableConfiguration> chain) =>
        finding with
        {
            Reason = $"{ExplanationSentences.Quote(model, operand)} is true here, but not everywhere that looks the same.",
            Lookalikes = chain,
            Because = [Explain(operand, chain[^1].Configuration, false)],
        };

    // The configuration of the set that these agents cannot tell from the given one, and that differs from it least.
    private IndistinguishableConfiguration? Nearest(ImmutableArray<int> from, ImmutableArray<AgentId> agents, StateSet among) =>
        (checker.Knowledge.ViewFrom(from, agents) & among) is { IsEmpty: false } alike
            ? new(agents, alike.Cheapest((variable, value) => value == from[variable] ? 0 : 1))
            : null;

    private bool IsTrue(Formula formula, ImmutableArray<int> at) =>
        formula is Atom atom && model.MeaningOf(atom) is var meaning and not Deferred
            ? meaning.HoldsIn(at)
            : !checker.Among(Only(at), formula).IsEmpty;

    private BigInteger? CountOf(StateSet set) => model.CountIsExact ? set.Count() : null;

    private StateSet Only(ImmutableArray<int> configuration) => space.Only(configuration.AsSpan());
}
