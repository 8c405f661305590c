using Dmc2Ispl.Mathematics.Quantum.Kernels;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Splitting;

/// <summary>
/// Finds a vector's finest factorisation. Nearly always each cut is a product to within rounding or is proved entangled, and
/// one <see cref="PivotSearch"/> settles it. In between, the true distance to the nearest product decides.
/// </summary>
internal sealed class Splitter(VectorStore store)
{
    // Well above rounding, and so far below the tolerance that the errors of all groups together stay within it.
    private const double Rounding = 4e-12;
    private const double LoosestThreshold = 0.1;
    private const int MostQubitsForEveryCut = 8;

    /// <summary>The sum of the distances of all vectors so far from the products that they were taken for.</summary>
    public double Swallowed { get; private set; }

    /// <summary>The factors, each with its bits of the index. If there are several, the vector itself is dropped.</summary>
    public List<(long Bits, StateVector Vector)> Split(StateVector vector)
    {
        List<(long Bits, StateVector Vector)> factors = vector.QubitCount == 1 ? [(1, vector)] : Search(vector);
        if (factors.Count > 1)
            store.Drop(vector);
        return factors;
    }

    public bool IsNearlyProduct(StateVector vector)
    {
        using var hold = store.Hold(vector);
        if (FindCut(vector, Tolerance.Suspicious) is not { } cut)
            return false;
        store.Drop(cut.Inside);
        store.Drop(cut.Outside);
        return true;
    }

    private List<(long Bits, StateVector Vector)> Search(StateVector vector)
    {
        var all = vector.Length - 1;
        Bipartition? found;
        using (store.Hold(vector))
        {
            var search = new PivotSearch(vector, Tolerance.Equal, store.Cancellation);
            var groups = search.Run(Rounding);
            if (double.IsInfinity(search.LeastDoubt))
                return groups.ConvertAll(
                    bits => (bits, bits == all ? vector : store.Make(VectorSlice.ThroughPivot(vector, bits))));
            found = FindCut(vector, Tolerance.Equal);
        }
        if (found is not { } cut)
            return [(all, vector)];
        store.Drop(vector);
        Swallowed += cut.Distance > Tolerance.Rounding ? cut.Distance : 0;
        return [.. SplitOn(cut.Bits, cut.Inside), .. SplitOn(all & ~cut.Bits, cut.Outside)];
    }

    private IEnumerable<(long, StateVector)> SplitOn(long bits, StateVector vector)
    {
        var spread = IndexMap.Spread(bits);
        return Split(vector).Select(factor => (spread[factor.Bits], factor.Vector));
    }

    private Bipartition? FindCut(StateVector vector, double tolerance)
    {
        HashSet<long> tried = [vector.Length - 1];
        foreach (var bits in Candidates(vector, tolerance))
        {
            if (!tried.Add(bits))
                continue;
            var cut = NearestProduct(vector, bits);
            var product = new TensorProduct(vector.QubitCount, (cut.Inside, bits), (cut.Outside, (vector.Length - 1) & ~bits));
            var distance = store.Distance(vector, product, cut.Inside.Norm * cut.Outside.Norm, tolerance);
            if (distance <= tolerance)
                return cut with { Distance = distance };
            store.Drop(cut.Inside);
            store.Drop(cut.Outside);
        }
        return null;
    }

    // No one threshold on slices matches a distance between whole vectors, so try each that changes the groups.
    private IEnumerable<long> Candidates(StateVector vector, double tolerance)
    {
        var search = new PivotSearch(vector, tolerance, store.Cancellation);
        var doubted = false;
        for (var threshold = Rounding; threshold < LoosestThreshold; threshold = Math.Max(1.5 * threshold, search.LeastDoubt))
        {
            foreach (var group in search.Run(threshold))
                yield return group;
            doubted |= double.IsFinite(search.LeastDoubt);
        }
        for (var bits = 1L; doubted && vector.QubitCount <= MostQubitsForEveryCut && bits < vector.Length / 2; bits++)
            yield return bits;
    }

    // Power iteration from the pivot's slice. Near a product, each step multiplies the error by the distance.
    private Bipartition NearestProduct(StateVector vector, long bits)
    {
        var others = (vector.Length - 1) & ~bits;
        var slice = store.Make(VectorSlice.ThroughPivot(vector, bits));
        var outside = store.Make(new Contraction(vector, others, slice));
        store.Drop(slice);
        return new(bits, store.Make(new Contraction(vector, bits, outside)), outside);
    }

    private readonly record struct Bipartition(long Bits, StateVector Inside, StateVector Outside, double Distance = 0);
}
