using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Decoding;

/// <summary>
/// The joint distribution of a view and some secrets, as one dense array over their independent parities. The entries with one
/// view are adjacent. The basis grows as the factors come, so that most of them are mixed into only a short start of the array.
/// </summary>
internal sealed class SyndromeTable
{
    private const int MostRank = 30;
    private const int EntriesForTask = 1 << 18;
    private const int MostRowsToMix = 16;
    private const string Purpose = "the table of all that the guesser may see";

    private readonly double[] entries;
    private readonly int secrets;

    /// <param name="hidden">A basis of the sums of effects that change the secrets and leave the view alone.</param>
    public SyndromeTable(List<ParityFactor<ScaledDouble>> factors, IEnumerable<SparseBits> hidden, int rank, WorkMeter work)
    {
        work.Reserve(rank > MostRank ? double.MaxValue : Math.ScaleB(sizeof(double), rank), Purpose);
        var basis = new SmallBasis();
        foreach (var row in hidden)
            basis.Include(row);
        secrets = 1 << basis.Rank;
        var channels = InOrderOfGrowth(factors, basis, work);
        work.Expect(channels.Skip(1).Sum(channel => Math.ScaleB(channel.Terms.Length, channel.Rank)));
        entries = new double[1 << Math.Max(rank, XorConvolution.LeastRank)];
        foreach (var (mask, weight) in channels[0].Terms)
            entries[mask] = weight;
        foreach (var (used, terms) in channels.Skip(1))
        {
            work.Add(Math.ScaleB(terms.Length, used));
            Mix(new(Math.Max(used, XorConvolution.LeastRank), terms), work);
        }
    }

    /// <summary>The sum over the views of a function of the probabilities of that view with each secret.</summary>
    public double Sum(Func<ReadOnlySpan<double>, double> ofView)
    {
        var sum = 0.0;
        for (var start = 0; start < entries.Length; start += secrets)
            sum += ofView(entries.AsSpan(start, secrets));
        return sum;
    }

    private static List<(int Rank, (int Mask, double Weight)[] Terms)> InOrderOfGrowth(
        List<ParityFactor<ScaledDouble>> factors, SmallBasis basis, WorkMeter work)
    {
        var channels = new List<(int, (int, double)[])>();
        void Take(ParityFactor<ScaledDouble> factor)
        {
            var images = factor.Basis.Select(basis.Include).ToArray();
            var total = factor.Weights.Aggregate((a, b) => a + b);
            var terms = factor.Keys.Zip(
                factor.Weights, (key, mass) => ((int)SmallBasis.Map(key, images), (mass / total).ToDouble()));
            channels.Add((basis.Rank, [.. terms]));
        }

        // The first factor is only copied, so a large one goes there.
        var largest = factors.MaxBy(factor => factor.Keys.Length)!;
        var first = largest.Keys.Length > MostRowsToMix ? largest : factors[0];
        Take(first);
        var rest = factors.FindAll(factor => !ReferenceEquals(factor, first));
        while (rest.Count > 0)
        {
            work.Add(256.0 * rest.Count * basis.Rank);
            var byGrowth = rest.ToLookup(factor => Growth(basis, factor));
            var least = byGrowth.MinBy(group => group.Key)!;
            var next = least.Key == 0 ? least.ToList() : [least.First()];
            next.ForEach(Take);
            rest = [.. rest.Except<ParityFactor<ScaledDouble>>(next, ReferenceEqualityComparer.Instance)];
        }
        return channels;
    }

    private static int Growth(SmallBasis basis, ParityFactor<ScaledDouble> factor)
    {
        var added = new SmallBasis();
        foreach (var row in factor.Basis)
        {
            var rest = row;
            basis.Reduce(ref rest);
            added.Include(rest);
        }
        return added.Rank;
    }

    private void Mix(XorConvolution convolution, WorkMeter work)
    {
        var share = Math.Max(1, EntriesForTask / convolution.CosetSize);
        var tasks = (convolution.Cosets + share - 1) / share;
        work.Reserve(16.0 * convolution.CosetSize * Math.Min(tasks, Environment.ProcessorCount), Purpose);
        var options = new ParallelOptions
        {
            CancellationToken = work.Budget.Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, tasks, options,
            task => convolution.Apply(entries, task * share, Math.Min((task + 1) * share, convolution.Cosets)));
    }
}
