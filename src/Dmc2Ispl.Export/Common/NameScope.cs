using System.Globalization;
using System.Text;

namespace Dmc2Ispl.Export.Common;

/// <summary>
/// Hands out identifiers that ISPL and PRISM accept and that differ from each other, as near to the wished ones as it can.
/// </summary>
internal sealed class NameScope(Func<string, bool> isKeyword, params IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];
    private readonly Dictionary<string, int> attempts = [];

    /// <summary><c>s[3]</c> becomes <c>s_3</c>, <c>s[-3]</c> becomes <c>s_m3</c>, and <c>α</c> becomes <c>u03B1</c>.</summary>
    public static string Flatten(string name)
    {
        var flat = new StringBuilder(name.Length);
        foreach (var c in name.Where(c => c is not (']' or ' ')))
        {
            if (char.IsAsciiLetterOrDigit(c))
                flat.Append(c);
            else if (char.IsAscii(c))
                flat.Append(c == '-' ? 'm' : '_');
            else
                flat.Append(CultureInfo.InvariantCulture, $"u{(int)c:X4}");
        }
        return (flat.Length > 0 && char.IsAsciiLetter(flat[0]) ? flat : flat.Insert(0, 'n')).ToString();
    }

    /// <summary>Names that need no change go first, so that <c>s_1</c> keeps its name beside <c>s[1]</c>.</summary>
    public ImmutableArray<string> TakeAll(IEnumerable<string> wishes)
    {
        var first = wishes.Select(wish => (Wish: wish, IsKept: Flatten(wish) == wish && TryTake(wish))).ToList();
        return [.. first.Select(name => name.IsKept ? name.Wish : Take(name.Wish))];
    }

    public string Take(string wish)
    {
        var flat = Flatten(wish);
        var name = flat;
        while (!TryTake(name))
        {
            var attempt = attempts[flat] = attempts.GetValueOrDefault(flat) + 1;
            name = attempt == 1 ? $"{flat}_" : $"{flat}_{attempt}";
        }
        return name;
    }

    private bool TryTake(string name) => !isKeyword(name) && taken.Add(name);
}
