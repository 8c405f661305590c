using System.Text.RegularExpressions;

namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Adds misreadings and channels to the statements of a random network.</summary>
internal static partial class AddedNoise
{
    public static RandomNetwork Misreadings(RandomNetwork file, int seed)
    {
        var dice = new Dice(seed);
        var text = Measurement().Replace(file.Text, match => dice.Chance(0.6)
            ? $"{match.Groups[1]}misread({dice.Pick("0.1", "0.1", "1/3", "0.5", "0", "1")}, {match.Groups[2]});"
            : match.Value);
        return file with { Text = text };
    }

    /// <summary>Puts a channel before some of the statements on one numbered qubit.</summary>
    public static RandomNetwork Channels(RandomNetwork file, int seed)
    {
        var dice = new Dice(seed);
        string[] channels = ["Pauli(Q, 0.1, 0, 0)", "Dephase(Q, 0.1)", "Depolarize(Q, 0.1)", "Damp(Q, 0.2)", "Pauli(Q, 0, 1, 0)"];
        var text = OnAQubit().Replace(file.Text, match => dice.Chance(0.4)
            ? $"{match.Groups[1]}{dice.Pick(channels).Replace("Q", match.Groups[2].Value, StringComparison.Ordinal)};\n{match}"
            : match.Value);
        return file with { Text = text };
    }

    [GeneratedRegex(@"^( +)(M[ezp]\(.*\));$", RegexOptions.Multiline)]
    private static partial Regex Measurement();

    [GeneratedRegex(@"^( +)(?:Mz|Me|CNOT|En|cX|cZ)\((\d+),.*;$", RegexOptions.Multiline)]
    private static partial Regex OnAQubit();
}
