using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>One value of a swept constant: the text that the binder gets, and its number if it needs no other constant.</summary>
internal sealed record SweepValue(string Text, double? Number)
{
    public static SweepValue Of(double number) => new(number.ToString("R", CultureInfo.InvariantCulture), number);
}

/// <summary>A constant, and the values that <c>sweep</c> gives it.</summary>
internal sealed record SweepAxis(string Name, ImmutableArray<SweepValue> Values)
{
    /// <summary>A table of more rows is no longer one for a single process to make.</summary>
    public const int MostPoints = 100_000;

    // So that 0:pi/3:pi comes to its end.
    private const double Rounding = 1e-9;

    /// <param name="evaluate">The value of an expression without constants.</param>
    public static Result<SweepAxis> Read(string name, string values, Func<string, double?> evaluate)
    {
        List<SweepValue> settings = [];
        foreach (var item in Items(values))
        {
            if (item.Length == 0)
                return Refuse($"-D {name}={values} has an empty value.");
            if (item.Contains("..", StringComparison.Ordinal))
                return Refuse($"-D {name}={values} has a range as DMC writes it.");
            if (!item.Contains(':', StringComparison.Ordinal))
            {
                settings.Add(new(item, evaluate(item)));
                continue;
            }
            var parts = item.Split(':', StringSplitOptions.TrimEntries);
            var isFactor = parts is [_, ['*', ..], _];
            string[] numbers = parts is [var from, var to] ? [from, "1", to]
                : isFactor ? [parts[0], parts[1][1..], parts[2]]
                : parts;
            if (Array.ConvertAll(numbers, part => evaluate(part)) is not [{ } first, { } step, { } last])
                return Refuse($"'{item}' in -D {name} is not a range of numbers.");
            if (isFactor && !(step > 0 && first != 0 && Math.Sign(first) == Math.Sign(last)))
                return Refuse($"The range {item} of -D {name} needs a factor above 0, and ends on the same side of 0.");
            var kind = isFactor ? "factor" : "step";
            if (step == (isFactor ? 1 : 0))
                return Refuse($"The range {item} of -D {name} never ends, since its {kind} is {(isFactor ? 1 : 0)}.");
            var length = isFactor
                ? (Math.Log(Math.Abs(last)) - Math.Log(Math.Abs(first))) / Math.Log(step)
                : (last - first) / step;
            var steps = Math.Floor(length + Rounding);
            if (steps < 0)
                return Refuse($"The range {item} of -D {name} is empty, since its {kind} leads away from {parts[^1]}.");
            if (steps + settings.Count >= MostPoints)
                return new(null, [Errors.TooManyPoints(MostPoints)]);
            settings.AddRange(Enumerable.Range(0, (int)steps + 1)
                .Select(i => SweepValue.Of(isFactor ? Multiplied(first, step, i) : Added(first, step, i))));
        }
        return new(new(name, [.. settings]), []);
    }

    /// <summary>Each way to take one value from each axis, the last changing fastest.</summary>
    public static List<ImmutableArray<SweepValue>> Combinations(IEnumerable<SweepAxis> axes) =>
        axes.Aggregate<SweepAxis, List<ImmutableArray<SweepValue>>>(
            [[]], (sofar, axis) => [.. sofar.SelectMany(_ => axis.Values, (settings, value) => settings.Add(value))]);

    /// <summary>The index of the last axis with several values. A plot has it across, and a search varies it.</summary>
    public static int LastVarying(ImmutableArray<SweepAxis> axes) =>
        Enumerable.Range(0, axes.Length).LastOrDefault(i => axes[i].Values.Length > 1, axes.Length - 1);

    // The comma in min(1, 2) parts no values.
    private static IEnumerable<string> Items(string values)
    {
        int start = 0, depth = 0;
        for (var i = 0; i <= values.Length; i++)
        {
            if (i == values.Length || (values[i] == ',' && depth <= 0))
            {
                yield return values[start..i].Trim();
                start = i + 1;
            }
            else
            {
                depth += values[i] switch { '(' => 1, ')' => -1, _ => 0 };
            }
        }
    }

    // In decimal, 0.1 three times is 0.3, and -0.3 plus that is 0.
    private static double Added(double first, double step, int index)
    {
        return IsShort(first) && IsShort(step) ? (double)((decimal)first + ((decimal)step * index)) : first + (step * index);

        static bool IsShort(double number) => Math.Abs(number) < 1e20 && (double)(decimal)number == number;
    }

    // The power comes in halves, since it may be too large for a double where the product is not.
    private static double Multiplied(double first, double factor, int index)
    {
        var value = first * Math.Pow(factor, index / 2) * Math.Pow(factor, index - (index / 2));
        var meant = ProbabilityText.Significant(value, 10);
        return Math.Abs(meant - value) <= 1e-13 * Math.Abs(value) ? meant : value;
    }

    private static Result<SweepAxis> Refuse(string message) => new(null, [Errors.BadUsage(
        message,
        "Values are a list such as 2,4,8, FIRST:STEP:LAST such as 0:0.1:0.5, or FIRST:*FACTOR:LAST such as 1e-6:*10:1.")]);
}
