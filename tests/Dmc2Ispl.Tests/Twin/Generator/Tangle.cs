namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>
/// The generator writes both ends of a message in blocks of the same shape. This spoils that, as a slip of the pen would: a
/// message in a loop then meets one outside it, or a qubit is with one agent on some paths and with another on the rest.
/// </summary>
internal static class Tangle
{
    /// <summary>The result need not bind.</summary>
    public static RandomNetwork Of(RandomNetwork file, int seed, Dialect dialect)
    {
        var dice = new Dice(-1 - seed);
        var lines = file.Text.Split('\n').ToList();
        for (var count = dice.Pick(1, 1, 2, 3); count > 0; count--)
        {
            var messages = Enumerable.Range(0, lines.Count).Where(i => IsMessage(lines[i])).ToList();
            if (messages.Count == 0)
                break;
            var at = dice.Pick(messages);
            var (line, to) = (lines[at], at + dice.Pick(-2, -1, 1, 2));
            var staysInside = Enumerable.Range(Math.Min(at, to), Math.Abs(at - to) + 1)
                .All(i => i >= 0 && lines[i].StartsWith(' '));
            var test = lines.Take(at).Reverse().TakeWhile(each => each.StartsWith(' '))
                .Select(each => each.Trim()).FirstOrDefault(each => each.StartsWith("flip(", StringComparison.Ordinal))?
                ["flip(".Length..].Split(',', ')')[0];
            string[] instead = dice.Weigh<string[]>(
                (1, []),
                (1, [line, line]),
                (staysInside ? 4 : 0, null),
                (test is null ? 0 : 3, [$"  if {test} = 1 {{", line, "  }"]),
                (dialect.HasLoops ? 1 : 0, ["  while 1 {", line, "  }"]),
                (dialect.HasLoops && test is not null ? 2 : 0, [$"  while {test} = 1 {{", line, $"  flip({test});", "  }"]));
            lines.RemoveAt(at);
            lines.InsertRange(instead is null ? to : at, instead ?? [line]);
        }
        return new(string.Join('\n', lines), IsRisky: true);
    }

    private static bool IsMessage(string line) => line.StartsWith(' ') && line.TrimStart(' ', 'q') is ['c', '!' or '?', ..];
}
