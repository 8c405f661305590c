using System.Globalization;
using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Cli.Sweeping.Plotting;

/// <summary>A labelled place on an axis.</summary>
internal readonly record struct AxisTick(double Position, string Label);

/// <summary>How one axis turns values into positions. Its ticks, ascending, reach past all the values.</summary>
internal sealed record PlotScale(Func<Estimate, double> PositionOf, ImmutableArray<AxisTick> Ticks, bool IsLogarithmic = false)
{
    private const int MostSteps = 7;

    // Under this share of an axis, a value looks like 0.
    private const double Invisible = 1e-6;

    public static PlotScale OfVerdicts { get; } = new(value => value.Value, [new(0, "false"), new(1, "true")]);

    /// <summary>An infinite value gets a row of its own, above the others.</summary>
    public static PlotScale Of(List<Estimate> values, bool isProbability)
    {
        var finite = values.FindAll(value => double.IsFinite(value.Value));
        var nearZero = finite.TrueForAll(value => value.Value >= -value.Above) && NeedsLogarithms(finite.Select(LogOfValue));
        var nearOne = isProbability && NeedsLogarithms(finite.Select(LogOfComplement));
        var scale = nearZero || nearOne ? Logarithmic(finite, nearZero, nearOne)
            : isProbability && finite.Exists(value => value.IsJustUnderOne) ? BelowOne(finite)
            : Linear(finite, isProbability);
        if (finite.Count == values.Count)
            return scale;
        var top = (2 * scale.Ticks[^1].Position) - scale.Ticks[^2].Position;
        return scale with
        {
            PositionOf = value => double.IsFinite(value.Value) ? scale.PositionOf(value) : top,
            Ticks = scale.Ticks.Add(new(top, "inf")),
        };
    }

    // Minus infinity for what cannot be told from 0.
    private static double LogOfValue(Estimate value) =>
        value.Log10 ?? (value.Value > value.Below ? Math.Log10(value.Value) : double.NegativeInfinity);

    private static double LogOfComplement(Estimate value) =>
        value.Complement > value.Above ? Math.Log10(value.Complement) : double.NegativeInfinity;

    // Where they span decades, and half of them would crowd into a tenth of a linear axis, or some would vanish.
    private static bool NeedsLogarithms(IEnumerable<double> logarithms)
    {
        var all = logarithms.Select(each => Math.Round(each, 6)).Distinct().Order().ToList();
        var span = all.Count == 0 ? 0 : all[^1] - all.FirstOrDefault(double.IsFinite, all[^1]);
        return span >= -Math.Log10(Invisible) || (span >= 2 && 2 * all.Count(each => each <= all[^1] - 1) >= all.Count);
    }

    // With both ends stretched, this is the logit. An exact 0 or 1 gets a row of its own, one step beyond the others.
    private static PlotScale Logarithmic(List<Estimate> values, bool nearZero, bool nearOne)
    {
        double Stretched(Estimate value) => (nearZero ? LogOfValue(value) : 0) - (nearOne ? LogOfComplement(value) : 0);

        var inner = values.Select(Stretched).Where(double.IsFinite).ToList();
        var (least, most) = (inner.Min() + 1e-9, inner.Max() - 1e-9);
        var step = Math.Max(1, Step(most - least));
        List<AxisTick> ticks = [];
        for (var power = Math.Floor(least / step) * step; power < most + step; power += step)
        {
            // The logit of 10^-k is nearly -k, and that of a half is 0.
            var label = power == 0 ? (!nearOne ? "1" : nearZero ? "0.5" : "0")
                : nearOne && power > 0 ? (power <= 3 ? Text(1 - Math.Pow(10, -power)) : $"1 − {PowerOfTen(-power)}")
                : PowerOfTen(power);
            var shift = nearZero && nearOne && power != 0 ? Math.Sign(power) * Math.Log10(1 - Math.Pow(10, -Math.Abs(power))) : 0;
            ticks.Add(new(power + shift, label));
        }
        var (bottom, top) = (ticks[0].Position - step, ticks[^1].Position + step);
        if (values.Exists(value => double.IsNegativeInfinity(Stretched(value))))
            ticks.Insert(0, new(bottom, "0"));
        if (values.Exists(value => double.IsPositiveInfinity(Stretched(value))))
            ticks.Add(new(top, "1"));
        return new(value => Math.Clamp(Stretched(value), bottom, top), [.. ticks], IsLogarithmic: true);
    }

    private static PlotScale BelowOne(List<Estimate> values)
    {
        static Estimate Less(Estimate value) => new(value.Complement > value.Above ? -value.Complement : 0);

        var scale = Linear([.. values.Select(Less), new(0)], isProbability: false, label => label is ['-', .. var size]
            ? $"1 − {size}"
            : "1");
        return scale with { PositionOf = value => scale.PositionOf(Less(value)) };
    }

    // Positions count steps from the first tick, so that the library never meets a range that is tiny or huge.
    private static PlotScale Linear(List<Estimate> values, bool isProbability, Func<string, string>? reword = null)
    {
        var numbers = values.Select(value => value.Value).DefaultIfEmpty().ToList();
        var (least, most) = (numbers.Min(), numbers.Max());
        var noise = (2 * values.Select(value => value.Error).DefaultIfEmpty().Max()) + (1e-12 * Math.Max(-least, most));
        if (most - least <= noise + Estimate.Least)
        {
            var isZero = Math.Max(-least, most) <= noise + Estimate.Least;
            least = isZero ? 0 : Math.Min(least, 0);
            most = isZero || (isProbability && most > 0.01) ? 1 : Math.Max(most, 0);
        }
        var isWhole = !isProbability && numbers.TrueForAll(double.IsInteger);
        var step = Math.Max(Step(most - least), isWhole ? 1 : 0);
        var first = Math.Floor((least / step) + 1e-4);
        var count = (int)(Math.Ceiling((most / step) - 1e-4) - first);
        var ticks = Enumerable.Range(0, count + 1).Select(i => new AxisTick(i, Text((first + i) * step)));
        return new(
            value => (value.Value / step) - first,
            [.. ticks.Select(tick => tick with { Label = reword?.Invoke(tick.Label) ?? tick.Label })]);
    }

    // One, two or five times a power of ten. Each of these that is under 1 divides 1, so no tick of a probability passes it.
    private static double Step(double range)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(range / MostSteps)));
        return power * Array.Find([1, 2, 5, 10], factor => factor * power * MostSteps >= range * (1 - 1e-9) || factor == 10);
    }

    private static string PowerOfTen(double power) =>
        Math.Abs(power) <= 3 ? Text(Math.Pow(10, power)) : string.Create(CultureInfo.InvariantCulture, $"1e{power}");

    private static string Text(double number) => (ProbabilityText.Significant(number, 14) + 0.0).ToString(
        number == 0 || Math.Abs(number) is >= 1e-4 and < 1e7 ? "0.##################" : "0.#############e0",
        CultureInfo.InvariantCulture);
}
