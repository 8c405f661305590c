using System.Globalization;
using System.Text;

namespace Dmc2Ispl.Core.Text;

/// <summary>Puts pieces of a file into messages and labels.</summary>
internal static class Quoting
{
    private const int LongestQuoted = 60;

    /// <summary>In backticks, and cut short if it is long.</summary>
    public static string Code(string text, int longest = LongestQuoted) =>
        text.Length <= longest ? $"`{text}`" : $"`{text[..(char.IsLowSurrogate(text[longest]) ? longest - 1 : longest)]}...`";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IEnumerable<string> items, string separator = ", ", int most = 12)
    {
        var all = items.ToList();
        return all.Count <= most
            ? string.Join(separator, all)
            : string.Join(separator, all.Take(most - 1))
                + $"{(separator == " and " ? " " : separator)}and {all.Count - most + 1} more";
    }

    public static string Number(double value) => (value + 0.0).ToString("G10", CultureInfo.InvariantCulture);

    public static string Whole(double value) => Math.Abs(value) < long.MaxValue
        ? ((long)Math.Round(value)).ToString(CultureInfo.InvariantCulture)
        : value.ToString("F0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Up to anything that an editor shows as a line break, as far as a comment runs.</summary>
    public static int LineLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && text[length] is not ((>= '\n' and <= '\r') or '\u0085' or '\u2028' or '\u2029'))
            length++;
        return length;
    }

    /// <summary>Drops comments, makes each run of white space one space, and spells pasted signs as they are typed.</summary>
    public static string OneLine(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyExceptInRange(' ', '~') && text.IndexOf("--") < 0 && text.IndexOf("  ") < 0)
            return text.Trim().ToString();
        var line = new StringBuilder(text.Length);
        var inKet = false;
        for (var i = 0; i < text.Length; i++)
        {
            if (!inKet && text[i..].StartsWith("--"))
            {
                i += LineLength(text[i..]) - 1;
                continue;
            }
            var isPi = text[i] == 'π' && (i == 0 || !IsInName(text[i - 1])) && (i + 1 == text.Length || !IsInName(text[i + 1]));
            var typed = isPi ? "pi" : Typed(text[i]);
            foreach (var character in typed ?? text.Slice(i, 1))
            {
                inKet = character == '|' || (inKet && character != '>');
                if (character != ' ' || (line.Length > 0 && line[^1] != ' '))
                    line.Append(character);
            }
        }
        return line.ToString().TrimEnd();
    }

    private static bool IsInName(char character) => char.IsLetterOrDigit(character) || character == '_';

    private static string? Typed(char character) => character switch
    {
        > ' ' and <= '~' => null,
        '−' => "-",
        '¬' => "!",
        '∧' => " and ",
        '∨' => " or ",
        '→' => "->",
        '≠' => "!=",
        '≤' => "<=",
        '≥' => ">=",
        '∣' => "|",
        '⟩' or '\u232A' or '\u3009' => ">",
        <= ' ' or '\u200B' or '\u2060' or '\uFEFF' => " ",
        _ => char.IsWhiteSpace(character) ? " " : null,
    };
}
