using System.Globalization;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>A query's value with its error, baseline and remarks, as text, JSON, sweeps and the editor show it.</summary>
/// <param name="Accuracy">What the value is promised to be right to, relative above 1.</param>
internal sealed record ReportedValue(Estimate Estimate, double Accuracy)
{
    // What the 16 digits of gates and probabilities can cost a value near 1, unless its complement is summed by itself.
    private const double Rounding = 1e-14;

    // Comparing states subtracts numbers near 1, so even that sum has a rounding.
    private const double RoundingOfAFidelity = 1e-15;

    public Baseline? Baseline { get; private init; }

    public ImmutableArray<ValueRemark> Remarks { get; private init; } = [];

    /// <summary>The probability of the runs that never end, where the value leaves them out.</summary>
    public double Endless { get; private init; }

    public bool IsInfinite => double.IsPositiveInfinity(Estimate.Value);

    /// <summary>For data: 12 digits, and more near 1. Further ones are rounding, and may differ between processors.</summary>
    public double Number => IsInfinite ? Estimate.Value
        : Estimate.IsJustUnderOne ? 1 - Complement!.Value
        : Estimate.Complement is >= 0 and < 1e-6 ? 1
        : Rounded(Estimate.Value);

    /// <summary>One less the value, where that is small and not 0.</summary>
    public double? Complement => Estimate.IsJustUnderOne ? Rounded(ProbabilityText.ComplementOf(Estimate)) : null;

    /// <summary>The error, where it could change a digit that is shown.</summary>
    public double? Within =>
        Estimate.Error > (Estimate.Log10 is null ? LastPlace : Estimate.Least) ? RoundedUp(Estimate.Error) : null;

    /// <summary>By how much the value exceeds its baseline, where the bounds prove that it does.</summary>
    public double? Gain => Baseline is { } baseline && Estimate.Value - baseline.Value is var gain && gain > Estimate.Below
        ? ProbabilityText.Shortest(gain - Estimate.Below, gain + Estimate.Above)
        : null;

    public string Text => Within is { } error ? $"{Digits} (to within {ProbabilityText.Scientific(error)})" : Digits;

    /// <summary>What must be read with the value, in brackets; null if there is nothing.</summary>
    public string? Aside => Remarks.Select(Worded).Prepend(Comparison).OfType<string>().ToList() is { Count: > 0 } parts
        ? $"({string.Join("; ", parts)})"
        : null;

    private string? Comparison => Baseline is { } baseline
        ? $"{Optimised(Estimate.OfProbability(baseline.Value, 1 - baseline.Value, Rounding))} {baseline.Words}{SmallGain}"
        : Endless > 0 ? $"leaving out the runs that never end: probability {ProbabilityText.Decimal(Endless)}"
        : null;

    private bool IsOptimised { get; init; }

    private double LastPlace => Math.Abs(Estimate.Value) is var size && size < ProbabilityText.Small
        ? 5e-6 * size
        : Accuracy * Math.Max(1, size);

    private string Digits => IsInfinite ? "inf"
        : IsOptimised ? Optimised(Estimate)
        : Estimate.Value is < 0 or > 1 ? Quoting.Number(Estimate.Value)
        : ProbabilityText.WithFraction(Estimate);

    // Six digits of two values show little or nothing of so small a difference.
    private string SmallGain => Gain is { } gain && gain < 1e-4 * Estimate.Value
        ? $"; a gain of {ProbabilityText.Scientific(ProbabilityText.Significant(gain, 3))}"
        : "";

    public static double Rounded(double value) => ProbabilityText.Significant(value, 12);

    public static ReportedValue Of(QueryAnswer answer) => new(answer.Estimate, QueryAnswer.Tolerance);

    public static ReportedValue Of(EndQuery query, EndAnswer answer) => new(EstimateOf(query, answer), query.Tolerance)
    {
        IsOptimised = answer.Bounds is not null,
        Baseline = answer.Baseline,
        Remarks = answer.Remarks,
        Endless = answer.Endless,
    };

    public Fulfilment Against(Expectation? expected) => expected?.Judge(Estimate, Accuracy) ?? Fulfilment.Met;

    private static Estimate EstimateOf(EndQuery query, EndAnswer answer)
    {
        var value = answer.Value;
        if (query.Question is FaultsFor)
            return new(value);
        if (answer.Bounds is var (lower, upper))
            return new(value) { Below = Math.Max(value - lower, answer.Floor), Above = Math.Max(upper - value, answer.Floor) };
        var error = answer.Floor + (answer.Log10 is null ? 0 : double.Epsilon) + (
            answer.Complement is not { } complement ? Rounding * Math.Abs(value)
            : query.Question is ChanceOf ? Rounding * complement
            : RoundingOfAFidelity);
        var estimate = query.Question is MeanOf or MeanOfTally
            ? new(value) { Below = error, Above = error }
            : Estimate.OfProbability(value, answer.Complement ?? 1 - value, error);
        return estimate with { Log10 = answer.Log10 };
    }

    private static string Worded(ValueRemark remark) =>
        remark.Value is { } value ? $"{Optimised(new(value))} {remark.Words}" : remark.Words;

    private static string Optimised(Estimate estimate) => estimate.Value < 0
        ? $"-{Optimised(new(-estimate.Value))}"
        : ProbabilityText.Decimal(
        estimate.IsJustUnderOne ? estimate : estimate with { Value = ProbabilityText.Significant(estimate.Value, 6) });

    // To one digit. The factor keeps an error that has only one from growing by its own rounding.
    private static double RoundedUp(double error)
    {
        var exponent = Math.Floor(Math.Log10(error));
        var digit = Math.Ceiling(Math.Pow(10, Math.Log10(error) - exponent) * (1 - 1e-6));
        return double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digit}e{exponent}"), CultureInfo.InvariantCulture);
    }
}
