using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>Binds the ways to write a state. It makes no vector that the file does not spell out.</summary>
internal sealed class StateBinder(BindingContext context, NumberBinder numbers)
{
    private const double UnitLengthTolerance = 1e-3;

    /// <summary>A smaller share of a state than this is taken for rounding, and not for something that the file states.</summary>
    private const double LeastStatedShare = 1e-14;

    /// <summary>By the place of each <c>?</c> and the scope that it stands in, to which a parameter leads back.</summary>
    private readonly Dictionary<(int Place, BindingScope Scope), UnknownState> unknownStates = [];

    /// <summary>A coefficient, or with kets a sum of them.</summary>
    private readonly record struct Summand(Complex Scalar, List<Ket>? Kets);

    /// <summary>The states that have a name, for any number of qubits.</summary>
    public static bool IsFamily(NameSyntax name) => name.Is("ghz") || name.Is("w");

    /// <summary>Whether it can only be a state, and no list of qubits.</summary>
    public static bool IsState(ExpressionSyntax expression, BindingScope scope) => expression switch
    {
        KetSyntax or AmplitudesSyntax or UnknownStateSyntax or TupleSyntax => true,
        NameSyntax name => IsFamily(name) && scope.Find(name.Word) is null,
        _ => expression.Parts.Any(part => IsState(part, scope)),
    };

    /// <param name="qubits">Null where the list of qubits has an error; the state's own errors are still found.</param>
    public StateLiteral? State(ExpressionSyntax expression, int? qubits, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        switch (expression)
        {
            case UnknownStateSyntax when qubits is { } count:
                return Unknown(expression.Span, count, scope);
            case UnknownStateSyntax:
                return null;
            case AmplitudesSyntax list:
                return Amplitudes(list, qubits, scope);

            // No number is a state, so a constant does not hide the word where it stands alone.
            case NameSyntax name when name.Is("ghz"):
                return Ghz(name, qubits) is { Kets: { } both } ? new KetSum(qubits!.Value, [.. both]) : null;
            case NameSyntax name when name.Is("w"):
                return qubits is { } size ? new WState(size) : null;
        }
        if (Linear(expression, qubits, scope) is not { } term)
            return null;
        if (term.Kets is null)
            context.Report(Errors.NotAState(expression.Span, context.Quote(expression.Span)), scope);
        else if (KetSums.Simplify(term.Kets, work => context.CountWork(expression.Span, work)) is [var first, ..] kets)
            return Checked(new KetSum(first.Symbols.Length, kets), kets.Select(ket => ket.Coefficient), expression.Span, scope);
        else
            context.ReportAtCall(Errors.ZeroState(expression.Span), scope);
        return null;
    }

    private UnknownState? Unknown(TextSpan span, int qubits, BindingScope scope)
    {
        if (qubits > context.Budget[Limit.EntangledQubits])
            throw VectorStore.TooManyQubits(context.Budget, qubits, $"This `?` entangles {qubits} qubits").At(span);
        if (!unknownStates.TryGetValue((span.Start, scope), out var state))
            unknownStates[(span.Start, scope)] = state = new(qubits, unknownStates.Count);
        if (state.QubitCount == qubits)
            return state;
        context.ReportAtCall(Errors.UnknownOfTwoSizes(span, state.QubitCount, qubits), scope);
        return null;
    }

    /// <summary>Warns of a part that the file states, and that is too small to tell the state from one without it.</summary>
    private StateLiteral Checked(StateLiteral state, IEnumerable<Complex> parts, TextSpan span, BindingScope scope)
    {
        var length = Math.Sqrt(parts.Sum(part => part.Magnitude * part.Magnitude));
        var shares = parts.Select(part => part.Magnitude / length);
        if (shares.FirstOrDefault(share => share is > LeastStatedShare and <= Tolerance.Equal) is > 0 and var tiny)
            context.Report(Warnings.TinyAmplitude(span, tiny), scope);
        return state;
    }

    private StateLiteral? Amplitudes(AmplitudesSyntax list, int? qubits, BindingScope scope)
    {
        var amplitudes = ImmutableArray.CreateBuilder<Complex>(list.Amplitudes.Length);
        var hasShapeError = false;
        foreach (var pair in list.Amplitudes)
        {
            // A list with decimal commas has them in every amplitude, and one message says it all.
            var isMisshapen = pair.Parts.Length != 2;
            if (!(isMisshapen && hasShapeError) && Pair(pair, scope) is { } amplitude)
                amplitudes.Add(amplitude);
            hasShapeError |= isMisshapen;
        }
        if (qubits is not { } count || hasShapeError)
            return null;
        if (count >= 31 || list.Amplitudes.Length != 1 << count)
        {
            context.Report(Errors.AmplitudeCount(list.Span, list.Amplitudes.Length, count), scope);
            return null;
        }
        if (amplitudes.Count < list.Amplitudes.Length)
            return null;

        // The slack keeps a length of exactly 1.001 on the accepted side.
        var length = Math.Sqrt(amplitudes.Sum(amplitude => amplitude.Magnitude * amplitude.Magnitude));
        if (Math.Abs(length - 1) <= UnitLengthTolerance + 1e-12)
            return Checked(new AmplitudeList(count, amplitudes.ToImmutable()), amplitudes, list.Span, scope);
        var comma = list.Amplitudes.Select(pair => pair.Parts is [NumberSyntax { Value: 0 }, NumberSyntax { Value: > 1 }]
            ? context.DecimalCommaIn(pair.Parts) : null).FirstOrDefault(found => found is not null);
        context.ReportAtCall(comma ?? Errors.NotUnitLength(list.Span, length), scope);
        return null;
    }

