using System.Numerics;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>
/// A state as the file writes it, with the first qubit the most significant. It is not yet a vector, so that its size can be
/// checked before anything is allocated. It is never zero, but need not be of unit length.
/// </summary>
internal abstract record StateLiteral(int QubitCount);

internal sealed record AmplitudeList(int QubitCount, ImmutableArray<Complex> Amplitudes) : StateLiteral(QubitCount);

/// <summary>A sum of product states. <c>ghz</c> is one of these.</summary>
internal sealed record KetSum(int QubitCount, ImmutableArray<Ket> Kets) : StateLiteral(QubitCount);

/// <summary>One of <c>0 1 + -</c> for each qubit.</summary>
internal sealed record Ket(Complex Coefficient, string Symbols);

/// <summary><c>w</c>: the equal sum of the kets with a single 1. Spelling those out would take the square of its size.</summary>
internal sealed record WState(int QubitCount) : StateLiteral(QubitCount)
{
    public KetSum ToKets() => new(
        QubitCount,
        [.. Enumerable.Range(0, QubitCount).Select(one => new Ket(1, "1".PadLeft(one + 1, '0').PadRight(QubitCount, '0')))]);
}

/// <summary><c>?</c>. Each one in the expanded file has its own index, from 0.</summary>
internal sealed record UnknownState(int QubitCount, int Index) : StateLiteral(QubitCount);
