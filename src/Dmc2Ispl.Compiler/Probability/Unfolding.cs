using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;
using Dmc2Ispl.Probability.Solving;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Probability;

/// <summary>Lists as a decision process what the reductions leave of the open region. A move's arcs are its outcomes, in order.</summary>
internal sealed class Unfolding(Model model, EagerMoves eager, Forgetting forgetting, Budget budget)
{
    private const string TooMany = "This query needs too many configurations listed one by one";

    private readonly StateTable table = new(forgetting.Bounds, budget);
    private readonly int[] current = new int[model.Layout.Count + 1], next = new int[model.Layout.Count + 1];
    private readonly List<Move> moves = [];

    public DecisionProcess Process { get; } = new(budget);

    /// <summary>Lists all that these configurations lead to. Call it once.</summary>
    public void ListFrom(StateSet starts)
    {
        if (starts.Count() > budget[Limit.Solved])
            throw budget.Exceeded(Limit.Solved, TooMany);
        budget.Progress = () => $"solving a query: {table.Count} configurations";
        foreach (var start in starts.States())
            StateOf(start);
        while (Process.StateCount < DecisionProcess.Sinks + table.Count)
        {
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
        if (forgetting.SinkFor(next) is { } sink)
            return sink;
        budget.Require(Limit.Solved, table.Count + 1L, TooMany);
        return DecisionProcess.Sinks + table.AddLastSought();
    }
}
