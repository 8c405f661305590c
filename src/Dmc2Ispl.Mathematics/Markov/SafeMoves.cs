using System.Collections;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// The moves that keep a run away from some states for ever. A state with no such move must be avoided in its turn.
/// </summary>
internal sealed class SafeMoves
{
    private readonly DecisionProcess process;
    private readonly Budget budget;
    private readonly int[] owners, safeCounts, firstInto, movesInto;
    private readonly Stack<int> avoided = [];

    public SafeMoves(DecisionProcess process, Budget budget, params ReadOnlySpan<int> sinks)
    {
        this.process = process;
        this.budget = budget;
        budget.RequireMemory(
            sizeof(int) * ((3L * process.StateCount) + process.MoveCount + process.ArcCount), DecisionProcess.Purpose);
        IsSafe = new(process.MoveCount, true);
        (owners, safeCounts) = (new int[process.MoveCount], new int[process.StateCount]);
        (firstInto, movesInto) = (new int[process.StateCount + 1], new int[process.ArcCount]);
        for (var state = 0; state < process.StateCount; state++)
            owners.AsSpan(process.FirstMove(state), safeCounts[state] = process.MoveCountOf(state)).Fill(state);

        // A counting sort of the arcs by target.
        for (var move = 0; move < process.MoveCount; move++)
        {
            budget.Tick();
            foreach (var target in process.Targets(move))
                firstInto[target]++;
        }
        for (var state = 1; state < firstInto.Length; state++)
            firstInto[state] += firstInto[state - 1];
        for (var move = process.MoveCount - 1; move >= 0; move--)
        {
            budget.Tick();
            foreach (var target in process.Targets(move))
                movesInto[--firstInto[target]] = move;
        }

        foreach (var sink in sinks)
            avoided.Push(sink);
        Spread();
    }

    public BitArray IsSafe { get; }

    public bool AnyFrom(int state) => safeCounts[state] > 0;

    public int FirstFrom(int state)
    {
        var move = process.FirstMove(state);
        while (!IsSafe[move])
            move++;
        return move;
    }

    public int OwnerOf(int move) => owners[move];

    /// <summary>Safe or not.</summary>
    public ReadOnlySpan<int> MovesInto(int state) => movesInto.AsSpan(firstInto[state]..firstInto[state + 1]);

    public void Forbid(int move)
    {
        Drop(move);
        Spread();
    }

    private void Drop(int move)
    {
        if (IsSafe[move] && --safeCounts[owners[move]] == 0)
            avoided.Push(owners[move]);
        IsSafe[move] = false;
    }

    private void Spread()
    {
        while (avoided.TryPop(out var state))
        {
            budget.Tick();
            foreach (var move in MovesInto(state))
                Drop(move);
        }
    }
}
