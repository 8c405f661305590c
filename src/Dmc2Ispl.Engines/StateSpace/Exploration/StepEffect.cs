using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// The branches of a step, for one combination of the values that it looks at. <see cref="StepInterpreter{TState}"/> does the
/// classical part of each event, and <see cref="QuantumEffect"/> has the qubits.
/// </summary>
internal sealed partial class StepEffect(ExplorationContext context, Step step, ImmutableArray<FactorAssignment> seen)
{
    private readonly VariableLayout layout = context.Layout;
    private readonly FreeOutcomes? free = context.Abstraction is { } abstraction ? new(context, abstraction, step.Actor) : null;
    private readonly SeenValues values = new(context.Layout, seen);

    public QuantumEffect Quantum { get; } = new(context);

    /// <summary>Why the step cannot be taken with these values, or cannot go on from a branch.</summary>
    public List<(Diagnostic Error, StepBranch Branch)> RunErrors { get; } = [];

    /// <summary>The probability of the least likely outcome of any one measurement or flip.</summary>
    public double LeastChance { get; private set; } = 1;

    /// <summary>A rule for each outcome. After a fault there is none, unless that may rest on an impossible draw.</summary>
    public ImmutableArray<Rule> Rules()
    {
        List<Factor> before = [];
        foreach (var (variable, value) in seen)
        {
            if (layout[variable] is QubitVariable && context.Factors.FactorAt(variable, value) is { } factor
                && !before.Contains(factor))
                before.Add(factor);
        }

        var start = new StepBranch(1, 0, [], [.. before]);
        start.Set(layout.PlaceOf(step.Actor.Agent), step.Next);
        foreach (var receiver in step.Receivers)
            start.Set(layout.PlaceOf(receiver.Agent), context.Network[receiver].Next);
        foreach (var snapshot in step.Snapshots)
        {
            if (layout.SourceOf(snapshot) is { } source)
                start.Set(layout.Of(snapshot.Into.Id), values.Read(source));
        }
        var draws = free is null ? [] : step.Positions.SelectMany(context.DrawsAt);
        foreach (var draw in draws.Where(draw => layout[draw] is StepDraw))
            start.Set(draw, 1);
        var branches = Begin(start);
        foreach (var copy in step.Copies)
            branches = [.. branches.SelectMany(branch => Try(copy, 0, branch))];
        var rules = ImmutableArray.CreateBuilder<Rule>(branches.Count);
        foreach (var branch in branches)
        {
            context.Budget.Poll();
            Quantum.Flush(branch);
            rules.Add(ToRule(branch, before));
        }
        return rules.MoveToImmutable();
    }

    /// <summary>
    /// The branches that an event makes of one. What it looks at must be among the values seen, or stand in the branch.
    /// </summary>
    /// <param name="index">The event's position in <see cref="Footprint.Flatten"/> of the step.</param>
    /// <param name="evaluated">The values of those of its expressions that have been worked out already.</param>
    public List<StepBranch> Perform(Event e, int index, StepBranch branch, Func<int, double?>? evaluated = null)
    {
        context.Budget.Poll();
        if (e is MacroCall call)
            return Call(call, index + 1, branch);
        var effect = InterpreterIn(branch).Perform(e, evaluated);
        switch (effect.Kind)
        {
            case EffectKind.Tally when e is AddToTally addition:
                AddAmount(addition.Tally, effect.Values[0], branch);
                return [branch];
            case EffectKind.Done:
            case EffectKind.Unitary when free is not null:
                return [branch];
            case EffectKind.Unitary:
                Quantum.Apply(KrausOperators.GateOf(e, effect.Values), effect.Qubits, branch);
                return [branch];
            case EffectKind.Draw or EffectKind.Choice when free is not null:
                return Record(e, free.Draw(e, index, effect.Values, branch));
            case EffectKind.Draw:
                return Record(e, Quantum.Draw(e, effect.Values, effect.Qubits, branch));
            case EffectKind.Choice:
                return Record(e, [.. context.Network.RangeOf(e.Target()!).Values.Select(value => (branch.Fork(value, 1), 1.0))]);
            case EffectKind.Preparation when e is Prepare prepare:
                return free?.Prepare(prepare, index, branch) ?? Quantum.Prepare(prepare, effect.Qubits, branch);
            case EffectKind.Condition when e is Test test:
                branch.Set(layout.PlaceOf(step.Actor.Agent), effect.IsTrue ? step.Instruction.Next : test.Else);
                return [branch with { Outcome = effect.IsTrue ? 1 : 0 }];
            case EffectKind.Condition when e is Conditional conditional:
                List<StepBranch> branches = [branch];
                index += 1 + (effect.IsTrue ? 0 : conditional.Then.Sum(Size));
                foreach (var next in effect.IsTrue ? conditional.Then : conditional.Else)
                {
                    branches = Perform(next, index, branches);
                    index += Size(next);
                }
                return branches;
            default:
                throw Footprint.Unhandled(e);
        }
    }

