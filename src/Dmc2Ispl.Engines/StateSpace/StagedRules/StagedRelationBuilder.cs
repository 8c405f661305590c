using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>
/// Takes a wide step from many combinations of values at once, stage by stage. The result is a graph whose paths are the rules:
/// each arc says how the variables that are let go there have changed.
/// </summary>
internal sealed class StagedRelationBuilder(ExplorationContext context, StagePlan plan)
{
    private readonly VariableLayout layout = context.Layout;
    private readonly List<StageArc> arcs = [];
    private readonly List<VariableChange> changes = [];
    private readonly Dictionary<Diagnostic, List<StageArc>> faults = new(new SameMessage());
    private readonly List<double> lastChances = [];
    private List<StageState> ways = [];

    // The ways of a stage have the numbers from here on.
    private int firstNumber;

    public StepEffect Effect { get; } = new(context, plan.Step, plan.Known);

    /// <summary>The factors that have been let go in another state than they began in.</summary>
    public HashSet<(Factor Factor, int Outcome)> Made { get; } = [];

    public IReadOnlyList<VariableChange> Changes => changes;

    /// <summary>Once it has run: the branch in which all ways end, with their probabilities added up.</summary>
    public StepBranch End => ways[0].Branch;

    public IEnumerable<StepFault> RunErrors =>
        faults.Select(
            fault => new StepFault(fault.Key, () => Gather(fault.Value.Select(arc => (arc, context.Forest.Rules.Idle)))));

    /// <param name="cases">A node over the plan's levels.</param>
    /// <param name="goal">If there is one, only the ways that lead to this configuration are followed.</param>
    public void Run(int cases, ImmutableArray<int>? goal = null)
    {
        ways = [new(new(1, 0, [], []), [], cases)];
        foreach (var (index, stage) in plan.Stages.Index())
        {
            Dictionary<int, int> lifts = [];
            List<(int From, StageState Way)> reached = [];
            for (var i = 0; i < ways.Count; i++)
            {
                try
                {
                    foreach (var next in Through(stage, ways[i], lifts))
                        reached.Add((firstNumber + i, next));
                }
                catch (RunErrorException fault)
                {
                    Note(fault.Diagnostic, firstNumber + i, ways[i], ways[i].Branch);
                }
                foreach (var (diagnostic, branch) in Effect.RunErrors)
                    Note(diagnostic, firstNumber + i, ways[i], branch);
                Effect.RunErrors.Clear();
                // Without a goal, each way that is reached becomes an arc.
                RequireArcs(goal is null ? arcs.Count + reached.Count : arcs.Count);
            }
            firstNumber += ways.Count;
            ways = Merge(reached, index, goal);
            RequireArcs(arcs.Count);
        }
    }

    /// <summary>The rules, as a node of <see cref="RuleSets"/>.</summary>
    /// <param name="ending">What follows a rule, given the probability of its last stage.</param>
    public int Rules(Func<double, int> ending) =>
        Gather(lastChances.Select((chance, i) => (arcs[arcs.Count - lastChances.Count + i], ending(chance))));

    private void RequireArcs(int count)
    {
        context.Budget.Poll();
        context.Budget.Require(
            Limit.Rules, count, "Exploring finds too many cases of this step, which has to remember many values at once");
    }

    // What one stage makes of one way. Each result has lists of its own, and the way given is used up. `lifts` remembers work on
    // the unseen levels, for this stage.
    private List<StageState> Through(StepStage stage, StageState way, Dictionary<int, int> lifts)
    {
        var ways = stage.Staged is { } staged ? Do(staged, way) : Look(stage, way, lifts);
        foreach (var (sum, register) in stage.Feeds)
        {
            foreach (var next in ways)
            {
                context.Budget.Poll();
                Feed(sum, register, next.Branch);
            }
        }
        return ways;
    }

    // Takes out what no later stage needs, and notes how the step has changed it.
    private void LetGo(StageState way, int stage)
    {
        var (branch, before, _) = way;
        for (var i = branch.Written.Count - 1; i >= 0; i--)
        {
            var (variable, value) = branch.Written[i];
            if (!plan.IsOver(variable, stage))
                continue;
            branch.Written.RemoveAt(i);
            if (variable.Value >= 0)
                changes.Add(Close(before, variable, value));
        }
        for (var i = branch.Waiting is null ? branch.Factors.Count - 1 : -1; i >= 0; i--)
        {
            var factor = branch.Factors[i];
            if (!factor.Qubits.All(qubit => plan.IsOver(layout.Of(qubit), stage)))
                continue;
            branch.Factors.RemoveAt(i);
            foreach (var (variable, value) in context.Factors.ValuesFor(factor))
            {
                // A member that the step neither looks at nor changes is left out, or the rule would reach as far as the system
                // does.
                var change = Close(before, variable, value);
                if (change.From != change.To)
                    Made.Add((factor, branch.Outcome));
                if (change.From != change.To || plan.Levels.BinarySearch(layout.Coding.LevelOf(variable.Value)) >= 0)
                    changes.Add(change);
            }
        }
    }

    private static VariableChange Close(List<FactorAssignment> before, VariableId variable, int value)
    {
        var index = before.Count - 1;
        while (before[index].Variable != variable)
            index--;
        var from = before[index].Value;
        before.RemoveAt(index);
        return new(variable, from, value, from == value ? VariableAccess.Read : VariableAccess.Read | VariableAccess.Written);
    }

