using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Expressions;

/// <summary>Turns typed terms into expressions: on bits, where <c>+</c> is exclusive or, or in arithmetic.</summary>
internal sealed class ExpressionBinder(BindingContext context, NumberBinder numbers, IVariableScope variables)
{
    /// <summary>Those of the integers read so far.</summary>
    private Dictionary<Register, ValueRange> Ranges => field ??= [];

    public TypeChecker Types { get; } = new(context, numbers, variables);

    /// <summary>Whether an <c>if</c> with this test keeps one branch. Bits have no order, so there a constant wins.</summary>
    public bool IsStatic(ExpressionSyntax test, BindingScope scope) =>
        !Types.HasVariable(
            test, scope, test is ChainSyntax { HasOrder: true } ? NamePrecedence.ConstantOrInteger : NamePrecedence.Variable);

    public bool? StaticTruth(ExpressionSyntax test, BindingScope scope) =>
        Types.Type(test, scope, NamePrecedence.Constant).IsArithmetic && test is not ChainSyntax { IsLogical: true }
            ? numbers.IsTrue(test, scope)
            : numbers.Bits.Truth(test, scope);

    /// <summary>A signal, a test or an atom.</summary>
    public Expression? Bit(ExpressionSyntax expression, BindingScope scope) => Bit(Types.Type(expression, scope));

    /// <summary>What is sent or guessed: its own terms decide whether it is arithmetic.</summary>
    public Expression? Value(TypedTerm term)
    {
        if (term.HasVariable || term.Syntax is NoSignalSyntax)
            return term.IsArithmetic ? Arithmetic(term) : Bit(term);
        var (syntax, scope) = (term.Syntax, term.Scope);
        var value = term.IsArithmetic ? numbers.Whole(syntax, scope, "A message") : numbers.Bits.Message(syntax, scope);
        return value is null ? null : new Literal(value.Value);
    }

    public Expression? Bit(TypedTerm term)
    {
        var (syntax, scope) = (term.Syntax, term.Scope);
        if (syntax is NoSignalSyntax or KetSyntax or TupleSyntax or RangeSyntax or AmplitudesSyntax or UnknownStateSyntax)
            return NotABit(term);
        if (!term.HasVariable)
        {
            var bit = term.IsArithmetic ? numbers.ZeroOrOne(syntax, scope) : numbers.Bits.Bit(syntax, scope);
            return bit is null ? null : Literal.Of(bit.Value);
        }
        if (term.IsUnsettled)
            return Skip(term, asNumber: false);
        if (term.IsArithmetic && !term.IsTruthValue)
        {
            var value = Arithmetic(term);
            return value is null || BoundsOf(value) is { IsWhole: true, Min: >= 0, Max: <= 1 }
                ? value
                : Refuse(term, Errors.IntegerAsBit(syntax.Span, context.Quote(syntax.Span)));
        }
        return syntax switch
        {
            NameSyntax or QualifiedSyntax => Read(term, asNumber: false),
            ChainSyntax { IsComparison: true } chain => Comparison(term, chain),
            FoldSyntax { IsSum: true } =>
                term.Parts.Select(Bit).AllOrNull() is not { } terms ? null : terms.IsEmpty ? Literal.Zero : new BitSum(terms),
            _ when ConstantBits.HasBitOperators(syntax) => OnBits(term),
            _ => NotABit(term),
        };
    }

