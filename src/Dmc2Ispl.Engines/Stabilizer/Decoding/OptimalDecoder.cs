using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Decoding;

/// <summary>Maximum-likelihood decoding: the best guess at some secrets from a classical view.</summary>
internal static class OptimalDecoder
{
    /// <summary>
    /// The probability that the likeliest secrets for the view are the true ones. The conditions must be possible.
    /// </summary>
    public static ScaledDouble Success(CliffordNetwork network, ParityQuestion question)
    {
        var system = ParitySystemBuilder.Build(network, question);
        var factors = SumProduct<ScaledDouble>.Factors(system, ParityChances.Probabilities, network.Work);
        // Some bits of the secrets are fair coins that the view misses. The rest falls into independent parts.
        return Tables(system, factors, network.Work).Aggregate(
            ScaledDouble.PowerOfHalf(system.CoinPivots.Count(pivot => pivot >= system.FirstSecret)),
            (product, table) => product * new ScaledDouble(table.Sum(Greatest)));
    }

    private static double Greatest(ReadOnlySpan<double> masses)
    {
        var greatest = 0.0;
        foreach (var mass in masses)
            greatest = Math.Max(greatest, mass);
        return greatest;
    }

    // A part in which the view fixes the secrets needs no table, however large it is.
    private static IEnumerable<SyndromeTable> Tables(
        ParitySystem system, List<ParityFactor<ScaledDouble>> factors, WorkMeter work)
    {
        var span = new RowEchelon(system.Width, work);
        var touching = factors
            .SelectMany((factor, index) => Support(factor).Select(coordinate => (coordinate, index)))
            .ToLookup(each => each.coordinate, each => each.index);
        foreach (var row in factors.SelectMany(factor => factor.Basis))
            span.Add(row);
        var rows = span.RowsFrom(0).ToDictionary(row => row.First);
        var reached = new HashSet<int>();
        foreach (var start in span.RowsFrom(system.FirstSecret).Select(row => row.First).Where(reached.Add))
        {
            List<int> coordinates = [start];
            var members = new SortedSet<int>();
            for (var next = 0; next < coordinates.Count; next++)
            {
                foreach (var member in touching[coordinates[next]].Where(members.Add))
                    coordinates.AddRange(Support(factors[member]).Where(reached.Add));
            }
            var pivots = coordinates.FindAll(rows.ContainsKey);
            var hidden = pivots.Where(pivot => pivot >= system.FirstSecret).Select(pivot => rows[pivot]);
            yield return new([.. members.Select(member => factors[member])], hidden, pivots.Count, work);
        }
    }

    private static IEnumerable<int> Support(ParityFactor<ScaledDouble> factor) =>
        factor.Basis.SelectMany(row => row.ToArray()).Distinct();
}
