namespace Dmc2Ispl.Prism;

/// <summary>An expression in PRISM's language. The connectives fold <c>true</c> and <c>false</c> away.</summary>
internal abstract record Term
{
    public static readonly Term True = new Word("true"), False = new Word("false");

    public static Term All(params IEnumerable<Term> operands) => Join("&", True, False, operands);

    public static Term Any(params IEnumerable<Term> operands) => Join("|", False, True, operands);

    public static Term Not(Term operand) =>
        operand == True ? False
        : operand == False ? True
        : operand is Negated negated ? negated.Operand
        : new Negated(operand);

    /// <summary>
    /// An odd number of them hold. PRISM's exact engine has no <c>mod</c>, and takes its "iff" for an implication.
    /// </summary>
    public static Term Odd(ReadOnlySpan<Term> operands) => operands switch
    {
        [] => False,
        [var only] => only,
        [.. var others, var last] when last == True => Not(Odd(others)),
        _ => new Differ(Odd(operands[..(operands.Length / 2)]), Odd(operands[(operands.Length / 2)..])),
    };

    private static Term Join(string connective, Term neutral, Term decisive, IEnumerable<Term> operands)
    {
        List<Term> kept = [];
        foreach (var operand in operands)
        {
            if (operand == decisive)
                return decisive;
            if (operand is Infix infix && infix.Operator == connective)
                kept.AddRange(infix.Operands);
            else if (operand != neutral)
                kept.Add(operand);
        }
        return kept switch { [] => neutral, [var only] => only, _ => new Infix(connective, [.. kept]) };
    }
}

/// <summary>A name, a label or a number.</summary>
internal sealed record Word(string Text) : Term;

/// <summary>A variable against a value, as in <c>x&lt;=3</c>.</summary>
internal sealed record Bound(string Variable, string Operator, string Value) : Term;

/// <summary>Operands with one operator between them, which is associative if they are more than two.</summary>
internal sealed record Infix(string Operator, ImmutableArray<Term> Operands) : Term;

/// <summary>A truth value as 1 or 0.</summary>
internal sealed record Indicator(Term Condition) : Term;

internal sealed record Negated(Term Operand) : Term;

/// <summary>Exclusive or.</summary>
internal sealed record Differ(Term Left, Term Right) : Term;
