namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>Distances between unit vectors whose phases are aligned.</summary>
internal static class Tolerance
{
    /// <summary>Up to here two vectors are equal, a vector is a product, and a projection is impossible.</summary>
    public const double Equal = 1e-9;

    /// <summary>Up to here a difference is put down to our own rounding.</summary>
    public const double Rounding = 1e-12;

    /// <summary>Up to here a difference may come from an author's rounding, and earns a warning.</summary>
    public const double Suspicious = 1e-3;
}