    private Complex? Pair(ExpressionSyntax pair, BindingScope scope)
    {
        if (pair.Parts is [var re, var im])
        {
            return (numbers.Number(re, scope), numbers.Number(im, scope)) is ({ } real, { } imaginary)
                ? new(real, imaginary)
                : null;
        }
        context.Report(context.DecimalCommaIn(pair.Parts) ?? Errors.NotAPair(pair.Span, pair.Parts.Length), scope);
        return null;
    }

    private Summand? Linear(ExpressionSyntax expression, int? qubits, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        switch (expression)
        {
            case KetSyntax ket when ket.Symbols.Length == qubits:
                return new(1, [new(1, ket.Symbols)]);
            case KetSyntax ket:
                if (qubits is not null)
                    context.Report(Errors.KetLength(ket.Span, ket.Symbols.Length, qubits.Value), scope);
                return null;
            case NameSyntax name when name.Is("ghz") && scope.Find(name.Word) is null:
                return Ghz(name, qubits);
            case NameSyntax name when name.Is("w") && scope.Find(name.Word) is null:
                return W(name, qubits);
            case TupleSyntax:
                return Pair(expression, scope) is { } coefficient ? new(coefficient, null) : null;
            case PrefixSyntax { Operator: not SyntaxOperator.Not } prefix:
                return Linear(prefix.Operand, qubits, scope) is { } operand
                    ? Scale(operand, prefix.Operator == SyntaxOperator.Minus ? -1 : 1, prefix, scope)
                    : null;
            case ChainSyntax chain when chain.IsSum
                || chain.Operators.All(op => op is SyntaxOperator.Times or SyntaxOperator.Divide):
                var result = Linear(chain.Operands[0], qubits, scope);
                for (var i = 0; i < chain.Operators.Length; i++)
                {
                    var next = Linear(chain.Operands[i + 1], qubits, scope);
                    result = (result, next) is ({ } left, { } right)
                        ? Combine(left, chain.Operators[i], right, chain, scope)
                        : null;
                }
                return result;
            default:
                return numbers.Number(expression, scope) is { } value ? new(value, null) : null;
        }
    }

    private Summand? Ghz(NameSyntax name, int? qubits)
    {
        context.CountWork(name.Span, qubits ?? 0);
        var weight = Math.Sqrt(0.5);
        return qubits is { } count ? new(1, [new(weight, new('0', count)), new(weight, new('1', count))]) : null;
    }

    private Summand? W(NameSyntax name, int? qubits)
    {
        if (qubits is not { } count)
            return null;
        context.CountWork(name.Span, (long)count * count);
        return new(1, [.. new WState(count).ToKets().Kets.Select(ket => ket with { Coefficient = 1 / Math.Sqrt(count) })]);
    }

    private Summand? Combine(Summand left, SyntaxOperator @operator, Summand right, ChainSyntax chain, BindingScope scope)
    {
        var sign = @operator == SyntaxOperator.Minus ? -1 : 1;
        switch (@operator, left.Kets, right.Kets)
        {
            case (SyntaxOperator.Plus or SyntaxOperator.Minus, null, null):
                return Scale(new(left.Scalar + (sign * right.Scalar), null), 1, chain, scope);
            case (SyntaxOperator.Plus or SyntaxOperator.Minus, { } kets, { } more):
                context.CountWork(chain.Span, more.Count);
                kets.AddRange(more.Select(ket => ket with { Coefficient = sign * ket.Coefficient }));
                return left;
            case (SyntaxOperator.Times, null, _):
                return Scale(right, left.Scalar, chain, scope);
            case (SyntaxOperator.Times or SyntaxOperator.Divide, _, null):
                return Scale(left, @operator == SyntaxOperator.Times ? right.Scalar : 1 / right.Scalar, chain, scope);
            default:
                context.Report(Errors.NotAState(chain.Span, context.Quote(chain.Span)), scope);
                return null;
        }
    }

    private Summand? Scale(Summand term, Complex factor, ExpressionSyntax whole, BindingScope scope)
    {
        context.CountWork(whole.Span, term.Kets?.Count ?? 0);
        var scaled = term.Kets is null
            ? new Summand(term.Scalar * factor, null)
            : new Summand(1, term.Kets.ConvertAll(ket => ket with { Coefficient = ket.Coefficient * factor }));
        if (scaled.Kets?.TrueForAll(ket => double.IsFinite(ket.Coefficient.Magnitude)) ?? Complex.IsFinite(scaled.Scalar))
            return scaled;
        context.ReportAtCall(Errors.NotFinite(whole.Span, context.Quote(whole.Span)), scope);
        return null;
    }
}
