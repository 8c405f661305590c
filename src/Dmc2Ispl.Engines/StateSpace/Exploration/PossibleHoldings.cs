using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>Which qubits each agent may come to hold, and each name to stand for, whatever the order of events.</summary>
internal sealed class PossibleHoldings
{
    private readonly List<QubitId>[] holdable, nameable;

    public PossibleHoldings(Network network, Budget budget)
    {
        holdable = [.. network.Agents.Select(agent => agent.Held.ToList())];
        nameable = [.. network.QubitNames.Select(_ => new List<QubitId>())];
        var events =
            network.Agents.SelectMany(agent => agent.Instructions, (agent, each) => new QubitMessage(agent.Id, each.Event))
                .ToList();
        Touched = events.Select(each => each.Event).Concat(network.Tick.Events).SelectMany(e => e.Qubits())
            .OfType<NumberedQubit>().Select(operand => operand.Qubit).ToHashSet();
        Spread(events, budget);
    }

    /// <summary>The qubits that some event names.</summary>
    public IReadOnlySet<QubitId> Touched { get; }

    public ImmutableArray<ImmutableArray<QubitId>> Nameable => [.. nameable.Select(qubits => qubits.ToImmutableArray())];

    /// <summary>With repeats.</summary>
    public IReadOnlyList<QubitId> HoldableBy(AgentId agent) => holdable[agent.Value];

    private void Spread(List<QubitMessage> events, Budget budget)
    {
        Dictionary<AgentPair, HashSet<QubitOperand>> targets = [];
        Dictionary<QubitOperand, HashSet<AgentPair>> forwarded = [];
        Queue<SentQubit> pending = [];
        foreach (var (agent, e) in events)
        {
            if (e is ReceiveQubit receive)
                Add(targets, new(receive.From, agent), receive.Qubit);
            else if (e is SendQubit { Qubit: NumberedQubit numbered } send)
                pending.Enqueue(new(new(agent, send.To), numbered.Qubit));
            else if (e is SendQubit byName)
                Add(forwarded, byName.Qubit, new(agent, byName.To));
        }

        HashSet<SentQubit> sent = [];
        var named = nameable.Select(_ => new HashSet<QubitId>()).ToArray();
        while (pending.TryDequeue(out var message))
        {
            budget.Poll();
            if (!sent.Add(message) || !targets.TryGetValue(message.Channel, out var operands))
                continue;
            holdable[message.Channel.To.Value].Add(message.Qubit);
            foreach (var operand in operands.OfType<NamedQubit>().Where(operand => named[operand.Name.Value].Add(message.Qubit)))
            {
                nameable[operand.Name.Value].Add(message.Qubit);
                foreach (var channel in forwarded.GetValueOrDefault(operand) ?? [])
                    pending.Enqueue(new(channel, message.Qubit));
            }
        }
    }

    private static void Add<TKey, T>(Dictionary<TKey, HashSet<T>> sets, TKey key, T item)
        where TKey : notnull
    {
        sets.TryAdd(key, []);
        sets[key].Add(item);
    }

    private sealed record QubitMessage(AgentId Agent, Event Event);

    private sealed record AgentPair(AgentId From, AgentId To);

    private sealed record SentQubit(AgentPair Channel, QubitId Qubit);
}
