using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// What a step does, for one combination of the values that it looks at. <see cref="QuantumEffect"/> has the qubits.
/// </summary>
internal sealed class StepEffect(ExplorationContext setting, Step step, ImmutableArray<FactorAssignment> seen)
{
    private readonly VariableLayout layout = setting.Layout;
    private readonly FreeOutcomes? free = setting.Skeleton is { } skeleton ? new(setting, skeleton, step.Actor) : null;

    public StepOperands Operands { get; } = new(setting, step, seen);

    public QuantumEffect Quantum { get; } = new(setting);

    /// <summary>Why the step cannot be taken with these values, or cannot go on from a branch.</summary>
    public List<(Diagnostic Error, StepBranch Branch)> Faults { get; } = [];

    /// <summary>The probability of the least likely outcome of any one measurement or flip.</summary>
    public double LeastChance { get; private set; } = 1;

    private Agent Actor => setting.Network[step.Actor.Agent];

    private TextSpan Span => step.Instruction.Span;

    /// <summary>A rule for each outcome. After a fault there is none, unless that may rest on an impossible draw.</summary>
    public ImmutableArray<Rule> Rules()
    {
        List<Factor> before = [];
        foreach (var (variable, value) in seen)
        {
            if (layout[variable] is QubitVariable && setting.Factors.FactorAt(variable, value) is { } factor
                && !before.Contains(factor))
                before.Add(factor);
        }

        var start = new StepBranch(1, 0, [], [.. before]);
        start.Set(layout.PlaceOf(Actor.Id), step.Instruction.Next);
        if (step.Partner is { } partner)
            start.Set(layout.PlaceOf(partner.Agent), PartnerInstruction().Next);
        var draws = free is null ? [] : step.Positions.SelectMany(setting.DrawsAt);
        foreach (var draw in draws.Where(draw => layout[draw] is StepDraw))
            start.Set(draw, 1);
        var branches = Try(step.Instruction.Event, 0, start);
        var maker = new RuleMaker(setting, step, seen, Operands);
        var rules = ImmutableArray.CreateBuilder<Rule>(branches.Count);
        foreach (var branch in branches)
        {
            setting.Budget.Poll();
            Quantum.Flush(branch);
            rules.Add(maker.ToRule(branch, before));
        }
        return rules.MoveToImmutable();
    }

    /// <summary>
    /// The branches that an event makes of one. What it looks at must be among the values seen, or stand in the branch.
    /// </summary>
    /// <param name="index">The event's position in <see cref="Footprint.Flatten"/> of the step.</param>
    /// <param name="reckoned">The values of those of its expressions that have been worked out already.</param>
    public List<StepBranch> Perform(Event e, int index, StepBranch branch, Func<int, double?>? reckoned = null)
    {
        setting.Budget.Poll();
        if (e is MacroCall call)
            return Call(call, index + 1, branch);
        var qubits = e is Conditional ? [] : Operands.Touch(e, branch);
        var values = Operands.Values(e, branch, reckoned);
        switch (e)
        {
            case ApplyGate or Correct when free is not null:
                break;
            case Measure or MeasurePaulis or Flip or ApplyChannel or Choose when free is not null:
                return Record(e, free.Draw(e, index, values, branch));
            case ApplyGate gate:
                Quantum.Apply(KrausOperators.GateOf(gate, values), qubits, branch);
                break;
            case Correct correct:
                if (values[0] == 1)
                    Quantum.Apply(new(correct.Pauli), qubits, branch);
                break;
            case Measure or MeasurePaulis or Flip or ApplyChannel:
                return Record(e, Quantum.Draw(e, values, qubits, branch));
            case Prepare prepare:
                return free?.Prepare(prepare, index, branch) ?? Quantum.Prepare(prepare, qubits, branch);
            case Send:
                var receive = PartnerInstruction();
                Operands.Set(receive.Event.Target()!, values[0], branch, receive.Span);
                break;
            case SendQubit send:
                Pass(qubits[0], setting.Network[send.To], branch);
                break;
            case Assign assign:
                Operands.Set(assign.Target, values[0], branch, Span);
                break;
            case Choose choose:
                return Record(
                    e, [.. setting.Network.RangeOf(choose.Target).Values.Select(value => (branch.Fork(value, 1), 1.0))]);
            case Test test:
                branch.Set(layout.PlaceOf(Actor.Id), values[0] == 1 ? step.Instruction.Next : test.Else);
                return [branch with { Outcome = (int)values[0] }];
            case Conditional conditional:
                List<StepBranch> branches = [branch];
                index += 1 + (values[0] == 1 ? 0 : conditional.Then.Sum(Size));
                foreach (var next in values[0] == 1 ? conditional.Then : conditional.Else)
                    (branches, index) = (Perform(next, index, branches), index + Size(next));
                return branches;
            case AddToTally:
                break;
            default:
                throw new UnreachableException($"Unhandled event {e}");
        }
        return [branch];
    }

    private static int Size(Event e) => e is MacroCall or Conditional ? e.Flatten().Count() : 1;

    private List<StepBranch> Try(Event e, int index, StepBranch branch)
    {
        try
        {
            return Perform(e, index, branch);
        }
        catch (FaultException fault)
        {
            Faults.Add((fault.Diagnostic, branch));
            return [];
        }
    }

    private List<StepBranch> Perform(Event e, int index, List<StepBranch> branches)
    {
        List<StepBranch> From(StepBranch branch) => free is null ? Perform(e, index, branch) : Try(e, index, branch);

        branches = branches is [var only] ? From(only) : [.. branches.SelectMany(From)];
        setting.Budget.Require(Limit.Rules, branches.Count, "Exploring finds too many outcomes of this macro");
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
                branches.Add(e.Target() is { } target ? Operands.Set(target, fork.Outcome, fork, Span) : fork);
            }
            catch (FaultException fault) when (free is not null)
            {
                Faults.Add((fault.Diagnostic, fork));
            }
        }
        return e is ApplyChannel ? StepBranch.Merge(branches) : branches;
    }

    private void Pass(QubitId qubit, Agent receiver, StepBranch branch)
    {
        var target = ((ReceiveQubit)PartnerInstruction().Event).Qubit;
        if (target is NumberedQubit numbered && numbered.Qubit != qubit)
        {
            throw new FaultException(
                Errors.ReachedOtherQubitSent(
                    PartnerInstruction().Span, Actor.Name, qubit.Value, receiver.Name, numbered.Qubit.Value));
        }
        if (target is NamedQubit named)
            branch.Set(layout.Of(named.Name), layout.ValueFor(named.Name, qubit));
        branch.Set(layout.FlagOf(Actor.Id, qubit)!.Value, FlagVariable.NotHeld);
        branch.Set(layout.FlagOf(receiver.Id, qubit)!.Value, FlagVariable.Held);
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
            (branches, index) = (Perform(call.Events[i], index, branches), index + Size(call.Events[i]));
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

    private Instruction PartnerInstruction() => setting.Network[step.Partner!.Value.Agent].Instructions[step.Partner.Value.Place];
}
