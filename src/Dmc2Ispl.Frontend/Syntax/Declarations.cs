using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>The declarations that could be read.</summary>
internal sealed record FileSyntax(ImmutableArray<DeclarationSyntax> Declarations, UnreadDeclarations Gaps);

/// <summary>What text that could not be understood may have declared. Its absence is then no further error.</summary>
internal sealed class UnreadDeclarations
{
    public HashSet<string> Words { get; } = [];

    /// <summary>Those that stood near a <c>var</c> or a colon, and so may be integers.</summary>
    public HashSet<string> Integers { get; } = [];

    public bool MayHideStates { get; set; }

    /// <summary>A whole file is missing.</summary>
    public bool MayHideAnyName { get; set; }

    public bool MayHide(string word) => MayHideAnyName || Words.Contains(word);
}

internal abstract record DeclarationSyntax;

internal sealed record AgentSyntax(
    TextSpan Span,
    NameSyntax Name,
    ImmutableArray<ExpressionSyntax> Held,
    ImmutableArray<ExpressionSyntax> Known,
    ImmutableArray<InputSyntax> Inputs,
    BodySyntax Body) : DeclarationSyntax;

/// <summary>A bit, or with a range an integer.</summary>
internal sealed record InputSyntax(ExpressionSyntax Name, ExpressionSyntax? Range);

internal sealed record InitialStateSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Qubits, ExpressionSyntax State)
    : DeclarationSyntax;

internal sealed record GroupSyntax(NameSyntax Name, ImmutableArray<ExpressionSyntax> Members) : DeclarationSyntax;

internal sealed record MacroSyntax(
    NameSyntax Name, ImmutableArray<ExpressionSyntax> Parameters, BodySyntax Body, bool IsProcedure)
    : DeclarationSyntax;

/// <summary><c>Name = qasm "file";</c> or <c>Name = stim "file";</c></summary>
internal sealed record CircuitSyntax(NameSyntax Name, PathSyntax File, bool IsStim) : DeclarationSyntax;

internal sealed record IncludeSyntax(PathSyntax File) : DeclarationSyntax;

internal sealed record PathSyntax(TextSpan Span, string Path);

/// <summary>Without a formula it is <c>fair steps</c>.</summary>
internal sealed record FairnessSyntax(TextSpan Span, FormulaSyntax? Formula) : DeclarationSyntax;

internal sealed record RecallSyntax(ImmutableArray<ExpressionSyntax> Names) : DeclarationSyntax;

internal abstract record PropertySyntax : DeclarationSyntax;

internal sealed record ClaimSyntax(FormulaSyntax Formula, bool Expected) : PropertySyntax;

internal enum QueryKind { Pmin, Pmax, Rmin, Rmax, P, Mean, Fidelity, Guess, Attack, Faults, Entropy, KeyRate, Value }

/// <summary>The word before an attacker: <c>rushing</c>, <c>entangled</c> or <c>classical</c>.</summary>
internal enum AttackManner { Plain, Rushing, Entangled, Classical }

/// <summary>Each kind has the parts that its form shows. The span ends with the bracket.</summary>
/// <param name="Agent">Who guesses or attacks.</param>
/// <param name="Values">What is averaged or guessed.</param>
internal sealed record QuerySyntax(
    TextSpan Span,
    QueryKind Kind,
    NameSyntax? Agent,
    FormulaSyntax? Formula,
    ImmutableArray<ExpressionSyntax> Values,
    FormulaSyntax? Given,
    SyntaxOperator Comparison,
    ExpressionSyntax? Expected) : PropertySyntax
{
    /// <summary>What a <c>let</c> calls its result.</summary>
    public NameSyntax? Name { get; init; }

    public AttackManner Manner { get; init; }

    /// <summary>What follows <c>keeping</c>.</summary>
    public ImmutableArray<ExpressionSyntax> Kept { get; init; } = [];
}

/// <summary>A number, or a table if the value is a <see cref="ListSyntax"/>.</summary>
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

internal sealed record LocalConstantSyntax(ConstantSyntax Constant) : StatementSyntax;

internal sealed record VarSyntax(ImmutableArray<ExpressionSyntax> Names, ExpressionSyntax Range, bool IsClock) : StatementSyntax;

/// <summary>The span runs from the <c>if</c> or <c>while</c> to the end of the test.</summary>
internal sealed record BranchSyntax(TextSpan Span, ExpressionSyntax Test, ImmutableArray<StatementSyntax> Body);

internal sealed record IfSyntax(TextSpan Span, ImmutableArray<BranchSyntax> Branches, ImmutableArray<StatementSyntax> Else)
    : StatementSyntax;

internal sealed record WhileSyntax(BranchSyntax Loop) : StatementSyntax;

internal sealed record ForSyntax(TextSpan Span, BindingSyntax Binding, ImmutableArray<StatementSyntax> Body) : StatementSyntax;

/// <summary>Stands for a statement with a syntax error, which has been reported.</summary>
internal sealed record BrokenSyntax : StatementSyntax;
