using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>
/// A pure state that does not split, up to phase, whichever qubits hold it. An engine makes one object for each.
/// </summary>
internal sealed class Substate(int id, StateVector vector)
{
    /// <summary>From 0, in order of making.</summary>
    public int Id => id;

    public int QubitCount => vector.QubitCount;

    public StateVector Vector => vector;

    public override int GetHashCode() => id;
}

/// <summary>A substate on ascending qubits, the first the most significant. An engine makes one object for each.</summary>
internal sealed class Factor(ImmutableArray<QubitId> qubits, Substate substate)
{
    public ImmutableArray<QubitId> Qubits => qubits;

    public Substate Substate => substate;
}

/// <summary>A possible result of a measurement. The factors include the measured qubit, in its basis state.</summary>
internal readonly record struct MeasurementOutcome(int Bit, double Probability, ImmutableArray<Factor> Factors);

/// <summary><paramref name="NearlyProduct"/>: a finer product lies within <see cref="Tolerance.Suspicious"/>.</summary>
internal readonly record struct DeclaredState(ImmutableArray<Factor> Factors, bool NearlyProduct);

/// <summary>A substate on some bits of a larger vector's index. Unlike a factor, it is free of qubit numbers.</summary>
internal readonly record struct PlacedSubstate(long Bits, Substate Substate);
