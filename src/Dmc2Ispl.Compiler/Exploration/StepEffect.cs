using System.Diagnostics;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Exploration;

/// <summary>What stays the same while a network is explored.</summary>
internal sealed record Setting(Network Network, Layout Layout, FactorValues Factors, QuantumEngine Engine, Budget Budget);

/// <summary>What a step does, for one combination of the values that it looks at. This is the meaning of the events.</summary>
internal sealed class StepEffect(Setting setting, Step step, ImmutableArray<Look> seen)
{
    private readonly Layout layout = setting.Layout;
    private readonly HashSet<int> read = [];

    /// <summary>Why the step cannot be taken with these values.</summary>
    public Diagnostic? Fault { get; private set; }

    /// <summary>The probability of the least likely outcome of any one measurement or flip.</summary>
    public double LeastChance { get; private set; } = 1;

    private Agent Actor => setting.Network[step.Actor.Agent];

    private TextSpan Span => step.Instruction.Span;

    /// <summary>A rule for each outcome, or none after a fault.</summary>
    public ImmutableArray<Rule> Rules()
    {
        List<Factor> before = [];
        foreach (var (level, value) in seen)
        {
            if (layout.Variables[level] is QubitVariable or PlaceVariable)
                read.Add(level);
            if (layout.Variables[level] is QubitVariable && setting.Factors.FactorAt(new(level), value) is { } factor && !before.Contains(factor))
                before.Add(factor);
        }

        var start = new Branch(1, 0, [], [], [.. before]);
        foreach (var (agent, place) in step.Positions)
            start.Set(layout.PlaceOf(agent), setting.Network[agent].Instructions[place].Next);
        CheckHeld();
        var branches = Fault is null ? Perform(step.Instruction.Event, start) : [];
        return Fault is null ? [.. branches.Select(branch => ToRule(branch, before))] : [];
    }

    private void CheckHeld()
    {
        foreach (var operand in step.Instruction.Event.Qubits())
        {
            var qubit = Resolve(operand);
            if (layout.FlagOf(Actor.Id, qubit) is not { } flag || ValueOf(flag) == FlagVariable.NotHeld)
                Fault ??= Errors.ReachedQubitNotHeld(Span, Actor.Name, qubit.Value);
        }
    }

    private List<Branch> Perform(Event e, Branch branch)
    {
        switch (e)
        {
            case ApplyGate gate:
                Apply(gate.Gate, [.. gate.Qubits.Select(Resolve)], branch);
                break;
            case Correct correct:
                if (Evaluate(correct.Signal, branch) == 1)
                    Apply(new(correct.Pauli), [Resolve(correct.Qubit)], branch);
                break;
            case Measure measure:
                return Measure(measure, branch);
            case Prepare prepare:
                Prepare(Resolve(prepare.Qubit), prepare.State, branch);
                break;
            case Send send:
                Set(((Receive)PartnerInstruction().Event).Target, Evaluate(send.Value, branch), branch);
                break;
            case SendQubit send:
                Pass(Resolve(send.Qubit), setting.Network[send.To], branch);
                break;
            case Assign assign:
                Set(assign.Target, Evaluate(assign.Value, branch), branch);
                break;
            case Choose choose:
                return [Fork(branch, choose.Target, 0, 1), Fork(branch, choose.Target, 1, 1)];
            case Flip flip:
                return Flip(flip, branch);
            case Test test:
                var value = Evaluate(test.Condition, branch);
                branch.Set(layout.PlaceOf(Actor.Id), value == 1 ? step.Instruction.Next : test.Else);
                return [branch with { Outcome = value }];
            case MacroCall call:
                return Call(call, branch);
            default:
                throw new UnreachableException($"Unhandled event {e}");
        }
        return [branch];
    }

