using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>A factor without its weights.</summary>
/// <param name="Rows">An estimate of how many it has.</param>
internal sealed record FactorShape(ImmutableArray<SparseBits> Basis, double Rows)
{
    public SparseBits Support { get; } = Basis.Aggregate(default(SparseBits), (union, row) => union | row);
}

/// <summary>Two linear maps on the keys of a factor, each as the images of the bits.</summary>
/// <param name="Checks">To its part in the checks that a join settles.</param>
/// <param name="Keys">To its part in the key of the result.</param>
internal sealed record JoinSide(int Factor, ulong[] Checks, ulong[] Keys);

/// <summary>Makes the next factor from those pairs of rows whose checks add up to <paramref name="Syndrome"/>.</summary>
/// <param name="Right">Null if the left factor settles checks on its own.</param>
internal sealed record FactorJoin(JoinSide Left, JoinSide? Right, ulong Syndrome, ImmutableArray<SparseBits> Basis);

/// <summary>
/// Plans variable elimination: a check is settled by joining all the factors that touch it, and the cheapest check goes first.
/// This is min-fill with ranks in place of counts of variables. A subtree of nested distillation touches a check on each level
/// above it, but only through the two dimensions of its one remaining pair.
/// </summary>
internal sealed class EliminationOrder
{
    private const int MostCompared = 64;
    private const int MostScored = 512;
    private const int MostAbsorbingRank = 6;
    private const double Cheap = 1e6;

    private readonly WorkMeter work;
    private readonly int checks;
    private readonly List<FactorShape?> factors = [];
    private readonly HashSet<int>[] touching;
    private readonly ulong[] target;
    private readonly List<FactorJoin> joins = [];

    private EliminationOrder(IEnumerable<FactorShape> shapes, ParitySystem system, WorkMeter work)
    {
        this.work = work;
        checks = system.Checks;
        touching = [.. Enumerable.Range(0, system.Width).Select(_ => new HashSet<int>())];
        target = new ulong[BitKernels.WordsFor(system.Width)];
        system.Target.AddTo(target);
        foreach (var shape in shapes)
            Enter(shape);
    }

    /// <summary>Their results are numbered on from the factors that were given.</summary>
    public IReadOnlyList<FactorJoin> Joins => joins;

    /// <summary>An estimate of the pairs of rows that the joins meet.</summary>
    public double Pairs { get; private set; }

    /// <summary>Whether some check cannot be met, whatever the weights are.</summary>
    public bool IsUnsatisfiable => SparseBits.FromDense(target) is { IsZero: false } rest && rest.First < checks;

    /// <summary>The better of two greedy orders, or null if both pass <paramref name="mostPairs"/>.</summary>
    public static EliminationOrder? Find(IReadOnlyList<FactorShape> shapes, ParitySystem system, double mostPairs, WorkMeter work)
    {
        var tree = new EliminationOrder(shapes, system, work);
        var best = tree.Plan(sweep: false, mostPairs) ? tree : null;
        if (best?.Pairs < Cheap)
            return best;
        // On a lattice, growing a single factor avoids the joins of two large ones.
        var line = new EliminationOrder(shapes, system, work);
        return line.Plan(sweep: true, best?.Pairs ?? mostPairs) ? line : best;
    }

    private bool Plan(bool sweep, double mostPairs)
    {
        AbsorbSmallFactors();
        var queue = new PriorityQueue<int, (bool Distant, int Score, int Check)>();
        for (var check = 0; check < checks; check++)
            queue.Enqueue(check, (sweep, Score(check, sweep), check));
        while (queue.TryDequeue(out var check, out var queued))
        {
            if (touching[check].Count == 0)
                continue;
            if (Score(check, sweep) is var score && score > queued.Score)
            {
                queue.Enqueue(check, queued with { Score = score });
                continue;
            }
            var group = touching[check].OrderByDescending(factor => factors[factor]!.Rows).ThenBy(factor => factor).ToList();
            var changed = Neighbours(group);
            if (!JoinAll(group, mostPairs))
                return false;
            foreach (var other in changed)
            {
                if (other < checks && touching[other].Count > 0)
                    queue.Enqueue(other, (false, Score(other, sweep), other));
            }
        }
        return true;
    }

    // A very wide factor is left out, since scoring all its checks after every join would take quadratic time.
    private SparseBits Neighbours(List<int> group) => group
        .Select(factor => factors[factor]!.Support)
        .OrderByDescending(support => support.Count)
        .Where((support, place) => place > 0 || support.Count <= MostCompared)
        .Aggregate(default(SparseBits), (union, support) => union | support);

    private bool JoinAll(List<int> group, double mostPairs)
    {
        if (group.Count == 1)
            return Join(group[0], null) && Pairs <= mostPairs;
        for (var i = 1; i < group.Count; i++)
        {
            if (!Join(i == 1 ? group[0] : factors.Count - 1, group[i]) || Pairs > mostPairs)
                return false;
        }
        return true;
    }