    public Expression? Arithmetic(TypedTerm term)
    {
        var (syntax, scope) = (term.Syntax, term.Scope);
        if (term is { HasSum: true, IsUnsettled: false } and ({ HasVariable: false } or { Syntax: FoldSyntax { IsSum: true } }))
            return Refuse(term, Errors.SumInArithmetic(syntax.Span));
        if (!term.HasVariable)
            return Constant(syntax, scope);
        if (term.IsUnsettled)
            return Skip(term, asNumber: true);
        switch (syntax)
        {
            case NameSyntax lookup when scope.Find(lookup.Word) is TableSymbol table:
                return (numbers.Tables.Values(table, lookup, scope), Arithmetic(term.Parts[0])) is ({ } entries, { } index)
                    ? new FunctionCall(Function.Entry, index) { Table = entries }
                    : null;
            case NameSyntax or QualifiedSyntax:
                return Read(term, asNumber: true);
            case var _ when term.IsTruthValue:
                return Bit(term);
            case PrefixSyntax sign:
                return Arithmetic(term.Parts[0]) is { } operand ? Signed(sign.Operator, operand) : null;
            case ChainSyntax { Operators: not [SyntaxOperator.By] } chain:
                return Chain(term, chain);
            case CallSyntax call when NumberFunctions.Extremum(call) is { } op:
                context.Budget.Require(Limit.Nesting, call.Arguments.Length, "This call has too many arguments", call.Span);
                return term.Parts.Select(Arithmetic).AllOrNull()?.Aggregate((left, right) => new Binary(op, left, right));
            case CallSyntax call:
                return NumberFunctions.Find(context, call, scope) is { } function && Arithmetic(term.Parts[0]) is { } argument
                    ? new FunctionCall(function, argument)
                    : null;
            case FoldSyntax { IsCount: true }:
                return term.Parts.Select(Arithmetic).AllOrNull() is not { } terms ? null
                    : terms.IsEmpty ? Literal.Zero : new Total(terms);
            default:
                numbers.NotANumber(syntax, scope);
                return null;
        }
    }

    /// <summary>Leaves out a term whose type is not known. Its names may still have errors, and count as used.</summary>
    public Expression? Skip(TypedTerm term, bool asNumber)
    {
        ReadAll(term, asNumber);
        return null;
    }

    private static Expression Signed(SyntaxOperator sign, Expression operand) =>
        sign == SyntaxOperator.Minus ? new Binary(BinaryOperator.Minus, Literal.Zero, operand) : operand;

    private Literal? Constant(ExpressionSyntax syntax, BindingScope scope)
    {
        if (numbers.Fold(syntax, scope) is not { } value)
            return null;

        // Beside a variable, the evaluator will take it for the whole number.
        if (Evaluator.Whole(value.Settled) is { } whole && (value.HasLostPart || whole != value.Settled))
            context.Report(Warnings.TakenAsWhole(syntax.Span, context.Quote(syntax.Span), whole), scope);
        return new(value.Settled);
    }

    private Expression? Read(TypedTerm name, bool asNumber)
    {
        var variable = variables.Read(name, asNumber);
        if (variable is { IsInteger: true })
            Ranges[variable.Register] = variable.Range;
        return variable?.FixedValue ?? (Expression?)variable?.Register;
    }

    private bool ReadAll(TypedTerm term, bool asNumber) =>
        term.Variables().Every(name => variables.Read(name, asNumber) is not null);

    private Expression? OnBits(TypedTerm term) =>
        term.Parts.Select(Bit).AllOrNull() is { } operands ? ConstantBits.Join(term.Syntax, operands) : null;

    private Expression? Comparison(TypedTerm term, ChainSyntax chain)
    {
        var isArithmetic = term.Parts.Any(side => side.IsArithmetic);
        if (!context.AcceptsChain(chain, isArithmetic, term.Scope))
            return Skip(term, asNumber: false);
        if (isArithmetic)
        {
            return (Arithmetic(term.Parts[0]), Arithmetic(term.Parts[1])) is ({ } left, { } right)
                ? new Binary(RoundedValue.Translate(chain.Operators[0]), left, right)
                : null;
        }
        if (!chain.HasOrder)
            return OnBits(term);
        if (term.Parts.FirstOrDefault(side => side.Syntax is CallSyntax) is { Syntax: CallSyntax call } called
            && NumberFunctions.Extremum(call) is null && NumberFunctions.Find(context, call, called.Scope) is null)
        {
            return null;
        }

        // A name that nothing has set so far is as likely a misspelt integer or constant as a bit.
        var unknown = term.Variables().FirstOrDefault(name => variables.Find(name.Name!, name.Scope) is null);
        if (unknown is { Syntax: NameSyntax word, Scope: var scope })
        {
            var names = variables.Names(scope).Concat(scope.Names());
            if (context.WantsUnknown(word))
                context.Report(Errors.UnknownNumber(word.Span, unknown.Name!, scope.Frame is not null, names), scope);
            return null;
        }
        var lone = term.Parts.FirstOrDefault(side => side.Name is not null)?.Name;
        return ReadAll(term, asNumber: false) ? Refuse(term, Errors.OrderOfBits(chain.Span, lone)) : null;
    }

