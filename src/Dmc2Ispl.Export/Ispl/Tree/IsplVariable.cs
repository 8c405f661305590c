using System.Globalization;
using System.Numerics;

namespace Dmc2Ispl.Export.Ispl.Tree;

/// <summary>A variable of an ISPL agent, or her action. Two are the same only if they are one object.</summary>
internal sealed class IsplVariable(string owner, string name, IsplType type, string? comment = null)
{
    public string Owner => owner;

    public string Name => name;

    public IsplType Type => type;

    public string? Comment => comment;

    public static IsplVariable ActionOf(string agent) => new(agent, "Action", new Enumeration([]));

    public IsplEquality Is(string value) => new(this, value);

    public IsplEquality Is(int value) => new(this, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>The values must differ from each other.</summary>
    public IsplExpression IsOneOf(IReadOnlyCollection<string> values) =>
        values.Count == type.Size ? IsplExpression.True : IsplExpression.Any(values.Select(Is));

    /// <summary>That an integer has one of the values, which ascend. A long stretch of them costs two tests.</summary>
    public IsplExpression IsAmong(IReadOnlyList<int> values)
    {
        List<IsplExpression> tests = [];
        for (int first = 0, last = 0; first < values.Count; first = ++last)
        {
            while (last + 1 < values.Count && values[last + 1] == values[last] + 1)
                last++;
            tests.Add(IsBetween(values[first], values[last]));
        }
        return IsplExpression.Any(tests);
    }

    /// <summary>Both ends are included. One that reaches the range's end is left out: MCMAS rejects a literal past it.</summary>
    public IsplExpression IsBetween(int low, int high)
    {
        var range = (Interval)type;
        return low == high ? Is(low) : IsplExpression.All(
            low <= range.Low
                ? IsplExpression.True
                : new IsplComparison(new IsplReference(this), ">=", IsplExpression.Number(low)),
            high >= range.High
                ? IsplExpression.True
                : new IsplComparison(new IsplReference(this), "<=", IsplExpression.Number(high)));
    }
}

internal abstract record IsplType(int Size);

internal sealed record Enumeration(ImmutableArray<string> Values) : IsplType(Values.Length);

internal sealed record TruthValue() : IsplType(2);

internal sealed record Interval(int Low, int High) : IsplType(High - Low + 1)
{
    /// <summary>MCMAS miscounts the states of a range unless its size is a power of two, and more than one.</summary>
    public static Interval Covering(int low, int high) =>
        new(low, low + (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, high - low + 1)) - 1);
}
