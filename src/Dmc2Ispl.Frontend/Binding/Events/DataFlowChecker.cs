using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// Finds undefined variables and qubits that are not held, by following one agent's events in order. That is exact only in a
/// network without tests; in any other it depends on what is reachable, and is left to the explorer.
/// </summary>
internal sealed class DataFlowChecker(BindingContext context, SymbolTable symbols, AgentBuilder agent, QubitDeliveries deliveries)
{
    private readonly HashSet<int> defined = [];
    private readonly HashSet<int> held = [.. agent.Held.Select(qubit => qubit.Value)];
    private readonly Dictionary<int, OperandUse> sent = [];
    private readonly Dictionary<int, QubitId?> named = [];
    private readonly Dictionary<int, int> received = [];
    private readonly Dictionary<int, int> lastEventOn = [];
    private readonly List<(Diagnostic Error, BindingScope Scope)> errors = [];

    /// <summary>She has received a qubit whose number is not known, so she may hold any.</summary>
    private bool mayHoldAny = agent.HasUnknownQubits;

    private int eventsBegun;

    public static void Check(BindingContext context, SymbolTable symbols, List<AgentBuilder> agents)
    {
        foreach (var agent in agents)
            CheckQubitNames(context, symbols, agent);
        if (agents.Exists(agent => agent.HasTests))
            return;
        var deliveries = new QubitDeliveries(agents);
        foreach (var agent in agents)
        {
            var errors = Follow(agent, agent.Uses);
            var isBackwards = errors.Count > 0 && agent.Syntax.Body.IsList
                && Follow(agent, agent.Uses.OrderByDescending(use => use.Step)).Count == 0;
            foreach (var (error, scope) in errors)
                context.ReportAtCall(isBackwards ? error with { Hint = Errors.RightToLeftHint } : error, scope);
        }

        List<(Diagnostic, BindingScope)> Follow(AgentBuilder agent, IEnumerable<OperandUse> uses) =>
            new DataFlowChecker(context, symbols, agent, deliveries).Follow(uses);
    }

    /// <summary>
    /// A name that she never receives into is no qubit, in any network. Its uses are reported once, and dropped.
    /// </summary>
    private static void CheckQubitNames(BindingContext context, SymbolTable symbols, AgentBuilder agent)
    {
        if (agent.QubitNames.Count == 0)
            return;
        var receivedInto = agent.Uses.Where(use => use.Kind == OperandUseKind.Receive).Select(NameOf).OfType<string>()
            .ToHashSet();
        foreach (var use in agent.Uses.Where(IsUnknown).DistinctBy(NameOf))
        {
            var name = NameOf(use)!;
            var isBit = agent.Variables.ContainsKey(name);
            if (!context.Wants(use.Span) || (!isBit && IsExcused(context, name)))
                continue;
            var candidates = receivedInto.Concat(use.Scope.Names());
            context.Report(Errors.UnknownQubitName(use.Span, agent.Name, name, isBit, candidates), use.Scope);
        }
        agent.HasUnknownQubits |= agent.Uses.Exists(use => use.Kind == OperandUseKind.Send && IsUnknown(use));
        agent.Uses.RemoveAll(IsUnknown);

        string? NameOf(OperandUse use) => use.Qubit is NamedQubit qubit ? symbols.QubitNames[qubit.Name.Value].Name : null;

        bool IsUnknown(OperandUse use) => NameOf(use) is { } name && !receivedInto.Contains(name);
    }

    private static bool IsExcused(BindingContext context, string name) =>
        context.HasErrors && context.Gaps.MayHide(name.Split('.')[^1].Split('[')[0]);

    private List<(Diagnostic Error, BindingScope Scope)> Follow(IEnumerable<OperandUse> uses)
    {
        foreach (var use in uses)
        {
            context.Budget.Tick();
            switch (use.Kind)
            {
                case OperandUseKind.Set:
                    defined.Add(use.Register.Value);
                    break;
                case OperandUseKind.Read:
                    Read(use);
                    break;
                case OperandUseKind.Receive:
                    Receive(use);
                    break;
                default:
                    Touch(use);
                    break;
            }
        }
        return errors;
    }

