using System.Runtime.CompilerServices;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>What a level holds: a whole variable, or only some of its values, which ascend.</summary>
internal readonly record struct LevelShare(int Variable, ImmutableArray<int> Values = default)
{
    public bool IsWhole => Values.IsDefault;
}

/// <summary>
/// How the variables of a state stand on the levels of a diagram. Most have a level each. One with many values may be spread:
/// each of its levels has a digit for each value in its share, and says <see cref="Elsewhere"/> for the others.
/// </summary>
internal sealed class LevelEncoding
{
    public const int Elsewhere = 0;

    private readonly ImmutableArray<LevelShare> shares;
    private readonly int[] levelOfWhole;
    private readonly Spread?[] spreads;

    /// <param name="shares">One for each level. Those of a spread variable hold each of its values, from 0 up, once.</param>
    public LevelEncoding(int variableCount, ImmutableArray<LevelShare> shares)
    {
        (this.shares, levelOfWhole, spreads) = (shares, new int[variableCount], new Spread?[variableCount]);
        for (var level = 0; level < shares.Length; level++)
        {
            var (variable, values) = shares[level];
            IsPlain &= shares[level].IsWhole && variable == level;
            if (shares[level].IsWhole)
            {
                levelOfWhole[variable] = level;
                continue;
            }
            var spread = spreads[variable] ??= new([], []);
            spread.Levels.Add(level);
            for (var i = 0; i < values.Length; i++)
                spread.Digits[values[i]] = new(level, i + 1);
        }
    }

    /// <summary>Whether each variable is the level of the same number.</summary>
    public bool IsPlain { get; } = true;

    public int Depth => shares.Length;

    public int VariableCount => spreads.Length;

    public LevelShare this[int level] => shares[level];

    public bool IsSpread(int variable) => spreads[variable] is not null;

    /// <summary>For a variable that is not spread.</summary>
    public int LevelOf(int variable) => levelOfWhole[variable];

    public IReadOnlyList<int> LevelsOf(int variable) => spreads[variable]?.Levels ?? [levelOfWhole[variable]];

    /// <summary>The one test that says whether a variable has a value.</summary>
    public LevelTest Find(int variable, int value) => spreads[variable]?.Digits[value] ?? new(levelOfWhole[variable], value);

    /// <summary>The variable's value that a digit stands for; null for <see cref="Elsewhere"/>.</summary>
    public int? ValueAt(int level, int digit) =>
        shares[level].IsWhole ? digit : digit == Elsewhere ? null : shares[level].Values[digit - 1];

    /// <summary>What a level has when its variable has this value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DigitAt(int level, int value) =>
        shares[level].IsWhole
            ? value
            : Find(shares[level].Variable, value) is var look && look.Level == level ? look.Value : Elsewhere;

    /// <summary>Adds the one or two updates that take a variable from one value to another, in no order.</summary>
    public void Change(int variable, int from, int to, List<LevelUpdate> updates)
    {
        var (before, after) = (Find(variable, from), Find(variable, to));
        updates.Add(new(before.Level, before.Value, before.Level == after.Level ? after.Value : Elsewhere));
        if (before.Level != after.Level)
            updates.Add(new(after.Level, Elsewhere, after.Value));
    }

    public int[] Encode(ReadOnlySpan<int> state)
    {
        var digits = new int[Depth];
        for (var variable = 0; variable < spreads.Length; variable++)
        {
            var (level, digit) = Find(variable, state[variable]);
            digits[level] = digit;
        }
        return digits;
    }

    public ImmutableArray<int> Decode(ReadOnlySpan<int> digits)
    {
        var state = new int[VariableCount];
        for (var level = 0; level < Depth; level++)
        {
            if (ValueAt(level, digits[level]) is { } value)
                state[shares[level].Variable] = value;
        }
        return [.. state];
    }

    /// <summary>From the digits that each level has to the values that each variable has, ascending.</summary>
    public ImmutableArray<ImmutableArray<int>> Decode(ImmutableArray<ImmutableArray<int>> digits) => IsPlain ? digits :
    [
        .. spreads.Select((spread, variable) => spread is null
            ? digits[levelOfWhole[variable]]
            : [.. spread.Levels.SelectMany(level => digits[level].Select(digit => ValueAt(level, digit))).OfType<int>().Order()]),
    ];

    private sealed record Spread(List<int> Levels, Dictionary<int, LevelTest> Digits);
}
