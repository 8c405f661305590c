using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>What one stage of a wide step does to one <see cref="StageState"/>.</summary>
internal sealed class StageTransition(ExplorationContext setting, StagePlan schedule)
{
    private readonly VariableLayout layout = setting.Layout;

    public StepEffect Effect { get; } = new(setting, schedule.Step, schedule.Known);

    /// <summary>The factors that have been let go in another state than they began in.</summary>
    public HashSet<(Factor Factor, int Outcome)> Made { get; } = [];

    /// <summary>The ways on. Each has lists of its own, and the one given is used up.</summary>
    /// <param name="lifts">Remembers work on the unseen levels, for this stage.</param>
    public List<StageState> Through(StepStage stage, StageState way, Dictionary<int, int> lifts)
    {
        var ways = stage.Deed is { } deed ? Do(deed, way) : Look(stage, way, lifts);
        foreach (var (sum, register) in stage.Feeds)
        {
            foreach (var next in ways)
            {
                setting.Budget.Poll();
                Feed(sum, register, next.Branch);
            }
        }
        return ways;
    }

    /// <summary>Takes out what no later stage needs, and adds to the list how the step has changed it.</summary>
    public void LetGo(StageState way, int stage, List<VariableChange> changes)
    {
        var (branch, before, _) = way;
        for (var i = branch.Written.Count - 1; i >= 0; i--)
        {
            var (variable, value) = branch.Written[i];
            if (!schedule.IsOver(variable, stage))
                continue;
            branch.Written.RemoveAt(i);
            if (variable.Value >= 0)
                changes.Add(Close(before, variable, value));
        }
        for (var i = branch.Waiting is null ? branch.Factors.Count - 1 : -1; i >= 0; i--)
        {
            var factor = branch.Factors[i];
            if (!factor.Qubits.All(qubit => schedule.IsOver(layout.Of(qubit), stage)))
                continue;
            branch.Factors.RemoveAt(i);
            foreach (var (variable, value) in setting.Factors.ValuesFor(factor))
            {
                // A member that the step neither looks at nor changes is left out, or the rule would reach as far as the system
                // does.
                var change = Close(before, variable, value);
                if (change.From != change.To)
                    Made.Add((factor, branch.Outcome));
                if (change.From != change.To || schedule.Levels.BinarySearch(layout.Coding.LevelOf(variable.Value)) >= 0)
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
        var edges = setting.Forest.Nodes.Edges(setting.Forest.Lift(way.Unseen, stage.Depth, lifts));
        List<StageState> ways = [];

        // Another member of a qubit's system may have told its value already.
        var told = layout[variable] is QubitVariable ? way.Before.FindIndex(each => each.Variable == variable) : -1;
        foreach (var (digit, unseen) in edges)
        {
            setting.Budget.Poll();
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
            var factor = setting.Factors.FactorAt(variable, value)!;
            way.Branch.Factors.Add(factor);
            way.Before.AddRange(setting.Factors.ValuesFor(factor).AsSpan());
            return;
        }
        way.Before.Add(new(variable, value));
        way.Branch.Written.Add(new(variable, layout[variable] switch
        {
            PlaceVariable place => setting.Network[place.Agent].Instructions[value].Next,
            StepDraw => 1,
            _ => value,
        }));
    }

    private List<StageState> Do(StagedEvent deed, StageState way)
    {
        var branch = way.Branch;
        if (deed.Guard is var (guard, wanted) && branch.Get(guard) != wanted)
            return [way];
        if (deed.Verdict is { } verdict)
        {
            branch.Set(verdict, Effect.InterpreterIn(branch).Perform(deed.Event, Reckoned).IsTrue ? 1 : 0);
            return [way];
        }
        var branches = Effect.Perform(deed.Event, deed.Index, branch, Reckoned);
        return branches.ConvertAll(each => new StageState(each, branches.Count == 1 ? way.Before : [.. way.Before], way.Unseen));

        double? Reckoned(int index)
        {
            if (deed.Sums[index] is not { } sum)
                return null;
            var state = branch.Get(sum.Slot)!.Value;
            if (state >= 0)
                return sum.Reckoning.ValueAt(state);
            throw Effect.InterpreterIn(branch).Undefined(sum.Reckoning.Registers.First(register => Spoilt(register) == state));
        }
    }

    // An undefined register is an error only if a run comes to the expression, so until then the sum only remembers it.
    private void Feed(StagedExpression sum, Register register, StepBranch branch)
    {
        var (state, range) = (branch.Get(sum.Slot) ?? PartialEvaluator.Start, setting.Network.RangeOf(register));
        if (state < 0)
            return;
        var value = branch.Get(schedule.VariableOf(register));
        branch.Set(sum.Slot, value < range.Count ? sum.Reckoning.Next(state, range.Min + value.Value) : Spoilt(register));
    }

    private static int Spoilt(Register register) =>
        ~(register is LocalRegister local ? 2 * local.Index : (2 * ((AgentRegister)register).Id.Value) + 1);
}