    private Expression? Chain(TypedTerm term, ChainSyntax chain)
    {
        if (term.Parts.Select(Arithmetic).AllOrNull() is not { } operands)
            return null;
        if (chain.Operators[0] is SyntaxOperator.Plus or SyntaxOperator.Power
            && term.Parts is [{ IsTruthValue: true } a, { IsTruthValue: true } b, ..] && (a.HasVariable || b.HasVariable))
        {
            var both = chain.Operands[0].Span.Through(chain.Operands[1].Span);
            return Refuse(term, Errors.BitsInArithmetic(both, context.Quote(both)));
        }
        if (chain.IsSum)
            WarnOfLostTerms(term, operands);
        if (chain.Operators is [SyntaxOperator.Plus, ..] or [SyntaxOperator.Minus, _, ..])
            return new Total([operands[0], .. chain.Operators.Select((op, i) => Signed(op, operands[i + 1]))]);

        context.Budget.Require(Limit.Nesting, chain.Operators.Length, "This product has too many factors", chain.Span);
        var result = operands[0];
        for (var i = 0; i < chain.Operators.Length; i++)
            result = new Binary(RoundedValue.Translate(chain.Operators[i]), result, operands[i + 1]);
        return result;
    }

    /// <summary>The evaluator takes <c>k + 1e-20</c> for <c>k</c>.</summary>
    private void WarnOfLostTerms(TypedTerm sum, ImmutableArray<Expression> operands)
    {
        foreach (var (part, operand) in sum.Parts.Zip(operands))
        {
            if (operand is not Literal { Value: var small } || double.IsInteger(small))
                continue;
            var most = operands.Max(
                each => BoundsOf(each) is { IsWhole: true } bounds ? Math.Max(-bounds.Min, bounds.Max) : 0);
            if (Evaluator.Whole(most + small) == most)
                context.Report(Warnings.TakenAsWhole(part.Syntax.Span, context.Quote(part.Syntax.Span), 0), part.Scope);
            context.CountWork(part.Syntax.Span, operands.Length);
        }
    }

    private Expression? NotABit(TypedTerm term)
    {
        var span = term.Syntax.Span;
        if (term.Syntax is CallSyntax call && !call.Name.Is("init") && NumberFunctions.Extremum(call) is null
            && NumberFunctions.Find(context, call, term.Scope) is null)
        {
            return null;
        }
        var hint = term.Syntax switch
        {
            NoSignalSyntax => "Only the two signals of `Me` can be `-`. Write 1 for always, and 0 for never.",
            ChainSyntax { Operators: [SyntaxOperator.Power] } => "`^` is a power. Exclusive or is `+`.",
            _ => "Bits are joined by `+` (exclusive or), `*`, `and`, `or`, `!`, `=` and `!=`. "
                + "Arithmetic needs an integer or a `count`.",
        };
        if (context.Wants(span))
            context.Report(Errors.Misplaced(span, context.Quote(span), "a bit expression", hint), term.Scope);
        return null;
    }

    private Expression? Refuse(TypedTerm term, Diagnostic error)
    {
        context.ReportAtCall(error, term.Scope);
        return null;
    }

    private ExpressionBounds BoundsOf(Expression value) =>
        ExpressionBounds.Of(value, register => ExpressionBounds.Of(Ranges.GetValueOrDefault(register, ValueRange.Bit)));
}
