using System.Diagnostics;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Exploration;

/// <summary>
/// What a step does, for one combination of the values that it looks at. <see cref="QuantumEffect"/> has the qubits.
/// </summary>
internal sealed class StepEffect(Setting setting, Step step, ImmutableArray<Assignment> seen)
{
    private readonly Layout layout = setting.Layout;
    private readonly FreeOutcomes? free = setting.Skeleton is { } skeleton ? new(setting, skeleton, step.Actor) : null;

    public Operands Operands { get; } = new(setting, step, seen);

    public QuantumEffect Quantum { get; } = new(setting);

    /// <summary>Why the step cannot be taken with these values, or cannot go on from a branch.</summary>
    public List<(Diagnostic Error, Branch Branch)> Faults { get; } = [];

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

        var start = new Branch(1, 0, [], [.. before]);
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
    public List<Branch> Perform(Event e, int index, Branch branch, Func<int, double?>? reckoned = null)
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
                Quantum.Apply(Operators.GateOf(gate, values), qubits, branch);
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
                List<Branch> branches = [branch];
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

    private List<Branch> Try(Event e, int index, Branch branch)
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

    private List<Branch> Perform(Event e, int index, List<Branch> branches)
    {
        List<Branch> From(Branch branch) => free is null ? Perform(e, index, branch) : Try(e, index, branch);

        branches = branches is [var only] ? From(only) : [.. branches.SelectMany(From)];
        setting.Budget.Require(Limit.Rules, branches.Count, "Exploring finds too many outcomes of this macro");
        return branches;
    }

    private List<Branch> Record(Event e, List<(Branch Branch, double Chance)> forks)
    {
        List<Branch> branches = [];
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
        return e is ApplyChannel ? Branch.Merge(branches) : branches;
    }

    private void Pass(QubitId qubit, Agent receiver, Branch branch)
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

    private List<Branch> Call(MacroCall call, int index, Branch start)
    {
        Dictionary<int, int> lastUse = [];
        for (var i = 0; i < call.Events.Length; i++)
        {
            foreach (var local in call.Events[i].Registers().OfType<LocalRegister>())
                lastUse[local.Index] = i;
        }
        List<Branch> branches = [start];
        for (var i = 0; i < call.Events.Length; i++)
        {
            (branches, index) = (Perform(call.Events[i], index, branches), index + Size(call.Events[i]));
            foreach (var local in call.Events[i].Registers().OfType<LocalRegister>().Where(local => lastUse[local.Index] == i))
                branches.ForEach(branch => branch.Forget(Branch.Local(local.Index)));
            // Gates alone bring no two branches together.
            if (branches.Count > 1
                && (call.Events[i] is not ApplyGate || i + 1 == call.Events.Length || call.Events[i].Registers().Any()))
            {
                branches.ForEach(Quantum.Flush);
                branches = Branch.Merge(branches);
            }
        }
        return branches;
    }

    private Instruction PartnerInstruction() => setting.Network[step.Partner!.Value.Agent].Instructions[step.Partner.Value.Place];
}
