using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Frontend.Stim;

public partial class StimFuzzTests
{
    private static readonly string[] Oddities =
    [
        "", "", "(", ")", "[", "]", "{", "}", "*", "!", ",", "#", "-", " ", "\n", "\r", "\u2028", "\u0001", "𝜋", "0", "1", "3",
        "0.5",
        "1e308", "1e-320", "16777215", "99999999999999999999", "X0", "Y3", "rec[-1]", "rec[-99]", "sweep[0]",
        "\nREPEAT 99999 {\n",
        "\nDETECTOR rec[-1]\n", "\nOBSERVABLE_INCLUDE(1) X0 rec[-1]\n", "\nELSE_CORRELATED_ERROR(1)\n", "\nE(1) X0 Z0\n",
        "\nMPP\n",
        "\nELSE_CORRELATED_ERROR(0.1) Y0\n", "\nHERALDED_PAULI_CHANNEL_1(0, 0, 0, 0) 0\n", "\nSPP X0*X0\n", "\nMPAD(1) 1\n",
    ];

    [Fact]
    public void A_damaged_circuit_is_run_or_gets_an_error_with_its_place()
    {
        List<int> statuses = [];
        foreach (var seed in Enumerable.Range(Trials.FirstSeed, Trials.Count(80)))
        {
            var dice = new Dice(seed);
            var pieces = Piece().Matches(new RandomStimCircuit(seed).Noisy + "\nDETECTOR rec[-1]").Select(each => each.Value)
                .ToArray();
            for (var count = dice.Pick(1, 1, 1, 3); count > 0; count--)
                pieces[dice.Between(0, pieces.Length - 1)] = dice.Chance(0.7) ? dice.Pick(Oddities) : dice.Pick(pieces);
            var circuit = string.Concat(pieces);

            // A call with no argument is told which ones it needs.
            var printed = StimRun.Check(circuit, "Run = stim \"a.stim\"; A: {}, {}, {}, do { Run(); };", "--max-events", "3000");
            if (Signature().Match(printed.Error) is { Success: true, Groups: var counts })
            {
                var numbers = counts.Values.Skip(1).Select(group => int.Parse(group.Value, null)).ToList();
                printed = StimRun.Check(
                    circuit, StimRun.Network(numbers[0], numbers[1] + numbers[2], "Faults=? [{done}];"), "--max-solved", "3000");
            }

            printed.Error.Should().NotContain("DMC0710", "seed {0} gives\n{1}\n", seed, circuit);
            if (printed.Status == 2)
                printed.Error.Should().MatchRegex(@"(?m)^a\.stim:\d+:\d+: error DMC14", "seed {0} gives\n{1}\n", seed, circuit);
            statuses.Add(printed.Status);
        }
        statuses.Should().Contain([0, 2]);
    }

    [GeneratedRegex(@"rec\[-\d+\]|[\w.]+|.|\n")]
    private static partial Regex Piece();

    [GeneratedRegex(@"Run\((\d+) qubits?, (\d+) detectors?, (\d+) observables?\)")]
    private static partial Regex Signature();
}
