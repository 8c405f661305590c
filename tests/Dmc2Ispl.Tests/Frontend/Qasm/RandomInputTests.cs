using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>DMC2ISPL_NETWORKS sets the number of random programs, and DMC2ISPL_FUZZ that of damaged ones.</summary>
public partial class RandomInputTests(ITestOutputHelper output)
{
    private static readonly string[] Samples =
    [
        Repository.Read("examples/steane-encoder.qasm"),
        Circuit.Version2 + """
            qreg q[2]; qreg r[2]; creg c[2]; gate g(a, b) u, v { rz(a/2^b) u; CX u, v; U(-a, sin(b), pi) v; barrier u, v; }
            h q; g(0.5, 2) q, r; measure q -> c; if (c == 2) cu3(1, 2, 3) r[0], r[1]; reset q[1]; measure r[0] -> c[1];
            """,
        Circuit.Version3 + """
            const int n = 2; qubit[n] q; qubit a; bit[n] c = "01"; angle[3] w = pi/4; float f = 0.5; uint[4] k = 3; bool ok;
            def probe(qubit[n] d, qubit e, bit b) -> bit { cx d, e; if (b) return !b; return measure e; }
            let all = q[0:1] ++ a; h all; c[0] = probe(q, a, c[1]); measure a -> w[2]; w <<= 1; f *= float(c[0]); k -= uint(c);
            for uint i in [n - 1:-1:0] { if (c[i] && !ok) continue; else rx(w * 2 + f) q[i]; ok = k in {1, 2}; }
            switch (int(c)) { case 0, 1 { negctrl @ pow(0.5) @ inv @ x q[0], a; } default { gphase(f); end; } }
            for bit b in c { ctrl(2) @ pow(k) @ t q[-1], q[{0}], a; } c = rotr(~c, 1) | measure q;
            """,
    ];

    private static readonly string[] Oddities =
    [
        "(", ")", "{", "}", "[", "]", ";", ",", ":", "@", "->", "=", "++", "**", "^", "/", "%", "<<", "~", "-", "\"", "/*",
        "//", "\r", "\0", "\uD83D", "$0", "π", "0", "1", "-1", "0.5", "1e308", "2147483648", "99999999999999999999", "\"\"",
        "\"1\"", "10ns", "[0]", "[:]", "[0:0]", "while", "return", "break", "end", "const", "measure", "bit[0]", "angle",
        "float", "bool", "qubit", "inv @", "pow(1e308) @",
        "include \"a.qasm\";", "include \"\";", "OPENQASM 2;",
    ];

    private static readonly Dictionary<Limit, long> SmallLimits = new() { [Limit.Events] = 2000, [Limit.Nesting] = 30 };

    [Fact]
    public void A_random_program_computes_what_plain_code_does()
    {
        var (programs, tooLarge) = (Setting("DMC2ISPL_NETWORKS", 60), 0);
        for (var seed = 0; seed < programs; seed++)
        {
            var program = new RandomProgram(seed);
            try
            {
                Simulator.Outcomes(Circuit.Valid(program.Text)).Keys.Order().Should().Equal(
                    Enumerable.Range(0, 16).Select(program.Result).Order(), "of seed {0}: {1}", seed, program.Text);
            }
            catch (LimitException)
            {
                tooLarge++;
            }
        }

        output.WriteLine($"{programs} programs, of which {tooLarge} met the limit on events.");
        tooLarge.Should().BeLessThanOrEqualTo(programs / 100, "only products of measured numbers in nested loops are that large");
    }

    [Fact]
    public void Every_input_ends_in_a_program_or_a_diagnostic()
    {
        var (inputs, read) = (Setting("DMC2ISPL_FUZZ", 1500), 0);
        List<string> failures = [];
        Samples.Select(Circuit.Valid).Should().NotContainNulls();

        DeepStack.Run(() =>
        {
            for (var seed = 0; seed < inputs && failures.Count < 10; seed++)
            {
                var text = Damaged(new(seed));
                if (Record.Exception(() => read += Check(text) ? 1 : 0) is { } failure and not LimitException)
                    failures.Add($"seed {seed}: {failure}\n{text}");
            }
            return failures;
        });

        output.WriteLine($"{inputs} inputs, of which {read} were read.\n{string.Join('\n', failures)}");
        failures.Count.Should().Be(0);
        read.Should().BeInRange(inputs / 20, inputs / 2, "the inputs must reach both the errors and the events");
    }

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } value ? int.Parse(value, CultureInfo.InvariantCulture) : otherwise;

    private static bool Check(string text)
    {
        var circuit = Circuit.Read(Encoding.UTF8.GetBytes(text), new Budget(SmallLimits));
        Assert.Equal(circuit.Diagnostics.Any(diagnostic => diagnostic.IsError), circuit.Program is null);
        foreach (var diagnostic in circuit.Diagnostics)
            DiagnosticPrinter.Write(TextWriter.Null, diagnostic, "a.dmc", circuit.Source, colour: false);
        if (circuit.Program is { Qubits: <= 7, Size: < 100 } program)
            Assert.Equal(1, Simulator.Outcomes(program).Values.Sum(), 1e-6);
        return circuit.Program is not null;
    }

    // Most changes put a word or a number in the place of another, so that the text often gets past the parser.
    private static string Damaged(Dice dice)
    {
        var sample = dice.Chance(0.1) ? new RandomProgram(dice.Between(0, 99)).Text : dice.Pick([.. Samples, Samples[^1]]);
        var pieces = Piece().Matches(sample).Select(piece => piece.Value).ToList();
        for (var count = dice.Pick(1, 1, 1, 2, 4); count > 0 && pieces.Count > 0; count--)
        {
            var at = dice.Between(0, pieces.Count - 1);
            var word = Math.Max(0, pieces.FindIndex(at, IsWord));
            var (start, end) = (pieces.FindLastIndex(at, IsEnd) + 1, pieces.FindIndex(at, IsEnd) + 1);
            switch (dice.Between(0, 8))
            {
                case 0:
                    pieces.RemoveRange(at, Math.Min(dice.Pick(1, 1, 3, 1000), pieces.Count - at));
                    break;
                case 1:
                    pieces.Insert(at, dice.Pick(Oddities));
                    break;
                case 2:
                    pieces[dice.Pick(at, word)] = dice.Pick(Oddities);
                    break;
                case 3 when start < end:
                    pieces.InsertRange(pieces.FindLastIndex(dice.Between(0, pieces.Count - 1), IsEnd) + 1, pieces[start..end]);
                    break;
                case 4:
                    pieces[word] += dice.Pick(" + ", " * ", " / ", " ** ", " & ", " << ", " == ", " || ")
                        + dice.Pick([.. pieces.Where(IsWord), "0"]);
                    break;
                default:
                    pieces[word] =
                        dice.Pick([.. pieces.Where(piece => IsWord(piece) && piece.Length <= pieces[word].Length), "0"]);
                    break;
            }
        }
        return string.Join(' ', pieces);

        static bool IsWord(string piece) => char.IsLetterOrDigit(piece[0]);

        static bool IsEnd(string piece) => piece == ";";
    }

    [GeneratedRegex("""//.*\n|"[^"]*"|[\w.]+|[-+*<>=!&|^]+|\S""")]
    private static partial Regex Piece();
}
