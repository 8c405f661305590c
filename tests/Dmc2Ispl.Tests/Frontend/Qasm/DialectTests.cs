using System.Numerics;
using static Dmc2Ispl.Tests.Frontend.Qasm.Circuit;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>What Qiskit, Quantinuum and Braket write.</summary>
public class DialectTests
{
    private const string Quantinuum = "OPENQASM 2.0; include \"hqslib1_dev.inc\"; ", Braket = "OPENQASM 3.0; ";

    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly double Root = Math.Sqrt(0.5), Cos = Math.Cos(0.35), Sin = Math.Sin(0.35);

    /// <summary>Row by row, with the first operand as the high bit. The angles are 0.7, 1.9 and -0.4.</summary>
    private static readonly Dictionary<string, Complex[]> Matrices = new()
    {
        ["cv"] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, (1 + I) / 2, (1 - I) / 2, 0, 0, (1 - I) / 2, (1 + I) / 2],
        ["ecr"] = [0, 0, Root, I * Root, 0, 0, I * Root, Root, Root, -I * Root, 0, 0, -I * Root, Root, 0, 0],
        ["iswap"] = [1, 0, 0, 0, 0, 0, I, 0, 0, I, 0, 0, 0, 0, 0, 1],
        ["pswap(0.7)"] = [1, 0, 0, 0, 0, 0, Turn(0.7), 0, 0, Turn(0.7), 0, 0, 0, 0, 0, 1],
        ["xy(0.7)"] = [1, 0, 0, 0, 0, Cos, I * Sin, 0, 0, I * Sin, Cos, 0, 0, 0, 0, 1],
        ["yy(0.7)"] = [Cos, 0, 0, I * Sin, 0, Cos, -I * Sin, 0, 0, -I * Sin, Cos, 0, I * Sin, 0, 0, Cos],
        ["cphaseshift00(0.7)"] = [Turn(0.7), 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
        ["cphaseshift01(0.7)"] = [1, 0, 0, 0, 0, Turn(0.7), 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
        ["cphaseshift10(0.7)"] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, Turn(0.7), 0, 0, 0, 0, 1],
        ["ms(1.9, -0.4, 0.7)"] =
        [
            Cos, 0, 0, -I * Sin * Turn(-1.5), 0, Cos, -I * Sin * Turn(-2.3), 0,
            0, -I * Sin * Turn(2.3), Cos, 0, -I * Sin * Turn(1.5), 0, 0, Cos,
        ],
        ["prx(0.7, 1.9)"] = [Cos, -I * Sin * Turn(-1.9), -I * Sin * Turn(1.9), Cos],
        ["gpi(0.7)"] = [0, Turn(-0.7), Turn(0.7), 0],
        ["gpi2(0.7)"] = [Root, -I * Root * Turn(-0.7), -I * Root * Turn(0.7), Root],
    };

    public static TheoryData<string> BraketGates => [.. Matrices.Keys];

    [Theory, MemberData(nameof(BraketGates))]
    public void A_gate_of_Braket_has_its_matrix(string gate)
    {
        var rows = Matrices[gate];
        var (side, program) = rows.Length == 4 ? (2, $"qubit q; {gate} q;") : (4, $"qubit[2] q; {gate} q[1], q[0];");
        Complex[] columns = [.. Enumerable.Range(0, rows.Length).Select(at => rows[(at % side * side) + (at / side)])];

        Simulator.Distance(Simulator.Matrix(Valid(Braket + program)), columns).Should().BeLessThan(1e-12);
    }

