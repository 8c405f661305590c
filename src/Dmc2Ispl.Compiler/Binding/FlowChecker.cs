using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>
/// Finds undefined bits and qubits that are not held, by following one agent's events in order. That is exact only in a network
/// without tests; in any other it depends on what is reachable, and is left to the explorer.
/// </summary>
internal sealed class FlowChecker(BindingContext context, Roster roster, AgentDraft agent, Channels channels)
{
    private readonly HashSet<int> definedBits = [];
    private readonly HashSet<int> held = [.. agent.Held.Select(qubit => qubit.Value)];
    private readonly Dictionary<int, Use> sent = [];
    private readonly Dictionary<int, QubitId?> named = [];
    private readonly Dictionary<int, int> received = [];
    private readonly List<QubitId> gateQubits = [];
    private readonly List<(Diagnostic Error, Scope Scope)> errors = [];

    /// <summary>She has received a qubit whose number is not known, so she may hold any.</summary>
    private bool mayHoldAny = agent.HasUnknownQubits;

    public static void Check(BindingContext context, Roster roster, List<AgentDraft> agents)
    {
        var unreceived = agents.ConvertAll(agent => CheckQubitNames(context, roster, agent));
        if (agents.Exists(agent => agent.HasTests))
            return;
        var channels = new Channels(agents);
        foreach (var agent in agents)
        {
            var uses = agent.Uses.Where(use => use.Qubit is not NamedQubit name || !unreceived[agent.Id.Value].Contains(name.Name.Value));
            var errors = new FlowChecker(context, roster, agent, channels).Follow(uses);
            var isBackwards = errors.Count > 0 && agent.Syntax.Body.IsList
                && new FlowChecker(context, roster, agent, channels).Follow(uses.OrderByDescending(use => use.Step)).Count == 0;
            foreach (var (error, scope) in errors)
                context.ReportAtCall(isBackwards ? error with { Hint = Errors.RightToLeftHint } : error, scope);
        }
    }

    /// <summary>Reports the names that she uses as qubits but never receives into, and returns their ids.</summary>
    private static HashSet<int> CheckQubitNames(BindingContext context, Roster roster, AgentDraft agent)
    {
        HashSet<int> unreceived = [];
        if (agent.QubitNames.Count == 0)
            return unreceived;
        var receivedInto = agent.Uses.Where(use => use.Kind == UseKind.Receive).Select(use => use.Qubit).OfType<NamedQubit>()
            .Select(qubit => roster.QubitNames[qubit.Name.Value].Name).ToHashSet();
        foreach (var use in agent.Uses)
        {
            if (use.Qubit is not NamedQubit { Name.Value: var id } || roster.QubitNames[id].Name is var name && receivedInto.Contains(name))
                continue;
            agent.HasUnknownQubits |= use.Kind == UseKind.Send;
            if (unreceived.Add(id) && context.Wants(use.Span) && !IsExcused(context, name))
                context.Report(Errors.UnknownQubitName(use.Span, agent.Name, name, agent.Bits.ContainsKey(name), receivedInto.Concat(use.Scope.Names())), use.Scope);
        }
        return unreceived;
    }

    private static bool IsExcused(BindingContext context, string name) => context.Gaps.Words.Contains(name.Split('[')[0]);

    private List<(Diagnostic Error, Scope Scope)> Follow(IEnumerable<Use> uses)
    {
        foreach (var use in uses)
        {
            context.Budget.Tick();
            switch (use.Kind)
            {
                case UseKind.SetBit:
                    definedBits.Add(use.Bit.Value);
                    break;
                case UseKind.ReadBit:
                    Read(use);
                    break;
                case UseKind.Receive:
                    Receive(use);
                    break;
                default:
                    Touch(use);
                    break;
            }
        }
        return errors;
    }

    private void Read(Use use)
    {
        var bit = roster.Bits[use.Bit.Value];
        if (bit.IsInput || !definedBits.Add(bit.Id.Value) || IsExcused(context, bit.Name) || !Wants(use))
            return;
        var set = agent.Uses.Where(other => other.Kind == UseKind.SetBit).Select(other => roster.Bits[other.Bit.Value]);
        var others = roster.Bits.Where(other => other.Name == bit.Name && other.Owner != agent.Id);
        var error = set.Contains(bit)
            ? Errors.BitReadEarly(use.Span, agent.Name, bit.Name)
            : Errors.BitNeverSet(
                use.Span, agent.Name, bit.Name, others.Select(other => roster.AgentNames[other.Owner.Value]).FirstOrDefault(),
                set.Concat(roster.Bits.Where(other => other.IsInput && other.Owner == agent.Id)).Select(other => other.Name).Concat(use.Scope.Names()));
        errors.Add((error, use.Scope));
    }

    private void Receive(Use use)
    {
        var count = received[use.Peer.Value] = received.GetValueOrDefault(use.Peer.Value) + 1;
        var arrival = agent.HasUnknownQubits ? null : channels.Sent(use.Peer, agent.Id, count - 1);
        if (arrival is { } qubit)
            held.Add(qubit.Value);
        switch (use.Qubit)
        {
            case NamedQubit name:
                named[name.Name.Value] = arrival;
                mayHoldAny |= arrival is null;
                break;
            case NumberedQubit { Qubit: var expected }:
                held.Add(expected.Value);
                if (arrival is { } other && other != expected && roster.HasState(other) && roster.HasState(expected))
                    errors.Add((Errors.OtherQubitSent(use.Span, agent.Name, expected.Value, roster.AgentNames[use.Peer.Value], other.Value), use.Scope));
                break;
        }
    }

    private void Touch(Use use)
    {
        if (use.Kind != UseKind.TouchAlso)
            gateQubits.Clear();
        if (QubitOf(use) is not { } qubit || !roster.HasState(qubit))
            return;
        if (gateQubits.Contains(qubit))
            errors.Add((Errors.SameQubitTwice(use.Span, qubit.ToString()), use.Scope));
        gateQubits.Add(qubit);

        // She counts as holding it from here on, so that one mistake is one error.
        if (held.Add(qubit.Value) && !mayHoldAny)
        {
            errors.Add((sent.TryGetValue(qubit.Value, out var send)
                ? Errors.QubitWasSent(use.Span, agent.Name, qubit.Value, roster.AgentNames[send.Peer.Value], context.Source.LineOf(send.Span.Start))
                : Errors.QubitNotHeld(use.Span, agent.Name, qubit.Value, roster.FirstHolder(qubit)), use.Scope));
        }
        if (use.Kind == UseKind.Send)
        {
            held.Remove(qubit.Value);
            sent[qubit.Value] = use;
        }
    }

    private QubitId? QubitOf(Use use)
    {
        if (use.Qubit is not NamedQubit { Name.Value: var id })
            return ((NumberedQubit)use.Qubit!).Qubit;
        if (named.TryAdd(id, null) && !agent.HasUnknownQubits)
            errors.Add((Errors.QubitNameUsedEarly(use.Span, agent.Name, roster.QubitNames[id].Name), use.Scope));
        return named[id];
    }

    /// <summary>The search for a hint is linear in the network, so it is made once for a place in a loop.</summary>
    private bool Wants(Use use) => context.Wants(use.Span) && errors.Count < MostErrors && !errors.Exists(found => found.Error.Span == use.Span);

    private const int MostErrors = 500;
}
