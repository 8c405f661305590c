using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Cli.Sweeping.Searching;

/// <summary>
/// The values among which a search looks. It works on positions: the values themselves, or the indices of listed ones.
/// </summary>
/// <param name="Listed">Empty unless the values are listed.</param>
internal sealed record SearchRange(string Name, double First, double Last, bool IsWhole, ImmutableArray<SweepValue> Listed)
{
    private const int ScanSteps = 8, MostScannedWhole = 16;
    private const double Precision = 1e-6, WideRatio = 1000, HighestWhole = 1e15;

    /// <summary>Whether the first look takes in every value.</summary>
    public bool IsScannedWhole => IsWhole && Last - First < MostScannedWhole;

    /// <summary>Words that follow "among".</summary>
    public string Description => Listed.IsEmpty
        ? $"the {(IsWhole ? "whole " : "")}numbers from {At(First).Text} to {At(Last).Text}"
        : $"the {Listed.Length} values given";

    private bool SpansDecades => First > 0 && Last >= WideRatio * First;

    /// <summary>That of the last constant with several values.</summary>
    public static Result<SearchRange> Read(OrderedDictionary<string, string> defines, Func<string, double?> evaluate)
    {
        foreach (var (name, values) in defines.Reverse())
        {
            if (values.Split(':') is [var from, var to] && evaluate(from) is { } first && evaluate(to) is { } last)
            {
                if (!(first < last) || !double.IsFinite(last - first))
                    return Refuse($"The range {values} of -D {name} must go from a lower number to a higher one.");
                // Nobody searches two values, so 0:1 is the range of a probability.
                var isWhole = double.IsInteger(first) && double.IsInteger(last) && last - first > 1
                    && Math.Max(-first, last) < HighestWhole && !values.Contains('.', StringComparison.Ordinal);
                return new(new(name, first, last, isWhole, []), []);
            }
            var (axis, faults) = SweepAxis.Read(name, values, evaluate);
            if (axis is null)
                return new(null, faults);
            if (axis.Values.Length == 1)
                continue;
            var listed = axis.Values.All(each => each.Number is not null)
                ? [.. axis.Values.OrderBy(each => each.Number)]
                : axis.Values;
            return new(new(name, 0, listed.Length - 1, IsWhole: true, listed), []);
        }
        return Refuse("A search needs a range of values for one constant.");
    }

    public SweepValue At(double position) => Listed.IsEmpty ? SweepValue.Of(position) : Listed[(int)position];

    /// <summary>The positions of a first look at the whole range, ascending.</summary>
    public List<double> Scan()
    {
        if (IsScannedWhole)
            return [.. Enumerable.Range(0, (int)(Last - First) + 1).Select(i => First + i)];
        var inner = Enumerable.Range(1, ScanSteps - 1).Select(i => Between(First, Last, (double)i / ScanSteps));
        return [.. inner.OfType<double>().Append(First).Append(Last).Distinct().Order()];
    }

    /// <summary>A position with few digits at about this share of the way. Null if the two are as close as is wanted.</summary>
    public double? Between(double from, double to, double share)
    {
        var (low, high) = (Math.Min(from, to), Math.Max(from, to));
        if (IsWhole)
            return high - low < 2 ? null : Math.Clamp(Math.Round(Along(share)), low + 1, high - 1);
        // Beside 0 there is no relative precision to reach.
        if (high - low <= Precision * Math.Max(Math.Max(-low, high), SpansDecades ? 0 : Precision * (Last - First)))
            return null;
        var (one, other) = (Along(share - 0.02), Along(share + 0.02));
        return ProbabilityText.Shortest(Math.Min(one, other), Math.Max(one, other));

        double Along(double part) =>
            SpansDecades ? Math.Pow(from, 1 - part) * Math.Pow(to, part) : from + ((to - from) * part);
    }

    private static Result<SearchRange> Refuse(string message) => new(null, [Errors.BadUsage(
        message, "Write -D n=1:40 for whole numbers, or -D p=0:0.5 for all numbers between two ends.")]);
}
