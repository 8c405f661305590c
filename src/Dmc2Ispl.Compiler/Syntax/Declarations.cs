using Dmc2Ispl.Networks;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Syntax;

/// <summary>The declarations that could be read.</summary>
internal sealed record FileSyntax(ImmutableArray<DeclarationSyntax> Declarations, Gaps Gaps);

/// <summary>What text that could not be understood may have declared. Its absence is then no further error.</summary>
internal sealed class Gaps
{
    public HashSet<string> Words { get; } = [];

    public bool MayHideStates { get; set; }
}

internal abstract record DeclarationSyntax;

internal sealed record AgentSyntax(
    TextSpan Span,
    NameSyntax Name,
    ImmutableArray<ExpressionSyntax> Held,
    ImmutableArray<ExpressionSyntax> Known,
    ImmutableArray<ExpressionSyntax> Inputs,
    BodySyntax Body) : DeclarationSyntax;

internal sealed record InitialStateSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Qubits, ExpressionSyntax State)
    : DeclarationSyntax;

internal sealed record GroupSyntax(NameSyntax Name, ImmutableArray<ExpressionSyntax> Members) : DeclarationSyntax;

internal sealed record MacroSyntax(NameSyntax Name, ImmutableArray<ExpressionSyntax> Parameters, BodySyntax Body)
    : DeclarationSyntax;

internal abstract record PropertySyntax : DeclarationSyntax;

internal sealed record ClaimSyntax(FormulaSyntax Formula, bool Expected) : PropertySyntax;

internal sealed record QuerySyntax(
    TextSpan Span, Extreme Extreme, FormulaSyntax Formula, Comparison Comparison, ExpressionSyntax? Expected) : PropertySyntax;

internal sealed record ConstantSyntax(NameSyntax Name, ExpressionSyntax Value) : DeclarationSyntax;

internal sealed record RepetitionSyntax(TextSpan Span, BindingSyntax Binding, ImmutableArray<DeclarationSyntax> Body)
    : DeclarationSyntax;

/// <summary>A list of events or a <c>do</c> block, in time order.</summary>
internal sealed record BodySyntax(ImmutableArray<StatementSyntax> Statements, bool IsList);

internal abstract record StatementSyntax;

/// <summary>The mark is the <c>!</c> or <c>?</c> of a communication, or empty.</summary>
internal sealed record EventSyntax(TextSpan Span, NameSyntax Name, string Mark, ImmutableArray<ExpressionSyntax> Arguments)
    : StatementSyntax;

internal sealed record AssignSyntax(TextSpan Span, NameSyntax Target, ExpressionSyntax Value) : StatementSyntax;

/// <summary>The span runs from the <c>if</c> or <c>while</c> to the end of the test.</summary>
internal sealed record BranchSyntax(TextSpan Span, ExpressionSyntax Test, ImmutableArray<StatementSyntax> Body);

internal sealed record IfSyntax(TextSpan Span, ImmutableArray<BranchSyntax> Branches, ImmutableArray<StatementSyntax> Else)
    : StatementSyntax;

internal sealed record WhileSyntax(BranchSyntax Loop) : StatementSyntax;

internal sealed record ForSyntax(TextSpan Span, BindingSyntax Binding, ImmutableArray<StatementSyntax> Body) : StatementSyntax;

/// <summary>Stands for a statement with a syntax error, which has been reported.</summary>
internal sealed record BrokenSyntax : StatementSyntax;
