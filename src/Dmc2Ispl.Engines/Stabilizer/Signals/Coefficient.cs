namespace Dmc2Ispl.Engines.Stabilizer.Signals;

/// <summary>
/// The factors of like terms, added up by compensated summation, so that a large one does not swallow a small one.
/// </summary>
/// <param name="Lost">What rounding has taken from the sum.</param>
/// <param name="Size">The sum without the signs.</param>
internal readonly record struct Coefficient(double Sum, double Lost, double Size)
{
    // Each factor is right to about 1e-16 of itself, and a small mean keeps six digits.
    private const double LeastShare = 1e-9;

    public double Value => Sum + Lost;

    /// <summary>Whether so little is left that it may be only the rounding of the factors, as of 0.1 + 0.2 - 0.3.</summary>
    public bool NearlyCancels => Value != 0 && Math.Abs(Value) < LeastShare * Size;

    public static Coefficient Of(double factor) => new(factor, 0, Math.Abs(factor));

    public static Coefficient operator +(Coefficient a, Coefficient b)
    {
        var sum = a.Sum + b.Sum;
        var lost = Math.Abs(a.Sum) >= Math.Abs(b.Sum) ? a.Sum - sum + b.Sum : b.Sum - sum + a.Sum;
        return new(sum, a.Lost + b.Lost + lost, a.Size + b.Size);
    }
}
