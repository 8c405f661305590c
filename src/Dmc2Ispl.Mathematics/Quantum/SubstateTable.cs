using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>
/// Gives equal vectors one name. Rounding and hashing the amplitudes would part two that lie on either side of a boundary,
/// so it looks in every bucket that a fingerprint within the tolerance could be in, and compares in full.
/// </summary>
internal sealed class SubstateTable(VectorStore store, Budget budget)
{
    // The tolerance, with room for the rounding of the fingerprint itself.
    private const double Reach = 1.01 * Tolerance.Equal;
    private const double BucketWidth = 4 * Reach;

    private readonly Dictionary<long, int> newestInBucket = [];
    private readonly List<(Substate Substate, int OlderInBucket)> entries = [];

    public int Count => entries.Count;

    /// <summary>The oldest substate that equals the vector, or else a new one. A duplicate's memory is freed.</summary>
    public Substate Name(StateVector vector, out double distance)
    {
        vector = store.Tame(vector);
        Substate? oldest = null;
        distance = 0;
        for (var bucket = BucketOf(vector, -Reach); bucket <= BucketOf(vector, Reach); bucket++)
        {
            for (var i = newestInBucket.GetValueOrDefault(bucket, -1); i >= 0; i = entries[i].OlderInBucket)
            {
                if ((oldest is null || i < oldest.Id)
                    && Distance(vector, entries[i].Substate.Vector) is <= Tolerance.Equal and var gap)
                    (oldest, distance) = (entries[i].Substate, gap);
            }
        }
        if (oldest is not null)
        {
            store.Drop(vector);
            return oldest;
        }
        budget.Require(Limit.Substates, Count + 1L,
            "Exploring finds too many different quantum states, as when many parties act on one system in any order");
        var substate = new Substate(Count, vector);
        entries.Add((substate, newestInBucket.GetValueOrDefault(BucketOf(vector, 0), -1)));
        newestInBucket[BucketOf(vector, 0)] = substate.Id;
        return substate;
    }

    private static long BucketOf(StateVector vector, double offset) =>
        ((long)vector.QubitCount << 32) + (long)((vector.Fingerprint + offset) / BucketWidth);

    private double Distance(StateVector a, StateVector b) =>
        Math.Abs(a.Fingerprint - b.Fingerprint) <= Reach
            ? store.Distance(a, b, b.Norm, Tolerance.Equal)
            : double.PositiveInfinity;
}
