using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>One number or one qubit that passes between the player and the rest of the network.</summary>
/// <param name="Time">Its place among all her slots.</param>
/// <param name="Text">What the file calls it.</param>
internal sealed record GameRegister(int Time, bool IsSent, string Text)
{
    /// <summary>What she calls the number that she gets there.</summary>
    public string Name { get; init; } = Text;
}

/// <summary>
/// What a player wins: an operator on her qubits for each value of her numbers. A row that is left out is zero. The slots need
/// not stand in time order.
/// </summary>
internal sealed record PayoffOperator(
    ImmutableArray<GameRegister> Numbers, ImmutableArray<GameRegister> Qubits, ImmutableArray<PayoffBlock> Rows)
{
    /// <summary>
    /// She is told each slot that is not sent, and supplies each that is, in the order of their times. What comes after the last
    /// that she supplies is of no use to her, and is in no round.
    /// </summary>
    public List<GameRound> Rounds()
    {
        List<GameRound> rounds = [];
        var round = new GameRound([], [], [], []);
        var slots = Numbers.Select((slot, index) => (slot, index, isQubit: false))
            .Concat(Qubits.Select((slot, index) => (slot, index, isQubit: true)));
        foreach (var (slot, index, isQubit) in slots.OrderBy(each => each.slot.Time))
        {
            if (!slot.IsSent && round.HasAnswer)
                round = new([], [], [], []);
            if (slot.IsSent && !round.HasAnswer)
                rounds.Add(round);
            (slot.IsSent ? isQubit ? round.Sent : round.Said : isQubit ? round.Received : round.Told).Add(index);
        }
        return rounds;
    }

    /// <summary>The move from which the game starts. Turns and moves are in ascending order of their numbers.</summary>
    public GameMove Game(Budget budget)
    {
        var rounds = Rounds();
        int[] used = [.. rounds.SelectMany(round => round.Received.Concat(round.Sent))];
        var (kept, traced) = (Offsets(used), Offsets([.. Enumerable.Range(0, Qubits.Length).Except(used)]));
        return MoveOf([.. Rows], 0);

        GameMove MoveOf(List<PayoffBlock> rows, int index) => index == rounds.Count
            ? new(Payoff(rows, kept, traced, budget), [])
            : new(null, [.. Grouped(rows, rounds[index].Told, budget).Select(told => TurnOf(told, index))]);

        GameTurn TurnOf(List<PayoffBlock> rows, int index) => new(
            1 << rounds[index].Received.Count,
            1 << rounds[index].Sent.Count,
            [.. Grouped(rows, rounds[index].Said, budget).Select(said => MoveOf(said, index + 1))]);
    }

    /// <summary>The rows that agree on these numbers, in ascending order of them.</summary>
    public static IEnumerable<List<PayoffBlock>> Grouped(List<PayoffBlock> rows, List<int> columns, Budget budget)
    {
        List<PayoffBlock> group = [];
        foreach (var row in Sorted(rows, Compare, budget))
        {
            budget.Tick();
            if (group.Count > 0 && Compare(group[0], row) != 0)
            {
                yield return group;
                group = [];
            }
            group.Add(row);
        }
        if (group.Count > 0)
            yield return group;

        int Compare(PayoffBlock a, PayoffBlock b)
        {
            foreach (var column in columns)
            {
                if (a.Values[column] != b.Values[column])
                    return a.Values[column].CompareTo(b.Values[column]);
            }
            return 0;
        }
    }

    /// <summary>For each basis state of these qubits, the first the most significant, its share of an operator's index.</summary>
    public int[] Offsets(int[] qubits) => [.. Enumerable.Range(0, 1 << qubits.Length).Select(state =>
        qubits.Select((qubit, i) => ((state >> (qubits.Length - 1 - i)) & 1) << (Qubits.Length - 1 - qubit)).Sum())];

    private static List<PayoffBlock> Sorted(List<PayoffBlock> rows, Comparison<PayoffBlock> compare, Budget budget)
    {
        try
        {
            return [.. rows.Order(Comparer<PayoffBlock>.Create(Interruptibly))];
        }
        catch (InvalidOperationException wrapped) when (wrapped.InnerException is OperationCanceledException cancelled)
        {
            // Sorting wraps whatever a comparison throws.
            throw cancelled;
        }

        int Interruptibly(PayoffBlock a, PayoffBlock b)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            return compare(a, b);
        }
    }

    private static ComplexMatrix Payoff(List<PayoffBlock> rows, int[] kept, int[] traced, Budget budget)
    {
        ComplexMatrix.Reserve(kept.Length, budget);
        var sum = new ComplexMatrix(kept.Length, kept.Length);
        foreach (var row in rows)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            foreach (var rest in traced)
            {
                for (var i = 0; i < kept.Length; i++)
                {
                    for (var j = 0; j < kept.Length; j++)
                        sum[i, j] += row.Operator[kept[i] + rest, kept[j] + rest];
                }
            }
        }
        return sum;
    }
}

/// <param name="Operator">The payoff operator's first qubit is the most significant.</param>
internal sealed record PayoffBlock(ImmutableArray<int> Values, ComplexMatrix Operator);

/// <summary>
/// The numbers and qubits that come to her, and then those that she supplies, as indices into a payoff operator's.
/// </summary>
internal sealed record GameRound(List<int> Told, List<int> Received, List<int> Said, List<int> Sent)
{
    public bool HasAnswer => Said.Count + Sent.Count > 0;
}
