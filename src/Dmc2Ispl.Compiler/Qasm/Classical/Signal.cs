using System.Diagnostics;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Qasm.Classical;

/// <summary>One bit, as a function of the outcomes of measurements. A wire is set once, so a signal never goes stale.</summary>
/// <param name="Size">The number of its leaves.</param>
internal abstract record Signal(int Size)
{
    public static readonly Signal Zero = new Level(false), One = new Level(true);

    public static Signal Of(bool value) => value ? One : Zero;

    public Expression ToExpression() => this switch
    {
        Level level => Literal.Of(level.Value),
        Wire wire => Tape.Placeholder(wire.Index),
        Parity parity => new BitSum([parity.Left.ToExpression(), parity.Right.ToExpression()]),
        Conjunction both => new BitProduct([both.Left.ToExpression(), both.Right.ToExpression()]),
        _ => throw new UnreachableException($"Unhandled signal {this}"),
    };
}

internal sealed record Level(bool Value) : Signal(1);

internal sealed record Wire(int Index) : Signal(1);

internal abstract record Pair(Signal Left, Signal Right) : Signal(Left.Size + Right.Size);

/// <summary>Exclusive or. With <see cref="Signal.One"/> on the right, it is a negation.</summary>
internal sealed record Parity(Signal Left, Signal Right) : Pair(Left, Right);

internal sealed record Conjunction(Signal Left, Signal Right) : Pair(Left, Right);
