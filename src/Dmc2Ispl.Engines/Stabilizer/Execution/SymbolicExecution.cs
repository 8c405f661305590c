using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>
/// Takes the agents through their instructions, in all the runs of one case at once. Without loops and races, every order of
/// steps comes to the same ends and meets the same errors, so each agent goes on until she has to wait.
/// </summary>
internal sealed class SymbolicExecution
{
    private readonly Network network;
    private readonly CaseSplit split;
    private readonly SymbolicEvents events;
    private readonly int[] places;

    private SymbolicExecution(Network network, CaseSplit split, SymbolicEvents events)
    {
        this.network = network;
        this.split = split;
        this.events = events;
        places = new int[network.Agents.Length];
    }

    /// <summary>The end of each case. Some cases may have no run.</summary>
    public static List<SymbolicEnd> Ends(Network network, QubitPlaces qubits, WorkMeter work)
    {
        foreach (var instruction in network.Agents.SelectMany(agent => agent.Instructions))
        {
            if (instruction.InLoop)
                throw Placed(network, "there is a `while`", instruction.Span);
            if (!IsFollowed(instruction.Event))
                throw Placed(network, "an event is about time, or joins more than two agents", instruction.Span);
        }
        var literals = new StabilizerLiterals(work);
        List<SymbolicEnd> ends = [];
        List<(int, int)> path = [];
        do
        {
            var circuit = new CliffordNetwork(qubits.Count, work);
            var split = new CaseSplit(circuit, path);
            ends.Add(new SymbolicExecution(network, split, new(network, qubits, literals, circuit, split)).Run());
        }
        while (CaseSplit.Advance(path));
        return ends;
    }

    public static StabilizerDecline Placed(Network network, string reason, TextSpan span) =>
        new($"{reason} ({network.Source.PlaceOf(span.Start)})");

    private static bool IsFollowed(Event e) => e is ApplyGate or Correct or Measure or MeasurePaulis or Prepare or ApplyChannel
        or AddToTally or Send or Receive or SendQubit or ReceiveQubit or Assign or Choose or Flip or Test or MacroCall;

    private SymbolicEnd Run()
    {
        foreach (var initial in network.InitialStates)
            Placing(() => events.Start(initial), () => initial.Span);
        events.StartAgents();
        var ready = new Stack<Agent>(network.Agents.Reverse());
        while (ready.TryPop(out var agent))
            Placing(() => Advance(agent, ready), () => network[events.At].Span);
        events.End.IsDone = network.Agents.All(agent => places[agent.Id.Value] == agent.End);
        return events.End;
    }

    private void Placing(Action action, Func<TextSpan> span)
    {
        try
        {
            action();
        }
        catch (StabilizerDecline decline)
        {
            throw Placed(network, decline.Message, span());
        }
    }

    private void Advance(Agent agent, Stack<Agent> ready)
    {
        ref var place = ref places[agent.Id.Value];
        while (place < agent.End)
        {
            var at = new ProgramPoint(agent.Id, place);
            if (network[at].Event.Peer() is not { } peer)
            {
                place = Perform(at);
                continue;
            }
            var there = new ProgramPoint(peer, places[peer.Value]);
            if (Rendezvous.Between(network, at, there) is not { } message)
                return;
            events.Pass(message);
            place = network[at].Next;
            places[peer.Value] = network[there].Next;
            ready.Push(network[peer]);
        }
    }

    // Gives her next place. An `if` without messages is performed whole.
    private int Perform(ProgramPoint at)
    {
        var next = network[at].Next;
        if (network[at].Event is not Test test)
        {
            events.Perform(at);
            return next;
        }
        var condition = events.ConditionOf(at, test);
        if (split.Known(condition).Node == Signal.False.Node || JoinOf(at) is not { } join)
            return split.Decide(condition) == 1 ? next : test.Else;
        events.End.Registers.Branch(condition, () => PerformUntil(next), () => PerformUntil(test.Else));
        return join;

        void PerformUntil(int place)
        {
            while (place != join)
                place = Perform(at with { Place = place });
        }
    }

    // The place after an instruction, where a whole `if` counts as one. Null if it holds a message.
    private int? JoinOf(ProgramPoint at)
    {
        events.End.Network.Work.Add(32);
        if (network[at].Event is not Test test)
            return network[at].Event.Peer() is null ? network[at].Next : null;
        var (first, second) = (network[at].Next, test.Else);
        while (first != second)
        {
            if (JoinOf(at with { Place = Math.Min(first, second) }) is not { } next)
                return null;
            second = Math.Max(first, second);
            first = next;
        }
        return first;
    }
}
