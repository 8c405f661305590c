using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// What the reductions leave of the open region, as a decision process. A move's arcs are its outcomes, in order.
/// </summary>
internal sealed class ExplicitMdpBuilder(
    Model model, PartialOrderReduction eager, DeadVariableReduction forgetting, StateSet starts, Budget budget)
{
    // Forgetting makes nodes, and for some networks they cost more than the states do.
    private const int NodesWorthAState = 4;

    private readonly StateTable table = new(forgetting.Bounds, budget);
    private readonly int[] current = new int[model.Layout.Count + 1], next = new int[model.Layout.Count + 1];
    private readonly List<Move> moves = [];

    public DecisionProcess Process { get; } = new(budget);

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
                foreach (var rule in move.Outcomes)
                {
                    current.CopyTo(next, 0);
                    rule.Apply(next);
                    Process.AddArc(NumberNext(), rule.Probability);
                }
                Process.EndMove();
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
        eager.Narrow(moves);
        return moves;
    }

    private int NumberNext()
    {
        budget.Tick();
        forgetting.Blank(next);
        if (table.Find(next) is { } known)
            return DecisionProcess.Sinks + known;
        return forgetting.SinkFor(next) ?? DecisionProcess.Sinks + table.AddLastSought();
    }
}