    public StepInterpreter<BranchState> InterpreterIn(StepBranch branch) =>
        new(context.Network, new(layout, values, branch), step.Actor, step.Partner);

    private static int Size(Event e) => e is MacroCall or Conditional ? e.Flatten().Count() : 1;

    private List<StepBranch> Try(Event e, int index, StepBranch branch)
    {
        try
        {
            return Perform(e, index, branch);
        }
        catch (RunErrorException fault)
        {
            RunErrors.Add((fault.Diagnostic, branch));
            return [];
        }
    }

    private List<StepBranch> Perform(Event e, int index, List<StepBranch> branches)
    {
        List<StepBranch> From(StepBranch branch) => free is null ? Perform(e, index, branch) : Try(e, index, branch);

        branches = branches is [var only] ? From(only) : [.. branches.SelectMany(From)];
        context.Budget.Require(Limit.Rules, branches.Count, "Exploring finds too many outcomes of this macro");
        return branches;
    }

    private List<StepBranch> Record(Event e, List<(StepBranch Branch, double Chance)> forks)
    {
        List<StepBranch> branches = [];
        foreach (var (fork, chance) in forks)
        {
            // However small, a chance that the file states is possible. If it is only a zero that was rounded, the warning tells.
            LeastChance = chance < LeastChance ? chance : LeastChance;
            try
            {
                InterpreterIn(fork).StoreOutcome(e, fork.Outcome);
                branches.Add(fork);
            }
            catch (RunErrorException fault) when (free is not null)
            {
                RunErrors.Add((fault.Diagnostic, fork));
            }
        }
        return e is ApplyChannel ? StepBranch.Merge(branches) : branches;
    }

    private List<StepBranch> Call(MacroCall call, int index, StepBranch start)
    {
        Dictionary<int, int> lastUse = [];
        for (var i = 0; i < call.Events.Length; i++)
        {
            foreach (var local in call.Events[i].Registers().OfType<LocalRegister>())
                lastUse[local.Index] = i;
        }
        List<StepBranch> branches = [start];
        for (var i = 0; i < call.Events.Length; i++)
        {
            branches = Perform(call.Events[i], index, branches);
            index += Size(call.Events[i]);
            foreach (var local in call.Events[i].Registers().OfType<LocalRegister>().Where(local => lastUse[local.Index] == i))
                branches.ForEach(branch => branch.Forget(StepBranch.Local(local.Index)));
            // Gates alone bring no two branches together.
            if (branches.Count > 1
                && (call.Events[i] is not ApplyGate || i + 1 == call.Events.Length || call.Events[i].Registers().Any()))
            {
                branches.ForEach(Quantum.Flush);
                branches = StepBranch.Merge(branches);
            }
        }
        return branches;
    }

    // Writes a finished branch as a rule: what the step has seen, and what it leaves there.
    private Rule ToRule(StepBranch branch, List<Factor> before)
    {
        // The members of the systems that have changed, with their old and new values; the same variables stand in both lists.
        var old = MembersOf(before, branch.Factors, context.Old);
        var made = MembersOf(branch.Factors, before, context.Made);
        var changes = context.Changes;
        changes.Clear();
        var member = 0;
        for (var index = 0; index < seen.Length; index++)
        {
            var (level, from) = (seen[index].Variable.Value, seen[index].Value);
            AddMembersAbove(level);
            var to = member < made.Count && made[member].Variable.Value == level ? made[member++].Value : branch.Get(new(level));
            var access = (values.IsRead(index) ? VariableAccess.Read : VariableAccess.None) | (to is null
                ? VariableAccess.None
                : VariableAccess.Written);
            changes.Add(new(new(level), from, to ?? from, access));
        }
        AddMembersAbove(int.MaxValue);
        return new(step, [.. changes], branch.Outcome, branch.Probability) { Amounts = branch.Amounts };

        void AddMembersAbove(int level)
        {
            for (; member < made.Count && made[member].Variable.Value < level; member++)
            {
                if (old[member].Value != made[member].Value)
                    changes.Add(new(made[member].Variable, old[member].Value, made[member].Value, VariableAccess.Written));
            }
        }
    }

    private List<FactorAssignment> MembersOf(List<Factor> factors, List<Factor> except, List<FactorAssignment> into)
    {
        into.Clear();
        foreach (var factor in factors)
        {
            if (!except.Contains(factor))
                into.AddRange(context.Factors.ValuesFor(factor).AsSpan());
        }
        into.Sort((a, b) => a.Variable.Value - b.Variable.Value);
        return into;
    }
}
