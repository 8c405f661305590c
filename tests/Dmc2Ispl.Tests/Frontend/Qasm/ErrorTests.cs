using System.Text;
using System.Text.RegularExpressions;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Support;
using static Dmc2Ispl.Tests.Frontend.Qasm.Circuit;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

public partial class ErrorTests
{
    private const string Start2 = Version2 + "qreg q[2]; creg c[2];\n", Start3 = Version3 + "qubit[2] q; bit[2] c;\n";

    public static TheoryData<string, string> Documented
    {
        get
        {
            TheoryData<string, string> rows = [];
            foreach (Match entry in Entry().Matches(Repository.Read("docs/diagnostics/qasm.md")))
                rows.Add(entry.Groups[1].Value, entry.Groups[2].Value);
            return rows;
        }
    }

    [Theory, MemberData(nameof(Documented))]
    public void A_documented_circuit_gives_just_its_code(string code, string text) =>
        Read(text).Diagnostics.Select(diagnostic => diagnostic.Code).Should().Equal(code);

    [Theory]
    [InlineData(Start2 + "opaque magic(a) b; magic(1) q;", "magic", "without a definition")]
    [InlineData(Start2 + "opaque Rz(a) b; Rz(1) q;", "Rz", "without a definition")]
    [InlineData(Start2 + "initialize(0.6, 0.8j) q[0];", "0.8j", "decompose")]
    [InlineData(Start3 + "rx(2ns/1ns) q;", "2ns/1ns", "duration")]
    [InlineData(Start3 + "#pragma braket noise bit_flip(0.1) q[0]", "#pragma braket noise bit_flip(0.1) q[0]", "state")]
    [InlineData(Start3 + "float f; while (c == 0) { f += 1; c = measure q; }", "while", "`float`")]
    [InlineData(Start3 + "defcal x $0 { play(d0, ...); }", "defcal", "Pulse")]
    [InlineData(Start3 + "extern f(bit) -> bit;", "extern", "outside function")]
    [InlineData(Start3 + "array[int[8], 2] a = {1, 2};", "array", "array")]
    [InlineData(Start3 + "rx(2im) q;", "2im", "complex")]
    [InlineData(Start3 + "def g() { end; } def f() -> bit { g(); return 1; } c[0] = f();", "end", "expression")]
    [InlineData(Start3 + "x $0;", "$0", "physical")]
    [InlineData(Start3 + "gate g a, b { h a; cx a, b; } pow(0.5) @ g q[0], q[1];", "pow(0.5) @", "fractional")]
    public void What_a_circuit_cannot_do_is_named_on_its_line(string text, string marked, string words)
    {
        var circuit = Read(text);

        circuit.Program.Should().BeNull();
        circuit.Marks.Should().Equal("DMC1302 " + marked);
        circuit.Source.PlaceOf(circuit.Diagnostics[0].Span.Value.Start).Should().Be("line 2 of a.qasm");
        $"{circuit.Diagnostics[0].Message} {circuit.Diagnostics[0].Hint}".Should().Contain(words);
    }

