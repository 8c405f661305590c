using System.Numerics;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.Accuracy;

/// <summary>
/// Gates come as doubles. This says which of their digits are meant, and how else they might have been rounded.
/// </summary>
internal static class GateRounding
{
    /// <summary>Above what is left of cos(π/2), or of sin(20π).</summary>
    public const double Residue = 1e-14;

    private const double RootHalf = 0.70710678118654752440, LastDigits = 4e-16, Perturbation = 1e-15, SmallEntry = 1.0 / 32;

    // The sines and cosines that should be 0, of the doubles next to each multiple of π/2, and their halves for projectors.
    private static readonly HashSet<double> Residues = ResiduesOfPi();

    public static ExtendedComplex Tidied(Complex value) => new Complex(Tidied(value.Real), Tidied(value.Imaginary));

    public static bool IsTinyAngle(double part) => Math.Abs(part) is > 0 and < Residue and var size && !Residues.Contains(size);

    /// <summary>
    /// A perturbed entry is off by some ten roundings. Equal sizes change alike, so a gate and its inverse still cancel, and
    /// matrices that are known exactly, such as those of H and T, do not change.
    /// </summary>
    public static (ExtendedComplex A, ExtendedComplex B, ExtendedComplex C, ExtendedComplex D) Entries(
        Matrix2 matrix, bool isPerturbed) =>
        isPerturbed && !Array.TrueForAll(Parts(matrix), IsExact)
            ? (Perturbed(matrix.A), Perturbed(matrix.B), Perturbed(matrix.C), Perturbed(matrix.D))
            : (Tidied(matrix.A), Tidied(matrix.B), Tidied(matrix.C), Tidied(matrix.D));

    /// <summary>In bits, how unlikely the channel's least weight and its smallest angle could make an outcome.</summary>
    public static double Rarity(ImmutableArray<Kraus> channel, WorkCounter work)
    {
        var (weight, entry) = (1.0, 1.0);
        foreach (var kraus in channel)
        {
            weight = Math.Min(weight, kraus.Weight);
            foreach (var part in kraus.Terms.SelectMany(term => term.Product).SelectMany(gate => Parts(gate.Matrix)))
            {
                work.Spend(1);
                var isTiny = IsTinyAngle(part);
                work.Doubts.HasTinyAngle |= isTiny;
                if (isTiny || Math.Abs(part) is >= Residue and < SmallEntry)
                    entry = Math.Min(entry, Math.Abs(part));
            }
        }
        return -Math.Log2(weight) - (2 * Math.Log2(entry));
    }

    private static double[] Parts(Matrix2 m) =>
        [m.A.Real, m.A.Imaginary, m.B.Real, m.B.Imaginary, m.C.Real, m.C.Imaginary, m.D.Real, m.D.Imaginary];

    private static bool IsExact(double part) =>
        Math.Abs(Tidied(part)) is 0 or 0.5 or RootHalf or 1 && !IsTinyAngle(part);

    private static double Tidied(double part) =>
        Math.Abs(part) < Residue ? 0 : Math.Abs(Math.Abs(part) - RootHalf) < LastDigits ? Math.CopySign(RootHalf, part) : part;

    private static ExtendedComplex Perturbed(Complex value) =>
        Perturbed(value.Real) + (Perturbed(value.Imaginary) * Complex.ImaginaryOne);

    // Only the smaller of a sine and a cosine changes, since changing both might leave the angle as it was.
    private static ExtendedComplex Perturbed(double part)
    {
        if (IsTinyAngle(part))
            return part;
        var bits = BitConverter.DoubleToInt64Bits(Math.Abs(part));
        var share = Math.Abs(part) < RootHalf ? 1 + Math.ScaleB(RowInterner.Hash([(int)bits, (int)(bits >> 32)]), -63) : 0;
        return (ExtendedComplex)Tidied(part) + (Tidied(part) * share * Perturbation);
    }

    private static HashSet<double> ResiduesOfPi()
    {
        HashSet<double> residues = [];
        for (var quarters = 1; quarters <= 128; quarters++)
        {
            var angle = Math.BitDecrement(Math.BitDecrement(quarters * Math.PI / 2));
            for (var step = 0; step < 5; step++, angle = Math.BitIncrement(angle))
            {
                var (sin, cos) = Math.SinCos(angle);
                var residue = Math.Min(Math.Abs(sin), Math.Abs(cos));
                residues.UnionWith([residue, residue / 2]);
            }
        }
        return residues;
    }
}
