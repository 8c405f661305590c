using System.Text;
using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Fuzzing;

/// <summary>
/// Makes a damaged copy of one of the repository's DMC files, or of a random network. The same seed and files give the same
/// bytes.
/// </summary>
internal sealed partial class Mutator
{
    private static readonly string[] Oddities =
    [
        "(", ")", "{", "}", "[", "]", ";", ",", ":", ":=", "..", ".", "?", "!", "-", "--", "->", "=", "!=", "<", "*", "/",
        "|", ">", "\r", "\0", "\t", "\u00A0", "\u202E", "\uD83D",
        "𝜋", "−", "–", "π", "⟩", "¬", "∧", "→", "≠", "//", "/*", "#", "%", "\"",
        "if a { }", "else", "while 1 { }", "for i in 1..2 {", "do", "const n = 2;", "M(q) = {H(q)};", "M(1)", "sum(i in 1..2, ",
        "^", "<=", ">=", "=?", "div", "mod", "and", "or", "by -1", "by 0", "given", "expect", "steps",
        "\v", "\u2028", "e\u0301", "ﬂ", "₁",
        "var k: 0..3;", "var k: -1..65534;", ": 0..2", "count(i in {1, 2}, ", "ln(0)", "acos(", "inv(", "ctrl(1, ", "Mp(X(1), ",
        "Reset(1);", "Damp(1, 0.5);", "tally(t);", "choose(k);", "Q(a) = steps { Q(a); };", "include \"fuzz.dmc\";", "qasm \"\"",
        "P=? [{done}];", "Mean=? [t];", "Fidelity=? [{1 = init(1)}];", "Guess=? [Bob, x];",
        "misread(0.1, ", "Faults=? [{done}] expect inf;", "stim \"\"",
        "Attack=? [Alice, {done}];", "Rmin=? [",
        "fair steps;", "fair {done};", "LTL", "G F", "X", "U", "recall Bob;", "announce(Bob, 1);", "<A>F",
    ];

    private static readonly string[] Numbers =
    [
        "0", "1", "2", "3", "4", "-1", "0.5", "1e-9", "1e308", "1e999", "90", "2147483648", "1..2",
        "7", "65536", "2^53", "1e-300", "0.999999999", "(0 - 2147483648)", "1/0", "3..1 by -1",
    ];

    /// <summary>Each may stand for another of its row, and the file is often still valid.</summary>
    private static readonly string[][] Alternatives =
    [
        ["H", "X", "S", "Sdg", "Tdg", "Reset"], ["Rx", "Rz", "Phase", "Dephase", "Depolarize", "Damp"], ["En", "CNOT", "SWAP"],
        ["flip", "choose", "tally"], ["if", "while"], ["sum", "count"], ["all", "any"], ["ghz", "w", "?"], ["do", "steps"],
        ["+", "-", "*", "/", "^", "div", "mod", "and", "or"], ["=", "!=", "<", ">="],
        ["sqrt", "cos", "exp", "ln", "asin", "atan"],
        ["P", "Mean", "Fidelity", "Faults"], ["Guess", "Attack"], ["done", "deadlock"], ["AF", "EF", "AG", "EG", "AX"],
        ["F", "G"],
    ];

    private static readonly string[] Names =
        ["Environment", "Agent", "end", "Action", "pc", "gc", "q1", "none", "Zoë", "2nd", "_", "if", "A", "K", "var", "w", "P"];

    private readonly List<string[]> files =
    [
        .. Directory.EnumerateFiles(Repository.PathOf("examples"), "*.dmc", SearchOption.AllDirectories)
            .Concat(Directory.EnumerateFiles(Repository.PathOf("tests/cases"), "*.dmc", SearchOption.AllDirectories))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllText)
            .Concat(
                from dialect in Enum.GetValues<Dialect>()
                where dialect.IsRich
                from seed in Enumerable.Range(0, 6)
                select RandomNetwork.Generate(seed, dialect).Text)
            .Concat(Enum.GetValues<TimedDialect>().Select((dialect, seed) => RandomTimedNetwork.Generate(seed, dialect)))
            .Select(text => Piece().Matches(Comment().Replace(text, "")).Select(piece => piece.Value).ToArray()),
    ];

    public byte[] Input(int seed)
    {
        var random = new Random(seed);
        var pieces = Any(random, files).ToList();
        for (var count = random.Next(3) == 0 ? random.Next(2, 7) : 1; count > 0 && pieces.Count > 0; count--)
            Mutate(random, pieces);

        var bytes = (random.Next(20) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(string.Concat(pieces));
        if (bytes.Length > 0 && random.Next(20) == 0)
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return bytes;
    }

    private static T Any<T>(Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private static int Kind(string piece) => char.IsDigit(piece[0]) ? 0 : char.IsLetter(piece[0]) ? 1 : 2;

    private static string[] AlternativesTo(string piece) => Array.Find(Alternatives, row => row.Contains(piece.Trim()));

    // Most of the mutations keep the syntax, so that many inputs get as far as the binder and beyond.
    private void Mutate(Random random, List<string> pieces)
    {
        var at = random.Next(pieces.Count);
        var length = Math.Min(random.Next(1, 8), pieces.Count - at);
        var word = Math.Max(0, pieces.FindIndex(at, piece => Kind(piece) < 2));
        var (start, end) = (pieces.FindLastIndex(at, IsEnd) + 1, pieces.FindIndex(at, IsEnd) + 1);
        var other = Any(random, files);
        switch (random.Next(16))
        {
            case 0:
                pieces.RemoveRange(at, length);
                break;
            case 1:
                pieces.Insert(at, Any(random, Oddities) + " ");
                break;
            case 2:
                pieces[at] = Any(random, Oddities);
                break;
            case 3:
                pieces.InsertRange(at, other.Skip(random.Next(other.Length)).Take(random.Next(1, 30)));
                break;
            case 4:
                pieces.RemoveRange(at, random.Next(4) == 0 ? pieces.Count - at : 1);
                break;
            case 5 when start < end:
                pieces.RemoveRange(start, end - start);
                break;
            case 6 when start < end:
                pieces.InsertRange(pieces.FindLastIndex(random.Next(pieces.Count), IsEnd) + 1, pieces[start..end]);
                break;
            case 7:
                var (old, name) = (pieces[word].Trim(), Any(random, Names) + " ");
                for (var i = 0; i < pieces.Count; i++)
                    pieces[i] = pieces[i].Trim() == old ? name : pieces[i];
                break;
            case 8:
                pieces[word] = Kind(pieces[word]) == 0 ? Any(random, Numbers) + " " : Any(random, other);
                break;
            case > 12 when pieces.FindIndex(at, piece => AlternativesTo(piece) is not null) is >= 0 and var next:
                pieces[next] = $" {Any(random, AlternativesTo(pieces[next]))} ";
                break;
            case 12 when pieces.FindIndex(at, piece => Kind(piece) == 0) is >= 0 and var number:
                pieces[number] = Any(random, Numbers) + " ";
                break;
            default:
                pieces[word] = Any(random, pieces.FindAll(piece => Kind(piece) == Kind(pieces[word]))) + " ";
                break;
        }

        static bool IsEnd(string piece) => piece[0] == ';';
    }

    [GeneratedRegex(@"(?<![|+\-01])--.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(\d+\.\d+|\w+|\|[01+-]+>|\.\.|->|[:!<>]=|\S)\s*")]
    private static partial Regex Piece();
}