    [Theory]
    [InlineData(Start2 + "h q[0]\nh q[1];", "DMC1301", "`;` is missing")]
    [InlineData(Start2 + "h q[0]\rh q[1];", "DMC1301", "`;` is missing")]
    [InlineData(Start2 + "h q", "DMC1301", "`;` is missing")]
    [InlineData(Start2 + "rx(1 q;", "DMC1301 q", "")]
    [InlineData(Start2 + "gate g a { h a;", "DMC1301", "the end of the file")]
    [InlineData(Start2 + "/* h q;", "DMC1301 /*", "never closed")]
    [InlineData(Start2 + "include “b.inc”;", "DMC1301 “", "plain quote")]
    [InlineData(Start2 + "-- note\nh q;", "DMC1301 -", "`//`")]
    [InlineData(Start2 + "if (c = 1) x q;", "DMC1301 =", "`==`")]
    [InlineData(Start2 + "ctrl @ x q[0], q[1];", "DMC1301 @", "version 3")]
    [InlineData(Start3 + "qubit[2] input;", "DMC1301 input", "no name")]
    [InlineData("OpenQASM 2.0;", "DMC1301 2.0", "capitals")]
    [InlineData(Start2 + "measure r[0] -> c[0];", "DMC1304 r", "")]
    [InlineData(Start2 + "H q;", "DMC1304 H", "`h`")]
    [InlineData(Start3 + "rzz(1) q[0], q[1];", "DMC1304 rzz", "qelib1.inc")]
    [InlineData(Start2 + "gate g a { g a; }", "DMC1304 g", "")]
    [InlineData(Start2 + "gate g a { cx a, q[0]; }", "DMC1304 q", "")]
    [InlineData(Start2 + "gate g(theta) a { rx(thet) a; } g(1) q;", "DMC1304 thet", "`theta`")]
    [InlineData(Start2 + "gate g a { } gate g a { }", "DMC1305 g", "")]
    [InlineData(Start2 + "gate g a, a { }", "DMC1305 a", "")]
    [InlineData(Start3 + "switch (int(c)) { case 1 { } case 2 - 1 { } }", "DMC1305 2 - 1", "")]
    [InlineData(Start2 + "gate g a { cx a; }", "DMC1306 cx a;", "2 qubits")]
    [InlineData(Start3 + "ctrl(2) @ x q[0], q[1];", "DMC1306 ctrl(2) @ x q[0], q[1];", "3 qubits")]
    [InlineData(Start3 + "def f() -> bit { return; } f();", "DMC1306 return;", "1 value")]
    [InlineData(Start2 + "x q[-1];", "DMC1307 [-1]", "0 to 1")]
    [InlineData(Start3 + "x q[1:0];", "DMC1307 [1:0]", "empty")]
    [InlineData(Start3 + "c = measure q; x q[uint(c)];", "DMC1307 [uint(c)]", "no index")]
    [InlineData(Start2 + "qreg r[3]; cx q, r;", "DMC1308 r", "")]
    [InlineData(Start2 + "measure q[0] -> c;", "DMC1308 q[0]", "")]
    [InlineData(Start3 + "c = 4;", "DMC1308 4", "")]
    [InlineData(Start3 + "c = \"101\";", "DMC1308 \"101\"", "")]
    [InlineData(Start2 + "cx q[0], q;", "DMC1309 cx q[0], q;", "`q[0]`")]
    [InlineData(Start3 + "def f(qubit a, qubit b) { } f(q[1], q[1]);", "DMC1309 f(q[1], q[1]);", "`q[1]`")]
    [InlineData(Start2 + "x c[0];", "DMC1310 c[0]", "a bit")]
    [InlineData(Start2 + "measure q -> q;", "DMC1310 q", "")]
    [InlineData(Start3 + "const int n = 1; n = 2;", "DMC1310 n", "constant")]
    [InlineData(Start3 + "duration d = 1.5;", "DMC1310 1.5", "a duration")]
    [InlineData(Start3 + "def f(qubit a) { } f q[0];", "DMC1310 f", "`f(...);`")]
    [InlineData(Start2 + "rx(1/0) q;", "DMC1311 1/0", "zero")]
    [InlineData(Start2 + "rx(1e999) q;", "DMC1311 1e999", "too large")]
    [InlineData(Start3 + "rx(9**9**9) q;", "DMC1311 9**9**9", "bits")]
    [InlineData(Start3 + "for int i in [0:0:1] { }", "DMC1311 0:0:1", "step")]
    [InlineData(Start3 + "def f() -> bit { } c[0] = f();", "DMC1311 f()", "`return`")]
    [InlineData(Start3 + "def f(qubit a) -> bit { if (measure a) return 1; } c[0] = f(q[0]);", "DMC1311 f(q[0])", "`return`")]
    [InlineData(Start3 + "def f() { break; } for int i in [0:1] f();", "DMC1312 break", "loop")]
    [InlineData(Start2 + "if (c == 0) qreg r[1];", "DMC1312 qreg", "top level")]
    [InlineData(Start2 + "OPENQASM 2.0;", "DMC1312 OPENQASM 2.0;", "start")]
    [InlineData(Start3 + "qubit[-1] r; h r; cx r[0], q[0];", "DMC1311 [-1]", "negative")]
    public void A_mistake_gets_one_error_at_its_place(string text, string mark, string words)
    {
        var circuit = Read(text);

        circuit.Program.Should().BeNull();
        circuit.Marks.Should().Equal(mark);
        Assert.Contains(words, $"{circuit.Diagnostics[0].Message} {circuit.Diagnostics[0].Hint}", StringComparison.Ordinal);
    }

