namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>Numbers that look random and are the same on every machine, by the SplitMix64 mixing function.</summary>
internal static class SplitMix
{
    public static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    /// <summary>Between ¼ and 1 in size, of either sign.</summary>
    public static double AwayFromZero(ulong seed)
    {
        var bits = (long)Mix(seed);
        return double.CopySign(0.25 + 0.75 * (bits & IndexMap.All(52)) / (1L << 52), bits);
    }
}
