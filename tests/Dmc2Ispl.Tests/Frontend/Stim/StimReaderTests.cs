using System.Text;
using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Cli;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Stim;

public partial class StimReaderTests : CommandTest
{
    private const string Plain = "X_ERROR(0.25) 0 # a comment\nREPEAT 2 {\n    M(0.1) 0\n}\nDETECTOR(1, 2) rec[-1]\n";
    private const string Detect = "\nDETECTOR rec[-1]";

    public static TheoryData<string, string> Documented
    {
        get
        {
            TheoryData<string, string> rows = [];
            foreach (Match match in Example().Matches(Repository.Read("docs/diagnostics/faults.md")))
                rows.Add(match.Groups[1].Value, $"{match.Groups[3].Value}\n{match.Groups[2].Value}");
            return rows;
        }
    }

    [Theory]
    [InlineData("X 0\nM 0" + Detect, 1, 0, double.PositiveInfinity)]
    [InlineData("X_ERROR(1) 0\nM !0" + Detect, 1, 1, 1)]
    [InlineData("RY 0\nZ_ERROR(0.1) 0\nMRY 0\nX_ERROR(0.2) 0\nMY 0" + Detect, 1, 0.2, 1)]
    [InlineData("DEPOLARIZE1(0.9) 0\nM 0" + Detect, 1, 0.6, 1)]
    [InlineData("DEPOLARIZE2(1) 0 1\nMZZ 0 !1" + Detect, 2, 8.0 / 15, 1)]
    [InlineData("PAULI_CHANNEL_2(0.1, 0, 0, 0.2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.05, 0) 0 1\nM 1" + Detect, 2, 0.15, 1)]
    [InlineData("MR(0.1) 0\nCX rec[-1] 0\nM 0" + Detect, 1, 0.1, 1)]
    [InlineData("I 0\nMPAD(0.1) 1" + Detect, 1, 0.1, 1)]
    [InlineData("MPP(0.1) !X0*X0" + Detect, 1, 0.1, 1)]
    [InlineData("E(0.5) Z0\nELSE_CORRELATED_ERROR(0.5) X0*X0\nELSE_CORRELATED_ERROR(0.5) X1\nM 1" + Detect, 2, 0.125, 1)]
    [InlineData("E(0.5) X0\nTICK\nELSE_CORRELATED_ERROR(0.5) X1\nMZZ 0 1" + Detect, 2, 0.75, 1)]
    [InlineData("E(0.5) X0\nSWAP 0 1\nELSE_CORRELATED_ERROR(0.5) X0\nMZZ 0 1" + Detect, 2, 0.75, 1)]
    [InlineData("E(0.5) Z0\nREPEAT 2 {\nELSE_CORRELATED_ERROR(0.5) X0\n}\nM 0" + Detect, 1, 0.375, 1)]
    [InlineData("HERALDED_ERASE(0.2) 0" + Detect, 1, 0.2, 1)]
    [InlineData("HERALDED_ERASE(0.2) 0\nM 0" + Detect + " rec[-2]", 1, 0.1, 1)]
    [InlineData("HERALDED_PAULI_CHANNEL_1(0.1, 0.2, 0.05, 0.3) 0\nM 0" + Detect, 1, 0.25, 1)]
    [InlineData("OBSERVABLE_INCLUDE(0) Z0\nX 0\nX_ERROR(0.1) 0\nOBSERVABLE_INCLUDE(0) Z0", 1, 0.1, 1)]
    [InlineData("REPEAT 3 {\nM(0.5) 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n}\nOBSERVABLE_INCLUDE(0) rec[-1] rec[-1]", 1, 0.5, 1)]
    [InlineData("REPEAT 1000000000000000000 {\nTICK\n}\nQUBIT_COORDS(1) 9\nM 0\nDETECTOR", 1, 0, double.PositiveInfinity)]
    public void A_detector_has_its_probability_and_each_error_is_one_fault(string circuit, int qubits, double p, double faults)
    {
        var values = StimRun.Values(circuit, StimRun.Network(qubits, 1, "P=? [{b[1]}]; Faults=? [{b[1]}];"));

        values[0].Should().BeApproximately(p, 1e-9);
        values[1].Should().Be(faults);
    }

    [Fact]
    public void The_parameters_are_the_qubits_in_ascending_order_the_detectors_and_the_observables()
    {
        const string Circuit = "X_ERROR(0.1) 30\nM 30 4\nOBSERVABLE_INCLUDE(1) rec[-1]\nDETECTOR rec[-2]";

        StimRun.Values(Circuit, StimRun.Network(2, 3, "for i in 1..3 { P=? [{b[i]}]; }", before: "X(1);")).Should()
            .Equal(0.1, 0, 1);
        ShouldFail(StimRun.Check(Circuit, StimRun.Network(2, 2, "")), "Run(2 qubits, 1 detector, 2 observables)");
    }

