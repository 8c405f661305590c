using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// Which qubits each agent sends to each other one, in a network without tests. There the k-th <c>qc!</c> can only meet the k-th
/// <c>qc?</c>, so a qubit can be followed from name to name.
/// </summary>
internal sealed class QubitDeliveries
{
    private readonly Dictionary<long, List<QubitId?>> sent = [];

    public QubitDeliveries(List<AgentBuilder> agents)
    {
        var runs = agents.ConvertAll(agent => Run(agent).GetEnumerator());
        var ready = new Queue<int>(Enumerable.Range(0, agents.Count));
        while (ready.TryDequeue(out var next))
        {
            // An agent who waits for ever sends nothing more, and what she would have sent stays unknown.
            while (runs[next].MoveNext() && runs[next].Current is { } receiver)
                ready.Enqueue(receiver.Value);
        }
    }

    /// <summary>Null if it is not known, or if there is no such send.</summary>
    public QubitId? Sent(AgentId from, AgentId to, int index) => Channel(from, to).ElementAtOrDefault(index);

    private List<QubitId?> Channel(AgentId from, AgentId to)
    {
        var key = (from.Value * 1_000_000_007L) + to.Value;
        return sent.TryGetValue(key, out var qubits) ? qubits : sent[key] = [];
    }

    /// <summary>Yields the receiver after each send, and null while she waits for a qubit.</summary>
    private IEnumerable<AgentId?> Run(AgentBuilder agent)
    {
        Dictionary<int, QubitId?> named = [];
        Dictionary<int, int> received = [];
        foreach (var use in agent.HasUnknownQubits ? [] : agent.Uses)
        {
            if (use.Kind == OperandUseKind.Send)
            {
                Channel(agent.Id, use.Peer).Add(
                    use.Qubit is NamedQubit name ? named.GetValueOrDefault(name.Name.Value) : ((NumberedQubit)use.Qubit!).Qubit);
                yield return use.Peer;
            }
            else if (use.Kind == OperandUseKind.Receive)
            {
                var index = received.GetValueOrDefault(use.Peer.Value);
                received[use.Peer.Value] = index + 1;
                if (use.Qubit is not NamedQubit name)
                    continue;
                while (Channel(use.Peer, agent.Id).Count <= index)
                    yield return null;
                named[name.Name.Value] = Sent(use.Peer, agent.Id, index);
            }
        }
    }
}
