using System.Numerics;

namespace Dmc2Ispl.Core.Numerics;

/// <summary>
/// A number with more digits than a double. In a loop that is left once in 10^7 rounds, a choice that changes the result by 1e-9
/// gains only 1e-16 in one round, which a double cannot see.
/// </summary>
internal interface IExtendedFloat<T>
    : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    where T : struct, IExtendedFloat<T>
{
    /// <summary>The least difference between numbers up to 1 that stands well clear of their rounding.</summary>
    static abstract double Resolution { get; }

    /// <summary>Roughly how long an operation takes, against one on <see cref="DoubleDouble"/>.</summary>
    static abstract int Slowness { get; }

    double Rounded { get; }

    static abstract implicit operator T(double value);
}
