using System.Numerics;
using Dmc2Ispl.Frontend.Qasm.Gates;
using static Dmc2Ispl.Tests.Frontend.Qasm.Circuit;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>Every matrix is compared with its global phase.</summary>
public class GateTests
{
    private const double Theta = 0.7, Phi = 1.9, Lambda = -0.4, Gamma = 0.3;
    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly double Cos = Math.Cos(Theta / 2), Sin = Math.Sin(Theta / 2), Root = Math.Sqrt(0.5);

    /// <summary>Row by row, with the angles above.</summary>
    private static readonly Dictionary<string, Complex[]> Textbook = new()
    {
        ["id"] = [1, 0, 0, 1],
        ["x"] = [0, 1, 1, 0],
        ["y"] = [0, -I, I, 0],
        ["z"] = [1, 0, 0, -1],
        ["h"] = [Root, Root, Root, -Root],
        ["s"] = [1, 0, 0, I],
        ["sdg"] = [1, 0, 0, -I],
        ["t"] = [1, 0, 0, Turn(Math.PI / 4)],
        ["tdg"] = [1, 0, 0, Turn(-Math.PI / 4)],
        ["sx"] = [(1 + I) / 2, (1 - I) / 2, (1 - I) / 2, (1 + I) / 2],
        ["sxdg"] = [(1 - I) / 2, (1 + I) / 2, (1 + I) / 2, (1 - I) / 2],
        ["rx"] = [Cos, -I * Sin, -I * Sin, Cos],
        ["ry"] = [Cos, -Sin, Sin, Cos],
        ["rz"] = [Turn(-Theta / 2), 0, 0, Turn(Theta / 2)],
        ["p"] = [1, 0, 0, Turn(Theta)],
        ["u2"] = [Root, -Turn(Phi) * Root, Turn(Theta) * Root, Turn(Theta + Phi) * Root],
        ["u"] = [Cos, -Turn(Lambda) * Sin, Turn(Phi) * Sin, Turn(Phi + Lambda) * Cos],
    };

    /// <summary>The version (0 for both), a gate, the matrix on its target, and a phase on that.</summary>
    public static TheoryData<int, string, string, double> OnOneTarget
    {
        get
        {
            TheoryData<int, string, string, double> rows = new()
            {
                { 0, "u1", "p", 0 }, { 0, "ccx", "x", 0 }, { 0, "CX", "x", 0 }, { 0, "cu", "u", Gamma },
                { 2, "U", "u", 0 }, { 2, "u3", "u", 0 }, { 2, "u0", "id", 0 }, { 2, "csx", "sx", 0 }, { 2, "cu1", "p", 0 },
                { 2, "cu3", "u", 0 }, { 2, "c3x", "x", 0 }, { 2, "c4x", "x", 0 }, { 2, "c3sqrtx", "sx", 0 },
                { 3, "U", "u", Theta / 2 }, { 3, "u3", "u", -(Phi + Lambda) / 2 }, { 3, "u2", "u2", -(Theta + Phi) / 2 },
                { 3, "phase", "p", 0 }, { 3, "cphase", "p", 0 },
            };
            foreach (var name in Textbook.Keys)
                rows.Add(name is "sxdg" or "u" or "u2" ? 2 : 0, name, name, 0);
            foreach (var name in (string[])["x", "y", "z", "h", "rx", "ry", "rz", "p"])
                rows.Add(0, "c" + name, name, 0);
            return rows;
        }
    }

    [Theory, MemberData(nameof(OnOneTarget))]
    public void A_standard_gate_has_its_matrix(int only, string name, string target, double phase)
    {
        foreach (var version in only == 0 ? [2, 3] : (int[])[only])
        {
            var gate = StandardGates.BuiltIn(version).GetValueOrDefault(name)
                ?? StandardGates.Library(version == 2 ? "qelib1.inc" : "stdgates.inc")[name];
            var angles = string.Join(", ", ((double[])[Theta, Phi, Lambda, Gamma])[..gate.Angles]);
            var qubits = string.Join(", ", Enumerable.Range(0, gate.Qubits).Select(i => $"q[{i}]"));

            var matrix = Simulator.Matrix(
                Valid($"{(version == 2 ? Version2 : Version3)} qreg q[{gate.Qubits}]; {name}({angles}) {qubits};"));

            var half = 1 << (gate.Qubits - 1);
            Complex[] expected =
            [
                .. from column in Enumerable.Range(0, 2 * half)
                   from row in Enumerable.Range(0, 2 * half)
                   select row % half == half - 1 && column % half == half - 1
                       ? Textbook[target][(2 * (row / half)) + (column / half)] * Turn(phase)
                       : row == column ? 1 : 0,
            ];
            Simulator.Distance(matrix, expected).Should().BeLessThan(1e-12);
        }
    }

