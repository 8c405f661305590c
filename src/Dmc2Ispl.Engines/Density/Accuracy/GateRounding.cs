using System.Numerics;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.Accuracy;

/// <summary>
/// Gates come as doubles. This says which of their digits are meant, and how else they might have been rounded.
/// </summary>
internal static class GateRounding
{
    /// <summary>A smaller entry counts as 0, since a few roundings of an angle can leave as much.</summary>
    public const double Residue = 1e-14;

    private const double RootHalf = 0.70710678118654752440, LastDigits = 4e-16, Perturbation = 1e-15, SmallEntry = 1.0 / 32;

    public static ExtendedComplex Tidied(Complex value) => new Complex(Tidied(value.Real), Tidied(value.Imaginary));

    public static bool IsTinyAngle(double part) => Math.Abs(part) is > 0 and < Residue;

    /// <summary>
    /// A perturbed entry is off by some ten roundings. Equal sizes change alike, so a gate and its inverse still cancel, and
    /// matrices that are known exactly, such as those of H and T, do not change.
    /// </summary>
    public static (ExtendedComplex A, ExtendedComplex B, ExtendedComplex C, ExtendedComplex D) Entries(
        Matrix2 matrix, bool isPerturbed) =>
        isPerturbed && !Array.TrueForAll(Parts(matrix), IsExact)
            ? (Perturbed(matrix.A), Perturbed(matrix.B), Perturbed(matrix.C), Perturbed(matrix.D))
            : (Tidied(matrix.A), Tidied(matrix.B), Tidied(matrix.C), Tidied(matrix.D));

    /// <summary>A probability or an amount, off by some ten roundings unless it is so short that it must be exact.</summary>
    public static double Number(double value, bool isPerturbed) =>
        isPerturbed && (float)value != value && !(double.IsInteger(value) && Math.Abs(value) < Evaluator.LargestExact)
            ? value + (value * ShareOf(value) * Perturbation)
            : value;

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
                work.Risks.HasTinyAngle |= isTiny;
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
        return (ExtendedComplex)Tidied(part) + (Math.Abs(part) < RootHalf ? Tidied(part) * ShareOf(part) * Perturbation : 0);
    }

    // From 1 to 3, as if by chance, but the same for the same size.
    private static double ShareOf(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(Math.Abs(value));
        return 1 + Math.ScaleB(RowInterner.Hash([(int)bits, (int)(bits >> 32)]), -63);
    }
}
