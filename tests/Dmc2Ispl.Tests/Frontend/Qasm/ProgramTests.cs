using System.Text;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Qasm;
using Dmc2Ispl.Language.Networks;
using static Dmc2Ispl.Tests.Frontend.Qasm.Circuit;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

public class ProgramTests
{
    /// <summary>The outcomes are equally likely, and their bits stand in the order of declaration.</summary>
    [Theory]
    [InlineData("qreg q[2]; creg c[2]; creg unused[1]; x q[0]; measure q -> c;", "100")]
    [InlineData("qreg q[2]; creg c[2]; x q[0]; measure q -> c; if (c == 1) x q[1]; if (c == 2) x q[0]; measure q -> c;", "11")]
    [InlineData("qreg q[2]; creg c[2]; x q; if (c == 0) measure q -> c;", "11")]
    [InlineData("qreg q[2]; creg c[2]; h q; measure q -> c; if (c == 7) reset q; measure q -> c;", "00 01 10 11")]
    [InlineData("qreg q[2]; creg c[2]; h q[0]; cx q[0], q[1]; reset q[0]; measure q -> c;", "00 01")]
    [InlineData("qreg a[1]; qreg b[2]; creg c[2]; x a; cx a[0], b; barrier a, b[0]; measure b -> c;", "11")]
    [InlineData("qreg input[1]; creg bit[1]; gate inv(angle) ctrl { rx(angle) ctrl; } inv(pi) input; measure input -> bit;", "1")]
    [InlineData("qreg x[1]; creg s[1]; creg none[0]; gate cu() a { x a; } cu() x; measure x[0] -> s[0];", "1")]
    [InlineData("qreg q[1]; creg c[1]; gate g(pi) a { rx(pi) a; } g(0) q; measure q -> c;", "0")]
    public void A_program_of_version_2_gives_its_outcomes(string text, string outcomes) => Expect(Version2 + text, outcomes);

