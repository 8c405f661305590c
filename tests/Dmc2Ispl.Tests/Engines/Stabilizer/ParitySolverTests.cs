using Dmc2Ispl.Engines.Stabilizer.Decoding;
using Dmc2Ispl.Engines.Stabilizer.Distance;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Tests.Agreement;

namespace Dmc2Ispl.Tests.Engines.Stabilizer;

/// <summary>Each solver by itself against a plain table, on codes that are larger than the twin takes.</summary>
public class ParitySolverTests
{
    private static IEnumerable<(int Seed, RandomCode Code)> Codes =>
        Enumerable.Range(Trials.FirstSeed, Trials.Count(60)).Select(seed => (seed, new RandomCode(seed)));

    [Fact]
    public void Every_way_to_the_fewest_faults_gives_those_of_the_table()
    {
        HashSet<double> distances = [];
        foreach (var (seed, code) in Codes)
        {
            var (network, fewest) = (code.Network, code.Table.Where((_, value) => code.Meets(value)).Min(each => each.Fewest));
            var whole = ParitySystemBuilder.Build(network, new([code.Goal]));
            var split = ParitySystemBuilder.Build(network, new([code.Syndrome]) { View = code.Bits[code.Detectors..] });
            var planned = FewestFaults.Of([(network, code.Goal)]).Bounds;
            FaultBounds eliminated = new(), graph = new(), search = new();
            eliminated.Offer(SumProduct<FewestWeight>.Total(whole, FewestWeight.Counting, network.Work).Witness());
            eliminated.Raise(eliminated.AtMost);
            if (CheckMatrix.Fits(split) && new CheckMatrix(split, hasObservables: true, network.Work) is var matrix)
            {
                GraphlikeBound.Improve(graph, matrix, network.Work);
                new ConnectedClusterSearch(RelevantColumns.Of(matrix, network.Work), network.Work)
                    .Improve(search, double.PositiveInfinity, double.PositiveInfinity);
                fewest.Should().BeInRange(graph.AtLeast, graph.AtMost, "seed {0}", seed);
            }

            FewestFaults.IsPossible(network, code.Goal).Should().Be(double.IsFinite(fewest), "seed {0}", seed);
            foreach (var bounds in CheckMatrix.Fits(split) ? [planned, eliminated, search] : new[] { planned, eliminated })
            {
                (bounds.AtLeast, bounds.AtMost).Should().Be((fewest, fewest), "seed {0}", seed);
                bounds.Witness?.Select(fault => fault.Label).Distinct().Count().Should().Be((int)fewest, "seed {0}", seed);
                (bounds.Witness is not { } faults || code.Meets(code.ValueAfter(faults))).Should().BeTrue("seed {0}", seed);
            }
            distances.Add(fewest);
        }
        distances.Should().Contain([2, 3, 4, double.PositiveInfinity]);
    }

    [Fact]
    public void Probabilities_means_and_guesses_are_those_of_the_table()
    {
        foreach (var (seed, code) in Codes)
        {
            var rows = code.Table.Select((each, value) => (Value: value, each.Probability)).ToList();
            var (chance, first) = (rows.Where(row => code.Meets(row.Value)).Sum(row => row.Probability), code.Bits[0]);
            var mean = ParityMeans.Moment(code.Network, Signal.True, [.. code.Bits.Select(bit => (bit, 1.0))]);
            var quiet = ParityMeans.Moment(code.Network, !first, [.. code.Bits.Select(bit => (bit, 1.0))]);
            var guess = OptimalDecoder.Success(
                code.Network, new([]) { View = code.Bits[..code.Detectors], Secrets = code.Bits[code.Detectors..] });

            ParityChances.Probability(code.Network, code.Goal).ToDouble()
                .Should().BeApproximately(chance, 1e-12 * chance, "seed {0}", seed);
            mean.Gains.ToDouble().Should().BeApproximately(rows.Sum(row => row.Probability * int.PopCount(row.Value)), 1e-12);
            quiet.Gains.ToDouble().Should().BeApproximately(
                rows.Where(row => row.Value % 2 == 0).Sum(row => row.Probability * int.PopCount(row.Value)), 1e-12);
            guess.ToDouble().Should().BeApproximately(
                rows.GroupBy(row => row.Value % (1 << code.Detectors)).Sum(view => view.Max(row => row.Probability)), 1e-12);
        }
    }
}
