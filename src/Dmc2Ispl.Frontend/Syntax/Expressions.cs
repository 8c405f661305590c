using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>
/// A number, a qubit, a bit or a state: its position decides which. The span includes any parentheses around it.
/// </summary>
internal abstract record ExpressionSyntax(TextSpan Span)
{
    /// <summary>The expressions directly inside this one, in the order of the text.</summary>
    public ImmutableArray<ExpressionSyntax> Parts => this switch
    {
        NameSyntax name => name.Indices,
        QualifiedSyntax qualified => [.. qualified.Names],
        CallSyntax call => call.Arguments,
        FoldSyntax fold => [fold.Binding.Range, fold.Body],
        PrefixSyntax prefix => [prefix.Operand],
        ChainSyntax chain => chain.Operands,
        RangeSyntax range => range.Stride is { } stride ? [range.First, range.Last, stride] : [range.First, range.Last],
        ListSyntax list => list.Items,
        TupleSyntax tuple => tuple.Items,
        AmplitudesSyntax list => list.Amplitudes,
        _ => [],
    };

    /// <summary>Whether its operator makes it 0 or 1: a comparison, <c>!</c>, <c>and</c> or <c>or</c>.</summary>
    public bool IsTruthValue =>
        this is PrefixSyntax { Operator: SyntaxOperator.Not } or ChainSyntax { Operators: [>= SyntaxOperator.And, ..] };
}

internal sealed record NumberSyntax(TextSpan Span, double Value) : ExpressionSyntax(Span)
{
    /// <summary>It has more digits than a double is sure to hold, or is too small for one.</summary>
    public bool HasLostDigits { get; init; }

    /// <summary>It is one value of a range that was written out, and its span is that range.</summary>
    public bool IsFromRange { get; init; }
}

internal sealed record KetSyntax(TextSpan Span, string Symbols) : ExpressionSyntax(Span);

/// <summary><c>s</c> or <c>s[i]</c>.</summary>
internal sealed record NameSyntax(TextSpan Span, string Word, ImmutableArray<ExpressionSyntax> Indices) : ExpressionSyntax(Span)
{
    /// <summary>Without indices and parentheses.</summary>
    public TextSpan WordSpan { get; init; } = Span;

    /// <summary>Whether it is spelt like a built-in word, in any letter case.</summary>
    public bool Is(string builtIn) => Indices.IsEmpty && Word.Equals(builtIn, StringComparison.OrdinalIgnoreCase);
}

/// <summary><c>Alice.s</c>, or <c>Alice.Send.s</c> for a variable of a procedure.</summary>
internal sealed record QualifiedSyntax(TextSpan Span, ImmutableArray<NameSyntax> Names) : ExpressionSyntax(Span);

/// <summary><c>sqrt(2)</c>, <c>init(1, 2)</c>, or the gate in <c>inv(S(1))</c>.</summary>
internal sealed record CallSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<ExpressionSyntax> Arguments)
    : ExpressionSyntax(Span);

/// <summary><c>sum(i in 1..n, s[i])</c></summary>
internal sealed record FoldSyntax(TextSpan Span, NameSyntax Name, BindingSyntax Binding, ExpressionSyntax Body)
    : ExpressionSyntax(Span)
{
    public bool IsSum => Name.Is("sum");

    public bool IsCount => Name.Is("count");
}

internal sealed record PrefixSyntax(TextSpan Span, SyntaxOperator Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span);

/// <summary>Two or more operands, joined from the left by operators of one precedence.</summary>
internal sealed record ChainSyntax(
    TextSpan Span, ImmutableArray<ExpressionSyntax> Operands, ImmutableArray<SyntaxOperator> Operators)
    : ExpressionSyntax(Span)
{
    public bool IsComparison => Operators[0] >= SyntaxOperator.Equal;

    public bool IsSum => Operators[0] is SyntaxOperator.Plus or SyntaxOperator.Minus;

    public bool IsLogical => Operators[0] is SyntaxOperator.And or SyntaxOperator.Or;

    public bool HasOrder => Operators.Any(comparison => comparison >= SyntaxOperator.Less);

    /// <summary>Groups operands that have comparisons, <c>and</c> and <c>or</c> between them.</summary>
    public static ExpressionSyntax Connect(ImmutableArray<ExpressionSyntax> operands, ImmutableArray<SyntaxOperator> operators)
    {
        return Split(0, operands.Length - 1, SyntaxOperator.Or);

        ExpressionSyntax Split(int first, int last, SyntaxOperator level)
        {
            var span = operands[first].Span.Through(operands[last].Span);
            if (first == last)
                return operands[first];
            if (level == SyntaxOperator.Equal)
                return new ChainSyntax(span, operands[first..(last + 1)], operators[first..last]);
            List<ExpressionSyntax> parts = [];
            for (var (start, i) = (first, first); i <= last; i++)
            {
                if (i < last && operators[i] != level)
                    continue;
                parts.Add(Split(start, i, level == SyntaxOperator.Or ? SyntaxOperator.And : SyntaxOperator.Equal));
                start = i + 1;
            }
            return parts is [var only] ? only : new ChainSyntax(span, [.. parts], [.. Enumerable.Repeat(level, parts.Count - 1)]);
        }
    }
}

internal sealed record RangeSyntax(TextSpan Span, ExpressionSyntax First, ExpressionSyntax Last, ExpressionSyntax? Stride = null)
    : ExpressionSyntax(Span);

/// <summary>The <c>{1, 3, 5..7}</c> that a loop runs over.</summary>
internal sealed record ListSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Items) : ExpressionSyntax(Span);

/// <summary><c>(re, im)</c>, with however many items were written.</summary>
internal sealed record TupleSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Items) : ExpressionSyntax(Span);

internal sealed record AmplitudesSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Amplitudes) : ExpressionSyntax(Span);

/// <summary><c>?</c></summary>
internal sealed record UnknownStateSyntax(TextSpan Span) : ExpressionSyntax(Span);

/// <summary>A <c>-</c> in place of a signal.</summary>
internal sealed record NoSignalSyntax(TextSpan Span) : ExpressionSyntax(Span);

/// <summary><c>i in 1..n</c></summary>
internal sealed record BindingSyntax(NameSyntax Variable, ExpressionSyntax Range);

/// <summary>The comparisons come last, and those that order come last among them.</summary>
internal enum SyntaxOperator
{
    Not, Power, Times, Divide, Div, Mod, Plus, Minus, Range, By, And, Or, Equal, Unequal, Less, AtMost, Greater, AtLeast,
}
