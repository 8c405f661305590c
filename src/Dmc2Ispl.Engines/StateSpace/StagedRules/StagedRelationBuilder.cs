using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>
/// Takes a wide step from many combinations of values at once, stage by stage. The result is a graph whose paths are the rules:
/// each arc says how the variables that are let go there have changed.
/// </summary>
internal sealed class StagedRelationBuilder(ExplorationContext setting, StagePlan schedule)
{
    private readonly List<StageArc> arcs = [];
    private readonly List<VariableChange> changes = [];
    private readonly Dictionary<Diagnostic, List<StageArc>> faults = new(new SameMessage());
    private readonly List<double> lastChances = [];
    private List<StageState> ways = [];

    // The ways of a stage have the numbers from here on.
    private int firstNumber;

    public StageTransition Passage { get; } = new(setting, schedule);

    public IReadOnlyList<VariableChange> Changes => changes;

    /// <summary>Once it has run: the branch in which all ways end, with their probabilities added up.</summary>
    public StepBranch End => ways[0].Branch;

    public IEnumerable<StepFault> Faults =>
        faults.Select(
            fault => new StepFault(fault.Key, () => Gather(fault.Value.Select(arc => (arc, setting.Forest.Rules.Idle)))));

    /// <param name="cases">A node over the schedule's levels.</param>
    /// <param name="goal">If there is one, only the ways that lead to this configuration are followed.</param>
    public void Run(int cases, ImmutableArray<int>? goal = null)
    {
        ways = [new(new(1, 0, [], []), [], cases)];
        foreach (var (index, stage) in schedule.Stages.Index())
        {
            Dictionary<int, int> lifts = [];
            List<(int From, StageState Way)> reached = [];
            for (var i = 0; i < ways.Count; i++)
            {
                try
                {
                    foreach (var next in Passage.Through(stage, ways[i], lifts))
                        reached.Add((firstNumber + i, next));
                }
                catch (RunErrorException fault)
                {
                    Note(fault.Diagnostic, firstNumber + i, ways[i], ways[i].Branch);
                }
                foreach (var (diagnostic, branch) in Passage.Effect.Faults)
                    Note(diagnostic, firstNumber + i, ways[i], branch);
                Passage.Effect.Faults.Clear();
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
        setting.Budget.Poll();
        setting.Budget.Require(
            Limit.Rules, count, "Exploring finds too many cases of this step, which has to remember many values at once");
    }

    // A lone way may keep its gates waiting, so that they are fused.
    private List<StageState> Merge(List<(int From, StageState Way)> reached, int stage, ImmutableArray<int>? goal)
    {
        List<StageState> merged = [];
        Dictionary<StageState, int> numbers = [];
        foreach (var (from, way) in reached)
        {
            setting.Budget.Tick();
            if (reached.Count > 1 || stage == schedule.Stages.Count - 1)
                Passage.Effect.Quantum.Flush(way.Branch);
            var start = changes.Count;
            Passage.LetGo(way, stage, changes);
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
            if (stage == schedule.Stages.Count - 1)
                lastChances.Add(way.Branch.Probability);
        }
        return merged;
    }

    private void Note(Diagnostic error, int from, StageState way, StepBranch branch)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(faults, error, out _) ??= [])
            .Add(new(from, -1, changes.Count, way.Before.Count));
        changes.AddRange(way.Before.Select(each => setting.BeforeFault(each, branch)));
    }

    // The paths that leave the graph by one of these arcs, built from their ends.
    private int Gather(IEnumerable<(StageArc Arc, int Ending)> exits)
    {
        var (forest, rules) = (setting.Forest, new int[firstNumber + ways.Count + 1]);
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
                rules[arc.From], setting.Join(CollectionsMarshal.AsSpan(changes).Slice(arc.FirstChange, arc.ChangeCount), rest));
    }

    private readonly record struct StageArc(int From, int To, int FirstChange, int ChangeCount);

    private sealed class SameMessage : IEqualityComparer<Diagnostic>
    {
        public bool Equals(Diagnostic? x, Diagnostic? y) => x?.Message == y?.Message;

        public int GetHashCode(Diagnostic obj) => obj.Message.GetHashCode(StringComparison.Ordinal);
    }
}
