using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>Adds the operations of one step, for the runs in which a guard holds.</summary>
internal sealed class EventLowering(SymbolicStore store, StepAdjacency? adjacency)
{
    private readonly Network network = store.Network;
    private readonly UnorderedCircuit unordered = store.Unordered;
    private readonly GuardDiagrams guards = store.Guards;
    private readonly CheckLowering checks = new(store);
    private ProgramPoint at;
    private int nextIndex;

    private Instruction Instruction => network[at];

    public void Start()
    {
        foreach (var initial in network.InitialStates)
            StatePreparation.Add(store, [.. initial.Qubits.Select(store.WireOf)], initial.State, Guard.Always);
        foreach (var input in network.Registers.Where(register => register.IsInput))
        {
            var register = new AgentRegister(input.Id);
            var fork = new BranchPoint(null, input.Id.Value);
            Set(input.Owner, register, AddInstrument(new Flip(register, null), [], [], fork, Guard.Always)!, fork, Guard.Always);
            adjacency?.OfInput(input.Id);
        }
    }

    /// <summary>A step of one agent. For a test, it gives the part of the guard in which that is true.</summary>
    public Guard Act(ProgramPoint site, Guard guard)
    {
        Begin(site);
        var passed = guard;
        if (Instruction.Event is Test test)
            passed = guards.And(guard, store.Arithmetic.GuardOf(Bind(test.Condition, guard)));
        else
            Lower(Instruction.Event, guard);
        adjacency?.OfStep(site, null, passed);
        unordered.At = null;
        return passed;
    }

    public void Communicate(ProgramPoint sender, ProgramPoint receiver, Guard guard)
    {
        Begin(sender);
        var receive = network[receiver];
        if (Instruction.Event is Send send)
        {
            var target = receive.Event.Target()!;
            Set(receiver.Agent, target, Admit(Bind(send.Value, guard), target, receive.Span, guard), new(receiver, 0), guard);
        }
        else
        {
            foreach (var (qubits, part) in Resolve([.. Instruction.Event.Qubits()], guard))
                Pass(qubits[0], receiver, receive, part);
        }
        adjacency?.OfStep(sender, receiver, guard);
        unordered.At = null;
    }

    private void Begin(ProgramPoint site)
    {
        at = site;
        unordered.At = site;
        nextIndex = 0;
        store.Locals.Clear();
        adjacency?.BeginStep();
    }

    private void Pass(QubitId qubit, ProgramPoint receiver, Instruction receive, Guard guard)
    {
        var target = ((ReceiveQubit)receive.Event).Qubit;
        if (target is NamedQubit { Name: var name })
        {
            store.Names[name.Value] = store.Numbers.Choose(guard, SymbolicValue.Of(qubit.Value), store.Names[name.Value]);
            store.Show(receiver.Agent, new(receiver, 0), SymbolicValue.Of(qubit.Value), guard);
        }
        else if (target is NumberedQubit { Qubit: var expected } && expected != qubit)
        {
            checks.Fail(guard, Errors.ReachedOtherQubitSent(
                receive.Span, network[at.Agent].Name, qubit.Value, network[receiver.Agent].Name, expected.Value));
        }
        var sent = Holding([qubit], guard);
        store.Holders[qubit] = store.Numbers.Choose(sent, SymbolicValue.Of(receiver.Agent.Value), store.Holders[qubit]);
        adjacency?.OfSending(store.WireOf(qubit));
    }

    private void Lower(Event e, Guard guard)
    {
        if (guard.IsNever)
        {
            nextIndex += e.Flatten().Count();
            return;
        }
        var fork = new BranchPoint(at, nextIndex++);
        if (e is Assign update && RunningTotals.TryAdd(store, update, guard, term => Bind(term, guard)))
            return;
        var values = ImmutableArray.CreateRange(e.Expressions(), expression => Bind(expression, guard));
        switch (e)
        {
            case MacroCall call:
                foreach (var inner in call.Events)
                    Lower(inner, guard);
                break;
            case Conditional conditional:
                var test = store.Arithmetic.GuardOf(values[0]);
                foreach (var inner in conditional.Then)
                    Lower(inner, guards.And(guard, test));
                foreach (var inner in conditional.Else)
                    Lower(inner, guards.And(guard, !test));
                break;
            case Assign assign:
                // An observer learns nothing from what she works out herself.
                var assigned = Admit(values[0], assign.Target, Instruction.Span, guard);
                if (assign.Informs())
                    Set(at.Agent, assign.Target, assigned, fork, guard);
                else
                    store.Set(assign.Target, assigned, guard);
                break;
            case AddToTally tally:
                unordered.Add(new TallyAddition(tally.Tally, new(guards.TestsOf(guard), values)));
                break;
            case Prepare prepare:
                foreach (var (qubits, part) in Resolve(prepare.Qubits, guard))
                {
                    var held = Holding(qubits, part);
                    StatePreparation.Replace(store, [.. qubits.Select(store.WireOf)], prepare.State, fork, held);
                }
                break;
            case ApplyGate or Correct or Measure or MeasurePaulis or ApplyChannel or Flip or Choose:
                var physical = e is Choose choose ? new Flip(choose.Target, null) : e;
                checks.Probabilities(at, physical, values, guard);
                foreach (var (qubits, part) in Resolve([.. e.Qubits()], guard))
                {
                    if (AddInstrument(physical, qubits, values, fork, part) is { } outcome)
                        Set(at.Agent, e.Target()!, outcome, fork, part);
                }
                break;
            default:
                throw new UnreachableException($"Unhandled event {e}");
        }
    }