    private void Read(OperandUse use)
    {
        var bit = symbols.Registers[use.Register.Value];
        if (bit.IsInput || !defined.Add(bit.Id.Value) || IsExcused(context, bit.Name) || !Wants(use))
            return;
        var settable = agent.Uses.Where(each => each.Kind == OperandUseKind.Set)
            .Select(each => symbols.Registers[each.Register.Value]);
        if (settable.Contains(bit))
        {
            Add(use, Errors.BitReadEarly(use.Span, agent.Name, bit.Name));
            return;
        }
        if (use.Scope.Frame is { } frame && agent.Variables.ContainsKey(bit.Name[(bit.Name.LastIndexOf('.') + 1)..]))
        {
            var error = Errors.BitNeverSet(use.Span, agent.Name, bit.Name, null, []);
            Add(use, error with { Hint = Errors.OwnVariablesHint(frame.Macro.Name) });
            return;
        }
        var inputs = symbols.Registers.Where(other => other.IsInput && other.Owner == agent.Id);
        var candidates = settable.Concat(inputs).Select(other => other.Name).Concat(use.Scope.Names());
        var namesake = symbols.Registers.Find(other => other.Name == bit.Name && other.Owner != agent.Id);
        var owner = namesake is null ? null : NameOf(namesake.Owner);
        Add(use, Errors.BitNeverSet(use.Span, agent.Name, bit.Name, owner, candidates));
    }

    private void Receive(OperandUse use)
    {
        var count = received[use.Peer.Value] = received.GetValueOrDefault(use.Peer.Value) + 1;
        var arrival = agent.HasUnknownQubits ? null : deliveries.Sent(use.Peer, agent.Id, count - 1);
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
                if (arrival is { } other && other != expected && symbols.HasState(other) && symbols.HasState(expected))
                    Add(use, Errors.OtherQubitSent(use.Span, agent.Name, expected.Value, NameOf(use.Peer), other.Value));
                break;
        }
    }

    private void Touch(OperandUse use)
    {
        if (use.Kind != OperandUseKind.TouchAlso)
            eventsBegun++;
        if (QubitOf(use) is not { } qubit || !symbols.HasState(qubit))
            return;
        if (lastEventOn.GetValueOrDefault(qubit.Value) == eventsBegun)
            Add(use, Errors.SameQubitTwice(use.Span, qubit.ToString()));
        lastEventOn[qubit.Value] = eventsBegun;

        // She counts as holding it from here on, so that one mistake is one error.
        if (held.Add(qubit.Value) && !mayHoldAny)
        {
            Add(use, sent.TryGetValue(qubit.Value, out var send)
                ? Errors.QubitWasSent(use.Span, agent.Name, qubit.Value, NameOf(send.Peer), context.PlaceOf(send.Span))
                : Errors.QubitNotHeld(use.Span, agent.Name, qubit.Value, symbols.FirstHolder(qubit)));
        }
        if (use.Kind == OperandUseKind.Send)
        {
            held.Remove(qubit.Value);
            sent[qubit.Value] = use;
        }
    }

    private QubitId? QubitOf(OperandUse use)
    {
        if (use.Qubit is not NamedQubit { Name.Value: var id })
            return ((NumberedQubit)use.Qubit!).Qubit;
        if (named.TryAdd(id, null) && !agent.HasUnknownQubits)
            Add(use, Errors.QubitNameUsedEarly(use.Span, agent.Name, symbols.QubitNames[id].Name));
        return named[id];
    }

    private string NameOf(AgentId id) => symbols.AgentNames[id.Value];

    private void Add(OperandUse use, Diagnostic error) => errors.Add((error, use.Scope));

    /// <summary>The search for a hint is linear in the network, so it is made only for errors that will be shown.</summary>
    private bool Wants(OperandUse use) => context.Wants(use.Span) && errors.Count <= DiagnosticLog.MostOfOneSeverity
        && !errors.Exists(found => found.Error.Span == use.Span);
}
