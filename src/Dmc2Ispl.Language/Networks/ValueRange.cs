using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Language.Networks;

/// <summary>The whole numbers that a register can hold, both ends included.</summary>
internal readonly record struct ValueRange(int Min, int Max)
{
    public const int MostValues = 65_536;

    public static readonly ValueRange Bit = new(0, 1);

    public int Count => Max - Min + 1;

    public IEnumerable<int> Values => Enumerable.Range(Min, Count);

    /// <summary>What the register holds once it gets this number; null if that is not whole, or is outside the range.</summary>
    public int? Admit(double value) => Evaluator.Whole(value) is { } whole && whole >= Min && whole <= Max ? (int)whole : null;

    public override string ToString() => $"{Min}..{Max}";
}
