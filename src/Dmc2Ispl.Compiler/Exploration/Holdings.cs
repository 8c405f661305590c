using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Exploration;

/// <summary>Which qubits each agent may come to hold, and each name to stand for, whatever the order of events.</summary>
internal sealed class Holdings
{
    private readonly List<QubitId>[] holdable, nameable;

    public Holdings(Network network, Budget budget)
    {
        holdable = [.. network.Agents.Select(agent => agent.Held.ToList())];
        nameable = [.. network.QubitNames.Select(_ => new List<QubitId>())];
        var events =
            network.Agents.SelectMany(agent => agent.Instructions, (agent, each) => new Deed(agent.Id, each.Event)).ToList();
        Touched =
            events.SelectMany(deed => deed.Event.Qubits()).OfType<NumberedQubit>().Select(operand => operand.Qubit).ToHashSet();
        Spread(events, budget);
    }

    /// <summary>The qubits that some event names.</summary>
    public IReadOnlySet<QubitId> Touched { get; }

    public ImmutableArray<ImmutableArray<QubitId>> Nameable => [.. nameable.Select(qubits => qubits.ToImmutableArray())];

    /// <summary>With repeats.</summary>
    public IReadOnlyList<QubitId> HoldableBy(AgentId agent) => holdable[agent.Value];

    private void Spread(List<Deed> events, Budget budget)
    {
        Dictionary<Channel, HashSet<QubitOperand>> targets = [];
        Dictionary<QubitOperand, HashSet<Channel>> forwarded = [];
        Queue<Parcel> pending = [];
        foreach (var (agent, e) in events)
        {
            if (e is ReceiveQubit receive)
                Add(targets, new(receive.From, agent), receive.Qubit);
            else if (e is SendQubit { Qubit: NumberedQubit numbered } send)
                pending.Enqueue(new(new(agent, send.To), numbered.Qubit));
            else if (e is SendQubit byName)
                Add(forwarded, byName.Qubit, new(agent, byName.To));
        }

        HashSet<Parcel> sent = [];
        var named = nameable.Select(_ => new HashSet<QubitId>()).ToArray();
        while (pending.TryDequeue(out var parcel))
        {
            budget.Poll();
            if (!sent.Add(parcel) || !targets.TryGetValue(parcel.Channel, out var operands))
                continue;
            holdable[parcel.Channel.To.Value].Add(parcel.Qubit);
            foreach (var operand in operands.OfType<NamedQubit>().Where(operand => named[operand.Name.Value].Add(parcel.Qubit)))
            {
                nameable[operand.Name.Value].Add(parcel.Qubit);
                foreach (var channel in forwarded.GetValueOrDefault(operand) ?? [])
                    pending.Enqueue(new(channel, parcel.Qubit));
            }
        }
    }

    private static void Add<TKey, T>(Dictionary<TKey, HashSet<T>> sets, TKey key, T item)
        where TKey : notnull
    {
        sets.TryAdd(key, []);
        sets[key].Add(item);
    }

    private sealed record Deed(AgentId Agent, Event Event);

    private sealed record Channel(AgentId From, AgentId To);

    private sealed record Parcel(Channel Channel, QubitId Qubit);
}