    private List<StageState> Look(StepStage stage, StageState way, Dictionary<int, int> lifts)
    {
        var variable = new VariableId(layout.Coding[stage.Level].Variable);
        var edges = context.Forest.Nodes.Edges(context.Forest.Lift(way.Unseen, stage.Depth, lifts));
        List<StageState> ways = [];

        // Another member of a qubit's system may have told its value already.
        var told = layout[variable] is QubitVariable ? way.Before.FindIndex(each => each.Variable == variable) : -1;
        foreach (var (digit, unseen) in edges)
        {
            context.Budget.Poll();
            var value = layout.Coding.ValueAt(stage.Level, digit)!.Value;
            if (told >= 0 && way.Before[told].Value != value)
                continue;
            var next = digit == edges[^1].Value ? way with { Unseen = unseen } : way.Copy(unseen);
            ways.Add(next);
            if (told < 0)
                Keep(variable, value, next);
        }
        return ways;
    }

    private void Keep(VariableId variable, int value, StageState way)
    {
        if (layout[variable] is QubitVariable)
        {
            var factor = context.Factors.FactorAt(variable, value)!;
            way.Branch.Factors.Add(factor);
            way.Before.AddRange(context.Factors.ValuesFor(factor).AsSpan());
            return;
        }
        way.Before.Add(new(variable, value));
        way.Branch.Written.Add(new(variable, layout[variable] switch
        {
            PlaceVariable place => context.Network.PlaceAfter(new(place.Agent, value)),
            StepDraw => 1,
            _ => value,
        }));
    }

    private List<StageState> Do(StagedEvent staged, StageState way)
    {
        var branch = way.Branch;
        if (staged.Guard is var (guard, wanted) && branch.Get(guard) != wanted)
            return [way];
        if (staged.Verdict is { } verdict)
        {
            branch.Set(verdict, Effect.InterpreterIn(branch).Perform(staged.Event, Evaluated).IsTrue ? 1 : 0);
            return [way];
        }
        var branches = Effect.Perform(staged.Event, staged.Index, branch, Evaluated);
        return branches.ConvertAll(each => new StageState(each, branches.Count == 1 ? way.Before : [.. way.Before], way.Unseen));

        double? Evaluated(int index)
        {
            if (staged.Sums[index] is not { } sum)
                return null;
            var state = branch.Get(sum.Slot)!.Value;
            if (state >= 0)
                return sum.Partial.ValueAt(state);
            throw Effect.InterpreterIn(branch)
                .Undefined(sum.Partial.Registers.First(register => UndefinedMark(register) == state));
        }
    }

    // An undefined register is an error only if a run comes to the expression, so until then the sum only remembers it.
    private void Feed(StagedExpression sum, Register register, StepBranch branch)
    {
        var state = branch.Get(sum.Slot) ?? PartialEvaluator.Start;
        var range = context.Network.RangeOf(register);
        if (state < 0)
            return;
        var value = branch.Get(plan.VariableOf(register));
        branch.Set(sum.Slot, value < range.Count ? sum.Partial.Next(state, range.Min + value.Value) : UndefinedMark(register));
    }

    private static int UndefinedMark(Register register) =>
        ~(register is LocalRegister local ? 2 * local.Index : (2 * ((AgentRegister)register).Id.Value) + 1);

    // A lone way may keep its gates waiting, so that they are fused.
    private List<StageState> Merge(List<(int From, StageState Way)> reached, int stage, ImmutableArray<int>? goal)
    {
        List<StageState> merged = [];
        Dictionary<StageState, int> numbers = [];
        foreach (var (from, way) in reached)
        {
            context.Budget.Tick();
            if (reached.Count > 1 || stage == plan.Stages.Count - 1)
                Effect.Quantum.Flush(way.Branch);
            var start = changes.Count;
            LetGo(way, stage);
            if (goal is { } wanted && changes.Skip(start).Any(change => wanted[change.Variable.Value] != change.To))
                continue;
            var number = merged.Count;
            if (reached.Count > 1)
            {
                way.Sort();
                number = numbers.TryAdd(way, number) ? number : numbers[way];
            }
            if (number == merged.Count)
                merged.Add(way);
            else if (goal is not null)
                merged[number] = way.Likelier(merged[number].Branch.Probability);
            arcs.Add(new(from, firstNumber + number, start, changes.Count - start));
            if (stage == plan.Stages.Count - 1)
                lastChances.Add(way.Branch.Probability);
        }
        return merged;
    }

    private void Note(Diagnostic error, int from, StageState way, StepBranch branch)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(faults, error, out _) ??= [])
            .Add(new(from, -1, changes.Count, way.Before.Count));
        changes.AddRange(way.Before.Select(each => context.BeforeFault(each, branch)));
    }

    // The paths that leave the graph by one of these arcs, built from their ends.
    private int Gather(IEnumerable<(StageArc Arc, int Ending)> exits)
    {
        var forest = context.Forest;
        var rules = new int[firstNumber + ways.Count + 1];
        foreach (var (exit, ending) in exits)
            Extend(exit, ending);
        for (var i = arcs.Count - 1; i >= 0; i--)
        {
            if (rules[arcs[i].To] != NodeTable.Empty)
                Extend(arcs[i], rules[arcs[i].To]);
        }
        return rules[0];

        void Extend(StageArc arc, int rest) => rules[arc.From] =
            forest.Union(
                rules[arc.From], context.Join(CollectionsMarshal.AsSpan(changes).Slice(arc.FirstChange, arc.ChangeCount), rest));
    }

    private readonly record struct StageArc(int From, int To, int FirstChange, int ChangeCount);

    private sealed class SameMessage : IEqualityComparer<Diagnostic>
    {
        public bool Equals(Diagnostic? x, Diagnostic? y) => x?.Message == y?.Message;

        public int GetHashCode(Diagnostic obj) => obj.Message.GetHashCode(StringComparison.Ordinal);
    }
}
