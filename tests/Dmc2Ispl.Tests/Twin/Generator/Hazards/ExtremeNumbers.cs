using static System.FormattableString;
using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>Integers near the ends of what a range may hold, and constants near whole numbers.</summary>
internal static class ExtremeNumbers
{
    private static readonly string[] Comparisons = ["=", "!=", "<", "<=", ">", ">="];

    /// <summary>
    /// Each of A's variables is cancelled by one of B's, so the sum is small. In another order its parts outgrow 32 bits.
    /// </summary>
    public static HazardNetwork LargeSums(Dice dice)
    {
        var pairs = Enumerable.Range(0, dice.Pick(3, 4, 4)).ToList();
        var sign = dice.Pick(1, 1, -1);
        var bases = pairs.ConvertAll(_ => sign * dice.Pick(999_999_998, 999_999_998, 900_000_000, 750_000_001));
        var isOpposite = dice.Chance(0.3);
        var alice = pairs.Select(i => $"a{i}: {bases[i]}..{bases[i] + 1}");
        var bob = pairs.Select(i => isOpposite ? $"b{i}: {-bases[i] - 1}..{-bases[i]}" : $"b{i}: {bases[i]}..{bases[i] + 1}");
        var sum = string.Join(" + ", dice.Shuffle(pairs).Select(i => $"a{i} {(isOpposite ? '+' : '-')} b{i}"));
        var alike = string.Join(" and ", pairs.Skip(1).Select(i => $"{{a{i} - ({bases[i]}) = a0 - ({bases[0]})}}"));
        return new(
            $"A: {{}}, {{}}, {{{Phrases.List(alice)}}}, do {{ }};\nB: {{}}, {{}}, {{{Phrases.List(bob)}}}, do {{ }};\n",
            [
                $"P=? [{Atom()}]",
                $"P=? [{Atom()} given {alike}]",
                $"Mean=? [{sum} given {alike}]",
                $"Mean=? [{string.Join(" + ", pairs.Select(i => $"a{i}"))}]",
                $"Mean=? [({sum})*0.7]",
                $"{alike} -> {{{sum} <= {dice.Between(pairs.Count - 1, pairs.Count)}}}",
                $"K(A, {{{sum} >= {dice.Between(-pairs.Count, 1 - pairs.Count)}}})",
            ]);

        string Atom() => $"{{{sum} {dice.Pick(Comparisons)} {dice.Between(-1, 1)}}}";
    }

    /// <summary>The twin compares exactly, so the reference has the whole number wherever only rounding hides it.</summary>
    public static HazardNetwork NearlyWhole(Dice dice)
    {
        var count = dice.Between(4, 6);
        List<string> written = [], reference = [];
        for (var i = 0; i < 6; i++)
        {
            var whole = dice.Between(1, count - 1);
            var (constant, meant) = dice.Weigh(
                (3, (Invariant($"{whole * (1 - 5e-14):R}"), $"{whole}")),
                (1, (Invariant($"{whole * (1 + 5e-14):R}"), $"{whole}")),
                (1, ($"sqrt({whole})^2", $"{whole}")),
                (1, ($"({whole}/49)*49", $"{whole}")),
                (2, Same(Invariant($"{whole + dice.Pick(-1e-6, 1e-6, 0.5):R}"))));
            var sum = dice.Pick($"count(i in 1..{count}, e[i])", $"count(i in 1..{count}, e[i])", "k + count(i in 2..4, e[i])");
            var comparison = dice.Pick(Comparisons);

            // With a constant to the left of = or !=, the atom would be about qubits.
            var isSwapped = comparison is not ("=" or "!=") && dice.Chance(0.4);
            var atom = isSwapped ? $"{{# {comparison} {sum}}}" : $"{{{sum} {comparison} #}}";
            var property = i < 5 ? $"P=? [{atom}]" : $"{{count(i in 1..{count}, e[i]) = {whole}}} -> {atom}";
            written.Add(property.Replace("#", constant, StringComparison.Ordinal));
            reference.Add(property.Replace("#", meant, StringComparison.Ordinal));
        }
        var declarations = $"A: {{}}, {{}}, {{e[1..{count}], k: 0..2}}, do {{ }};\n";
        return new(new SplitFile(declarations, written), new SplitFile(declarations, reference));

        static (string, string) Same(string constant) => (constant, constant);
    }

    /// <summary>In the reference the second range is moved close to the first, with a gap left between them.</summary>
    public static HazardNetwork FarRanges(Dice dice)
    {
        var (top, width) = (dice.Between(1, 2), dice.Between(1, 2));
        var events = Block(
            $"var x: 0..{top}", $"var y: far..far + {width}", dice.Pick("flip(s)", "flip(s, 0.3)"), "flip(noise, 0.2)",
            $"c!(Eve, s, {dice.Pick("t + noise", "t*noise", "t*s", "noise")})", "if s { c?(Eve, x); } else { c?(Eve, y); }");
        string[] queries =
        [
            $"Attack=? [Eve, {{x = {dice.Between(0, top)}}} or {{y = far + {dice.Between(0, width)}}}]",
            $"Attack=? [Eve, {dice.Pick("{x = t} or {deadlock}", "{y - far = t}", "{x = t} or {y = far + t}")}]",
        ];
        return new(At(dice.Pick(100_000_000, 999_999_990, -999_999_990)), At(5));

        SplitFile At(int far) => new(
            $$"""
            const far = {{far}};
            A: {}, {}, {t}, do {{events}};
            Eve: {}, {}, {}, do { var near: 0..1; c?(A, near, hint); c!(A, far*(1 - near)); };

            """,
            queries);
    }
}
