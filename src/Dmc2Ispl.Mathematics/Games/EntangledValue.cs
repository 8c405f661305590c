using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>
/// Brackets what entangled players can win: from below by strategies of growing dimension, and from above by a moment hierarchy.
/// The two take turns, since no method tells which of them is short of the truth.
/// </summary>
internal sealed class EntangledValue
{
    // The aim is tighter than any promise, so that the digits that are printed are right.
    private const double Aim = 1e-9, Enough = 2e-7;

    // Room for the rounding of a strategy's value, and of the objective's coefficients.
    private const double Rounding = 1e-12;

    private const int LargestState = 4096;

    // What each player's system may have in each round of the search, and how many starts each gets.
    private static readonly (int Dimension, int Starts)[][] Rounds =
    [
        [(1, 4), (2, 6), (3, 6), (4, 24)],
        [(2, 24), (3, 24), (4, 48), (5, 12), (6, 12), (8, 12)],
        [(3, 96), (4, 96), (6, 24), (8, 48), (9, 12), (16, 6)],
    ];

    private readonly NonlocalGame game;
    private readonly Budget budget;
    private long workLeft;
    private int seed;

    /// <param name="cause">What a limit's message starts with.</param>
    public EntangledValue(NonlocalGame game, Budget budget, string cause)
    {
        this.game = game;
        this.budget = budget;
        workLeft = Math.Min(budget[Limit.Work], long.MaxValue / 1_000_000) * 1_000_000 / 10;
        Upper = game.SignallingValue;
        using var hierarchy = MomentHierarchy.Bounds(game, new(budget) { Cause = cause }).GetEnumerator();
        var hasLevels = true;
        for (var round = 0; !IsWithin(Enough) && (hasLevels || round < Rounds.Length); round++)
        {
            hasLevels = hasLevels && Tighten(hierarchy);
            if (round < Rounds.Length)
                Search(Rounds[round]);
        }
    }

    public double Lower { get; private set; }

    public double Upper { get; private set; }

    /// <summary>That of each player's system in the best strategy that was found.</summary>
    public int Dimension { get; private set; }

    /// <summary>The words that gave the upper bound. Null if it is what players could win who saw all the questions.</summary>
    public string? Level { get; private set; }

    /// <summary>What kept the next level from being tried, if a limit did.</summary>
    public LimitException? Stop { get; private set; }

    private bool IsWithin(double share) => Upper - Lower <= share * Upper;

    private bool Tighten(IEnumerator<MomentBound> hierarchy)
    {
        try
        {
            if (!hierarchy.MoveNext())
                return false;
        }
        catch (LimitException limit)
        {
            Stop = limit;
            return false;
        }
        var upper = hierarchy.Current.Upper + (Rounding * game.Tuples.Sum(tuple => tuple.Wins.Sum(win => win.Weight)));
        if (upper < Upper)
        {
            Upper = upper;
            Level = hierarchy.Current.Level;
        }
        return true;
    }

    private void Search((int Dimension, int Starts)[] round)
    {
        foreach (var (dimension, starts) in round.Where(each => Math.Pow(each.Dimension, game.Players) <= LargestState))
        {
            for (var start = 0; start < starts && workLeft > 0 && !IsWithin(Enough); start++)
            {
                var seeSaw = new SeeSaw(game, dimension, seed++, budget);
                var value = seeSaw.Run(Upper * (1 - Aim), workLeft / 4) * (1 - Rounding);
                workLeft -= seeSaw.Work + 1;
                if (value <= Lower * (1 + Aim))
                    continue;
                Lower = value;
                Dimension = dimension;
            }
        }
    }
}
