using System.Text.RegularExpressions;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>
/// A small valid network of <see cref="Dialect.Ends"/>, with a place in one agent's events where more can be put.
/// </summary>
internal sealed partial class HostNetwork
{
    /// <summary>The dialects use no qubit from here up.</summary>
    public const int FirstSpareQubit = 20;

    private readonly List<string> lines;
    private readonly int heading;
    private readonly int place;

    public HostNetwork(Dice dice)
    {
        var file = Enumerable.Range(dice.Between(0, 1_000_000), 1000)
            .Select(seed => RandomNetwork.Generate(seed, Dialect.Ends, spelledOut: true))
            .First(each => !each.IsRisky && IsSmall(Pipeline.Bind(each.Text)));
        var all = file.Text.Split('\n').ToLookup(line => line.Contains("=?", StringComparison.Ordinal));
        lines = [.. all[false]];
        Queries = [.. all[true].Select(line => line.TrimEnd(';'))];
        heading = dice.Pick([.. Enumerable.Range(0, lines.Count).Where(i => Heading().IsMatch(lines[i]))]);
        Held = [.. Heading().Match(lines[heading]).Groups["qubit"].Captures.Select(qubit => qubit.Value).Distinct()];

        // She is sure to hold her qubits at her first event, and throughout if no qubit is ever sent.
        var places = Enumerable.Range(heading + 1, lines.IndexOf("};", heading) - heading)
            .Where(i => OuterStatement().IsMatch(lines[i]))
            .ToList();
        place = file.Text.Contains("qc!", StringComparison.Ordinal) ? places[0] : dice.Pick(places);
    }

    public List<string> Queries { get; }

    /// <summary>Qubits that the agent holds at the place.</summary>
    public List<string> Held { get; }

    /// <summary>The declarations with these statements at the place, and with spare qubits in |0> for them.</summary>
    public string With(string statements, int spareQubits)
    {
        var changed = lines.ToList();
        changed.Insert(place, $"  {statements}");
        foreach (var qubit in Enumerable.Range(FirstSpareQubit, spareQubits))
        {
            var inside = changed[heading].IndexOf('{', StringComparison.Ordinal) + 1;
            changed[heading] = changed[heading].Insert(inside, changed[heading][inside] == '}' ? $"{qubit}" : $"{qubit}, ");
            changed.Insert(changed.Count - 1, $"{qubit}: |0>;");
        }
        return string.Join('\n', changed);
    }

    // The twin must have room for what is added.
    private static bool IsSmall(Network network) =>
        network.InitialStates.Sum(initial => initial.Qubits.Length) <= 4 && TwinModel.Explore(network, 200) is not null;

    [GeneratedRegex(@"^\w+: (\{((?<qubit>\d+)(, )?)*\}, ){2}\{.*\}, do \{$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^(  (?!var )\w|\};$)")]
    private static partial Regex OuterStatement();
}
