using System.Globalization;
using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>Amplitudes for people and files: the same digits whichever equal vector happened to get the name.</summary>
internal static class AmplitudeFormat
{
    public const int MostQubits = 6;

    // The largest amplitude would not do to fix the phase, as several often tie. The first above this size does: every
    // state of six qubits has one, and no usual amplitude is near it.
    private const double LeadingSize = 0.0123457;

    // Exact halves such as 1/32 = 0.03125 are common, so the rounding boundary is moved a little below them.
    private const double Half = 0.5 + 1.37e-4;

    /// <summary>A unit vector to six decimals, its first sizeable amplitude positive. Empty above six qubits.</summary>
    public static ImmutableArray<Complex> Rounded(Substate substate) => Round(substate, 1e6);

    /// <summary>One line of ASCII, such as <c>[0.7071, -0.7071i]</c>.</summary>
    public static string Describe(Substate substate) => substate.QubitCount > MostQubits
        ? $"[{substate.Vector.Length} amplitudes of {substate.QubitCount} entangled qubits]"
        : $"[{string.Join(", ", Round(substate, 1e4).Select(Describe))}]";

    private static ImmutableArray<Complex> Round(Substate substate, double scale)
    {
        if (substate.QubitCount > MostQubits)
            return [];
        var vector = substate.Vector;
        var amplitudes = vector.Block(0, (int)vector.Length).ToArray();
        var leading = Array.Find(amplitudes, z => Math.Sqrt(z.SquaredMagnitude()) > LeadingSize * vector.Norm);
        var factor = Complex.Conjugate(leading) / (Math.Sqrt(leading.SquaredMagnitude()) * vector.Norm);
        return [.. amplitudes.Select(z => z * factor).Select(z => new Complex(RoundPart(z.Real), RoundPart(z.Imaginary)))];

        // A whole number has no negative zero.
        double RoundPart(double x) => Math.Sign(x) * (long)(Math.Abs(x) * scale + Half) / scale;
    }

    private static string Describe(Complex z) =>
        z.Imaginary == 0 ? Digits(z.Real)
        : z.Real == 0 ? $"{Digits(z.Imaginary)}i"
        : $"{Digits(z.Real)}{(z.Imaginary > 0 ? "+" : "")}{Digits(z.Imaginary)}i";

    private static string Digits(double x) => x.ToString("0.####", CultureInfo.InvariantCulture);
}
