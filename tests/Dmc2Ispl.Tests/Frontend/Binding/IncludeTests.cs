using System.Text;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Tests.Frontend.Binding;

public class IncludeTests
{
    private const string Bell = "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[2]; h q[0]; cx q[0], q[1];";

    private readonly Files files = new();

    [Fact]
    public void A_file_is_read_once_by_a_path_from_the_file_that_names_it()
    {
        files["top/lib/gates.dmc"] = "include \"../size.dmc\"; Turn(q) = {Rz(q, n)}; {1 = |0>};";
        files["top/size.dmc"] = "const n = 2;";
        files["top/empty.dmc"] = "-- nothing yet";

        var (source, result) = Load("""
            true; include "lib/gates.dmc"; include "size.dmc"; include "./lib/gates.dmc"; include "empty.dmc";
            A: {1}, {}, {}, {Turn(1)}; 1: ?; false;
            """);

        result.Diagnostics.Should().BeEmpty();
        result.Value.Events().Should().Equal("Turn(Rz(1 2))");
        result.Value.Properties.Select(property => property.Text).Should().Equal("true", "{1 = |0>}", "false");
        source.Files.Select(file => file.Name)
            .Should().Equal("top/main.dmc", "top/lib/gates.dmc", "top/lib/../size.dmc", "top/empty.dmc");
    }

    [Fact]
    public void Loading_again_reads_nothing_and_takes_other_constants()
    {
        files["top/size.dmc"] = "const n = 2;";
        var (source, _) = Load("include \"size.dmc\"; A: {}, {}, {a[1..n]}, {};");

        var again = FrontEnd.Load(source, new Budget(), new Dictionary<string, string> { ["n"] = "5" }, files);

        again.Value.Registers.Should().HaveCount(5);
        files.Reads.Should().Be(1);
    }

    [Fact]
    public void A_message_names_the_file_that_it_is_about()
    {
        files["top/lib.dmc"] = "// two\r\nconst n = 0,5;\r\nLink(p, q) = {En(p, q)};\r\nconst m = 1\r\nAF {nobody}";

        Printed("const m = 2;\ninclude \"lib.dmc\";\nA: {1}, {}, {}, {Link(1, 1)}; 1: ?;").Should().ContainAll(
            "top/main.dmc:3:18: error DMC0202",
            "in Link, on line 3 of top/lib.dmc",
            "top/lib.dmc:1:1: error DMC0004",
            "top/lib.dmc:2:11: error DMC0008: `0,5`",
            "    const n = 0,5;\n              ^^^\n",
            "top/lib.dmc:4:7: error DMC0101: The constant `m` is already declared, on line 1 of top/main.dmc.",
            "top/lib.dmc:4:12: error DMC0010",
            "top/lib.dmc:5:12: error DMC0010");
    }

    [Theory]
    [InlineData("include \"gone.dmc\";", "main.dmc:1:9: error DMC0020: Cannot read 'top/gone.dmc'. There is no such file.")]
    [InlineData("include \"\";", "DMC0020")]
    [InlineData("include \"binary\";", "DMC0020: Cannot read 'top/binary'. It is a binary file")]
    [InlineData("include \"bell.qasm\";", "top/bell.qasm:1:1: error DMC0003")]
    [InlineData("for i in 1..2 { include \"lib.dmc\"; }", "DMC0022")]
    [InlineData("include lib;", "DMC0011")]
    [InlineData("Go = qasm \"gone.qasm\"; 1: ?; const n = 1;", "DMC0020")]
    public void What_a_missing_file_would_declare_is_no_further_error(string line, string expected)
    {
        (files["top/binary"], files["top/bell.qasm"]) = ("\u0001\0\0\0\u0002", Bell);

        var printed = Printed($"{line} A: {{1}}, {{}}, {{}}, {{Go(n)}};");

        printed.Should().Contain(expected).And.Contain(" error ", Exactly.Once());
    }

