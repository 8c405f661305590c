using System.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>What a scheduler can pick. In a rendez-vous the actor is the sender.</summary>
/// <param name="Agents">The local states, with the partner's as it is after the step.</param>
internal sealed record TwinStep(AgentId Actor, AgentId? Partner, ImmutableArray<LocalState> Agents, List<Outcome> Outcomes)
{
    /// <summary>For an announcement, the listeners besides the partner.</summary>
    public ImmutableArray<AgentId> Listeners { get; init; } = [];

    /// <summary>The instructions of the actor and the partner. A tick has none, and its actor is the first who waits.</summary>
    public ImmutableArray<Instruction> Taken { get; init; } = [];

    public bool IsTick { get; init; }

    public ImmutableArray<LocalState> AgentsAfter(Outcome outcome) => Agents.SetItem(Actor.Value, outcome.Local);
}

/// <summary>The classical side of a network: where the agents start, and which steps their local states allow.</summary>
internal sealed class TwinSteps(Network network)
{
    private readonly TwinEvents events = new(network);

    /// <summary>One for each value of the inputs.</summary>
    public List<ImmutableArray<LocalState>> Starts()
    {
        ImmutableArray<LocalState> blank =
            [.. network.Agents.Select(agent => new LocalState(0, [], agent.Held.ToImmutableDictionary(
            qubit => qubit, qubit => agent.Known.Contains(qubit) ? LocalState.Known : LocalState.Held), []))];
        return network.Registers.Where(register => register.IsInput).Aggregate(
            new List<ImmutableArray<LocalState>> { blank },
            (starts, input) => [..
                from value in input.Range.Values
                from agents in starts
                let own = events.Set(new(agents[input.Owner.Value]), new AgentRegister(input.Id), value)
                select agents.SetItem(input.Owner.Value, own.Local)]);
    }

    /// <summary>What she does next; null if she has finished.</summary>
    public Instruction? InstructionOf(AgentId agent, ImmutableArray<LocalState> agents) =>
        network[agent].Instructions.ElementAtOrDefault(agents[agent.Value].Place);

    public bool IsDone(ImmutableArray<LocalState> agents) =>
        network.Agents.All(agent => agents[agent.Id.Value].Place == agent.End);

    public double? ValueOf(Expression expression, ImmutableArray<LocalState> agents, int time = 0) => PlainNumbers.Of(
        expression,
        register => register is ElapsedTime ? time : agents[network[((AgentRegister)register).Id].Owner.Value].ValueOf(register));

    /// <summary>For the atoms that the local states decide.</summary>
    public bool IsTrue(Atom atom, ImmutableArray<LocalState> agents, int time = 0) => atom switch
    {
        BitAtom bits => ValueOf(bits.Expression, agents, time) == 1,
        HasAtom has => agents[has.Agent.Value].Flags.ContainsKey(has.Qubit),
        KnownStateAtom flag => agents[flag.Agent.Value].Flags.GetValueOrDefault(flag.Qubit) == LocalState.Known,
        DoneAtom => IsDone(agents),
        _ => throw new UnreachableException($"Unhandled atom {atom}"),
    };

    /// <summary>The steps in which she is the actor: one at most, unless she chooses.</summary>
    public List<TwinStep> Of(AgentId agent, ImmutableArray<LocalState> agents)
    {
        if (InstructionOf(agent, agents) is not { } instruction)
            return [];
        AgentId? partner = instruction.Event switch { Send send => send.To, SendQubit send => send.To, _ => null };
        var own = Advance(agent);
        try
        {
            return (instruction.Event, partner is { } other ? InstructionOf(other, agents)?.Event : null) switch
            {
                (Send { Audience: [_, ..] } send, _) => send.Audience.All(Listens) ? [Announce(send)] : [],
                (Send send, Receive receive) when receive.From == agent =>
                    [Meet(own, events.Set(Advance(send.To), receive.Target, own.Read(send.Value)))],
                (SendQubit send, ReceiveQubit receive) when receive.From == agent => [Pass(send, receive)],
                (Send or SendQubit or Receive or ReceiveQubit, _) => [],
                (Choose choose, _) =>
                    [.. network.RangeOf(choose.Target).Values.Select(value => Alone(events.Set(own, choose.Target, value)))],
                (Test test, _) => [Alone(own.IsSet(test.Condition) ? own : new(own.Local with { Place = test.Else }))],
                _ => [Alone(events.Run(instruction.Event, own))],
            };
        }
        catch (TwinFaultException fault)
        {
            return [new(agent, partner, agents, [own with { Fault = fault.Kind }])];
        }

        Outcome Advance(AgentId who) => new(agents[who.Value] with { Place = InstructionOf(who, agents)!.Next });

        TwinStep Alone(params List<Outcome> outcomes) => new(agent, null, agents, outcomes);

        TwinStep Meet(Outcome sender, Outcome receiver) =>
            new(agent, partner, agents.SetItem(partner!.Value.Value, receiver.Local), [sender]);

        bool Listens(AgentId listener) => InstructionOf(listener, agents)?.Event is Receive receive && receive.From == agent;

        TwinStep Announce(Send send)
        {
            var told = send.Audience.Aggregate(agents, (all, listener) => all.SetItem(
                listener.Value,
                events.Set(
                    Advance(listener), ((Receive)InstructionOf(listener, agents)!.Event).Target, own.Read(send.Value)).Local));
            var last = network[agent].Instructions[agents[agent.Value].Place + send.Audience.Length - 1];
            return new(agent, partner, told, [new(own.Local with { Place = last.Next })]) { Listeners = send.Audience[1..] };
        }

        TwinStep Pass(SendQubit send, ReceiveQubit receive)
        {
            var qubit = own.Touch(send.Qubit)[0];
            var receiver = Advance(send.To).Flag([qubit], LocalState.Held).Local;
            if (receive.Qubit is NamedQubit named)
                receiver = receiver with { Names = receiver.Names.SetItem(named.Name, qubit) };
            else if (receive.Qubit != new NumberedQubit(qubit))
                throw new TwinFaultException(FaultKind.WrongQubit);
            return Meet(new(own.Local with { Flags = own.Local.Flags.Remove(qubit) }), new(receiver));
        }
    }
}
