using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Stim;

/// <summary>Checks a network in which one agent runs a Stim circuit from |0...0>, into the bits b[1], b[2], ...</summary>
internal static class StimRun
{
    public static string Network(int qubits, int bits, string rest, string before = "", string after = "") => $$"""
        Run = stim "a.stim";
        Lab: {1..{{qubits}}}, {}, {}, do { {{before}} Run(1..{{qubits}}, b[1..{{bits}}]); {{after}} };
        for q in 1..{{qubits}} { q: |0>; }
        {{rest}}
        """;

    public static Printed Check(string circuit, string network, params string[] options)
    {
        using var here = new Workspace();
        here.Write("a.stim", circuit);
        return here.Run(["check", here.Write("a.dmc", network), .. options]);
    }

    /// <summary>The value of each query. The test fails unless all are answered.</summary>
    public static List<double> Values(string circuit, string network, params string[] options)
    {
        var printed = Check(circuit, network, ["--json", .. options]);
        printed.Status.Should().Be(0, "{0} is valid, but it printed {1}{2}", circuit, printed.Output, printed.Error);
        return
        [
            .. printed.Json.Single().GetProperty("formulae").EnumerateArray().Select(result => result.GetProperty("value"))
                .Select(value => value.ToString() == "inf" ? double.PositiveInfinity : value.GetDouble()),
        ];
    }
}
