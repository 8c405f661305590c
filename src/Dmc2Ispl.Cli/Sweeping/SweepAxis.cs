using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>One value of a swept constant: the text that the binder gets, and its number if it needs no other constant.</summary>
internal sealed record SweepValue(string Text, double? Number);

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
        foreach (var item in values.Split(',', StringSplitOptions.TrimEntries))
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
            var parts = item.Split(':');
            if (Array.ConvertAll(parts is [var from, var to] ? [from, "1", to] : parts, part => evaluate(part))
                is not [{ } first, { } step, { } last])
            {
                return Refuse($"'{item}' in -D {name} is not a range of numbers.");
            }
            var steps = Math.Floor(((last - first) / step) + Rounding);
            if (step == 0)
                return Refuse($"The range {item} of -D {name} never ends, since its step is 0.");
            if (steps < 0)
                return Refuse($"The range {item} of -D {name} is empty, since its step leads away from {parts[^1]}.");
            if (steps + settings.Count >= MostPoints)
                return new(null, [Errors.TooManyPoints(MostPoints)]);
            settings.AddRange(Enumerable.Range(0, (int)steps + 1).Select(i => At(first, step, i)));
        }
        return new(new(name, [.. settings]), []);
    }

    // In decimal, 0.1 three times is 0.3, and -0.3 plus that is 0.
    private static SweepValue At(double first, double step, int index)
    {
        var value = IsShort(first) && IsShort(step) ? (double)((decimal)first + ((decimal)step * index)) : first + (step * index);
        return new(value.ToString("R", CultureInfo.InvariantCulture), value);

        static bool IsShort(double number) => Math.Abs(number) < 1e20 && (double)(decimal)number == number;
    }

    private static Result<SweepAxis> Refuse(string message) =>
        new(null, [Errors.BadUsage(message, "Values are a list such as 2,4,8, or FIRST:STEP:LAST such as 0:0.1:0.5.")]);
}
