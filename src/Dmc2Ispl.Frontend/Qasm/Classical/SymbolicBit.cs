using System.Diagnostics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>One bit, as a function of the outcomes of measurements. A wire is set once, so a signal never goes stale.</summary>
/// <param name="Size">The number of its leaves.</param>
internal abstract record SymbolicBit(int Size)
{
    public static readonly SymbolicBit Zero = new ConstantBit(false), One = new ConstantBit(true);

    public static SymbolicBit Of(bool value) => value ? One : Zero;

    public Expression ToExpression() => this switch
    {
        ConstantBit level => Literal.Of(level.Value),
        WireBit wire => EventBuffer.Placeholder(wire.Index),
        XorBit parity => new BitSum([parity.Left.ToExpression(), parity.Right.ToExpression()]),
        AndBit both => new BitProduct([both.Left.ToExpression(), both.Right.ToExpression()]),
        _ => throw new UnreachableException($"Unhandled signal {this}"),
    };
}

internal sealed record ConstantBit(bool Value) : SymbolicBit(1);

internal sealed record WireBit(int Index) : SymbolicBit(1);

internal abstract record BinaryBit(SymbolicBit Left, SymbolicBit Right) : SymbolicBit(Left.Size + Right.Size);

/// <summary>Exclusive or. With <see cref="SymbolicBit.One"/> on the right, it is a negation.</summary>
internal sealed record XorBit(SymbolicBit Left, SymbolicBit Right) : BinaryBit(Left, Right);

internal sealed record AndBit(SymbolicBit Left, SymbolicBit Right) : BinaryBit(Left, Right);