    private void Apply(Gate gate, QubitId[] qubits, Branch branch)
    {
        if (qubits.Length > 1 && qubits.Distinct().Count() < qubits.Length)
        {
            Fault ??= Errors.ReachedSameQubitTwice(Span, qubits.First(qubit => qubits.Count(other => other == qubit) > 1).Value);
            return;
        }
        Factor[] factors = [.. qubits.Select(branch.FactorOf).Distinct()];
        branch.Replace(factors, setting.Engine.Apply(gate, qubits, factors));
        foreach (var qubit in qubits.Length > 1 ? qubits : [])
            SetFlag(Actor, qubit, FlagVariable.Held, branch);
    }

    private List<Branch> Measure(Measure measure, Branch branch)
    {
        var (s, t) = (measure.S is null ? 0 : Evaluate(measure.S, branch), measure.T is null ? 0 : Evaluate(measure.T, branch));
        var qubit = Resolve(measure.Qubit);
        var factor = branch.FactorOf(qubit);
        SetFlag(Actor, qubit, FlagVariable.Known, branch);

        // Adding π to the angle only swaps the two basis states. Swapping the outcomes instead is exact, and saves a kernel run.
        var outcomes = setting.Engine.Measure(new(s == 1 ? 0 - measure.Basis.Angle : measure.Basis.Angle), qubit, factor);
        List<Branch> branches = [];
        foreach (var outcome in t == 1 ? outcomes.Reverse() : outcomes)
        {
            branches.Add(Fork(branch, measure.Outcome, outcome.Bit ^ t, outcome.Probability));
            branches[^1].Replace([factor], outcome.Factors);
        }
        return branches;
    }

    private List<Branch> Flip(Flip flip, Branch branch)
    {
        // However small, a chance that the file states is possible. If it is only a zero that was rounded, the warning tells.
        return flip.Probability is 0 or 1
            ? [Fork(branch, flip.Target, (int)flip.Probability, 1)]
            : [Fork(branch, flip.Target, 0, 1 - flip.Probability), Fork(branch, flip.Target, 1, flip.Probability)];
    }

    private void Prepare(QubitId qubit, StateLiteral state, Branch branch)
    {
        var factor = branch.FactorOf(qubit);
        if (factor.Qubits.Length > 1)
        {
            Fault ??= Errors.ReachedEntangledPrep(Span, qubit.Value, ModelPrinter.Qubits(factor.Qubits.Remove(qubit)));
            return;
        }
        branch.Replace([factor], setting.Engine.Declare(state, [qubit]).Factors);
        SetFlag(Actor, qubit, FlagVariable.Known, branch);
    }

    private void Pass(QubitId qubit, Agent receiver, Branch branch)
    {
        var target = ((ReceiveQubit)PartnerInstruction().Event).Qubit;
        if (target is NumberedQubit numbered && numbered.Qubit != qubit)
        {
            Fault ??= Errors.ReachedOtherQubitSent(PartnerInstruction().Span, Actor.Name, qubit.Value, receiver.Name, numbered.Qubit.Value);
            return;
        }
        if (target is NamedQubit named)
            branch.Set(layout.Of(named.Name), layout.ValueFor(named.Name, qubit));
        SetFlag(Actor, qubit, FlagVariable.NotHeld, branch);
        SetFlag(receiver, qubit, FlagVariable.Held, branch);
    }

    private List<Branch> Call(MacroCall call, Branch start)
    {
        Dictionary<int, int> lastUse = [];
        for (var i = 0; i < call.Events.Length; i++)
        {
            foreach (var local in call.Events[i].Bits().OfType<LocalBit>())
                lastUse[local.Index] = i;
        }

        List<Branch> branches = [start];
        for (var i = 0; i < call.Events.Length && Fault is null; i++)
        {
            branches = [.. branches.SelectMany(branch => Perform(call.Events[i], branch))];
            setting.Budget.Require(Limit.Rules, branches.Count, "This macro has too many outcomes");
            foreach (var local in call.Events[i].Bits().OfType<LocalBit>().Where(local => lastUse[local.Index] == i))
                branches.ForEach(branch => branch.Locals.Remove(local.Index));
            branches = Branch.Merge(branches);
        }
        return branches;
    }

