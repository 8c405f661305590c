using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Expressions;

[Flags]
internal enum TermTraits
{
    None = 0,
    HasVariable = 1,

    /// <summary>It holds an integer or a <c>count</c> outside its comparisons.</summary>
    IsArithmetic = 2,

    /// <summary>It holds a <c>sum</c> outside its truth values.</summary>
    HasSum = 4,

    /// <summary>Its type rests on an error, or on the arguments of a macro that is checked apart from its calls.</summary>
    IsUnsettled = 8,
}

/// <summary>An expression with its type. Arguments have taken the place of parameters, and nothing is evaluated yet.</summary>
/// <param name="Parts">Its operands, or the instances of a fold's body. A term without variables keeps none.</param>
/// <param name="Name">That of a variable, spelt out.</param>
internal sealed record TypedTerm(
    ExpressionSyntax Syntax, BindingScope Scope, TermTraits Traits, ImmutableArray<TypedTerm> Parts, string? Name = null)
{
    public bool HasVariable => (Traits & TermTraits.HasVariable) != 0;

    public bool IsArithmetic => (Traits & TermTraits.IsArithmetic) != 0;

    public bool HasSum => (Traits & TermTraits.HasSum) != 0;

    public bool IsUnsettled => (Traits & TermTraits.IsUnsettled) != 0;

    /// <summary>A bit, a comparison, or what <c>!</c>, <c>and</c> and <c>or</c> make.</summary>
    public bool IsTruthValue => Name is null ? Syntax.IsTruthValue : !IsArithmetic;

    /// <summary>Its variables, in the order of the text.</summary>
    public IEnumerable<TypedTerm> Variables() => Name is not null ? [this] : Parts.SelectMany(part => part.Variables());
}
