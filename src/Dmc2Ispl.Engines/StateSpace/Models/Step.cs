using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>What a step needs besides its agents' places.</summary>
internal enum StepKind
{
    /// <summary>Nothing.</summary>
    Plain,

    /// <summary>That a <c>wait</c> is due. Like a plain step, it then stays enabled until it is taken.</summary>
    Wait,

    /// <summary>
    /// That the guards of one or two arms are true, and an <c>after</c> is due. Another arm can take its chance.
    /// </summary>
    Arm,

    /// <summary>That no other step is possible. Its actor is the first agent who waits, but it changes all who do.</summary>
    Tick,

    /// <summary>That no other step is possible. Its actor is the first agent at a <c>halt</c>, but all finish.</summary>
    Halt,
}

/// <summary>
/// One event of one agent, a rendez-vous of a sender (the actor) and a receiver (the partner), or an announcement. A plain one
/// is enabled exactly when they are at these places, and any other where one of its moves applies. Only steps that some run takes
/// are in a model.
/// </summary>
internal sealed class Step(ProgramPoint actor, ProgramPoint? partner, Instruction instruction)
{
    private readonly List<Move> listed = [];

    public ProgramPoint Actor { get; } = actor;

    public ProgramPoint? Partner { get; } = partner;

    /// <summary>For an announcement, the listeners after the first, who is the partner.</summary>
    public ImmutableArray<ProgramPoint> Listeners { get; private init; } = [];

    public IEnumerable<ProgramPoint> Receivers => Partner is { } other ? [other, .. Listeners] : [];

    /// <summary>Where it takes the actor, unless it is a test that fails.</summary>
    public int Next { get; private init; } = instruction.Next;

    /// <summary>What follows the event within the step: the other listeners get the value, and memories are written.</summary>
    public ImmutableArray<Assign> Copies { get; private init; } = [];

    /// <summary>What its agents remember of how things stood before it.</summary>
    public ImmutableArray<Snapshot> Snapshots { get; private init; } = [];

    /// <summary>The actor's.</summary>
    public Instruction Instruction => instruction;

    public StepKind Kind { get; init; }

    public bool IsGuarded => Kind != StepKind.Plain;

    /// <summary>Whether a scheduler decides something by taking it: a <c>choose</c> or an arm.</summary>
    public bool IsDecision => Kind == StepKind.Arm || instruction.Event is Choose;

    public bool IsTick => Kind == StepKind.Tick;

    /// <summary>Where the actor stands before it: for an arm, at its <c>select</c>.</summary>
    public ProgramPoint ActorPlace { get; private init; } = actor;

    public ProgramPoint? PartnerPlace { get; private init; } = partner;

    public IEnumerable<ProgramPoint> Places => PartnerPlace is { } other ? [ActorPlace, other, .. Listeners] : [ActorPlace];

    /// <summary>Those of its instructions. They differ from <see cref="Places"/> only for arms.</summary>
    public IEnumerable<ProgramPoint> Positions => Partner is { } other ? [Actor, other, .. Listeners] : [Actor];

    /// <summary>
    /// A reachable configuration where the step is enabled matches one of these; several for <c>choose</c>. This lists the
    /// symbolic rules.
    /// </summary>
    public IReadOnlyList<Move> Moves => Symbolic is null ? listed : field ??= [.. listed, .. Symbolic.List()];

    public IEnumerable<Rule> Rules => Moves.SelectMany(move => move.Outcomes);

    /// <summary>The moves that are not among the symbolic rules.</summary>
    public IReadOnlyList<Move> Listed => listed;

    public ISymbolicRules? Symbolic { get; set; }

    /// <summary>Those of all its rules, with repeats. This does not list the symbolic rules.</summary>
    public IEnumerable<VariableChange> Changes =>
        listed.SelectMany(move => move.Outcomes).SelectMany(rule => rule.Changes).Concat(Symbolic?.Changes ?? []);

    /// <summary>The step of these instructions. It is neither a tick nor a halt.</summary>
    /// <param name="receivers">None, one, or the listeners of an announcement.</param>
    public static Step Of(Network network, ProgramPoint actor, params ImmutableArray<ProgramPoint> receivers)
    {
        ProgramPoint? partner = receivers.IsEmpty ? null : receivers[0];
        var listeners = receivers.IsEmpty ? [] : receivers[1..];
        var recollections = receivers.Prepend(actor).Select(at => network[at].Recollection).ToList();
        return new(actor, partner, network[actor])
        {
            ActorPlace = network.PlaceOf(actor),
            PartnerPlace = partner is { } other ? network.PlaceOf(other) : null,
            Listeners = listeners,
            Next = network.PlaceAfter(actor),
            Copies =
            [
                .. listeners.Select(at => new Assign(network[at].Event.Target()!, network[receivers[0]].Event.Target()!)),
                .. recollections.SelectMany(each => each.After),
            ],
            Snapshots = [.. recollections.SelectMany(each => each.Before)],
            Kind = (network[actor].ArmOf ?? network[partner ?? actor].ArmOf) is not null ? StepKind.Arm
                : network[actor].Event is Wait ? StepKind.Wait
                : StepKind.Plain,
        };
    }

    public void Add(Move move) => listed.Add(move);

    /// <summary>The moves that the rules for one combination of values make.</summary>
    public IEnumerable<Move> MovesOf(ImmutableArray<Rule> rules) =>
        rules.IsEmpty ? [] : instruction.Event is Choose ? rules.Select(rule => new Move([rule])) : [new(rules)];
}

/// <summary>What a scheduler can pick. Chance then picks one outcome; they agree on every variable that is read.</summary>
internal sealed record Move(ImmutableArray<Rule> Outcomes)
{
    public Step Step => Outcomes[0].Step;

    /// <summary>The mean of what it adds to a tally that a <c>RewardQuery</c> asks about, or without one to the time.</summary>
    public double Reward(TallyId? tally)
    {
        if (tally is not { Value: var index })
            return Step.IsTick ? 1 : 0;
        double sum = 0, total = 0;
        foreach (var rule in Outcomes)
        {
            sum += rule.Probability * (rule.Amounts?[index] ?? 0);
            total += rule.Probability;
        }
        return sum / total;
    }
}
