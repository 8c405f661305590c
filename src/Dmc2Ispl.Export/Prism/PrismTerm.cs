namespace Dmc2Ispl.Export.Prism;

/// <summary>An expression in PRISM's language. The connectives fold <c>true</c> and <c>false</c> away.</summary>
internal abstract record PrismTerm
{
    public static readonly PrismTerm True = new PrismWord("true"), False = new PrismWord("false");

    public static PrismTerm All(params IEnumerable<PrismTerm> operands) => Join("&", True, False, operands);

    public static PrismTerm Any(params IEnumerable<PrismTerm> operands) => Join("|", False, True, operands);

    public static PrismTerm Not(PrismTerm operand) =>
        operand == True ? False
        : operand == False ? True
        : operand is PrismNegation negated ? negated.Operand
        : new PrismNegation(operand);

    /// <summary>
    /// An odd number of them hold. PRISM's exact engine has no <c>mod</c>, and takes its "iff" for an implication.
    /// </summary>
    public static PrismTerm Odd(ReadOnlySpan<PrismTerm> operands) => operands switch
    {
        [] => False,
        [var only] => only,
        [.. var others, var last] when last == True => Not(Odd(others)),
        _ => new PrismXor(Odd(operands[..(operands.Length / 2)]), Odd(operands[(operands.Length / 2)..])),
    };

    private static PrismTerm Join(string connective, PrismTerm neutral, PrismTerm decisive, IEnumerable<PrismTerm> operands)
    {
        List<PrismTerm> kept = [];
        foreach (var operand in operands)
        {
            if (operand == decisive)
                return decisive;
            if (operand is PrismInfix infix && infix.Operator == connective)
                kept.AddRange(infix.Operands);
            else if (operand != neutral)
                kept.Add(operand);
        }
        return kept switch { [] => neutral, [var only] => only, _ => new PrismInfix(connective, [.. kept]) };
    }
}

/// <summary>A name, a label or a number.</summary>
internal sealed record PrismWord(string Text) : PrismTerm;

/// <summary>A variable against a value, as in <c>x&lt;=3</c>.</summary>
internal sealed record PrismComparison(string Variable, string Operator, string Value) : PrismTerm;

/// <summary>Operands with one operator between them, which is associative if they are more than two.</summary>
internal sealed record PrismInfix(string Operator, ImmutableArray<PrismTerm> Operands) : PrismTerm;

/// <summary>A truth value as 1 or 0.</summary>
internal sealed record PrismIndicator(PrismTerm Condition) : PrismTerm;

internal sealed record PrismNegation(PrismTerm Operand) : PrismTerm;

/// <summary>Exclusive or.</summary>
internal sealed record PrismXor(PrismTerm Left, PrismTerm Right) : PrismTerm;
