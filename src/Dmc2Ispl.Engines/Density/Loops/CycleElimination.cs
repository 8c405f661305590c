using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>Solves a cycle by taking its nodes out one by one, the cheapest first. Those left with no pivot are traps.</summary>
internal sealed class CycleElimination
{
    // Under 2^-40, a pivot may be the rounding of an angle, which is at most 2^-46.
    private const int LeastSurePivot = -40, MostRounding = -46;

    // A slower decay is the square of a rounding. A perturbed evolution adds some of its own.
    private const int LeastDecay = -92, LeastPerturbedDecay = -84, Floor = -70;

    // By how much those two lie above the square of a usual rounding.
    private const int BitsOfSlack = 8;

    // No gate's rounding is as large as what is left after so little has cancelled.
    private const float SureLoss = 1e6f;

    // A pivot that is further under its row would magnify errors.
    private const int BitsUnderItsRow = 20;

    private readonly WorkCounter work;
    private readonly CycleEquations nodes;
    private readonly PriorityQueue<int, long> queue = new();
    private readonly List<int> putOff = [];
    private readonly bool isClassical, isPerturbed;
    private readonly double rarity;
    private int eliminatedAtLastTry;
    private InvariantSubspace? traps;

    // Large pivots go first, so that the nodes that are left for the traps describe them well.
    private int leastPivot;

    public CycleElimination(ICycle cycle, WorkCounter work, bool isPerturbed)
    {
        this.work = work;
        this.isPerturbed = isPerturbed;
        nodes = new(cycle, work);
        rarity = cycle.Rarity;
        isClassical = Enumerable.Range(0, cycle.Count).All(cycle.IsDiagonal);
        leastPivot = cycle.KeepsCoherence ? -2 : LeastSurePivot;
        queue.EnqueueRange(Enumerable.Range(0, cycle.Count).Select(index => (index, Cost(index))));
    }

    public bool IsDone { get; private set; }

    /// <summary>Whether some states never leave.</summary>
    public bool HasTraps => putOff.Count > 0;

    /// <summary>True once it is done.</summary>
    public bool Advance(long allowance)
    {
        for (var until = nodes.Spent + allowance; !IsDone && nodes.Spent < until && nodes.Stored < work.Budget[Limit.Solved];)
        {
            if (!queue.TryDequeue(out var index, out var cost))
                TryAgain();
            else if (Cost(index) > cost)
                queue.Enqueue(index, Cost(index));
            else if (nodes.Pivot(index) is var pivot && pivot.Order >= leastPivot && IsSteady(index, pivot))
                nodes.Eliminate(index, pivot);
            else
                putOff.Add(index);
        }
        return IsDone;
    }

    /// <summary>Each node's sum over all rounds, but for what never leaves.</summary>
    public ExtendedComplex[] Visits(ExtendedComplex[] start)
    {
        // A trap that is no dead end shares its nodes with states that do leave.
        if (HasTraps)
            traps!.Remove(start);
        nodes.Forward(start);
        putOff.ForEach(index => start[index] = ExtendedComplex.Zero);
        nodes.Backward(start);
        return start;
    }

    // Markowitz's count of the entries that taking it out may make, then its number.
    private long Cost(int index) => (Math.Min((long)nodes[index].UserCount * nodes[index].Row.Count, int.MaxValue) << 32) + index;

    private bool IsSteady(int index, ExtendedComplex pivot) =>
        nodes[index].Row.TrueForAll(entry => entry.Weight.Order < pivot.Order + BitsUnderItsRow);

    private void TryAgain()
    {
        work.SpendEntries(putOff.Count);
        if (leastPivot > LeastSurePivot)
            leastPivot--;
        else if (nodes.Eliminated == eliminatedAtLastTry)
            IsDone = !TakeOutSlowNodes();
        eliminatedAtLastTry = nodes.Eliminated;
        if (IsDone)
            return;
        queue.EnqueueRange(putOff.Select(index => (index, Cost(index))));
        putOff.Clear();
    }

    // What is left when no pivot is sure is very slow, or never leaves. False if none of it leaves.
    private bool TakeOutSlowNodes()
    {
        // An entry off the diagonal may decay though nothing of it comes out, so the ways out alone do not tell.
        if (putOff.Count == 0 || !(isClassical || putOff.Exists(IsSureToLeak) || Decays()))
            return false;
        var best = putOff.Select(nodes.Pivot).Where(pivot => !pivot.IsNoise).Max(pivot => (long?)pivot.Order)
            ?? throw new LimitException(Errors.QuantumLoopTooSlow());
        // The largest first, since what they leave may be a trap. Without superpositions any order will do.
        foreach (var index in putOff)
        {
            if (nodes.Pivot(index) is { IsNoise: false } pivot && (isClassical || pivot.Order >= best - 1))
                nodes.Eliminate(index, pivot);
        }
        putOff.RemoveAll(index => nodes[index].Users is null);
        return true;
    }

    private bool IsSureToLeak(int index) => nodes[index].Spill is { IsZero: false, Loss: < SureLoss };

    // Whether the nodes that are left decay by more than rounding accounts for.
    private bool Decays()
    {
        var decay = (traps = new(nodes, putOff, work)).Decay();
        var least = isPerturbed ? LeastPerturbedDecay : LeastDecay;
        if (decay.Order > Math.Max(least, Math.Max(DecayByTurning(), DecayByDrifting(least))))
            return true;

        work.Risks.HasSlowLoop = true;
        work.Risks.IgnoredDecay += decay.Order > LeastDecay ? decay.Rounded.Magnitude : 0;
        work.Risks.HasUnsureTrap |= decay.Order > Floor || nodes.LeastPivot < Floor || rarity > -LeastPerturbedDecay
            || putOff.Select(index => nodes[index].Spill).Any(spill => !spill.IsZero && (spill * spill.Loss).Order < Floor);
        return false;
    }

    // Trapped states that turn into each other at the rate r seem to decay by r² for each round that the other states take.
    private long DecayByTurning()
    {
        var turning = putOff.Max(index => nodes[index].Row.Select(entry => entry.Weight).Append(nodes.Pivot(index))
            .Max(weight => Math.Clamp(weight.Order, 2 * LeastDecay, MostRounding)));
        return Math.Min((2 * turning) - nodes.LeastPivot + 6, turning - BitsUnderItsRow);
    }

    // A rounding that turns them towards the way out adds up over those rounds too, before it is squared. But a decay that the
    // loop's own small angles and rare events could cause is taken to be real.
    private long DecayByDrifting(int least) => nodes.LeastPivot < LeastSurePivot
        ? least
        : Math.Min(Math.Min(least - BitsOfSlack - nodes.LeastPivot, Floor), -(long)rarity - (2 * BitsOfSlack));
}