    [Fact]
    public void A_cycle_is_an_error_that_names_its_files()
    {
        (files["top/a.dmc"], files["top/b.dmc"]) = ("include \"b.dmc\";", "include \"main.dmc\";");

        Printed("include \"a.dmc\"; A: {}, {}, {}, {};").Should().StartWith(
            "top/b.dmc:1:9: error DMC0021: 'top/main.dmc' includes itself, through 'top/a.dmc', through 'top/b.dmc'.");
    }

    [Fact]
    public void An_included_file_is_decoded_like_the_main_one()
    {
        files.Encoding = Encoding.Unicode;
        files["top/lib.dmc"] = "Zoë: {}, {}, {}, {};";

        Load("include \"lib.dmc\";").Result.Value.Agents.Single().Name.Should().Be("Zoë");
    }

    [Fact]
    public void All_files_together_count_against_the_limit_on_size()
    {
        files["top/a.dmc"] = files["top/b.dmc"] = new string(' ', 600_000);
        var source = new SourceText("top/main.dmc", "include \"a.dmc\";\ninclude \"b.dmc\";");
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.FileSize] = 1 });

        var limit = Assert.Throws<LimitException>(() => FrontEnd.Load(source, budget, null, files)).Diagnostic;

        (limit.Code, source.LineOf(limit.Span.Value.Start)).Should().Be((Limit.FileSize.Code, 2));
    }

    [Theory]
    [InlineData("Bell(3, 1)", "Bell(H(3) X(3 1))")]
    [InlineData("inv(Bell(1..2))", "inv_Bell(X(1 2) H(1))")]
    [InlineData("Turned(1)", "Turned(X(1))")]
    [InlineData("ctrl(2, 3, Turned(1))", "ctrl_Turned(X(2 3 1) Phase(2 3 1))")]
    [InlineData("Bell(1)", "DMC0201")]
    [InlineData("Bell(1, 1)", "DMC0202")]
    [InlineData("inv(Read(1, a, b))", "DMC0204")]
    [InlineData("Read(1, a, a)", "DMC0102")]
    [InlineData("Read(1, a, k)", "DMC0133")]
    public void A_program_in_OpenQASM_is_a_macro(string call, string expected)
    {
        files["top/bell.qasm"] = Bell;
        files["top/turned.qasm"] = "OPENQASM 3; include \"stdgates.inc\"; qubit q; x q; gphase(1);";
        files["top/read.qasm"] = "OPENQASM 2.0; qreg q[1]; creg c[2]; measure q[0] -> c[1];";

        var (_, result) = Load($$"""
            Bell = qasm "bell.qasm"; Turned = qasm "turned.qasm"; Read = qasm "read.qasm";
            A: {1..3}, {}, {k: 0..3}, { {{call}} }; 1..3: ?;
            """);

        (result.Value?.Events() ?? result.Diagnostics.Select(error => error.Code)).Should().Equal(expected);
    }

    private (SourceText Source, Result<Network> Result) Load(string text)
    {
        var source = new SourceText("top/main.dmc", text);
        return (source, FrontEnd.Load(source, new Budget(), null, files));
    }

    private string Printed(string text)
    {
        var (source, result) = Load(text);
        var writer = new StringWriter();
        foreach (var diagnostic in result.Diagnostics)
            DiagnosticPrinter.Write(writer, diagnostic, source.Name, source, colour: false);
        return writer.ToString().Replace('\\', '/');
    }

    private sealed class Files : Dictionary<string, string>, IFileReader
    {
        public Encoding Encoding { get; set; } = Encoding.UTF8;

        public int Reads { get; private set; }

        public string Identify(string name) => Path.GetRelativePath(".", name).Replace('\\', '/');

        public byte[] Read(string name)
        {
            Reads++;
            return TryGetValue(Identify(name), out var text) ? Encoding.GetBytes(text) : throw new FileNotFoundException();
        }
    }
}