    [Theory]
    [InlineData("bit[4] c = \"0011\";", "1100")]
    [InlineData("bit[3] c = 6; bit d = c == \"110\";", "0111")]
    [InlineData("qubit[3] q; bit[3] c; x q[0]; c[2:-1:0] = measure q;", "001")]
    [InlineData("qubit q; bit[2] c; h q; c[0] = measure q; c[1] = c[0];", "00 11")]
    [InlineData("qubit q; bit[2] c = \"01\"; c[{1, 0}] = c; measure q;", "01")]
    [InlineData("qubit q; bit a; h q; a = measure q; bit b = a; reset q; a = measure q;", "00 01")]
    [InlineData("qubit q; bit a; bit b; h q; a = measure q; if (a) b = measure q;", "00 11")]
    [InlineData("qubit q; bit a; h q; a = measure q; if (!a) { x q; } else { z q; } a = measure q;", "1")]
    [InlineData("qubit[2] q; h q; bit[2] c = measure q; bit d = int[2](c) < 0; bit e = uint[2](c) == 3;", "0000 1000 0110 1111")]
    [InlineData("qubit[2] q; h q; bit[2] c = measure q; bit[2] n = bit[2](popcount(c));", "0000 1010 0110 1101")]
    [InlineData("qubit q; int n; for int i in [1:3] { x q; n += int[1](measure q); } bit[2] c = bit[2](n);", "01")]
    [InlineData(
        "qubit[2] q; h q; bit[2] c = measure q; bit d = int[2](c) == 3; int[2] n = c; bit e = n == 3;",
        "0000 1000 0100 1110")]
    [InlineData(
        "bit[2] c = 2; bit a = int[2](c) == 2; bit b = int[2](c) == -2; bit d = 2 != int[2](c); bit e = int[2](c) == 6;",
        "011100")]
    [InlineData(
        "def f(bit b) -> bit { if (b) return 0; if (!b) return 1; } qubit q; h q; bit a = measure q; bit b = f(a);",
        "01 10")]
    [InlineData("uint[2] n = 3; n += 2; int[2] m = 1; m += 1; bit a = n == 1; bit b = m == -2;", "11")]
    [InlineData("uint[3] n = 1; n[2] = 1; bit[3] c = bit[3](rotl(n, 1)); bit[3] d = c << 1; bit[3] e = ~c;", "110011001")]
    [InlineData("bit[4] c; for uint i in [3:-2:0] c[i] = 1; for int i in [1:0] c[0] = 1;", "0101")]
    [InlineData("bit[4] c; for i in {0, 2} { c[i] = 1; } int n; for bit b in c n += b; c[3] = n in {2, 5};", "1011")]
    [InlineData("bit[4] c; for int i in [0:9] { if (i == 1) continue; if (i == 3) break; c[i] = 1; }", "1010")]
    [InlineData("bit c; { bit c = 1; } int n = 1; { int n = n + 1; c = n == 2; }", "1")]
    [InlineData("qubit q; bit a; bit b; h q; a = measure q; if (a) end; b = 1; bit c = 1;", "011 100")]
    [InlineData(
        "def f(qubit a) -> bit { h a; if (measure a) return 0; x a; return 1; } qubit q; bit[2] c; "
            + "c[0] = f(q); c[1] = measure q;",
        "01 11")]
    [InlineData("def f(bit[2] b) { b[0] = 1; } bit[2] c; f(c);", "00")]
    [InlineData("def f(int n) -> int { if (n == 0) return 1; return n * f(n - 1); } bit c = f(4) == 24;", "1")]
    [InlineData(
        "def f(qubit a) -> bool { x a; return true; } qubit[2] q; h q[0]; bit a = measure q[0] && f(q[1]); bit b = measure q[1];",
        "00 11")]
    [InlineData(
        "qubit[2] s; qubit[3] q; h s; bit[2] k = measure s; int i = int(k) - 1; if (k != 0) x q[2 - i]; bit[3] c = measure q;",
        "00000 10001 01010 11100")]
    [InlineData("qubit[2] s; qubit[3] q; h s; bit[2] k = measure s; if (uint(k) < 3) x q[uint(k)]; bit[3] c = measure q;",
        "00100 10010 01001 11000")]
    [InlineData(
        "qubit[2] q; h q[0]; bit a = measure q[0]; float t = 0; if (a) t = pi; rx(t) q[1]; bit b = measure q[1];",
        "00 11")]
    [InlineData(
        "qubit[2] q; h q[0]; angle[2] t; measure q[0] -> t[0]; bit a = t[0]; t <<= 1; rx(t) q[1]; bit b = measure q[1];",
        "00 11")]
    [InlineData("qubit[2] q; h q; bit[2] c = measure q; reset q; for int i in [1:int(c)] x q[0]; bit d = measure q[0];",
        "000 101 010 111")]
    [InlineData(
        "qubit[2] q; h q; bit[2] c = measure q; bit[2] d; int k = c; switch (k) { case 0, 3 { d[0] = 1; "
            + "} case 1 { } default { d[1] = 1; } }",
        "0010 1000 0101 1110")]
    [InlineData("output bit[2] c; x $7; c[0] = measure $7; c[1] = measure $2; /* x $2; */ // x $2;", "10")]
    [InlineData("uint[32] a = 4294967295; bit c = a + 1 == 0; bit d = a * a == 1; bit e = -1 < a;", "110")]
    [InlineData("uint[8] a = 200; bit c = a + a == 400; bit d = (a + a) >> 1 == 200; bit e = a - 201 < 0;", "111")]
    [InlineData("qubit q; h q; bit c = measure q; uint[32] a = c; bit d = a - 1 > 5;", "01 10")]
    [InlineData("uint[32] a = 1; bit c = a + 2**40 > 2**40; bit d = 2**(a + 63) > 0;", "11")]
    [InlineData("uint[4] a = 9; bit[4] c = bit[4](rotl(a + 1, 1)); bit d = ~(a + 1) == 5; bit e = (a + 0) << 1 == 2;", "101011")]
    [InlineData("int[8] i = 2.5; int[8] j = -2.5; bool b = i; bit c = b; bit d = i + j == 0;", "11")]
    [InlineData("qubit q; h q; bit c = measure q; int i = 2 * int(c); bool b = i; bit d = b;", "00 11")]
    [InlineData("int[1] k = int[1](true); int[1] m = k; bit c = k == 1 && m == 1 && int[1](true) == 1;", "1")]
    [InlineData("qubit ℏ; bit 𝜃; int Ⅳ = 1; int ª = 1; if (Ⅳ == ª) x ℏ; 𝜃 = measure ℏ;", "1")]
    [InlineData("qubit q; bit c; pow(1000000000000000001) @ x q; pow(-3000000000000000000) @ h q; c = measure q;", "1")]
    [InlineData("qubit q; bit c; sx q; sxdg q; c = measure q;", "0")]
    [InlineData("qubit q; bit c; int i; while (i < 3) { x q; i += 1; } c = measure q;", "1")]
    [InlineData("qubit q; bit c; gate nop a { x a; } nop q; c = measure q;", "1")]
    public void A_program_of_version_3_gives_its_outcomes(string text, string outcomes) => Expect(Version3 + text, outcomes);

