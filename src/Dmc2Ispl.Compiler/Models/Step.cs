using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Models;

internal readonly record struct Position(AgentId Agent, int Place);

/// <summary>
/// One event of one agent, or a rendez-vous of a sender (the actor) and a receiver (the partner). It is enabled exactly when
/// they are at these places. Only steps that some run takes are in a model.
/// </summary>
internal sealed class Step(Position actor, Position? partner, Instruction instruction)
{
    private readonly List<Move> moves = [];

    public Position Actor => actor;

    public Position? Partner => partner;

    /// <summary>The actor's.</summary>
    public Instruction Instruction => instruction;

    public IEnumerable<Position> Positions => partner is { } other ? [actor, other] : [actor];

    /// <summary>A reachable configuration where the step is enabled matches one of these; two for <c>choose</c>.</summary>
    public IReadOnlyList<Move> Moves => moves;

    public IEnumerable<Rule> Rules => moves.SelectMany(move => move.Outcomes);

    public void Add(Move move) => moves.Add(move);
}

/// <summary>What a scheduler can pick. Chance then picks one outcome; they agree on every variable that is read.</summary>
internal sealed record Move(ImmutableArray<Rule> Outcomes);
