using System.Globalization;

namespace Dmc2Ispl.Ispl.Tree;

/// <summary>A condition, a number or a formula. ISPL has no word for true or false, so the connectives fold them away.</summary>
internal abstract record Expression
{
    public static readonly Expression True = new Chain("and", []);
    public static readonly Expression False = new Chain("or", []);

    public static Expression Number(int value) => new Word(value.ToString(CultureInfo.InvariantCulture));

    public static Expression All(params IEnumerable<Expression> operands) => Join("and", True, False, operands);

    public static Expression Any(params IEnumerable<Expression> operands) => Join("or", False, True, operands);

    public static Expression Not(Expression operand) =>
        ReferenceEquals(operand, True) ? False
        : ReferenceEquals(operand, False) ? True
        : operand is Prefixed { Operator: "!" } negation ? negation.Operand
        : new Prefixed("!", operand);

    private static Expression Join(string connective, Expression neutral, Expression decisive, IEnumerable<Expression> operands)
    {
        List<Expression> kept = [];
        foreach (var operand in operands)
        {
            if (ReferenceEquals(operand, decisive))
                return decisive;
            if (operand is Chain chain && chain.Operator == connective)
                kept.AddRange(chain.Operands);
            else
                kept.Add(operand);
        }
        return kept switch { [] => neutral, [var only] => only, _ => new Chain(connective, [.. kept]) };
    }
}

/// <summary>A proposition or a literal.</summary>
internal sealed record Word(string Text) : Expression;

internal sealed record Reference(IsplVariable Variable) : Expression;

/// <summary>A test for a value, or on the left of <c>if</c> an assignment.</summary>
internal sealed record Equality(IsplVariable Variable, string Value) : Expression;

internal sealed record Comparison(Expression Left, string Operator, Expression Right) : Expression;

/// <summary>Operands with one infix operator between them, which is associative if they are more than two.</summary>
internal sealed record Chain(string Operator, ImmutableArray<Expression> Operands) : Expression;

/// <summary><c>!f</c>, <c>AF f</c> and the like.</summary>
internal sealed record Prefixed(string Operator, Expression Operand) : Expression;

/// <summary><c>K(Alice, f)</c> or <c>A(f U g)</c>.</summary>
internal sealed record Bracketed(string Operator, Expression Left, string Separator, Expression Right) : Expression;
