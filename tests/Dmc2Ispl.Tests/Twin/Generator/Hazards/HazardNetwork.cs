using System.Diagnostics;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>A file in two parts, so that some of its properties can be asked without the others.</summary>
internal sealed record SplitFile(string Declarations, IReadOnlyList<string> Properties)
{
    public string Text => With(Properties);

    public string With(IEnumerable<string> properties) => Declarations + string.Concat(properties.Select(each => $"{each};\n"));
}

/// <summary>
/// A random network of one <see cref="Hazard"/>. Where the twin cannot judge it as <paramref name="Written"/>, the
/// <paramref name="Reference"/> is another network whose properties must have the same results, one for one.
/// </summary>
internal sealed record HazardNetwork(SplitFile Written, SplitFile Reference)
{
    public HazardNetwork(string declarations, IReadOnlyList<string> properties)
        : this(new SplitFile(declarations, properties), new SplitFile(declarations, properties))
    {
    }

    public static HazardNetwork Generate(int seed, Hazard hazard)
    {
        var dice = new Dice(unchecked((seed * 101) + (int)hazard + 500_000_000));
        return hazard switch
        {
            Hazard.SignedTally => SignedTallies.Write(dice),
            Hazard.SentUnderTest => BranchingNetwork.Write(dice, hasImpossibleBranch: false),
            Hazard.ImpossibleBranch => BranchingNetwork.Write(dice, hasImpossibleBranch: true),
            Hazard.LoopLeftAtOnce => ExtremeLoops.LeftAtOnce(dice),
            Hazard.RareExit => ExtremeLoops.LeftRarely(dice),
            Hazard.LargeSum => ExtremeNumbers.LargeSums(dice),
            Hazard.NearlyWhole => ExtremeNumbers.NearlyWhole(dice),
            Hazard.FarRanges => ExtremeNumbers.FarRanges(dice),
            Hazard.TinyRotation => TinyRotations.Write(dice),
            Hazard.OtherBasis => RotatedCodes.Write(dice),
            Hazard.RareConditions => RotatedCodes.RepeatedCheck(dice),
            Hazard.GuesserInLoop => LoopingGuessers.AtSeveralPlaces(dice),
            Hazard.NameInLoop => LoopingGuessers.WithQubitNames(dice),
            _ => throw new UnreachableException($"Unhandled hazard {hazard}"),
        };
    }
}
