using System.Collections;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// A Markov decision process in flat lists, written state by state. States 0 and 1 are sinks, and every other has a move.
/// A move's weights count relative to their sum, so rounding in them leaks no probability.
/// </summary>
internal sealed class DecisionProcess(Budget budget)
{
    public const int Missed = 0, Reached = 1, Sinks = 2;
    public const string Purpose = "solving this query, which lists many configurations";

    private readonly List<int> firstMove = [0, 0, 0], firstArc = [0], targets = [];
    private readonly List<double> weights = [];

    // It ends with the last move that has a reward, so a process without any pays nothing.
    private readonly List<double> rewards = [];

    public int StateCount => firstMove.Count - 1;

    public int MoveCount => firstArc.Count - 1;

    public int ArcCount => targets.Count;

    /// <summary>A state's moves are numbered from this up to the next state's first.</summary>
    public int FirstMove(int state) => firstMove[state];

    public int MoveCountOf(int state) => firstMove[state + 1] - firstMove[state];

    public ReadOnlySpan<int> Targets(int move) => CollectionsMarshal.AsSpan(targets)[firstArc[move]..firstArc[move + 1]];

    public ReadOnlySpan<double> Weights(int move) => CollectionsMarshal.AsSpan(weights)[firstArc[move]..firstArc[move + 1]];

    public void AddArc(int target, double weight)
    {
        budget.Append(targets, target);
        budget.Append(weights, weight);
    }

    public double Reward(int move) => move < rewards.Count ? rewards[move] : 0;

    public void EndMove(double reward = 0)
    {
        while (reward != 0 && rewards.Count <= MoveCount)
            budget.Append(rewards, rewards.Count == MoveCount ? reward : 0);
        budget.Append(firstArc, ArcCount);
    }

    public void EndState() => budget.Append(firstMove, MoveCount);

    /// <summary>Those of the graph of some of the moves.</summary>
    public StrongComponents Components(BitArray followed) => StrongComponents.Of(new MoveGraph(this, followed), budget, Purpose);

    /// <summary>
    /// How much more than its own value a state may expect after one of its moves. The weights must sum to about 1.
    /// </summary>
    public double Gain<T>(int state, int move, T[] values, double reward = 0)
        where T : struct, IExtendedFloat<T>
    {
        budget.Tick();
        var arcs = Targets(move);
        var chances = Weights(move);
        T gain = reward;
        for (var i = 0; i < arcs.Length; i++)
            gain += (values[arcs[i]] - values[state]) * chances[i];
        return gain.Rounded;
    }

    // A group of edges is a move.
    private readonly struct MoveGraph(DecisionProcess process, BitArray followed) : IDirectedGraph
    {
        public int NodeCount => process.StateCount;

        public int? TargetAt(int node, ref EdgeCursor cursor)
        {
            for (; cursor.Group < process.MoveCountOf(node); cursor = new(cursor.Group + 1, 0))
            {
                var move = process.FirstMove(node) + cursor.Group;
                if (followed[move] && process.Targets(move) is var targets && cursor.Index < targets.Length)
                    return targets[cursor.Index];
            }
            return null;
        }
    }
}
