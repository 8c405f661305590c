using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// What the reductions leave of the open region, as a decision process. A move's arcs are its outcomes, in order.
/// </summary>
/// <param name="narrow">Drops the moves of a configuration that a scheduler can do without.</param>
internal sealed class ExplicitMdpBuilder(
    Model model, Action<List<Move>> narrow, DeadVariableReduction deadVariables, StateSet starts, Budget budget)
{
    // Resetting dead variables makes nodes, and for some networks they cost more than the states do.
    private const int NodesWorthAState = 4;

    // A longer stretch gets a state, so that the runs which join it need not each go through all of it.
    private const int LongestStretch = 64;

    private readonly StateTable table = new(deadVariables.Bounds, budget);
    private readonly int[] current = new int[model.Layout.Count + 1], next = new int[model.Layout.Count + 1];
    private readonly List<Move> moves = [], later = [];

    public DecisionProcess Process { get; } = new(budget);

    /// <summary>
    /// With rewards, an arc goes on through the configurations that have one way on, and its move gets theirs too.
    /// </summary>
    public Func<Move, double>? RewardOf { get; init; }

    /// <summary>Lists all that the starts lead to.</summary>
    public void List()
    {
        if (!TryList(budget[Limit.Solved]))
        {
            throw budget.Exceeded(
                Limit.Solved, "Solving this query lists too many configurations, probably because many variables matter at once");
        }
    }

    /// <summary>
    /// Lists all that the starts lead to, unless that is more than so many states. A later call goes on from there.
    /// </summary>
    public bool TryList(long most)
    {
        if (starts.Count() > most)
            return false;
        var (nodes, nodesBefore) = (starts.Forest.Nodes, starts.Forest.Nodes.Count);
        budget.Progress = () => $"solving a query: {table.Count} configurations";
        foreach (var start in starts.States())
            StateOf(start);
        while (Process.StateCount < DecisionProcess.Sinks + table.Count)
        {
            if (table.Count > most || (nodes.Count - nodesBefore) / NodesWorthAState > most)
                return false;
            foreach (var move in MovesOf(Process.StateCount))
            {
                var reward = RewardOf?.Invoke(move) ?? 0;
                foreach (var rule in move.Outcomes)
                {
                    current.CopyTo(next, 0);
                    rule.Apply(next);
                    reward += RewardOf is null ? 0 : rule.Probability * SkipCertainSteps();
                    Process.AddArc(NumberNext(), rule.Probability);
                }
                Process.EndMove(reward);
            }
            Process.EndState();
        }
        return true;
    }

    public int StateOf(ImmutableArray<int> configuration)
    {
        configuration.CopyTo(next);
        next[^1] = 0;
        return NumberNext();
    }

    /// <summary>A state's configuration, with blanks for what it has forgotten. The next call overwrites it.</summary>
    public ReadOnlySpan<int> Read(int state)
    {
        table.Read(state - DecisionProcess.Sinks, current);
        return current;
    }

    /// <summary>The model's moves behind a state's moves, in order. The next call overwrites the list.</summary>
    public List<Move> MovesOf(int state)
    {
        budget.Tick();
        model.Moves.Find(Read(state), moves);
        narrow(moves);
        return moves;
    }

    // Gives their rewards. It may go round a cycle, or past the border of the open region: the value is the same there.
    private double SkipCertainSteps()
    {
        double reward = 0;
        for (var length = 0; length < LongestStretch; length++)
        {
            budget.Tick();
            model.Moves.Find(next, later);
            narrow(later);
            if (later is not [{ Outcomes: [var only] } move])
                break;
            reward += RewardOf!(move);
            only.Apply(next);
        }
        return reward;
    }

    private int NumberNext()
    {
        budget.Tick();
        deadVariables.Blank(next);
        if (table.Find(next) is { } known)
            return DecisionProcess.Sinks + known;
        return deadVariables.SinkFor(next) ?? DecisionProcess.Sinks + table.AddLastSought();
    }
}
