using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>Sets a wire that is a number. It is defined for any values of its inputs.</summary>
internal abstract record Computation(Wire Target, WireOperands Operands) : Operation(Operands)
{
    public abstract int Value(ReadOnlySpan<int> inputs);

    /// <summary>What a wire holds for this number: <see cref="Wire.Undefined"/> unless it is whole and fits.</summary>
    protected static int Whole(double value) =>
        value == (int)value ? (int)value
        : Evaluator.Whole(value) is { } whole && Math.Abs(whole) <= int.MaxValue ? (int)whole
        : Wire.Undefined;
}

/// <summary>Gives a new wire the value of an expression. It has no guard.</summary>
internal sealed record WireAssignment(Wire Target, Expression Source) : Computation(Target, new WireOperands([], Source))
{
    /// <summary>The values that the wire may take, if not all whole numbers.</summary>
    public ValueRange? Range { get; init; }

    /// <summary>What the wire gets if the expression has no value that it may take.</summary>
    public int Fallback { get; init; } = Wire.Undefined;

    public override int Value(ReadOnlySpan<int> inputs)
    {
        var value = Whole(Operands.Value(inputs));
        return value == Wire.Undefined || value < Range?.Min || value > Range?.Max ? Fallback : value;
    }
}

/// <summary>Gives a new wire one of two values, each a constant or a wire. The other may be undefined.</summary>
internal sealed record Selection(Wire Target, WireTest Test, Expression Then, Expression Else)
    : Computation(Target, new WireOperands([Test], Then, Else))
{
    public override int Value(ReadOnlySpan<int> inputs) => Whole(Operands.Value(inputs, Operands.IsActive(inputs) ? 0 : 1));
}

/// <summary>
/// Adds its one argument to a running sum or parity, which began as 0 and is its first input. The terms may come in any order.
/// </summary>
internal sealed record Accumulation(Wire Target, bool IsParity, WireOperands Operands) : Computation(Target, Operands)
{
    /// <summary>Where a sum of terms that are not negative stops growing.</summary>
    public double Ceiling { get; init; } = int.MaxValue;

    public override ImmutableArray<Wire> Inputs { get; } = [Target, .. Operands.Inputs];

    /// <summary>The target becomes 1 if the bit is, and otherwise stays as it was.</summary>
    public static Accumulation Or(Wire target, Expression bit) => new(target, IsParity: false, new([], bit)) { Ceiling = 1 };

    public override int Value(ReadOnlySpan<int> inputs)
    {
        var term = Operands.IsActive(inputs[1..]) ? Whole(Operands.Value(inputs[1..])) : 0;
        if (term == Wire.Undefined || inputs[0] == Wire.Undefined)
            return Wire.Undefined;
        return IsParity ? inputs[0] ^ term : (int)Math.Min(Ceiling, Wrapped((long)inputs[0] + term));
    }

    // The whole sum fits a wire, but the terms that come first may not. Modulo the number of defined values, it still ends right.
    private static long Wrapped(long sum) => Math.Abs(sum) > int.MaxValue ? sum - (Math.Sign(sum) * (long)uint.MaxValue) : sum;
}
