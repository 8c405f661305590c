using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// One event of one agent, or a rendez-vous of a sender (the actor) and a receiver (the partner). It is enabled exactly when
/// they are at these places. Only steps that some run takes are in a model.
/// </summary>
internal sealed class Step(ProgramPoint actor, ProgramPoint? partner, Instruction instruction)
{
    private readonly List<Move> listed = [];

    public ProgramPoint Actor => actor;

    public ProgramPoint? Partner => partner;

    /// <summary>The actor's.</summary>
    public Instruction Instruction => instruction;

    public IEnumerable<ProgramPoint> Positions => partner is { } other ? [actor, other] : [actor];

    /// <summary>
    /// A reachable configuration where the step is enabled matches one of these; several for <c>choose</c>. This lists the bulk.
    /// </summary>
    public IReadOnlyList<Move> Moves => Bulk is null ? listed : field ??= [.. listed, .. Bulk.List()];

    public IEnumerable<Rule> Rules => Moves.SelectMany(move => move.Outcomes);

    /// <summary>The moves outside the bulk.</summary>
    public IReadOnlyList<Move> Listed => listed;

    public ISymbolicRules? Bulk { get; set; }

    /// <summary>Those of all its rules, with repeats. This does not list the bulk.</summary>
    public IEnumerable<VariableChange> Changes =>
        listed.SelectMany(move => move.Outcomes).SelectMany(rule => rule.Changes).Concat(Bulk?.Changes ?? []);

    public void Add(Move move) => listed.Add(move);

    /// <summary>The moves that the rules for one combination of values make.</summary>
    public IEnumerable<Move> MovesOf(ImmutableArray<Rule> rules) =>
        rules.IsEmpty ? [] : instruction.Event is Choose ? rules.Select(rule => new Move([rule])) : [new(rules)];
}

/// <summary>What a scheduler can pick. Chance then picks one outcome; they agree on every variable that is read.</summary>
internal sealed record Move(ImmutableArray<Rule> Outcomes);