    // Gives the outcome, if the event has a target.
    private SymbolicValue? AddInstrument(
        Event e, ImmutableArray<QubitId> qubits, ImmutableArray<Expression> values, BranchPoint fork, Guard guard)
    {
        if (e is Correct && values[0] is Literal { Value: 0 })
            return null;
        var tests = guards.TestsOf(Holding(qubits, guard));
        var operands = tests.IsEmpty && values.IsEmpty ? WireOperands.None : new(tests, values);
        var range = e is Flip { Probability: null } flip ? network.RangeOf(flip.Target) : ValueRange.Bit;
        Wire? target = e.Target() is null ? null : unordered.NewNumber();
        unordered.Add(new EventInstrument(e, ImmutableArray.CreateRange(qubits, store.WireOf), target, range, operands)
        {
            Fork = e is ApplyGate or Correct ? null : fork with { Least = e is Flip coin ? network.RangeOf(coin.Target).Min : 0 },
        });
        if (target is not { } wire)
            return null;
        var outcome = SymbolicValue.On(wire, range.Min, range.Max);
        return Admit(store.Numbers.ValueOf(outcome, true), e.Target()!, fork.At is null ? default : Instruction.Span, guard);
    }

    private Expression Bind(Expression expression, Guard guard)
    {
        var bound = store.Arithmetic.Bind(expression, register =>
        {
            unordered.Budget.Tick();
            var number = store.Get(register, guard);
            checks.Defined(at, register, number, guard);
            return number.Constant == Wire.Undefined ? Literal.Zero : store.Numbers.ValueOf(number, isDefined: true);
        });
        checks.HasValue(at, bound, guard);
        return bound;
    }

    private SymbolicValue Admit(Expression bound, Register target, TextSpan span, Guard guard)
    {
        var range = network.RangeOf(target);
        var bounds = WireRegister.BoundsOf(bound);
        if (!bounds.IsWithin(range))
            checks.InRange(bound, target, span, guard);
        if (bound is Literal literal)
            return SymbolicValue.Of(range.Admit(literal.Value) ?? range.Min);
        var (min, max) = bounds.IsWithin(range) ? ((int)bounds.Min, (int)bounds.Max) : (range.Min, range.Max);
        if (bound is WireRegister copied && bounds.IsWithin(range))
            return SymbolicValue.On(copied.Wire, min, max);
        var assignment = new WireAssignment(unordered.NewNumber(), bound) { Range = range, Fallback = min };
        return SymbolicValue.On(unordered.Define(assignment), min, max);
    }

    private void Set(AgentId owner, Register target, SymbolicValue value, BranchPoint where, Guard guard)
    {
        store.Set(target, value, guard);
        if (target is not LocalRegister { IsHidden: true })
            store.Show(owner, where, value, guard);
    }

    // A step on a qubit that she does not hold is an error, and must also do nothing. The flow method goes on past the steps that
    // it skips, into branches that no run takes, and there such a step would change the qubit under its real holder.
    private Guard Holding(ImmutableArray<QubitId> qubits, Guard guard) =>
        qubits.Aggregate(guard, (held, qubit) => store.Numbers.WherePossibly(held, store.Holders[qubit], at.Agent.Value));

    // Splits the guard by what the names stand for, and leaves out the parts in which that is an error.
    private List<(ImmutableArray<QubitId> Qubits, Guard Guard)> Resolve(ImmutableArray<QubitOperand> operands, Guard guard)
    {
        List<(ImmutableArray<QubitId> Qubits, Guard Guard)> cases = [([], guard)];
        if (operands.All(operand => operand is NumberedQubit))
        {
            cases[0] = (ImmutableArray.CreateRange(operands, operand => ((NumberedQubit)operand).Qubit), guard);
        }
        else
        {
            foreach (var operand in operands)
                cases = [.. cases.SelectMany(
                    each => Meanings(operand, each.Guard), (each, next) => (each.Qubits.Add(next.Qubit), next.Guard))];
        }
        return cases.FindAll(each => checks.Usable(at, each.Qubits, each.Guard));
    }

    private IEnumerable<(QubitId Qubit, Guard Guard)> Meanings(QubitOperand operand, Guard guard)
    {
        if (operand is not NamedQubit { Name: var name })
        {
            yield return (((NumberedQubit)operand).Qubit, guard);
            yield break;
        }
        foreach (var (value, part) in store.Numbers.Cases(guard, store.Names[name.Value]))
        {
            if (value == Wire.Undefined)
                checks.Fail(part, Errors.ReachedUnsetQubitName(Instruction.Span, network[at.Agent].Name, network[name].Name));
            else
                yield return (new(value), part);
        }
    }
}
