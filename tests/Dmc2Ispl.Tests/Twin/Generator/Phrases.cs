namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Text, and how tightly its outermost operator binds: the higher, the tighter.</summary>
internal readonly record struct Phrase(string Text, int Level = int.MaxValue);

/// <summary>Random bit expressions, angles and states.</summary>
/// <param name="spelledOut">Whether to write every parenthesis, rather than only those that precedence needs.</param>
internal sealed class Phrases(Dice dice, bool spelledOut, bool isRich)
{
    public const int Or = -2, And = -1, Comparison = 0, Sum = 1, Product = 2, Negation = 3;

    public bool IsSpelledOut => spelledOut;

    public Arithmetic Numbers => new(dice, this);

    public static string List<T>(IEnumerable<T> items) => string.Join(", ", items);

    /// <summary>The phrase as an operand that must bind at least this tightly.</summary>
    public string Operand(Phrase phrase, int level) =>
        phrase.Level < level || (spelledOut && phrase.Level != int.MaxValue) ? $"({phrase.Text})" : phrase.Text;

    /// <summary>A constant if there are no variables, and otherwise an expression that starts with one.</summary>
    public Phrase Bits(IReadOnlyList<string> bits, int depth = 2, IReadOnlyList<string>? integers = null)
    {
        integers ??= [];
        if (isRich && bits.Count + integers.Count > 0 && (bits.Count == 0 || dice.Chance(integers.Count > 0 ? 0.3 : 0.06)))
            return Numbers.Comparison(bits, integers);
        if (bits.Count == 0)
            return new(dice.Pick("0", "1", "1"));
        if (depth == 0 || dice.Chance(0.55))
            return new(dice.Pick(bits));
        var (left, right) = (Bits(bits, depth - 1, integers), dice.Chance(0.15) ? Bits([]) : Bits(bits, depth - 1, integers));
        return dice.Weigh<Phrase>(
            (isRich ? 2 : 0, new($"{Operand(left, And)} and {Operand(right, Comparison)}", And)),
            (isRich ? 2 : 0, new($"{Operand(left, Or)} or {Operand(right, And)}", Or)),
            (2, new($"!{Operand(left, Negation)}", Negation)),
            (3, new($"{Operand(left, Sum)} + {Operand(right, Product)}", Sum)),
            (2, new($"{Operand(left, Product)} * {Operand(right, Negation)}", Product)),
            (2, new($"{Operand(left, Sum)} {dice.Pick("=", "!=")} {Operand(right, Sum)}", Comparison)));
    }

    /// <param name="clifford">Whether it must be a multiple of a right angle.</param>
    public string Angle(bool clifford) => clifford || dice.Chance(0.6)
        ? dice.Pick("0", "0", "0", "pi/2", "-pi/2", "pi")
        : dice.Pick("pi/4", "-pi/4", "pi/3", "3*pi/4", "2*pi/5", "0.7", "-(1 + 1)/sqrt(3)");

    public string Ket(int qubits) =>
        $"|{string.Concat(Enumerable.Range(0, qubits).Select(_ => dice.Pick('0', '1', '+', '+', '-')))}>";

    /// <summary>Any state but <c>?</c>. Those of several qubits are mostly entangled, some only in part.</summary>
    public string State(int qubits) => dice.Weigh<Func<string>>(
        (qubits == 1 ? 8 : 2, () => Ket(qubits)),
        (4, () => Superposition(qubits)),
        (qubits == 1 ? 0 : 2, () => $"|{new string('0', qubits)}> + |{new string('1', qubits)}>"),
        (qubits == 1 ? 0 : 1, () => "ghz"),
        (qubits > 1 && isRich ? qubits : 0, () => "w"),
        (qubits > 2 && isRich ? 2 : 0, () => $"{Ket(qubits)} {dice.Pick('+', '-')} (0, 0.5)*{Ket(qubits)}"),
        (qubits == 2 ? 2 : 0, () => "{(0.5, 0), (0.5, 0), (0.5, 0), (-0.5, 0)}"),
        (1, () => AmplitudeList(qubits)))();

    private string Superposition(int qubits)
    {
        var terms = dice.Some(Enumerable.Range(0, 1 << qubits), dice.Pick(2, 2, 3))
            .Select(
                index => $"{dice.Pick("", "", "", "(0, 1)*", "0.6*", "2*")}|{Convert.ToString(index, 2).PadLeft(qubits, '0')}>");
        return terms.Aggregate((sum, term) => $"{sum} {dice.Pick('+', '-')} {term}");
    }

    private string AmplitudeList(int qubits)
    {
        var parts = Enumerable.Range(0, 1 << qubits)
            .Select(i => (Re: dice.Between(i == 0 ? 1 : -2, 2), Im: dice.Between(-1, 1)))
            .ToList();
        var square = parts.Sum(part => (part.Re * part.Re) + (part.Im * part.Im));
        return $"{{{List(parts.Select(part => $"({part.Re}/sqrt({square}), {part.Im}/sqrt({square}))"))}}}";
    }
}