    // Most channels of a circuit act within the span of a neighbour, and joining those first costs next to nothing.
    private void AbsorbSmallFactors()
    {
        var given = factors.Count;
        for (var next = 0; next < factors.Count; next++)
        {
            if (factors[next] is not { Basis.Length: > 0 and <= MostAbsorbingRank } small || next >= 2 * given)
                continue;
            work.Add(16 * MostCompared);
            var host = touching[small.Support.First].Take(MostCompared)
                .FirstOrDefault(other => other != next && Spans(factors[other]!, small), -1);
            if (host >= 0)
                Join(host, next);
        }
    }

    private static bool Spans(FactorShape host, FactorShape small)
    {
        if (host.Basis.Length > MostAbsorbingRank || !small.Support.IsSubsetOf(host.Support))
            return false;
        var span = new SmallBasis();
        foreach (var row in host.Basis.Concat(small.Basis))
            span.Include(row);
        return span.Rank == host.Basis.Length;
    }

    /// <summary>The ranks before and after settling the check. A sweep counts only what they add to its largest factor.</summary>
    private int Score(int check, bool sweep)
    {
        var group = touching[check];
        if (group.Count is 0 or > MostScored)
            return 4 * SmallBasis.MostRank + int.Log2(group.Count);
        var split = new Split(Settled(group));
        foreach (var factor in group)
            split.Include(factor, factors[factor]!, work);
        var largest = sweep ? group.Max(factor => factors[factor]!.Basis.Length) : 0;
        return split.Settling.Rank + 2 * (split.Remaining.Rank - largest);
    }

    /// <summary>The checks that no factor outside the group touches.</summary>
    private SparseBits Settled(HashSet<int> group)
    {
        var settled = new List<int>();
        foreach (var factor in group)
        {
            work.Add(16 * factors[factor]!.Support.Count);
            foreach (var check in factors[factor]!.Support)
            {
                if (check < checks && touching[check].Count <= group.Count && touching[check].All(group.Contains))
                    settled.Add(check);
            }
        }
        return SparseBits.Of(settled);
    }

    private bool Join(int left, int? right)
    {
        HashSet<int> group = [left, right ?? left];
        var split = new Split(Settled(group));
        var leftSide = split.Include(left, factors[left]!, work);
        var rightSide = right is { } other ? split.Include(other, factors[other]!, work) : null;
        if (split.Settling.Overflows || split.Remaining.Overflows)
            return false;

        // The rows that meet the settled checks also shift the others, and the target takes that shift over.
        var unmet = SparseBits.Of(split.Checks.ToArray().Where(check => (target[check >> 6] >> check & 1) == 1));
        unmet.AddTo(target);
        var syndrome = split.Settling.Reduce(ref unmet);
        unmet.AddTo(target);

        var rows = group.Select(factor => factors[factor]!.Rows).ToList();
        var pairs = Math.Max(1, Math.ScaleB(rows.Aggregate((a, b) => a * b), -split.Settling.Rank));
        Pairs += pairs + rows.Sum();
        foreach (var factor in group)
            Leave(factor);
        var basis = split.Remaining.Rows;
        Enter(new(basis, Math.Min(pairs, Math.ScaleB(1, basis.Length))));
        joins.Add(new(leftSide, rightSide, syndrome, basis));
        return true;
    }

    private void Enter(FactorShape shape)
    {
        work.Add(32 * shape.Support.Count);
        foreach (var coordinate in shape.Support)
            touching[coordinate].Add(factors.Count);
        factors.Add(shape);
    }

    private void Leave(int factor)
    {
        foreach (var coordinate in factors[factor]!.Support)
            touching[coordinate].Remove(factor);
        factors[factor] = null;
    }

    /// <summary>
    /// The span of some factors, as rows with pivots among the settled checks and rows that touch none of those.
    /// </summary>
    private sealed class Split(SparseBits checks)
    {
        public SparseBits Checks => checks;

        public SmallBasis Settling { get; } = new();

        public SmallBasis Remaining { get; } = new();

        public JoinSide Include(int factor, FactorShape shape, WorkMeter work)
        {
            var side = new JoinSide(factor, new ulong[shape.Basis.Length], new ulong[shape.Basis.Length]);
            for (var i = 0; i < shape.Basis.Length; i++)
            {
                var row = shape.Basis[i];
                work.Add((16.0 + row.Size) * (1 + Settling.Rank + Remaining.Rank));
                side.Checks[i] = Settling.Reduce(ref row);
                if (row.FirstShared(checks) is >= 0 and var pivot)
                    side.Checks[i] |= Settling.Append(row, pivot);
                else
                    side.Keys[i] = Remaining.Include(row);
            }
            return side;
        }
    }
}
