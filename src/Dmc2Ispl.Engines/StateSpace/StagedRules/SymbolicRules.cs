using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>The rules of a wide step, and the combinations of values that they are for.</summary>
internal sealed class SymbolicRules(ExplorationContext context, Step step) : ISymbolicRules
{
    private readonly Forest forest = context.Forest;
    private readonly HashSet<VariableChange> changes = [];
    private readonly HashSet<(Factor Factor, int Outcome)> made = [];

    // There is a schedule for each meaning of the step's qubit names.
    private readonly Dictionary<StagePlan, StateSet> cases = [];

    public StateSet Rules { get; private set; } = context.Forest.Keep(NodeTable.Empty);

    public IEnumerable<VariableChange> Changes => changes;

    public IEnumerable<(Factor Factor, int Outcome)> Made => made;

    public void Learn(StagePlan plan, StateSet fresh, ExplorationLog remarks)
    {
        var builder = new StagedRelationBuilder(context, plan);
        remarks.Observe(step, builder.Effect, () =>
        {
            builder.Run(fresh.Root);
            return 1;
        });
        foreach (var fault in builder.RunErrors)
            remarks.Report(fault);
        Rules = forest.Keep(forest.Union(Rules.Root, builder.Rules(_ => forest.Rules.Idle)));
        cases[plan] = forest.Keep(forest.Union(cases.GetValueOrDefault(plan)?.Root ?? NodeTable.Empty, fresh.Root));
        changes.UnionWith(builder.Changes);
        made.UnionWith(builder.Made);
    }

    public StateSet? Weighted(Func<double, LevelUpdate> last)
    {
        // A set cannot hold one rule twice, and the outcomes of a flip that is forgotten are the same rule.
        var events = step.Instruction.Event.Flatten().Concat(step.Copies).ToList();
        if (events.SkipLast(1).Any(e => e.Branches() is Branching.SeenChance or Branching.UnseenChance)
            || events[^1].Target() is LocalRegister)
        {
            return null;
        }
        var rules = NodeTable.Empty;
        foreach (var (plan, all) in cases)
        {
            var builder = new StagedRelationBuilder(context, plan);
            builder.Run(all.Root);
            rules = forest.Union(rules, builder.Rules(chance => forest.Rules.With(last(chance), forest.Rules.Idle)));
        }
        return forest.Hold(rules);
    }

    public IEnumerable<Move> List()
    {
        const string Cause =
            "This step reads too many values at once to be written out case by case, as this command or query needs";
        var count = 0L;
        foreach (var (plan, all) in cases)
        {
            context.Budget.Require(Limit.Rules, long.CreateSaturating(count + all.Count()), Cause, step.Instruction.Span);
            foreach (var move in all.States().SelectMany(digits => MovesFor(context.Decode(plan.Levels, digits))))
            {
                context.Budget.Require(Limit.Rules, count += move.Outcomes.Length, Cause, step.Instruction.Span);
                yield return move;
            }
        }
    }

    public IEnumerable<Move> MovesAt(ReadOnlySpan<int> configuration)
    {
        var plan = ScheduleAt(configuration);
        return MovesFor(context.Decode(plan.Levels, DigitsAt(plan, configuration)));
    }

    public Rule Between(ImmutableArray<int> before, ImmutableArray<int> after)
    {
        var plan = ScheduleAt(before.AsSpan());
        var builder = new StagedRelationBuilder(context, plan);
        builder.Run(forest.Only(DigitsAt(plan, before.AsSpan()).AsSpan()).Root, after);

        // A register counts as written even if it gets the value that it had, unless an `if` may have passed it by.
        var e = context.EventAt(step.Partner ?? step.Actor);
        var targets = (e is MacroCall call ? call.Events : [e]).Concat(step.Copies).Select(each => each.Target())
            .OfType<AgentRegister>().Select(target => context.Layout.Of(target.Id).Value).ToHashSet();
        var looked = plan.Levels.Select(level => context.Layout.Coding[level].Variable).ToHashSet();
        var own =
            from i in Enumerable.Range(0, before.Length)
            let isWritten = before[i] != after[i] || targets.Contains(i)
            where isWritten || looked.Contains(i)
            select new VariableChange(
                new(i), before[i], after[i], isWritten ? VariableAccess.Read | VariableAccess.Written : VariableAccess.Read);
        return new(step, [.. own], builder.End.Outcome, builder.End.Probability);
    }

    private IEnumerable<Move> MovesFor(ImmutableArray<FactorAssignment> seen)
    {
        try
        {
            context.Budget.Tick();
            return step.MovesOf(new StepEffect(context, step, seen).Rules());
        }
        catch (LimitException limit)
        {
            throw limit.At(step.Instruction.Span);
        }
    }

    private StagePlan ScheduleAt(ReadOnlySpan<int> configuration)
    {
        foreach (var plan in cases.Keys)
        {
            var fits = true;
            foreach (var (variable, value) in plan.Known)
                fits &= configuration[variable.Value] == value;
            if (fits)
                return plan;
        }
        throw new UnreachableException("The step has no rule for this configuration.");
    }

    private ImmutableArray<int> DigitsAt(StagePlan plan, ReadOnlySpan<int> configuration)
    {
        var coding = context.Layout.Coding;
        var digits = new int[plan.Levels.Length];
        for (var i = 0; i < digits.Length; i++)
            digits[i] = coding.DigitAt(plan.Levels[i], configuration[coding[plan.Levels[i]].Variable]);
        return [.. digits];
    }
}
