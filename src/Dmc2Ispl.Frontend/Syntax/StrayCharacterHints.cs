using System.Text;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>What to type in place of a sign that DMC does not have.</summary>
internal static class StrayCharacterHints
{
    private const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    public static bool IsLetter(string symbol) => Rune.TryGetRuneAt(symbol, 0, out var rune) && Rune.IsLetter(rune);

    public static string? For(string symbol) => symbol switch
    {
        "==" => "Equality is `=`.",
        "<>" => "Inequality is `!=`.",
        "=>" or "⇒" => "Implication is `->`.",
        "<->" or "↔" or "⇔" => "Write two implications: `(f -> g) and (g -> f)`.",
        "&" or "&&" => "Write `and`.",
        "||" => "Write `or`.",
        "|" or "∣" => "A ket is written `|01+>`, with no spaces. Between formulae or bits, write `or`.",
        "~" => SyntaxHints.NotHint,
        "**" => "A power is `2^n`.",
        "%" => "A remainder is `k mod 2`.",
        "÷" => "Division is `/`, and `div` rounds down.",
        "⊕" => "Exclusive or is `+`.",
        "⊗" => "A product state is one ket, such as `|0+>`.",
        "×" or "·" or "⋅" or "∗" => "Multiplication is `*`.",
        "†" => "The inverse of a gate is `inv(S(q))`.",
        "√" => "Write `sqrt(2)`.",
        "½" or "¼" or "¾" => "Write a fraction with `/`: `1/2`.",
        "°" => "Angles are in radians: 90° is `pi/2`.",
        "…" => "A range is `1..n`.",
        "∈" => "Write `in`.",
        "\\" => "Write `pi` and `sqrt(2)` without a backslash.",
        "\"" or "“" or "”" => "Only a path stands in quotes: straight ones, `\"file.dmc\"`, on one line.",
        "'" or "’" or "′" => "A name has only letters, digits and `_`. A path stands in double quotes.",
        [var sign] when "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱ".IndexOf(sign) is >= 0 and var raised =>
            $"Write a power with `^`: `x^{"0123456789ni"[raised]}`.",
        [var sign] when "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜⱼ".IndexOf(sign) is >= 0 and var lowered =>
            Subscript("0123456789aeoxhklmnpstj"[lowered]),
        [>= 'ﬀ' and <= 'ﬆ'] => $"It is a ligature. Type the letters `{"ff fi fl ffi ffl st st".Split(' ')[symbol[0] - 'ﬀ']}`.",
        _ when Rune.TryGetRuneAt(symbol, 0, out var rune) && Plain(rune.Value) is { } plain =>
            $"It is a styled form of `{plain}`. Type {(plain == 'π' ? "`pi`" : "the plain one")}.",
        _ => null,
    };

    private static string Subscript(char plain) =>
        $"It is a subscript. Type a plain `{plain}`, as in `s{plain}`, or an index: `s[{plain}]`.";

    /// <summary>Unicode repeats whole alphabets in bold, italics and the like, and a formula in a PDF is made of those.</summary>
    private static char? Plain(int code) => code switch
    {
        >= 0x1D400 and <= 0x1D6A3 =>
            (char)((code - 0x1D400) % 52 is var letter && letter < 26 ? 'A' + letter : 'a' + letter - 26),
        >= 0x1D6A8 and <= 0x1D7C9 => Greek[(code - 0x1D6A8) % Greek.Length],
        >= 0x1D7CE and <= 0x1D7FF => (char)('0' + ((code - 0x1D7CE) % 10)),
        >= 0xFF01 and <= 0xFF5E => (char)(code - 0xFF01 + '!'),
        0x210E => 'h',
        0x2113 => 'l',
        0x037E => ';',
        _ => null,
    };
}
