using System.Text.RegularExpressions;

namespace Dmc2Ispl.Tests.Docs;

/// <summary>A command of a console block, and the output that the page shows for it.</summary>
internal sealed partial record Transcript(string Command, string[] Output)
{
    private const string Prompt = "$ ";
    private const string Gap = "...";

    public IEnumerable<string> Lines => [.. (Prompt + Command).Split('\n'), .. Output];

    /// <summary>The programs it runs that a machine with only the .NET SDK may lack.</summary>
    public IEnumerable<string> Tools =>
        Tool().Matches(Command).Select(match => match.Groups["dot"].Success ? "dot" : match.Value);

    public static IEnumerable<Transcript> In(Block block)
    {
        var lines = new Queue<string>(block.Lines);
        while (lines.TryDequeue(out var command))
        {
            command.Should().StartWith(Prompt, "the console block on line {0} must open with a command", block.Line);
            while (command.EndsWith('\\'))
                command += "\n" + lines.Dequeue();
            List<string> output = [];
            while (lines.TryPeek(out var next) && !next.StartsWith(Prompt, StringComparison.Ordinal))
                output.Add(lines.Dequeue());
            yield return new(command[Prompt.Length..], [.. output]);
        }
    }

    public bool Matches(string[] actual) => Matches(Output, actual);

    private static bool Matches(ReadOnlySpan<string> shown, ReadOnlySpan<string> actual)
    {
        while (!shown.IsEmpty && !actual.IsEmpty && shown[0].Trim() != Gap && shown[0] == actual[0])
        {
            shown = shown[1..];
            actual = actual[1..];
        }
        if (shown.IsEmpty || shown[0].Trim() != Gap)
            return shown.IsEmpty && actual.IsEmpty;
        for (var skipped = 0; skipped <= actual.Length; skipped++)
        {
            if (Matches(shown[1..], actual[skipped..]))
                return true;
        }
        return false;
    }

    // Writing a picture runs dot; a file that ends in .dot does not.
    [GeneratedRegex(@"\b(mcmas|parallel)\b|(?<dot>(?<![\w.])dot\b|\.(svg|png|pdf)\b)")]
    private static partial Regex Tool();
}