    [Fact]
    public void The_parameters_are_the_qubits_and_then_the_bits()
    {
        var program = Valid("bit[2] c; qubit[3] q; int n; const bit k = 1; creg d[1]; qubit a; { bit local; } bit e;");

        (program.Qubits, program.Bits, program.Signature).Should().Be((4, 4, "q[3], a, c[2], d[1], e"));
    }

    [Fact]
    public void Physical_qubits_stand_in_the_order_of_their_numbers()
    {
        var program = Valid(Version3 + "cx $10, $2;");

        program.Signature.Should().Be("$2, $10");
        Simulator.Matrix(program).Should().Equal(Simulator.Matrix(Valid(Version3 + "qubit[2] q; cx q[1], q[0];")));
    }

    [Theory]
    [InlineData("qreg q[1]; creg c[1]; U(2*pi*(1/2), 0, 0) q; measure q -> c;", "1")]
    [InlineData("qubit q; bit c; U(2*pi*(1/2), 0, 0) q; measure q -> c;", "0")]
    [InlineData("include \"stdgates.inc\"; qreg q[1]; creg c[1]; rx(2*pi*(1/2)) q; measure q -> c;", "0")]
    public void A_file_without_a_header_shows_its_version(string text, string outcomes) => Expect(text, outcomes);

    [Fact]
    public void An_included_file_is_found_from_the_one_that_includes_it()
    {
        var circuit = Read(
            Version2 + "include \"lib/gates.inc\"; qreg q[1]; creg c[1]; flip q; measure q -> c;",
            ("lib/gates.inc", "include \"half.inc\"; gate flip a { half a; half a; }"),
            ("lib/half.inc", "OPENQASM 2.0; include \"qelib1.inc\"; gate half a { rx(1/2*pi) a; }"));

        Simulator.Outcomes(circuit.Program).Keys.Should().Equal("1");
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r")]
    [InlineData("utf-16BE", "\u2028")]
    [InlineData("utf-32", "\u0085")]
    [InlineData("latin1", "\n")]
    public void Encodings_and_line_ends_change_nothing(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        var text =
            string.Join(lineEnd, "// Zoë's", Version2, "qreg\u00A0q[1]; creg c[1]; // déjà", "x q;", "measure q -> c; // end");

        var circuit = Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)], new Budget());

        Simulator.Outcomes(circuit.Program).Keys.Should().Equal("1");
    }

    [Fact]
    public void A_measurement_goes_straight_into_its_bit() =>
        Valid(Version2 + "qreg q[3]; creg c[3]; measure q -> c; measure q -> c;")
            .Should().Match<QasmProgram>(program => program.ScratchNames.IsEmpty && program.Events.All(e => e is Measure));

    [Fact]
    public void Bits_are_used_again_once_their_outcomes_are_dead() =>
        Valid(Version3 + "qubit q; bit odd; for int i in [1:500] { h q; bit b = measure q; if (b) x q; odd ^= b; }")
            .ScratchNames.Length.Should().BeLessThan(30);

    [Fact]
    public void Tests_and_sums_on_wide_registers_stay_small() =>
        Valid(Version3 + """
            qubit[200] q; bit[200] c = measure q;
            if (c == 2**199 + 5) x q[0];
            if (uint[100](c[0:99]) + uint[100](c[100:199]) > 2**99) x q[1];
            if (popcount(c) >= 100) x q[2];
            """).Size.Should().BeLessThan(2000);

    [Theory]
    [InlineData("qubit[3] q; bit[3] c = measure q; int k; for int i in [0:2] if (c[i]) k += 1000003 * (i + 1);", 50)]
    [InlineData("qubit[30] q; bit[30] c = measure q; int k = popcount(c);", 300)]
    [InlineData("qubit[30] q; int k; for int i in [0:29] { if (measure q[i]) k += 1; }", 600)]
    public void An_angle_has_as_few_cases_as_its_outcomes_or_its_bits_allow(string start, int most) =>
        Valid(Version3 + start + "rx(k * k) q[0];").Size.Should().BeLessThan(most);

    private static void Expect(string text, string outcomes)
    {
        var expected = outcomes.Split(' ');

        Simulator.Outcomes(Valid(text)).Should().BeEquivalentTo(expected.ToDictionary(bits => bits, _ => 1.0 / expected.Length));
    }
}
