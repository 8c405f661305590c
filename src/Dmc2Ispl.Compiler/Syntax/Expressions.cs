using Dmc2Ispl.Text;

namespace Dmc2Ispl.Syntax;

/// <summary>A number, a qubit, a bit or a state: its position decides which. The span includes any parentheses around it.</summary>
internal abstract record ExpressionSyntax(TextSpan Span)
{
    /// <summary>The expressions directly inside this one, in the order of the text.</summary>
    public ImmutableArray<ExpressionSyntax> Parts => this switch
    {
        NameSyntax name => name.Indices,
        QualifiedSyntax qualified => [qualified.Agent, qualified.Bit],
        CallSyntax call => call.Arguments,
        FoldSyntax fold => [fold.Binding.Range, fold.Body],
        PrefixSyntax prefix => [prefix.Operand],
        ChainSyntax chain => chain.Operands,
        RangeSyntax range => [range.First, range.Last],
        TupleSyntax tuple => tuple.Items,
        AmplitudesSyntax list => list.Amplitudes,
        _ => [],
    };
}

internal sealed record NumberSyntax(TextSpan Span, double Value) : ExpressionSyntax(Span);

internal sealed record KetSyntax(TextSpan Span, string Symbols) : ExpressionSyntax(Span);

/// <summary><c>s</c> or <c>s[i]</c>.</summary>
internal sealed record NameSyntax(TextSpan Span, string Word, ImmutableArray<ExpressionSyntax> Indices) : ExpressionSyntax(Span)
{
    /// <summary>Whether it is spelt like a built-in word, in any letter case.</summary>
    public bool Is(string builtIn) => Indices.IsEmpty && Word.Equals(builtIn, StringComparison.OrdinalIgnoreCase);
}

/// <summary><c>Alice.s</c></summary>
internal sealed record QualifiedSyntax(TextSpan Span, NameSyntax Agent, NameSyntax Bit) : ExpressionSyntax(Span);

/// <summary><c>sqrt(2)</c> or <c>init(1, 2)</c>.</summary>
internal sealed record CallSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<ExpressionSyntax> Arguments)
    : ExpressionSyntax(Span);

/// <summary><c>sum(i in 1..n, s[i])</c></summary>
internal sealed record FoldSyntax(TextSpan Span, NameSyntax Name, BindingSyntax Binding, ExpressionSyntax Body)
    : ExpressionSyntax(Span);

internal sealed record PrefixSyntax(TextSpan Span, Operator Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span);

/// <summary>Two or more operands, joined from the left by operators of one precedence.</summary>
internal sealed record ChainSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Operands, ImmutableArray<Operator> Operators)
    : ExpressionSyntax(Span)
{
    public bool IsComparison => Operators[0] >= Operator.Equal;
}

internal sealed record RangeSyntax(TextSpan Span, ExpressionSyntax First, ExpressionSyntax Last) : ExpressionSyntax(Span);

/// <summary><c>(re, im)</c>, with however many items were written.</summary>
internal sealed record TupleSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Items) : ExpressionSyntax(Span);

internal sealed record AmplitudesSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Amplitudes) : ExpressionSyntax(Span);

/// <summary><c>?</c></summary>
internal sealed record UnknownStateSyntax(TextSpan Span) : ExpressionSyntax(Span);

/// <summary>A <c>-</c> in place of a signal.</summary>
internal sealed record NoSignalSyntax(TextSpan Span) : ExpressionSyntax(Span);

/// <summary><c>i in 1..n</c></summary>
internal sealed record BindingSyntax(string Variable, ExpressionSyntax Range);

/// <summary>The comparisons come last, and those that order come last among them.</summary>
internal enum Operator { Not, Times, Divide, Plus, Minus, Range, Equal, Unequal, Less, AtMost, Greater, AtLeast }
