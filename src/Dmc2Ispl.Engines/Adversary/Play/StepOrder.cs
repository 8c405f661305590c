using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Adversary.Play;

internal enum NextStepKind { Own, Message, Attackers, Halt, Tick, End }

/// <param name="Actor">For a message, the sender. For a turn of the attacker's in her written order, her partner.</param>
internal readonly record struct NextStep(NextStepKind Kind, ProgramPoint Actor = default, ProgramPoint? Receiver = null);

/// <summary>
/// The step that an end query takes next: a plain one, else the first arm with a message, else the first <c>after</c>, else a
/// <c>halt</c> or a tick. An attacker in her written order takes part like any agent. One who rushes moves before the last three.
/// </summary>
internal sealed class StepOrder(Network network, AttackQuestion? attack)
{
    private readonly Agent[] honest = [.. network.Agents.Where(agent => agent.Id != attack?.Attacker)];

    public NextStep Next(RunState state)
    {
        foreach (var point in Unfinished(state))
        {
            var e = network[point].Event;
            if (e is Wait ? IsDue(state, point) : e is not (Select or Halt) && e.Peer() is null)
                return new(NextStepKind.Own, point);
        }
        // Her turn comes last among the plain steps, so that it finds as many runs as possible in one state.
        NextStep? hers = null;
        foreach (var point in Unfinished(state))
        {
            if (network[point].Event.Peer() is not { } peer || Message(state, point, state.PointOf(peer)) is not { } message)
                continue;
            if (message.Kind == NextStepKind.Message)
                return message;
            hers = message;
        }
        return hers ?? ArmWithMessage(state) ?? (attack is { IsRushing: true } ? new(NextStepKind.Attackers) : Idle(state));
    }

    /// <summary>What happens if no message does.</summary>
    public NextStep Idle(RunState state)
    {
        var waits = Waits(state).ToList();
        return waits.FindIndex(wait => IsDue(state, wait)) is >= 0 and var due ? new(NextStepKind.Own, waits[due])
            : Unfinished(state).Any(point => network[point].Event is Halt) ? new(NextStepKind.Halt)
            : new(waits.Count > 0 ? NextStepKind.Tick : NextStepKind.End);
    }

    /// <summary>The <c>wait</c>s and the open <c>after</c>s at which agents are.</summary>
    public IEnumerable<ProgramPoint> Waits(RunState state) =>
        Unfinished(state).SelectMany(point => Open(state, point)).Where(point => network[point].Event is Wait);

    /// <summary>The messages with the attacker for which others are ready: for each agent, the first of each kind.</summary>
    public IEnumerable<ProgramPoint> Offers(RunState state) => Unfinished(state).SelectMany(point => Open(state, point)
        .Where(open => IsForHer(open) && IsHeard(state, open)).DistinctBy(open => network[open].Event.GetType())
        .OrderBy(open => network[open].Event switch { Send => 0, SendQubit => 1, Receive => 2, _ => 3 }));

    private IEnumerable<ProgramPoint> Unfinished(RunState state) =>
        honest.Select(agent => state.PointOf(agent.Id)).Where(IsUnfinished);

    private bool IsUnfinished(ProgramPoint point) => point.Place < network[point.Agent].End;

    private StepInterpreter<RunState> At(RunState state, ProgramPoint point) => new(network, state, point, null);

    private bool IsDue(RunState state, ProgramPoint wait) =>
        state.Waited(wait.Agent) >= At(state, wait).TicksOf((Wait)network[wait].Event);

    private IEnumerable<ProgramPoint> Open(RunState state, ProgramPoint point) =>
        IsUnfinished(point) && network[point].Event is Select select
            ? select.Arms.Where(arm => At(state, point).IsOpen(arm.Guard)).Select(arm => point with { Place = arm.Place })
            : [point];

    private NextStep? ArmWithMessage(RunState state) => Unfinished(state).Where(point => network[point].Event is Select)
        .SelectMany(point => Open(state, point))
        .SelectMany(arm => network[arm].Event.Peer() is { } peer
            ? Open(state, state.PointOf(peer)).Select(other => Message(state, arm, other))
            : [])
        .FirstOrDefault(step => step is not null);

    private NextStep? Message(RunState state, ProgramPoint own, ProgramPoint other) =>
        Rendezvous.Between(network, own, other) is not { } message || !IsHeard(state, message.Sender) ? null
        : other.Agent == attack?.Attacker ? new(NextStepKind.Attackers, own)
        : !IsForHer(message.Sender) ? new(NextStepKind.Message, message.Sender, message.Receiver)
        : attack!.IsRushing ? null
        : new(NextStepKind.Attackers, message.Sender);

    private bool IsForHer(ProgramPoint point) => attack is { Attacker: var attacker }
        && network[point].Event is var e && (e.Peer() == attacker || e.Audience().Contains(attacker));

    // An announcement waits for all its listeners. One who rushes is asked last.
    private bool IsHeard(RunState state, ProgramPoint sender) => network[sender].Event.Audience().All(listener =>
        (attack is { IsRushing: true } && listener == attack.Attacker) || network.Listens(state.PointOf(listener), sender.Agent));
}
