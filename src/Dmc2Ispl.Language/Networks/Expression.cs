using System.Diagnostics;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Language.Networks;

/// <summary>
/// A bit expression or an arithmetic one; the binder has settled which each operator is. <c>!a</c> is <c>a + 1</c>, on bits
/// <c>a != b</c> is <c>a + b</c> and <c>a = b</c> is <c>a + b + 1</c>, and <c>a or b</c> is <c>!(!a * !b)</c>. No register is
/// simplified away, because an expression is defined only if all its registers are. <see cref="Evaluator"/> gives its value.
/// </summary>
internal abstract record Expression
{
    public ImmutableArray<Expression> Operands() => this switch
    {
        BitSum sum => sum.Terms,
        BitProduct product => product.Factors,
        Total total => total.Terms,
        Binary binary => [binary.Left, binary.Right],
        FunctionCall call => [call.Argument],
        Literal or Register => [],
        _ => throw new UnreachableException($"Unhandled expression {this}"),
    };

    /// <summary>Every register that it reads, with repeats.</summary>
    public IEnumerable<Register> Registers() => this switch
    {
        Register register => [register],
        Literal => [],
        _ => Operands().SelectMany(operand => operand.Registers()),
    };
}

/// <summary>A finite number. Where a bit is wanted, it is 0 or 1.</summary>
internal sealed record Literal(double Value) : Expression
{
    public static readonly Literal Zero = new(0), One = new(1);

    public static Literal Of(bool value) => value ? One : Zero;
}

/// <summary>Exclusive or.</summary>
internal sealed record BitSum(ImmutableArray<Expression> Terms) : Expression;

/// <summary>And.</summary>
internal sealed record BitProduct(ImmutableArray<Expression> Factors) : Expression;

/// <summary>The ordinary sum: a chain of <c>+</c> in arithmetic, or a <c>count</c>.</summary>
internal sealed record Total(ImmutableArray<Expression> Terms) : Expression;

/// <summary>The comparisons come last, and give 0 or 1.</summary>
internal enum BinaryOperator { Minus, Times, Divide, Div, Mod, Power, Min, Max, Equal, Unequal, Less, AtMost, Greater, AtLeast }

/// <summary>Arithmetic on two numbers. <c>-x</c> is <c>0 - x</c>.</summary>
internal sealed record Binary(BinaryOperator Operator, Expression Left, Expression Right) : Expression
{
    public bool IsComparison => Operator >= BinaryOperator.Equal;
}

/// <summary><see cref="H2"/> is the binary entropy, and <see cref="Entry"/> looks a number up in a table.</summary>
internal enum Function { Sqrt, Cos, Sin, Exp, Ln, Asin, Acos, Atan, Abs, Log2, H2, Entry }

/// <summary>A function of one number.</summary>
internal sealed record FunctionCall(Function Function, Expression Argument) : Expression
{
    /// <summary>For <see cref="Function.Entry"/>: its values at 0, 1, and so on.</summary>
    public ImmutableArray<double> Table { get; init; } = [];
}

/// <summary>A bit or an integer.</summary>
internal abstract record Register : Expression;

internal sealed record AgentRegister(RegisterId Id) : Register;

/// <summary>A register that lives only inside one <see cref="MacroCall"/>, where its index is unique.</summary>
internal sealed record LocalRegister(int Index, string Name, ValueRange Range) : Register
{
    /// <summary>Not even its agent sees it, as with a <see cref="Misreading"/>. She sees what is assigned from it.</summary>
    public bool IsHidden { get; init; }
}