    [Fact]
    public void The_explanation_names_the_line_of_each_error()
    {
        const string Circuit = """
            E(0.1) Z0
            ELSE_CORRELATED_ERROR(0.1) X0 Y1
            HERALDED_ERASE(0.1) 2
            M 0 1 2
            DETECTOR rec[-1]
            DETECTOR rec[-2]
            """;

        var printed = StimRun.Check(Circuit, StimRun.Network(3, 2, "Faults=? [{b[1]*b[2]}];"), "--explain");

        printed.Output.Should().Contain("1. line 2 of a.stim  Lab: X(1) Y(2), in `Run(1..3, b[1..2])` on line 2")
            .And.MatchRegex(@"2\. line 3 of a\.stim  Lab: [XY]\(3\), with its herald, in ");
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " \t\n\n\uFEFF")]
    [InlineData(" ", "\u00A0")]
    [InlineData(" ", "\t")]
    [InlineData("rec[-1]\n", "REC[-1]\u001A")]
    [InlineData("X_ERROR(0.25)", "x_error[a # tag \\C é]( +2.5E-1 )")]
    [InlineData("REPEAT 2 {\n    M(0.1) 0\n}", "REPEAT[tag] 2{ MZ(.1) 0 }")]
    public void Reads_a_file_as_people_save_it(string usual, string other)
    {
        var file = Here.Write("a.dmc", StimRun.Network(1, 1, "P=? [{b[1]}] expect 0.3;"));
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(Here.PathOf("a.stim"), Plain.Replace(usual, other, StringComparison.Ordinal), encoding);

            Here.Run("check", file, "--strict").Should().Match<Printed>(printed => printed.Status == 0);
        }
    }

    [Theory]
    [InlineData("H 0\nCNOTT 0 1", "2:1: error DMC1411", "Did you mean `CNOT`?")]
    [InlineData("error(0.1) D0", "1:1: error DMC1411", "detector error model")]
    [InlineData("X_ERROR(0,1) 0", "1:1: error DMC1412", "1 argument, not 2")]
    [InlineData("M(1.5) 0", "1:1: error DMC1412", "from 0 to 1")]
    [InlineData("PAULI_CHANNEL_1(0.5, 0.5, 0.1) 0", "1:1: error DMC1412", "add up")]
    [InlineData("OBSERVABLE_INCLUDE(0.5)", "1:1: error DMC1412", "whole number")]
    [InlineData("X_ERROR(nan) 0", "1:9: error DMC1410", "a number")]
    [InlineData("H[tag 0", "1:8: error DMC1410", "`]`")]
    [InlineData("H 16777216", "1:3: error DMC1410", "from 0 to 16777215")]
    [InlineData("H !0", "1:3: error DMC1413", "numbers of qubits")]
    [InlineData("CZ 1 1", "1:6: error DMC1413", "different")]
    [InlineData("M 0\nCX 0 rec[-1]", "2:6: error DMC1413", "Z control")]
    [InlineData("MPP X0*Z0", "1:5: error DMC1413", "Hermitian")]
    [InlineData("MPP X0*", "1:8: error DMC1410", "the end of the line")]
    [InlineData("MPAD 2", "1:6: error DMC1413", "0 and 1")]
    [InlineData("M 0\nDETECTOR rec[0]", "2:10: error DMC1410", "`rec[-1]`")]
    [InlineData("REPEAT 5 {\nM 0\nDETECTOR rec[-2]\n}", "3:10: error DMC1414", "1 result")]
    [InlineData("REPEAT 0 {\nH 0\n}", "1:8: error DMC1410", "from 1")]
    [InlineData("REPEAT 2 {\nH 0", "1:1: error DMC1410", "the end of the file")]
    [InlineData("H 0\n}", "2:1: error DMC1410", "name of an instruction")]
    public void An_error_has_its_place_in_the_circuit(string circuit, string place, string words)
    {
        var printed = StimRun.Check(circuit, StimRun.Network(1, 0, ""));

        ShouldFail(printed, $"a.stim:{place}");
        printed.Error.Should().Contain(words);
        Regex.Count(printed.Error, "error DMC").Should().Be(1);
    }

    [Theory, MemberData(nameof(Documented))]
    public void The_documented_example_gives_its_code(string code, string circuit) =>
        StimRun.Check(circuit, StimRun.Network(1, 1, "")).Error.Should().Contain($" {code}: ");

    [Theory]
    [InlineData("REPEAT 1000000000000000000 {\nREPEAT 1000000000000000000 {\nH 0\n}\n}", "DMC0903")]
    [InlineData("REPEAT 100000 {\nI 0\n}", "DMC0903")]
    [InlineData("REPEAT 900 {\nYCY 0 1\n}", "DMC0903")]
    [InlineData("OBSERVABLE_INCLUDE(1e300)", "DMC0903")]
    [InlineData("REPEAT 1 {\nREPEAT 1 {\nREPEAT 1 {\nREPEAT 1 {REPEAT 1 {REPEAT 1 {REPEAT 1 {REPEAT 1 {REPEAT 1 {", "DMC0902")]
    public void Keeps_to_the_limits(string circuit, string code)
    {
        var printed = StimRun.Check(
            circuit, "Run = stim \"a.stim\"; A: {}, {}, {}, {};", "--max-events", "1000", "--max-nesting", "8");

        ShouldFail(printed, code, status: 3);
        printed.Error.Should().StartWith("a.stim:");
    }

    [GeneratedRegex(@"\*\*(DMC\d{4})\*\* .+\nExample: the Stim circuit `([^`]+)`(?:, after the line `([^`]+)`)?")]
    private static partial Regex Example();
}
