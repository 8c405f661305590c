using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>
/// Expressions without variables, where a bit is wanted. <c>1 + 1</c> is exclusive or there, but <c>i - 1</c> and <c>i = n</c>
/// are arithmetic: an operator of bits applies as such just where all its operands are 0 or 1.
/// </summary>
internal sealed class ConstantBits(BindingContext context, NumberBinder numbers)
{
    /// <param name="Carries">The sums in it that differ from the ordinary ones.</param>
    private readonly record struct BitReading(
        RoundedValue Value, bool IsAlgebra, ImmutableList<(TextSpan Span, BindingScope Scope)>? Carries = null)
    {
        public bool IsBit => Value.Settled is 0 or 1;
    }

    public static bool HasBitOperators(ExpressionSyntax expression) =>
        expression is PrefixSyntax { Operator: SyntaxOperator.Not } or ChainSyntax { IsLogical: true }
        || (expression is ChainSyntax chain
            && chain.Operators.All(
                each => each is SyntaxOperator.Plus or SyntaxOperator.Times or SyntaxOperator.Equal or SyntaxOperator.Unequal));

    /// <summary>An operator of bits, on operands that are bits.</summary>
    public static Expression Join(ExpressionSyntax expression, ImmutableArray<Expression> operands)
    {
        if (expression is not ChainSyntax chain)
            return Not(operands[0]);
        return chain.Operators[0] switch
        {
            SyntaxOperator.Times or SyntaxOperator.And => new BitProduct(operands),
            SyntaxOperator.Or => Not(new BitProduct(ImmutableArray.CreateRange(operands, Not))),
            _ when chain.Operators.Count(each => each == SyntaxOperator.Equal) % 2 == 1 => new BitSum(operands.Add(Literal.One)),
            _ => new BitSum(operands),
        };

        static Expression Not(Expression operand) => new BitSum([operand, Literal.One]);
    }

    public bool? Bit(ExpressionSyntax expression, BindingScope scope) =>
        Accept(Read(expression, scope)) is { } reading ? numbers.ZeroOrOne(reading.Value, expression, scope) : null;

    /// <summary>A message may be any whole number.</summary>
    public double? Message(ExpressionSyntax expression, BindingScope scope) =>
        Accept(Read(expression, scope)) is not { } reading ? null
        : reading.IsAlgebra ? reading.Value.Value : numbers.Whole(expression, scope, "A message");

    /// <summary>The test of an <c>if</c> that keeps one branch. The sides of its comparisons are numbers.</summary>
    public bool? Truth(ExpressionSyntax test, BindingScope scope)
    {
        if (!numbers.TryResolve(ref test, ref scope))
            return null;
        if (test is PrefixSyntax { Operator: SyntaxOperator.Not } not)
            return !Truth(not.Operand, scope);
        if (test is ChainSyntax { IsLogical: true } logic)
        {
            // It stops once it is decided, so that `i > 0 and n/i > 2` divides by no zero.
            var undecided = logic.Operators[0] == SyntaxOperator.And;
            return logic.Operands.Select(operand => Truth(operand, scope)).FirstOrDefault(truth => truth != undecided, undecided);
        }
        if (test is not ChainSyntax { IsComparison: false } chain || Read(chain, scope) is not { IsAlgebra: true })
            return numbers.IsTrue(test, scope);
        var truths = chain.Operands.Select(operand => Truth(operand, scope) == true).ToList();
        if (Carries(chain, truths, scope))
            context.Report(Warnings.ConstantsCarry(chain.Span, context.Quote(chain.Span)), scope);
        return Evaluate(chain, truths);
    }

    private static bool Evaluate(ExpressionSyntax expression, List<bool> operands) =>
        Join(expression, [.. operands.Select(Literal.Of)]).Value(_ => 0) == 1;

    private BitReading? Accept(BitReading? reading)
    {
        foreach (var (span, scope) in reading?.Carries ?? [])
            context.Report(Warnings.ConstantsCarry(span, context.Quote(span)), scope);
        return reading;
    }

    private BitReading? Read(ExpressionSyntax expression, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        if (expression is ChainSyntax { IsLogical: true } logic)
            return Truth(logic, scope) is { } truth ? new(RoundedValue.Of(truth), IsAlgebra: true) : null;
        var parts = HasBitOperators(expression) ? expression.Parts.Select(part => Read(part, scope)).ToList() : [];
        if (parts.Contains(null))
            return null;
        if (parts.Count == 0 || parts.Exists(part => !part!.Value.IsBit || part.Value.Value.HasLostPart))
            return numbers.Fold(expression, scope) is { } value ? new(value, IsAlgebra: false) : null;

        var truths = parts.ConvertAll(part => part!.Value.Value.Settled == 1);
        var carries = parts.SelectMany(part => part!.Value.Carries ?? []).ToImmutableList();
        if (expression is ChainSyntax { IsComparison: true } comparison)
            context.AcceptsChain(comparison, isArithmetic: false, scope);
        else if (expression is ChainSyntax chain && Carries(chain, truths, scope))
            carries = carries.Add((chain.Span, scope));
        return new(RoundedValue.Of(Evaluate(expression, truths)), IsAlgebra: true, carries);
    }

    private bool Carries(ChainSyntax chain, List<bool> truths, BindingScope scope) =>
        chain.IsSum && chain.Operands.Where((operand, i) => truths[i] && !IsPlainlyBit(operand, scope)).Count() > 1;

    /// <summary>A truth value is no number that anyone would add up, and nor is the 1 that a call passes for a signal.</summary>
    private bool IsPlainlyBit(ExpressionSyntax operand, BindingScope scope)
    {
        var written = operand;
        numbers.TryResolve(ref operand, ref scope);
        return operand.IsTruthValue || operand is FoldSyntax { IsSum: true }
            || (operand is NumberSyntax && written is NameSyntax);
    }
}
