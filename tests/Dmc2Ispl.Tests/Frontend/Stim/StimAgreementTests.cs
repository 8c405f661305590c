using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Frontend.Stim;

/// <summary>A fact that is reported as skipped where Stim is not installed.</summary>
internal sealed class StimFactAttribute : FactAttribute
{
    public StimFactAttribute() => Skip = ExternalPrograms.Locate("stim", Environment.GetEnvironmentVariable("PATH")) is null
        ? "Stim is not installed: put stim on the PATH."
        : null;
}

public sealed partial class StimAgreementTests(ITestOutputHelper output) : IDisposable
{
    private const int MostDetectors = 5;

    private readonly Workspace here = new();

    [StimFact]
    public void Each_detector_has_the_probability_of_Stims_error_model()
    {
        List<double> compared = [];
        for (var (seed, left) = (Trials.FirstSeed, Trials.Count(12)); left > 0; seed++)
        {
            var circuit = new RandomStimCircuit(seed);
            var detectors = CertainParities(circuit.Noiseless).TakeLast(MostDetectors).ToList();
            if (detectors.Count == 0)
                continue;
            left--;
            var wanted = detectors.ConvertAll(detector => Probability($"{circuit.Noisy}\n{detector}"));
            var text = string.Join('\n', detectors.Prepend(circuit.Noisy));
            var queries = $"for i in 1..{detectors.Count} {{ P=? [{{b[i]}}]; }}";

            var found = StimRun.Values(text, StimRun.Network(circuit.Qubits, detectors.Count, queries));

            found.Should().Equal(wanted, (a, b) => Math.Abs(a - b) < 1e-8, "seed {0} gives\n{1}\n", seed, text);
            compared.AddRange(wanted);
        }
        output.WriteLine($"{compared.Count} detectors, of which {compared.Count(p => p > 0)} can fire");
        compared.Count(p => p > 0).Should().BeGreaterThan(compared.Count / 2);
    }

    public void Dispose() => here.Dispose();

    [GeneratedRegex(@"^error(?:\[.*\])?\((.+)\) D0$", RegexOptions.Multiline)]
    private static partial Regex Error();

    // With one detector, Stim adds up the cases of a channel that flip it. So its model is exact for them too.
    private double Probability(string circuit)
    {
        var errors = Error().Matches(Stim("analyze_errors --approximate_disjoint_errors", circuit).Output);
        return errors.Select(error => double.Parse(error.Groups[1].Value, CultureInfo.InvariantCulture))
            .Aggregate(0.0, (odd, p) => (odd * (1 - p)) + (p * (1 - odd)));
    }

    // A basis of the parities that are the same in many noiseless runs, by Gaussian elimination on the results.
    private IEnumerable<string> CertainParities(string circuit)
    {
        var shots = Stim("sample --shots 128 --seed 1", circuit).Lines;
        List<(BigInteger Values, BigInteger Members)> basis = [];
        for (var result = 0; result < shots[0].Length; result++)
        {
            var values = shots.Aggregate(
                BigInteger.Zero, (bits, shot) => (bits << 1) + (shot[result] == shots[0][result] ? 0 : 1));
            var members = BigInteger.One << result;
            foreach (var known in basis.Where(known => (values ^ known.Values) < values))
            {
                values ^= known.Values;
                members ^= known.Members;
            }
            if (!values.IsZero)
                basis.Add((values, members));
            else
                yield return $"DETECTOR {string.Join(' ', Records(members, shots[0].Length))}";
        }

        static IEnumerable<string> Records(BigInteger members, int count) =>
            Enumerable.Range(0, count).Where(index => !(members >> index).IsEven).Select(index => $"rec[{index - count}]");
    }

    private Printed Stim(string arguments, string circuit)
    {
        var printed = here.Shell($"stim {arguments} --in {here.Write("judged.stim", circuit)}");
        printed.Error.Should().BeEmpty("Stim should take\n{0}\n", circuit);
        return printed;
    }
}
