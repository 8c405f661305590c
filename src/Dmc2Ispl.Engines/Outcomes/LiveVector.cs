using System.Numerics;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>A unit vector over the live qubits, and how much it has been scaled up from a small part of earlier ones.</summary>
internal sealed class LiveVector(Complex[] amplitudes)
{
    public Complex[] Amplitudes { get; set; } = amplitudes;

    /// <summary>About its length within the mixed state that dropped qubits have left, where the longest part has 1.</summary>
    public double Share { get; set; } = 1;

    /// <summary>By how much small shares and unlikely outcomes may have magnified its rounding.</summary>
    public double Magnification { get; set; } = 1;
}
