using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Goes round a cycle until a round adds less than ε of its sum to every node. After R rounds, all that is still to come is then
/// at most Rε of each sum. That bound is relative, so it holds for unlikely exits and for tallies too.
/// </summary>
internal sealed class NeumannSeries(ICycle cycle, ExtendedComplex[] start, WorkCounter work)
{
    private const int BitsOfEpsilon = 72;

    private readonly ExtendedComplex[] waiting = [.. start];

    // Off the diagonal a sum may cancel, so each node is measured by the most that one round has brought it.
    private readonly long[] peaks = [.. start.Select(_ => ExtendedComplex.Zero.Order)];

    public ExtendedComplex[] Visits { get; } = new ExtendedComplex[start.Length];

    /// <summary>True once the sums are complete.</summary>
    public bool Advance(long allowance)
    {
        while (allowance > 0)
        {
            var (isComplete, spent) = (true, (long)cycle.Count);
            foreach (var node in cycle.Order)
            {
                var amount = waiting[node];
                if (amount.IsZero)
                    continue;
                waiting[node] = ExtendedComplex.Zero;
                peaks[node] = Math.Max(peaks[node], amount.Order);
                isComplete &= amount.Order < peaks[node] - BitsOfEpsilon;
                Visits[node] += amount;
                foreach (var (target, term) in cycle.ArcsOf(node))
                    waiting[target] += amount * term.Value;
                spent += cycle.ArcsOf(node).Length;
                work.SpendEntries((1 + cycle.ArcsOf(node).Length) / 2);
            }
            work.SpendEntries(cycle.Count / 2);
            allowance -= spent;
            if (isComplete)
                return true;
        }
        return false;
    }
}
