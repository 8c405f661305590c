using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>What the name of a bit means: in events it is the agent's or the macro's own, and in formulae anybody's.</summary>
internal interface IBitNames
{
    bool Has(string name, Scope scope);

    /// <summary>For a name that is no constant, loop variable or parameter, with or without an agent before it.</summary>
    Register? Read(ExpressionSyntax name, Scope scope);
}

/// <summary>Binds bit expressions, and tells them from numbers.</summary>
internal sealed class BitBinder(BindingContext context, NumberBinder numbers, IBitNames names)
{
    /// <summary>A bit that is read takes memory, unlike a number that is worked out.</summary>
    private const int WorkPerBit = 8;

    /// <summary>Any name that is no number counts as a bit. So does one in a <c>sum</c> over an empty range.</summary>
    public bool HasBit(ExpressionSyntax expression, Scope scope) => numbers.TryResolve(ref expression, ref scope) && expression switch
    {
        NameSyntax name => IsBit(name, scope),
        QualifiedSyntax => true,
        FoldSyntax fold => HasBit(fold.Body, scope.With(fold.Binding.Variable, null)),
        _ => AnyHasBit(expression.Parts, scope),
    };

    public bool AnyHasBit(ImmutableArray<ExpressionSyntax> expressions, Scope scope)
    {
        foreach (var expression in expressions)
        {
            if (HasBit(expression, scope))
                return true;
        }
        return false;
    }

    /// <summary>Whether an <c>if</c> with this test keeps one branch. Only numbers have an order.</summary>
    public bool IsStatic(ExpressionSyntax test, Scope scope) =>
        !HasBit(test, scope) || (test is ChainSyntax chain && chain.Operators.Any(comparison => comparison >= Operator.Less));

    /// <summary>The sides of a comparison are numbers. Elsewhere <c>+</c> between 0s and 1s is exclusive or.</summary>
    public bool? StaticTruth(ExpressionSyntax test, Scope scope)
    {
        if (!numbers.TryResolve(ref test, ref scope))
            return null;
        if (test is PrefixSyntax { Operator: Operator.Not } not)
            return !StaticTruth(not.Operand, scope);
        if (test is ChainSyntax { IsComparison: false } chain && IsBitAlgebra(chain, scope))
        {
            var ones = chain.Operands.Count(operand => StaticTruth(operand, scope) == true);
            return chain.Operators[0] == Operator.Plus ? ones % 2 == 1 : ones == chain.Operands.Length;
        }
        return numbers.Number(test, scope) is { } value ? !NumberBinder.IsWhole(value) || Math.Round(value) != 0 : null;
    }

    public Expression? Expression(ExpressionSyntax expression, Scope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        if (expression is NoSignalSyntax or KetSyntax or TupleSyntax or RangeSyntax or AmplitudesSyntax or UnknownStateSyntax)
            return NotABit(expression, scope);

        // `1 + 1` is exclusive or, but `i - 1` and `i = n` are arithmetic that has to come out as 0 or 1.
        if (!HasBit(expression, scope) && !IsBitAlgebra(expression, scope))
            return numbers.ZeroOrOne(expression, scope) is { } value ? Literal.Of(value) : null;

        switch (expression)
        {
            case NameSyntax or QualifiedSyntax:
                context.CountWork(expression.Span, WorkPerBit);
                return names.Read(expression, scope);
            case PrefixSyntax { Operator: Operator.Not } not:
                return Expression(not.Operand, scope) is { } operand ? new BitSum([operand, Literal.One]) : null;
            case ChainSyntax chain when HasBitOperators(chain):
                return Chain(chain, scope);
            case FoldSyntax fold when fold.Name.Is("sum"):
                var terms = numbers.Iterations(fold.Binding, scope)?.Select(inner => Expression(fold.Body, inner)).AllOrNull();
                return terms is null ? null : terms.Value.IsEmpty ? Literal.Zero : new BitSum(terms.Value);
            default:
                return NotABit(expression, scope);
        }
    }

    private static bool HasBitOperators(ExpressionSyntax expression) => expression is PrefixSyntax { Operator: Operator.Not }
        || (expression is ChainSyntax chain
            && chain.Operators.All(each => each is Operator.Plus or Operator.Times or Operator.Equal or Operator.Unequal));

    // A bit hides pi and the file's constants, but not what a loop or a macro declares.
    private bool IsBit(NameSyntax name, Scope scope) => !name.Indices.IsEmpty || scope.Find(name.Word) switch
    {
        null => !NumberBinder.IsPi(name) || names.Has(name.Word, scope),
        Constant { Scope.IsTop: true } => names.Has(name.Word, scope),
        _ => false,
    };

    /// <summary>Whether an expression without bits applies an operator of bits to values that are all 0 or 1.</summary>
    private bool IsBitAlgebra(ExpressionSyntax expression, Scope scope) => numbers.TryResolve(ref expression, ref scope)
        && HasBitOperators(expression)
        && expression.Parts.All(part => IsBitAlgebra(part, scope) || IsZeroOrOne(part, scope));

    private bool IsZeroOrOne(ExpressionSyntax expression, Scope scope) =>
        context.Quietly(() => numbers.ZeroOrOne(expression, scope)) is not null;

    private Expression? Chain(ChainSyntax chain, Scope scope)
    {
        if (chain.Operands.Select(operand => Expression(operand, scope)).AllOrNull() is not { } operands)
            return null;
        if (chain.Operators[0] == Operator.Times)
            return new BitProduct(operands);
        var isNegated = chain.Operators.Count(comparison => comparison == Operator.Equal) % 2 == 1;
        return new BitSum(isNegated ? operands.Add(Literal.One) : operands);
    }

    private Expression? NotABit(ExpressionSyntax expression, Scope scope)
    {
        var hint = expression is NoSignalSyntax
            ? "Only the two signals of `Me` can be `-`. Write 1 for always, and 0 for never."
            : "Bits are joined by `+` (exclusive or), `*` (and), `!`, `=` and `!=`.";
        if (context.Wants(expression.Span))
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "a bit expression", hint), scope);
        return null;
    }
}
