using System.Text;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>What the reader makes of a file called a.qasm, with no network around it.</summary>
internal sealed record Circuit(QasmProgram Program, ImmutableArray<Diagnostic> Diagnostics, SourceText Source)
{
    public const string Version2 = "OPENQASM 2.0; include \"qelib1.inc\"; ", Version3 = "OPENQASM 3; include \"stdgates.inc\"; ";

    /// <summary>Each diagnostic's code and the text that it marks.</summary>
    public IEnumerable<string> Marks => Diagnostics.Select(each => $"{each.Code} {Source.Slice(each.Span.Value)}".TrimEnd());

    public static Circuit Read(string text, params (string Name, string Text)[] others) =>
        Read(Encoding.UTF8.GetBytes(text), new Budget(), others);

    public static Circuit Read(byte[] bytes, Budget budget, params (string Name, string Text)[] others)
    {
        var files = others.ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(file.Text));
        files["a.qasm"] = bytes;
        var (source, log) = (new SourceText("a.dmc", "a.qasm"), new DiagnosticLog());
        var loader = new SourceLoader(source, new Files(files), log, budget);
        var circuit = QasmCircuit.Read("a.qasm", new(0, 6), source, loader, log, budget);
        return new((QasmProgram)circuit?.With([.. Enumerable.Repeat(1.0, circuit.Inputs)]), log.Sorted(), source);
    }

    public static QasmProgram Valid(string text)
    {
        var circuit = Read(text);
        circuit.Diagnostics.Where(each => each.IsError).Should().BeEmpty("of {0}", text);
        return circuit.Program;
    }

    private sealed class Files(Dictionary<string, byte[]> files) : IFileReader
    {
        public string Identify(string name) => name.Replace('\\', '/').Replace("lib/../", "", StringComparison.Ordinal);

        public byte[] Read(string name) => files.GetValueOrDefault(Identify(name)) ?? throw new FileNotFoundException();
    }
}
