using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>Finds the moves of single configurations, for whatever walks through them one by one.</summary>
internal sealed class MoveIndex(VariableLayout layout, ImmutableArray<Step> steps)
{
    private readonly Dictionary<ProgramPoint, Step[]> byActor =
        steps.GroupBy(step => step.ActorPlace).ToDictionary(group => group.Key, group => group.ToArray());
    private readonly ImmutableArray<AgentId> actors = [.. steps.Select(step => step.Actor.Agent).Distinct()];
    private readonly Dictionary<Step, MoveKey> choices = [];

    /// <summary>
    /// Replaces the list's contents with the moves of a reachable configuration. There are none if it has no step.
    /// </summary>
    public void Find(ReadOnlySpan<int> configuration, List<Move> moves)
    {
        moves.Clear();
        foreach (var agent in actors)
            Add(agent, configuration, moves);
    }

    /// <summary>Adds only the moves in which this agent acts alone or sends.</summary>
    public void Add(AgentId actor, ReadOnlySpan<int> configuration, List<Move> moves)
    {
        foreach (var step in StepsOf(actor, configuration))
        {
            if (!HasPartner(step, configuration))
                continue;
            var before = moves.Count;
            AddListed(step, configuration, moves);
            if (moves.Count == before && step.Symbolic is { } symbolic)
                moves.AddRange(symbolic.MovesAt(configuration));
        }
    }

    /// <summary>The steps that the places let this agent take alone or as the sender. A guarded one may have no move.</summary>
    public List<Step> Enabled(AgentId actor, ReadOnlySpan<int> configuration)
    {
        List<Step> enabled = [];
        foreach (var step in StepsOf(actor, configuration))
        {
            if (HasPartner(step, configuration))
                enabled.Add(step);
        }
        return enabled;
    }

    /// <summary>The moves of an enabled step, without its symbolic rules.</summary>
    public List<Move> Listed(Step step, ReadOnlySpan<int> configuration)
    {
        List<Move> moves = [];
        AddListed(step, configuration, moves);
        return moves;
    }

    private Step[] StepsOf(AgentId actor, ReadOnlySpan<int> configuration) =>
        byActor.TryGetValue(new(actor, configuration[layout.PlaceOf(actor).Value]), out var found) ? found : [];

    private bool HasPartner(Step step, ReadOnlySpan<int> configuration)
    {
        foreach (var listener in step.Listeners)
        {
            if (configuration[layout.PlaceOf(listener.Agent).Value] != listener.Place)
                return false;
        }
        return step.PartnerPlace is not { } partner || configuration[layout.PlaceOf(partner.Agent).Value] == partner.Place;
    }

    private void AddListed(Step step, ReadOnlySpan<int> configuration, List<Move> moves)
    {
        if (!choices.TryGetValue(step, out var choice))
            choices[step] = choice = new(step.Listed);
        foreach (var move in choice.Narrow(configuration))
        {
            if (move.Outcomes[0].AppliesTo(configuration))
                moves.Add(move);
        }
    }

    // A decision tree over a step's moves, grown as it is used.
    private sealed class MoveKey
    {
        private const int FewMoves = 4;
        private readonly Move[] moves;
        private readonly int variable;
        private readonly Dictionary<int, Lazy<MoveKey>>? byValue;

        public MoveKey(IReadOnlyList<Move> candidates)
        {
            moves = [.. candidates];
            if (moves.Length <= FewMoves)
                return;
            foreach (var change in moves[0].Outcomes[0].Changes)
            {
                var groups = moves.ToLookup(move => Demand(move, change.Variable));
                if (groups.Count == 1 || groups.Contains(null))
                    continue;
                variable = change.Variable.Value;
                byValue = groups.ToDictionary(group => group.Key!.Value, group => new Lazy<MoveKey>(() => new([.. group])));
                return;
            }
        }

        public Move[] Narrow(ReadOnlySpan<int> configuration) =>
            byValue is null ? moves
                : byValue.TryGetValue(configuration[variable], out var next) ? next.Value.Narrow(configuration) : [];

        private static int? Demand(Move move, VariableId variable)
        {
            foreach (var change in move.Outcomes[0].Changes)
            {
                if (change.Variable == variable)
                    return change.From;
            }
            return null;
        }
    }
}