    [Fact]
    public void One_run_shows_every_mistake()
    {
        Read(Start2 + "x q[2]; foo q; h q; rx q;").Marks.Should().Equal("DMC1307 [2]", "DMC1304 foo", "DMC1306 rx q;");
        Read(Start3 + "x q[; if (c) { h h h; } else { x q; } complex s; y q;").Marks
            .Should().Equal("DMC1301 ;", "DMC1301 h", "DMC1302 complex");
    }

    [Fact]
    public void An_error_in_an_included_gate_names_both_places()
    {
        var circuit = Read(Start2 + "include \"b.inc\";\ng(0) q;", ("b.inc", "\n\n\ngate g(a) r { rx(1/a) r; }"));

        var error = circuit.Diagnostics.Single();
        circuit.Source.PlaceOf(error.Span.Value.Start).Should().Be("line 4 of b.inc");
        error.Notes.Should().Equal("in a call from line 3 of a.qasm");
    }

    [Theory]
    [InlineData("include \"../a.qasm\";", "DMC1314 \"../a.qasm\"")]
    [InlineData("OPENQASM 3;", "DMC1303 3")]
    public void An_included_file_must_fit_the_program(string text, string mark) =>
        Read(Start2 + "include \"lib/b.inc\";", ("lib/b.inc", text)).Marks.Should().Equal(mark);

    [Theory]
    [InlineData("rx(4/2*pi) q; rx(int(1/2)*pi) q; x q[1/2]; int half = 3/2; rx(half) q;")]
    [InlineData("c = measure q; if (int[2](c) == 1 || int[2](c) == -1 || uint[2](c) == 3 || int(c) == 3) x q;")]
    [InlineData("U(1, 2, 3) q; ctrl @ U(0, 0, 1) q[0], q[1]; ctrl @ rz(1) q[0], q[1]; inv @ u3(1, 2, 3) q;")]
    public void What_is_meant_gets_no_warning(string text) => Read(Start3 + text).Diagnostics.Should().BeEmpty();

    [Theory]
    [InlineData("DMC0902", "rx(", "(", "1", ")", ") q;")]
    [InlineData("DMC0902", "rx(", "-", "1", "", ") q;")]
    [InlineData("DMC0902", "", "{", "", "}", "")]
    [InlineData("DMC0902", "", "if (true) ", "x q;", "", "")]
    [InlineData("DMC0902", "def f() { f(); } f();", "", "", "", "")]
    [InlineData("DMC0903", "qubit[1000000000] r;", "", "", "", "")]
    [InlineData("DMC0903", "bit[4000] m; for int i in [1:9] m = ~m;", "", "", "", "")]
    [InlineData("DMC0903", "for int i in [0:2**62] { }", "", "", "", "")]
    [InlineData("DMC0903", "gate g a, b { h a; cx a, b; } pow(1e6) @ g q[0], q[1];", "", "", "", "")]
    [InlineData("DMC0903", "def f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } f(60);", "", "", "", "")]
    [InlineData("DMC0903", "qubit[60] r; rx(uint(measure r)) q;", "", "", "", "")]
    public void A_limit_stops_the_reader_at_a_place(
        string code, string start, string open, string middle, string close, string end)
    {
        var text = Start3 + start + string.Concat(Enumerable.Repeat(open, 1500)) + middle
            + string.Concat(Enumerable.Repeat(close, 1500)) + end;

        var reading = () => Read(Encoding.UTF8.GetBytes(text), new Budget(new Dictionary<Limit, long> { [Limit.Events] = 5000 }));

        var limit = reading.Should().Throw<LimitException>().Which.Diagnostic;
        limit.Code.Should().Be(code);
        limit.Span.Value.Start.Should().BeGreaterThanOrEqualTo(Start3.Length);
    }

    [Fact]
    public void Files_that_double_with_each_include_meet_the_limit()
    {
        var files =
            Enumerable.Range(0, 60).Select(i => ($"{i}", i == 59 ? "" : $"include \"{i + 1}\"; include \"{i + 1}\";")).ToArray();

        var reading = () =>
            Read("include \"0\";"u8.ToArray(), new Budget(new Dictionary<Limit, long> { [Limit.Events] = 5000 }), files);

        reading.Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be("DMC0903");
    }

    [Fact]
    public void A_long_sum_is_no_nesting() =>
        Valid(Start2 + $"gate g a {{ rx({string.Join(" + ", Enumerable.Repeat("1", 20_000))}) a; }} g q;").Size.Should().Be(4);

    [GeneratedRegex(@"^\*\*(DMC\d{4})\*\* .+\nExample: the circuit `(.+)`\.$", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
