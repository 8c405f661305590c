namespace Dmc2Ispl.Networks;

/// <summary>
/// <c>!a</c> is <c>a + 1</c>, <c>a != b</c> is <c>a + b</c> and <c>a = b</c> is <c>a + b + 1</c>. Nothing is simplified away,
/// because an expression is defined only if all its bits are.
/// </summary>
internal abstract record BitExpression
{
    /// <summary>Every bit that it reads, with repeats.</summary>
    public IEnumerable<Bit> Bits() => this switch
    {
        Bit bit => [bit],
        BitSum sum => sum.Terms.SelectMany(term => term.Bits()),
        BitProduct product => product.Factors.SelectMany(factor => factor.Bits()),
        _ => [],
    };
}

internal sealed record BitConstant(bool Value) : BitExpression;

/// <summary>Exclusive or.</summary>
internal sealed record BitSum(ImmutableArray<BitExpression> Terms) : BitExpression;

/// <summary>And.</summary>
internal sealed record BitProduct(ImmutableArray<BitExpression> Factors) : BitExpression;

internal abstract record Bit : BitExpression;

internal sealed record AgentBit(BitId Id) : Bit;

/// <summary>A bit that lives only inside one <see cref="MacroCall"/>, where its index is unique.</summary>
internal sealed record LocalBit(int Index) : Bit;