    [Theory]
    [InlineData("swap a, b;", "cx b, a; cx a, b; cx b, a;")]
    [InlineData("cswap a, b, c;", "ccx a, b, c; ccx a, c, b; ccx a, b, c;")]
    [InlineData("rzz(0.7) a, b;", "gphase(-0.35); p(0.7) a; p(0.7) b; cp(-1.4) a, b;")]
    [InlineData("rxx(0.7) a, b;", "h a; h b; rzz(0.7) b, a; h a; h b;")]
    [InlineData("rccx a, b, c;", "ctrl(2) @ y a, b, c; ctrl @ negctrl @ z a, b, c;")]
    [InlineData("rc3x a, b, c, d;", "ctrl(3) @ y a, b, c, d; ctrl(2) @ negctrl @ z a, b, c, d; cp(pi/2) a, b;")]
    [InlineData("ctrl @ gphase(0.7) a;", "p(0.7) a;")]
    [InlineData("gphase(0.7) a, b;", "gphase(0.7);")]
    [InlineData("ctrl(2) @ gphase(0.7) a, b;", "cp(0.7) a, b;")]
    [InlineData("ctrl @ U(pi, 0, pi) a, b;", "cx a, b; s a;")]
    [InlineData("negctrl @ ctrl @ x a, b, c;", "cx b, c; ccx a, b, c;")]
    [InlineData("negctrl(2) @ x a, b, c;", "x c; cx a, c; cx b, c; ccx a, b, c;")]
    [InlineData("gate g(k) u, v { h u; gphase(k); cx u, v; } ctrl @ g(1) a, c, b;", "ch a, c; p(1) a; ccx a, c, b;")]
    [InlineData("gate g u, v { sx u; cu(1, 2, 3, 4) u, v; t v; } g a, b; inv @ g a, b;", "")]
    [InlineData("gate g u, v { h u; cx u, v; } pow(3) @ g a, b;", "for int i in [1:3] { h a; cx a, b; }")]
    [InlineData("gate g u, v { t u; h u; cx u, v; } pow(-11) @ g a, b;", "for int i in [1:11] { cx a, b; h a; tdg a; }")]
    [InlineData("pow(0) @ h a; pow(1000000000) @ id a;", "")]
    [InlineData("pow(21) @ sx a;", "sx a;")]
    [InlineData("pow(1024) @ rz(0.7) a;", "rz(716.8) a;")]
    [InlineData("pow(0.5) @ z a; pow(0.5) @ x b; pow(-0.25) @ z c;", "s a; sx b; tdg c;")]
    [InlineData("pow(0.5) @ p(-pi) a; pow(0.5) @ p(3*pi/2) b;", "s a; tdg b;")]
    [InlineData("pow(0.5) @ inv @ z a; inv @ pow(0.5) @ z b;", "s a; sdg b;")]
    [InlineData("pow(0.5) @ ry(2*pi) a;", "gphase(pi/2);")]
    [InlineData("pow(0.5) @ cx a, b; pow(0.5) @ ctrl @ gphase(pi) c;", "csx a, b; s c;")]
    [InlineData("pow(0.5) @ swap a, b;", "cx a, b; csx b, a; cx a, b;")]
    [InlineData("pow(0.3) @ rzz(1) a, b;", "rzz(0.3) a, b;")]
    [InlineData("pow(4) @ pow(0.25) @ cu(1, 2, 3, 4) a, b;", "cu(1, 2, 3, 4) a, b;")]
    [InlineData("gate g u, v { gphase(3); ch u, v; } pow(2) @ pow(0.5) @ g a, b;", "gphase(3); ch a, b;")]
    [InlineData("pow(0.5) @ negctrl(2) @ z a, b, c;", "negctrl(2) @ s a, b, c;")]
    [InlineData("gate g u { for int i in [1:3] t u; barrier u; } g a;", "s a; t a;")]
    [InlineData("gate old u { x u; } gate x u { z u; } old a; x b;", "rx(pi) a; gphase(pi/2); z b;")]
    [InlineData("let r = b ++ c ++ d; cx a, r; cz r[0:1], r[{2, 0}];", "cx a, b; cx a, c; cx a, d; cz b, d; cz c, b;")]
    [InlineData("let r = a ++ b ++ c ++ d; x r[-1]; h r[3:-2:0]; s r[:1]; t r[2:];", "x d; h d; h b; s a; s b; t c; t d;")]
    public void Two_ways_to_write_a_gate_agree(string one, string other)
    {
        const string Start = Version3 + "include \"qelib1.inc\"; qubit a; qubit b; qubit c; qubit d; ";

        Simulator.Distance(Simulator.Matrix(Valid(Start + one)), Simulator.Matrix(Valid(Start + other)))
            .Should().BeLessThan(1e-12);
    }

    [Theory]
    [InlineData(2, "1/2", 0.5)]
    [InlineData(2, "-2^2", -4)]
    [InlineData(2, "2^3^0.5 - 2^(3^0.5) + 2^-1", 0.5)]
    [InlineData(2, "pi/2^2*3", 3 * Math.PI / 4)]
    [InlineData(2, "ln(exp(1.5)) + sqrt(4)*cos(0) - tan(0) - sin(pi/2)", 2.5)]
    [InlineData(2, "1.e-1 + .2E+1 + 3e0 + 007", 12.1)]
    [InlineData(3, "1/2", 0)]
    [InlineData(3, "1.0/2 + float(1)/4", 0.75)]
    [InlineData(3, "-7/2", -3)]
    [InlineData(3, "-7%4", -3)]
    [InlineData(3, "2^3", 1)]
    [InlineData(3, "-2**2 + 2**-1", -3.5)]
    [InlineData(3, "π/2**100 * 2**99", Math.PI / 2)]
    [InlineData(3, "tau - 2*arccos(-1) + log(euler) + floor(1.5) + ceiling(1.5) + mod(7, 4)", 7)]
    [InlineData(3, "0x1F - 0b1_1110 + 0o7 - 1_0", -2)]
    [InlineData(3, "int(-2.9)", -2)]
    [InlineData(3, "angle[2](1.4) + angle[3](-pi/4)", Math.PI / 4)]
    [InlineData(3, "angle[4](-pi/2) / 2", 3 * Math.PI / 4)]
    [InlineData(3, "angle(0.3)", 0.3)]
    public void An_angle_has_its_value(int version, string angle, double value) =>
        Simulator.Distance(
            Simulator.Matrix(Valid($"{(version == 2 ? Version2 : Version3)} qreg q[1]; p({angle}) q;")), [1, 0, 0, Turn(value)])
            .Should().BeLessThan(1e-12);

    private static Complex Turn(double angle) => Complex.FromPolarCoordinates(1, angle);
}
