using System.Text.RegularExpressions;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Tests.Twin;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>Follows on the twin the run that a diagnostic's notes print, as a reader would.</summary>
internal static partial class PrintedRun
{
    /// <summary>Where it may end. A macro's outcome is not printed in full, so there can be several ends.</summary>
    public static List<int> Ends(TwinModel twin, ImmutableArray<string> notes)
    {
        var possible = twin.Initial.Where(index => Fits(twin, index, notes[0])).ToList();
        foreach (var line in notes.Skip(1))
        {
            var step = NumberedStep().Match(line);
            step.Success.Should().BeTrue("{0} should be a step", line);
            possible = [.. (
                from index in possible
                from move in twin.Moves[index]
                where Describe(twin, move) == step.Groups["events"].Value
                from next in move.Successors.Keys
                where Fits(twin, next, step.Groups["effects"].Value)
                select next).Distinct()];
            possible.Should().NotBeEmpty("{0} should be a legal step", line);
        }
        return possible;
    }

    private static string Describe(TwinModel twin, TwinMove move) => move.IsTick
        ? "tick"
        : string.Join(", ", move.Agents.Zip(move.Taken, (agent, taken) => $"{twin.Network[agent].Name}: {taken.Text}"));

    private static bool Fits(TwinModel twin, int index, string text) => StatedValue().Matches(text).All(stated =>
    {
        var name = stated.Groups["name"].Value;
        var register = twin.Network.Registers
            .Single(each => each.Name == name || $"{twin.Network[each.Owner].Name}.{each.Name}" == name);
        return $"{twin.Configurations[index][register.Owner].ValueOf(new AgentRegister(register.Id))}"
            == stated.Groups["value"].Value;
    });

    [GeneratedRegex(@"^\s*\d+\. (?<events>.*?)(?:, and \d+ more listeners?)?\s+line \d+(?<effects>.*)$")]
    private static partial Regex NumberedStep();

    [GeneratedRegex(@"(?<name>[\w.\[\]]+) = (?<value>-?\d+)")]
    private static partial Regex StatedValue();
}
