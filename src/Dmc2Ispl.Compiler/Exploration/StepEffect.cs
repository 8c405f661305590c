using System.Diagnostics;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Exploration;

/// <summary>What a step does, for one combination of the values that it looks at. This is the meaning of the events.</summary>
internal sealed class StepEffect(Setting setting, Step step, ImmutableArray<Look> seen)
{
    private readonly Layout layout = setting.Layout;
    private readonly bool[] isRead = new bool[seen.Length];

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
        for (var index = 0; index < seen.Length; index++)
        {
            var (level, value) = seen[index];
            isRead[index] = layout.Variables[level] is QubitVariable or PlaceVariable;
            if (layout.Variables[level] is QubitVariable
                && setting.Factors.FactorAt(new(level), value) is { } factor && !before.Contains(factor))
                before.Add(factor);
        }

        var start = new Branch(1, 0, [], [.. before]);
        start.Set(layout.PlaceOf(Actor.Id), step.Instruction.Next);
        if (step.Partner is { } partner)
            start.Set(layout.PlaceOf(partner.Agent), PartnerInstruction().Next);
        CheckHeld();
        var branches = Fault is null ? Perform(step.Instruction.Event, start) : [];
        var rules = ImmutableArray.CreateBuilder<Rule>(Fault is null ? branches.Count : 0);
        while (rules.Count < rules.Capacity)
            rules.Add(ToRule(branches[rules.Count], before));
        return rules.MoveToImmutable();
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
                Apply(Operators.GateOf(gate, [.. gate.Angles.Select(angle => ((Literal)angle).Value)]), [.. gate.Qubits.Select(Resolve)], branch);
                break;
            case Correct correct:
                if (Evaluate(correct.Signal, branch) == 1)
                    Apply(new(correct.Pauli), [Resolve(correct.Qubit)], branch);
                break;
            case Measure measure:
                return Measure(measure, branch);
            case Prepare prepare:
                Prepare(Resolve(prepare.Qubits[0]), prepare.State, branch);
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
        var outcomes = setting.Engine.Measure(new(s == 1 ? 0 - (measure.Angle as Literal)?.Value : (measure.Angle as Literal)?.Value), qubit, factor);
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
        return ((Literal)flip.Probability!).Value is 0 or 1
            ? [Fork(branch, flip.Target, (int)((Literal)flip.Probability!).Value, 1)]
            : [Fork(branch, flip.Target, 0, 1 - ((Literal)flip.Probability!).Value), Fork(branch, flip.Target, 1, ((Literal)flip.Probability!).Value)];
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
            Fault ??= Errors.ReachedOtherQubitSent(
                PartnerInstruction().Span, Actor.Name, qubit.Value, receiver.Name, numbered.Qubit.Value);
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
            foreach (var local in call.Events[i].Registers().OfType<LocalRegister>())
                lastUse[local.Index] = i;
        }

        List<Branch> branches = [start];
        for (var i = 0; i < call.Events.Length && Fault is null; i++)
        {
            branches = [.. branches.SelectMany(branch => Perform(call.Events[i], branch))];
            setting.Budget.Require(Limit.Rules, branches.Count, "This macro has too many outcomes");
            foreach (var local in call.Events[i].Registers().OfType<LocalRegister>().Where(local => lastUse[local.Index] == i))
                branches.ForEach(branch => branch.Forget(Branch.Local(local.Index)));
            branches = Branch.Merge(branches);
        }
        return branches;
    }

    private Branch Fork(Branch branch, Register target, int outcome, double probability)
    {
        setting.Budget.Tick();
        LeastChance = Math.Min(LeastChance, probability);
        var fork = branch.Fork(outcome, probability);
        Set(target, outcome, fork);
        return fork;
    }

    private int Evaluate(Expression expression, Branch branch) => expression switch
    {
        Literal constant => (int)constant.Value,
        BitSum sum => sum.Terms.Sum(term => Evaluate(term, branch)) % 2,
        BitProduct product => product.Factors.Sum(factor => Evaluate(factor, branch)) == product.Factors.Length ? 1 : 0,
        LocalRegister local => branch.Get(Branch.Local(local.Index))!.Value,
        AgentRegister bit => Read(bit.Id, branch),
        _ => throw new UnreachableException($"Unhandled expression {expression}"),
    };

    private int Read(RegisterId bit, Branch branch)
    {
        var variable = layout.Of(bit);
        if (branch.Get(variable) is { } value)
            return value;
        isRead[IndexOf(variable.Value)] = true;
        if (ValueOf(variable) != ValueRange.Bit.Count)
            return ValueOf(variable);
        Fault ??= Errors.ReachedUndefinedBit(Span, Actor.Name, setting.Network[bit].Name, NearBit(bit));
        return 0;
    }

    // Only a bit that a single event mentions is likely to be a slip of the pen.
    private string? NearBit(RegisterId bit) => Actor.Instructions.Count(each => each.Event.Registers().Contains(new AgentRegister(bit))) > 1
        ? null
        : Spelling.Nearest(
            setting.Network[bit].Name,
            setting.Network.Registers.Where(other => other.Owner == Actor.Id && other.Id != bit).Select(other => other.Name));

    private void Set(Register target, int value, Branch branch) =>
        branch.Set(target is LocalRegister local ? Branch.Local(local.Index) : layout.Of(((AgentRegister)target).Id), value);

    private void SetFlag(Agent agent, QubitId qubit, int value, Branch branch) =>
        branch.Set(layout.FlagOf(agent.Id, qubit)!.Value, value);

    private QubitId Resolve(QubitOperand operand)
    {
        if (operand is not NamedQubit { Name: var name })
            return ((NumberedQubit)operand).Qubit;
        isRead[IndexOf(layout.Of(name).Value)] = true;
        return layout.QubitAt(name, ValueOf(layout.Of(name)))!.Value;
    }

    private Instruction PartnerInstruction() => setting.Network[step.Partner!.Value.Agent].Instructions[step.Partner.Value.Place];

    private int ValueOf(VariableId variable) => seen[IndexOf(variable.Value)].Value;

    private int IndexOf(int level) => seen.AsSpan().BinarySearch(new AtLevel(level));

    private Rule ToRule(Branch branch, List<Factor> before)
    {
        // The members of the systems that have changed, with their old and new values; the same variables stand in both lists.
        var (old, made) = (MembersOf(before, branch.Factors, setting.Old), MembersOf(branch.Factors, before, setting.Made));
        var changes = setting.Changes;
        changes.Clear();
        var member = 0;
        for (var index = 0; index < seen.Length; index++)
        {
            var (level, from) = seen[index];
            AddMembersAbove(level);
            var to = member < made.Count && made[member].Variable.Value == level ? made[member++].Value : branch.Get(new(level));
            var access = (isRead[index] ? Access.Read : Access.None) | (to is null ? Access.None : Access.Written);
            changes.Add(new(new(level), from, to ?? from, access));
        }
        AddMembersAbove(int.MaxValue);
        return new(step, [.. changes], branch.Outcome, branch.Probability);

        void AddMembersAbove(int level)
        {
            for (; member < made.Count && made[member].Variable.Value < level; member++)
            {
                if (old[member].Value != made[member].Value)
                    changes.Add(new(made[member].Variable, old[member].Value, made[member].Value, Access.Written));
            }
        }
    }

    private List<Assignment> MembersOf(List<Factor> factors, List<Factor> except, List<Assignment> into)
    {
        into.Clear();
        foreach (var factor in factors)
        {
            if (!except.Contains(factor))
                into.AddRange(setting.Factors.ValuesFor(factor).AsSpan());
        }
        into.Sort((a, b) => a.Variable.Value - b.Variable.Value);
        return into;
    }

    private readonly struct AtLevel(int level) : IComparable<Look>
    {
        public int CompareTo(Look other) => level - other.Level;
    }
}
