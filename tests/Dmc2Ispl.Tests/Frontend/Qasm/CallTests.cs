using Dmc2Ispl.Tests.Support;
using static Dmc2Ispl.Tests.Frontend.Qasm.Circuit;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>Circuits in networks, through the command line.</summary>
public sealed class CallTests : IDisposable
{
    private const string Declaration = "C = qasm \"a.qasm\";\n";

    private readonly Workspace here = new();

    [Theory]
    [InlineData(
        Version2 + """
            qreg q[3]; creg z[1]; creg x[1];
            h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; measure q[0] -> z[0]; measure q[1] -> x[0];
            if (x == 1) x q[2]; if (z == 1) z q[2];
            """,
        "C(3, 1, 2, a, b);", "3: ?; 1, 2: |00>; AF {2 = init(3)}; Pmax=? [F {a = 1} and {b = 0}] expect 1/4;")]
    [InlineData(
        Version2 + "qreg q[1]; creg c[2]; if (c == 0) x q;",
        "a := 1; C(1, a, b); C(2, b, a); C(3, a, b);", "1..3: |000>; AF ({1..3 = |111>} and {a = 0} and {b = 0});")]
    [InlineData(
        Version3 + "qubit[2] q; x q[0]; rz(pi) q[1]; gphase(pi/2);",
        "ctrl(1, C(2, 3));", "1..3: |+00>; AF {1..3 = |000> + |110>};")]
    [InlineData(Version2 + "qreg q[1]; U(pi, 0, pi) q;", "ctrl(1, C(2));", "1..3: |+00>; AF {1, 2 = ghz};")]
    [InlineData(Version3 + "qubit q; U(pi, 0, pi) q;", "ctrl(1, C(2));", "1..3: |+00>; AF {1, 2 = |00> + (0, 1)*|11>};")]
    [InlineData(
        Version3 + "qubit[3] q; sx q; cu(1, 2, 3, 4) q[2], q[0]; cswap q[0], q[1], q[2];",
        "C(1..3); inv(C(1..3));", "1..3: ?; AF ({done} and {1..3 = init(1..3)});")]
    [InlineData(
        Version3 + "qubit q; int n; for int i in [1:4] { reset q; h q; n += int(measure q); } bit most = n > 2;",
        "C(1, a); C(2, b);", "1..3: |000>; Pmin=? [F {a = 1} and {b = 1}] expect 25/256;")]
    public void A_network_has_the_expected_results(string circuit, string events, string rest)
    {
        here.Write("lib/a.qasm", circuit);

        var printed = here.Run("check", "--strict", here.Write("lib/a.dmc", Declaration + Alice(events) + rest));

        printed.Status.Should().Be(0, printed.Output + printed.Error);
        printed.Output.Should().Contain("as expected");
    }

    [Theory]
    [InlineData("qreg q[2]; creg c[3];", "C(1, 2, a);", "q[2], c[3]")]
    [InlineData("qubit q;\r\nbit c;\r\n  extern f();", "C(1, a);", "a.qasm:3:3: error DMC1302")]
    [InlineData("qubit q; reset q;", "inv(C(1));", "a.dmc:2:")]
    public void A_mistake_is_an_error_in_its_own_file(string circuit, string events, string words)
    {
        here.Write("a.qasm", circuit);

        var printed = here.Run("check", here.Write("a.dmc", Declaration + Alice(events) + "1..3: |000>; true;"));

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain(words);
    }

    [Fact]
    public void A_limit_names_the_line_of_the_circuit()
    {
        here.Write("a.qasm", "qubit q;\nfor int i in [1:1000] reset q;");

        var printed =
            here.Run("check", "--max-events", "100", here.Write("a.dmc", Declaration + Alice("C(1);") + "1..3: |000>;"));

        printed.Status.Should().Be(3);
        printed.Error.Should().StartWith("a.qasm:2:1: error DMC0903");
    }

    public void Dispose() => here.Dispose();

    private static string Alice(string events) => $"Alice: {{1..3}}, {{}}, {{}}, do {{ {events} }};\n";
}