    [Theory]
    [InlineData("U1q(0.7, 1.9) q[0];", "prx(0.7, 1.9) q[0];")]
    [InlineData("Rz(0.7) q[0]; ZZ() q[0], q[1]; RZZ(0.3) q[1], q[0];", "rz(0.7) q[0]; zz(pi/2 + 0.3) q[0], q[1];")]
    [InlineData("Rxxyyzz(0.1, 0.2, 0.3) q[0], q[1];", "zz(0.3) q[0], q[1]; yy(0.2) q[0], q[1]; xx(0.1) q[0], q[1];")]
    [InlineData("cs q[0], q[1]; sleep(2) q[0]; order2 q[0], q[1];", "cphaseshift(pi/2) q[0], q[1];")]
    [InlineData("cu3(0.7, 1.9, -0.4) q[0], q[1];", "gate g a { rz(-0.4) a; ry(0.7) a; rz(1.9) a; } ctrl @ g q[0], q[1];")]
    public void A_gate_of_Quantinuum_is_one_of_Braket(string quantinuum, string braket)
    {
        var (first, second) = (Valid(Quantinuum + "qreg q[2]; " + quantinuum), Valid(Braket + "qubit[2] q; " + braket));

        Simulator.Distance(Simulator.Matrix(first), Simulator.Matrix(second)).Should().BeLessThan(1e-12);
    }

    [Fact]
    public void With_Quantinuum_a_caret_is_exclusive_or_on_bits_and_a_power_in_angles()
    {
        var program = Valid(Quantinuum + "qreg q[1]; creg a[2]; creg c[1]; a = 3; c[0] = a[0] ^ a[1]; "
            + "if ((a ^ 1) == 2) rx(pi*3^0) q; a[0] = 0; measure q[0] -> a[0];");

        Simulator.Outcomes(program).Keys.Should().Equal("110");
    }

    [Fact]
    public void With_Quantinuum_a_register_takes_the_low_bits_of_any_number()
    {
        var program = Valid(Quantinuum + "qreg q[1]; creg a[2]; creg c[3]; a = 7; barrier q, a; c = a; c = c * a + 4; a = c;");

        Simulator.Outcomes(program).Keys.Should().Equal("10101");
    }

    [Fact]
    public void A_header_beside_the_file_wins_over_the_built_in_one()
    {
        var circuit = Read(
            "OPENQASM 2.0; include \"hqslib1.inc\"; qreg q[1]; creg c[1]; z q; measure q -> c;",
            ("hqslib1.inc", "opaque U1q(a, b) q; opaque unused q; gate z a { U1q(pi, 0) a; }"));

        Simulator.Outcomes(circuit.Program).Keys.Should().Equal("1");
    }

    [Theory]
    [InlineData(Version2 + "opaque delay(t) a; qreg q[1]; creg c[1]; x q; delay(160.0) q[0]; "
        + "opaque delay_17(t) a; delay_17(1) q;", "delay")]
    [InlineData(Version3
        + "qubit q; bit c; stretch s; duration d = 2*durationof({ y q; }) + 3 ns; x q; delay[d - s] q;", "delay")]
    [InlineData(Version3 + "qubit q; bit c; box[10us] { x q; nop q; delay[1.5dt]; }", "box")]
    [InlineData(Version3 + "qubit q; bit c; gate g a { nop a; x a; } g q;", "nop")]
    [InlineData(Version3 + "qubit q; bit c;\n#pragma a \"b /* y q;\nx q;\npragma other\n", "#pragma a \"b /* y q;")]
    [InlineData(Version3 + "qubit q; bit c;\n@bind y q;\ninv @ x q;", "@bind y q;")]
    public void What_has_no_effect_gets_one_note(string text, string marked)
    {
        var circuit = Read(text + " measure q -> c;");

        circuit.Marks.Should().Equal($"DMC1382 {marked}");
        Simulator.Outcomes(circuit.Program).Keys.Should().Equal("1");
    }

    [Theory]
    [InlineData("pow(1e18) @ x q;")]
    [InlineData("pow(1000000000000000000) @ rx(pi) q;")]
    [InlineData("gate g a { pow(100000) @ sx a; } pow(100000) @ g q;")]
    public void A_power_that_would_magnify_rounding_is_refused(string text) =>
        Read(Version3 + "qubit q; " + text).Marks.Should().ContainSingle().Which.Should().StartWith("DMC1311 pow(");

    private static Complex Turn(double angle) => Complex.FromPolarCoordinates(1, angle);
}