    private Branch Fork(Branch branch, Bit target, int outcome, double probability)
    {
        setting.Budget.Tick();
        LeastChance = Math.Min(LeastChance, probability);
        var fork = branch.Fork(outcome, probability);
        Set(target, outcome, fork);
        return fork;
    }

    private int Evaluate(BitExpression expression, Branch branch) => expression switch
    {
        BitConstant constant => constant.Value ? 1 : 0,
        BitSum sum => sum.Terms.Sum(term => Evaluate(term, branch)) % 2,
        BitProduct product => product.Factors.Sum(factor => Evaluate(factor, branch)) == product.Factors.Length ? 1 : 0,
        LocalBit local => branch.Locals[local.Index],
        AgentBit bit => Read(bit.Id, branch),
        _ => throw new UnreachableException($"Unhandled expression {expression}"),
    };

    private int Read(BitId bit, Branch branch)
    {
        var variable = layout.Of(bit);
        if (branch.Written.TryGetValue(variable.Value, out var value))
            return value;
        read.Add(variable.Value);
        if (ValueOf(variable) != BitVariable.Undefined)
            return ValueOf(variable);
        Fault ??= Errors.ReachedUndefinedBit(Span, Actor.Name, setting.Network[bit].Name, NearBit(bit));
        return 0;
    }

    // Only a bit that a single event mentions is likely to be a slip of the pen.
    private string? NearBit(BitId bit) => Actor.Instructions.Count(each => each.Event.Bits().Contains(new AgentBit(bit))) > 1
        ? null
        : Spelling.Nearest(
            setting.Network[bit].Name,
            setting.Network.Bits.Where(other => other.Owner == Actor.Id && other.Id != bit).Select(other => other.Name));

    private void Set(Bit target, int value, Branch branch)
    {
        if (target is LocalBit local)
            branch.Locals[local.Index] = value;
        else
            branch.Set(layout.Of(((AgentBit)target).Id), value);
    }

    private void SetFlag(Agent agent, QubitId qubit, int value, Branch branch) => branch.Set(layout.FlagOf(agent.Id, qubit)!.Value, value);

    private QubitId Resolve(QubitOperand operand)
    {
        if (operand is not NamedQubit { Name: var name })
            return ((NumberedQubit)operand).Qubit;
        read.Add(layout.Of(name).Value);
        return layout.QubitAt(name, ValueOf(layout.Of(name)))!.Value;
    }

    private Instruction PartnerInstruction() => setting.Network[step.Partner!.Value.Agent].Instructions[step.Partner.Value.Place];

    private int ValueOf(VariableId variable) => seen[IndexOf(variable.Value)].Value;

    private int IndexOf(int level) => seen.AsSpan().BinarySearch(new AtLevel(level));

    private Rule ToRule(Branch branch, List<Factor> before)
    {
        Dictionary<int, int> old = [];
        foreach (var factor in before.Where(factor => !branch.Factors.Contains(factor)))
        {
            foreach (var (variable, value) in setting.Factors.ValuesFor(factor))
                old[variable.Value] = value;
        }

        List<Change> changes = [];
        foreach (var factor in branch.Factors.Where(factor => !before.Contains(factor)))
        {
            foreach (var (variable, value) in setting.Factors.ValuesFor(factor))
            {
                if (IndexOf(variable.Value) >= 0)
                    branch.Set(variable, value);
                else if (old[variable.Value] != value)
                    changes.Add(new(variable, old[variable.Value], value, Access.Written));
            }
        }
        foreach (var (level, from) in seen)
        {
            var isWritten = branch.Written.TryGetValue(level, out var to);
            var access = (read.Contains(level) ? Access.Read : Access.None) | (isWritten ? Access.Written : Access.None);
            changes.Add(new(new(level), from, isWritten ? to : from, access));
        }
        changes.Sort((a, b) => a.Variable.Value - b.Variable.Value);
        return new(step, [.. changes], branch.Outcome, branch.Probability);
    }

    private readonly struct AtLevel(int level) : IComparable<Look>
    {
        public int CompareTo(Look other) => level - other.Level;
    }
}
