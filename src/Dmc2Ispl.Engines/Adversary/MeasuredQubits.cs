using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// A qubit that a guesser has measured, and keeps to itself from then on, tells her only the outcome again. Resetting it there
/// changes no guess, and lets views merge that would otherwise differ in it.
/// </summary>
internal sealed class MeasuredQubits
{
    private static readonly KetSum Zero = new(1, [new(1, "0")]);

    // Whether two of her operands may be one qubit.
    private readonly bool mayAlias;

    private MeasuredQubits(Agent agent)
    {
        HashSet<QubitId> held = [.. agent.Held];
        Event[] events = [.. agent.Instructions.Select(each => each.Event)];
        mayAlias = events.Any(e => e is ReceiveQubit { Qubit: NamedQubit }) && events.Any(e =>
            e is SendQubit || e.Qubits().Any(operand => operand is NumberedQubit numbered && !held.Contains(numbered.Qubit)));
    }

    public static Agent Reset(Agent agent, Budget budget)
    {
        var spent = new MeasuredQubits(agent);
        var steps = agent.Instructions.ToArray();
        // The qubits that she may still measure, entangle or send. A loop's test takes in its body, so one pass is enough.
        var needed = new ImmutableHashSet<QubitOperand>[agent.End + 1];
        Array.Fill(needed, []);
        for (var place = agent.End - 1; place >= 0; place--)
        {
            budget.Tick();
            var step = steps[place];
            var live = step.Event is Test test ? needed[step.Next].Union(needed[test.Else]) : needed[step.Next];
            steps[place] = step with { Event = spent.Rewritten(step.Event, ref live) };
            needed[place] = live;
        }
        return agent with { Instructions = [.. steps] };
    }

    // Takes the qubits that are needed after the event to those that are needed before it.
    private Event Rewritten(Event e, ref ImmutableHashSet<QubitOperand> live)
    {
        switch (e)
        {
            case MacroCall call:
                return call with { Events = Rewritten(call.Events, ref live) };
            case Conditional conditional:
                var other = live;
                var (then, otherwise) = (Rewritten(conditional.Then, ref live), Rewritten(conditional.Else, ref other));
                live = live.Union(other);
                return conditional with { Then = then, Else = otherwise };
            case Measure { Qubit: var qubit }:
                // After a misreading the qubit still knows better than she does.
                var isSpent = e.Informs() && (mayAlias ? live.IsEmpty : !live.Contains(qubit));
                live = live.Add(qubit);
                return isSpent ? new MacroCall(nameof(Measure), [e, new Prepare([qubit], Zero, IsReset: true)]) : e;
            case ReceiveQubit receive:
                live = live.Remove(receive.Qubit);
                return e;
            case MeasurePaulis or SendQubit or ApplyGate { Qubits.Length: > 1 } or ApplyChannel { Qubits.Length: > 1 }:
                live = live.Union(e.Qubits());
                return e;
            case ApplyGate or Correct or ApplyChannel or Prepare:
                return e;
            default:
                return e.Qubits().Any() ? throw Footprint.Unhandled(e) : e;
        }
    }

    private ImmutableArray<Event> Rewritten(ImmutableArray<Event> events, ref ImmutableHashSet<QubitOperand> live)
    {
        List<Event> backwards = [];
        for (var i = events.Length - 1; i >= 0; i--)
        {
            var rewritten = Rewritten(events[i], ref live);
            backwards.AddRange(rewritten is MacroCall call && events[i] is Measure ? call.Events.Reverse() : [rewritten]);
        }
        return [.. Enumerable.Reverse(backwards)];
    }
}
