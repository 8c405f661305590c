using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>Sums over the runs that meet the checks of a <see cref="ParitySystem"/>, by variable elimination.</summary>
internal static class SumProduct<T> where T : struct, ISemiring<T>
{
    private const int StepsForPair = 16;
    private const int MostRows = 1 << 30;
    private const string Purpose = "the joint distribution of this network's parities";

    /// <summary>The total weight, in which the fair coins have no part, for a system with no view and no secrets.</summary>
    public static T Total(ParitySystem system, Weighting<T> weighting, WorkMeter work) =>
        Product(Factors(system, weighting, work));

    /// <summary>The same, or null if it looks like more than so many steps.</summary>
    public static T? TryTotal(ParitySystem system, Weighting<T> weighting, double mostSteps, WorkMeter work) =>
        TryFactors(system, weighting, mostSteps, work) is { } factors ? Product(factors) : null;

    /// <summary>Independent factors that touch no check. If no run meets the checks, one of them has no rows.</summary>
    public static List<ParityFactor<T>> Factors(ParitySystem system, Weighting<T> weighting, WorkMeter work) =>
        TryFactors(system, weighting, 1e6 * work.Budget[Limit.Work] - work.Steps, work)
        ?? throw work.Budget.Exceeded(Limit.Work, "Too many parities of this network depend on each other");

    private static T Product(List<ParityFactor<T>> scalars) =>
        scalars.Aggregate(T.One, (product, scalar) => product * scalar.Weights.SingleOrDefault());

    private static List<ParityFactor<T>>? TryFactors(
        ParitySystem system, Weighting<T> weighting, double mostSteps, WorkMeter work)
    {
        var factors = new List<ParityFactor<T>?>();
        foreach (var choice in weighting.Choices(system))
        {
            if (FactorOf(choice, work) is not { } factor)
                return null;
            factors.Add(factor);
        }
        var shapes = factors.ConvertAll(factor => new FactorShape(factor!.Basis, factor.Keys.Length));
        if (EliminationOrder.Find(shapes, system, mostSteps / StepsForPair, work) is not { } order)
            return null;
        if (order.IsUnsatisfiable)
            return [new([], [], [])];
        foreach (var join in order.Joins)
        {
            var right = join.Right is null ? new([], [0], [T.One]) : Take(factors, join.Right.Factor);
            factors.Add(Join(Take(factors, join.Left.Factor), right, join, work));
        }
        return [.. factors.OfType<ParityFactor<T>>()];
    }

    private static ParityFactor<T> Take(List<ParityFactor<T>?> factors, int index)
    {
        var factor = factors[index]!;
        factors[index] = null;
        return factor;
    }

    private static ParityFactor<T>? FactorOf(IEnumerable<(SparseBits Effect, T Weight)> rows, WorkMeter work)
    {
        var basis = new SmallBasis();
        var sums = new Dictionary<ulong, T>();
        foreach (var (effect, weight) in rows)
        {
            work.Add((16.0 + effect.Size) * (basis.Rank + 1));
            CollectionsMarshal.GetValueRefOrAddDefault(sums, basis.Include(effect), out _) += weight;
        }
        return basis.Overflows ? null : new(basis.Rows, [.. sums.Keys], [.. sums.Values]);
    }

    private static ParityFactor<T> Join(ParityFactor<T> left, ParityFactor<T> right, FactorJoin join, WorkMeter work)
    {
        work.Add(4.0 * StepsForPair * (left.Keys.Length + right.Keys.Length));
        work.Reserve(8.0 * left.Keys.Length + 128.0 * right.Keys.Length, Purpose);
        var groups = Enumerable.Range(0, right.Keys.Length)
            .GroupBy(row => SmallBasis.Map(right.Keys[row], join.Right?.Checks) ^ join.Syndrome)
            .ToDictionary(
                group => group.Key,
                group =>
                    group.Select(row => (Key: SmallBasis.Map(right.Keys[row], join.Right?.Keys), right.Weights[row])).ToArray());
        var partners = Array.ConvertAll(left.Keys, key => groups.GetValueOrDefault(SmallBasis.Map(key, join.Left.Checks), []));
        var pairs = partners.Sum(group => (double)group.Length);
        work.Expect(StepsForPair * pairs);

        var size = Math.ScaleB(1, join.Basis.Length);
        var isDense = size <= Math.Min(4 * pairs, MostRows);
        work.Reserve(isDense ? size * (2 * Unsafe.SizeOf<T>() + 8) : 0, Purpose);
        var dense = isDense ? new T[(int)size] : null;
        var sparse = new Dictionary<ulong, T>();
        for (var row = 0; row < partners.Length; row++)
        {
            work.Add(StepsForPair * partners[row].Length);
            var key = SmallBasis.Map(left.Keys[row], join.Left.Keys);
            var weight = left.Weights[row];
            if (dense is null)
            {
                MakeRoom(sparse, partners[row].Length, work);
                foreach (var (otherKey, otherWeight) in partners[row])
                    CollectionsMarshal.GetValueRefOrAddDefault(sparse, key ^ otherKey, out _) += weight * otherWeight;
            }
            else
            {
                foreach (var (otherKey, otherWeight) in partners[row])
                    dense[key ^ otherKey] += weight * otherWeight;
            }
        }
        return dense is null ? new(join.Basis, [.. sparse.Keys], [.. sparse.Values]) : WithoutZeros(join.Basis, dense);
    }

    private static void MakeRoom(Dictionary<ulong, T> table, int more, WorkMeter work)
    {
        var needed = (double)table.Count + more;
        if (needed <= table.Capacity)
            return;
        work.Reserve(2 * needed > MostRows ? double.MaxValue : 3 * needed * (Unsafe.SizeOf<T>() + 20), Purpose);
        table.EnsureCapacity((int)(2 * needed));
    }

    private static ParityFactor<T> WithoutZeros(ImmutableArray<SparseBits> basis, T[] dense)
    {
        var keys = new ulong[dense.Length];
        var count = 0;
        for (var key = 0; key < dense.Length; key++)
        {
            if (dense[key].IsZero)
                continue;
            keys[count] = (ulong)key;
            dense[count++] = dense[key];
        }
        Array.Resize(ref keys, count);
        Array.Resize(ref dense, count);
        return new(basis, keys, dense);
    }
}
