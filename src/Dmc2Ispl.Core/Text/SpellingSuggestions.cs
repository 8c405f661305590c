namespace Dmc2Ispl.Core.Text;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class SpellingSuggestions
{
    private const int LongestCompared = 64;

    /// <summary>The candidate that the fewest slips turn into the name, the first on ties; null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > LongestCompared)
            return null;
        string? nearest = null;
        var allowed = name.Length == 1 ? 0 : Math.Clamp((name.Length + 1) / 3, 1, 3);
        foreach (var candidate in candidates)
        {
            if (candidate == name || Math.Abs(candidate.Length - name.Length) > allowed)
                continue;
            var slips = Slips(name, candidate);
            if (slips > allowed)
                continue;
            if (slips == 0)
                return candidate;
            (nearest, allowed) = (candidate, slips - 1);
        }
        return nearest;
    }

    /// <summary>The edit distance, where swapping two neighbours is one slip and letter case is none.</summary>
    private static int Slips(string a, string b)
    {
        var width = b.Length + 1;
        Span<int> table = stackalloc int[(a.Length + 1) * width];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                var at = (i * width) + j;
                if (i == 0 || j == 0)
                {
                    table[at] = i + j;
                    continue;
                }
                var replaced = table[at - width - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1);
                table[at] = Math.Min(replaced, Math.Min(table[at - width], table[at - 1]) + 1);
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                    table[at] = Math.Min(table[at], table[at - (2 * width) - 2] + 1);
            }
        }
        return table[^1];
    }

    private static bool Same(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
