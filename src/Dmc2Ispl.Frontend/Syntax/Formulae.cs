using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>The span includes any parentheses around it.</summary>
internal abstract record FormulaSyntax(TextSpan Span);

internal sealed record TruthSyntax(TextSpan Span, bool Value) : FormulaSyntax(Span);

internal sealed record NotSyntax(TextSpan Span, FormulaSyntax Operand) : FormulaSyntax(Span);

/// <summary>Its word is in capitals: <c>AF</c>, <c>G</c>, or the <c>LTL</c> that opens a claim.</summary>
internal sealed record TemporalSyntax(TextSpan Span, string Word, FormulaSyntax Operand) : FormulaSyntax(Span);

internal enum Connective { And, Or, Implies }

/// <summary>Two or more operands with one connective.</summary>
internal sealed record ConnectedSyntax(TextSpan Span, Connective Connective, ImmutableArray<FormulaSyntax> Operands)
    : FormulaSyntax(Span);

/// <param name="OnAllPaths">Null for the <c>(f U g)</c> of LTL.</param>
internal sealed record UntilSyntax(TextSpan Span, bool? OnAllPaths, FormulaSyntax Left, FormulaSyntax Right)
    : FormulaSyntax(Span);

/// <summary>Its word is <c>K</c>, <c>GK</c>, <c>DK</c> or <c>GCK</c>.</summary>
internal sealed record KnowsSyntax(TextSpan Span, string Word, NameSyntax Knower, FormulaSyntax Operand) : FormulaSyntax(Span);

/// <summary><c>all</c> or <c>any</c>.</summary>
internal sealed record QuantifiedSyntax(TextSpan Span, bool IsAll, BindingSyntax Binding, FormulaSyntax Operand)
    : FormulaSyntax(Span);

/// <summary>
/// Lists between braces, with an operator between each two. The braces are apart from the span, which may widen.
/// </summary>
internal sealed record AtomSyntax(TextSpan Braces, ImmutableArray<SideSyntax> Sides, ImmutableArray<SyntaxOperator> Operators)
    : FormulaSyntax(Braces);

internal sealed record HasSyntax(TextSpan Braces, SideSyntax Agent, ExpressionSyntax Qubit) : FormulaSyntax(Braces);

internal sealed record SideSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Items);
