using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Expressions;

/// <summary>Which is meant by a name that both a variable and a constant of the file, or <c>pi</c>, have.</summary>
internal enum NamePrecedence { Variable, Constant, ConstantOrInteger }

/// <summary>The type pass. It looks up names and counts through ranges, but works out no value that it types.</summary>
internal sealed class TypeChecker(BindingContext context, NumberBinder numbers, IVariableScope variables)
{
    /// <summary>A term with variables takes memory, unlike a number that is worked out.</summary>
    private const int WorkPerTerm = 8;

    /// <summary>Any name that is no number counts as a variable. So does one in a <c>sum</c> over an empty range.</summary>
    public bool HasVariable(ExpressionSyntax expression, BindingScope scope, NamePrecedence namesake = NamePrecedence.Variable)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return false;
        switch (expression)
        {
            case NameSyntax name when scope.Find(name.Word) is not TableSymbol:
                return IsVariable(name, scope, namesake);
            case QualifiedSyntax:
                return true;
            case FoldSyntax fold:
                return HasVariable(fold.Body, scope.With(fold.Binding.Variable, null), namesake);
        }
        foreach (var part in expression.Parts)
        {
            if (HasVariable(part, scope, namesake))
                return true;
        }
        return false;
    }

    public TypedTerm Type(ExpressionSyntax expression, BindingScope scope, NamePrecedence namesake = NamePrecedence.Variable)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return new(expression, scope, TermTraits.IsUnsettled, []);
        switch (expression)
        {
            case NameSyntax lookup when scope.Find(lookup.Word) is TableSymbol:
                var own = HasVariable(lookup, scope, namesake) ? TermTraits.IsArithmetic : TermTraits.None;
                return Combine(lookup, scope, own, [.. lookup.Indices.Select(index => Type(index, scope, namesake))]);
            case NameSyntax name when IsVariable(name, scope, namesake):
                return Named(name, name.Word, numbers.Name(name, scope), scope);
            case QualifiedSyntax qualified:
                var names = qualified.Names.Select(each => numbers.Name(each, scope)).AllOrNull();
                return Named(qualified, qualified.Names[^1].Word, names is null ? null : string.Join('.', names.Value), scope);
            case NameSyntax or NumberSyntax:
                return new(expression, scope, TermTraits.None, []);
            case FoldSyntax fold:
                return Fold(fold, scope, namesake);
        }
        var term = Combine(expression, scope, TermTraits.None, [.. expression.Parts.Select(part => Type(part, scope, namesake))]);
        var enclosed = expression is ChainSyntax { IsComparison: true } ? TermTraits.IsArithmetic | TermTraits.HasSum
            : expression.IsTruthValue ? TermTraits.HasSum
            : TermTraits.None;
        return (term.Traits & enclosed) == 0 ? term : term with { Traits = term.Traits & ~enclosed };
    }

    /// <summary>Whether text that was left out may have declared it as an integer, or with another range.</summary>
    private bool MayBeInteger(string word, BindingScope scope) =>
        scope.Frame is { HasUnknownLocals: true } || context.Gaps.Integers.Contains(word);

    // A variable hides pi and the file's constants, but not what a loop or a macro declares.
    private bool IsVariable(NameSyntax name, BindingScope scope, NamePrecedence namesake)
    {
        var symbol = name.Indices.IsEmpty ? scope.Find(name.Word) : null;
        if (symbol is null && !NumberBinder.IsPi(name))
            return true;
        return namesake != NamePrecedence.Constant && symbol is null or ConstantSymbol { Scope.IsTop: true }
            && variables.Find(name.Word, scope) is { } variable && (variable.IsInteger || namesake == NamePrecedence.Variable);
    }

    private TypedTerm Named(ExpressionSyntax syntax, string word, string? name, BindingScope scope)
    {
        context.CountWork(syntax.Span, WorkPerTerm);
        var variable = name is null ? null : variables.Find(name, scope);
        var isUnsettled = name is null || MayBeInteger(word, scope);
        var traits = isUnsettled
            ? TermTraits.IsUnsettled
            : variable is { IsInteger: true } ? TermTraits.IsArithmetic : TermTraits.None;
        return new(syntax, scope, traits | TermTraits.HasVariable, [], name);
    }

    private TypedTerm Fold(FoldSyntax fold, BindingScope scope, NamePrecedence namesake)
    {
        var own = fold.IsCount ? TermTraits.IsArithmetic : TermTraits.HasSum;
        if (!HasVariable(fold, scope, namesake))
            return new(fold, scope, own, []);
        return numbers.Ranges.Iterations(fold.Binding, scope) is { } iterations
            ? Combine(
                fold, scope, own | TermTraits.HasVariable, [.. iterations.Select(inner => Type(fold.Body, inner, namesake))])
            : new(fold, scope, own | TermTraits.HasVariable | TermTraits.IsUnsettled, []);
    }

    private TypedTerm Combine(ExpressionSyntax syntax, BindingScope scope, TermTraits traits, ImmutableArray<TypedTerm> parts)
    {
        foreach (var part in parts)
            traits |= part.Traits;
        if ((traits & TermTraits.HasVariable) == 0)
            return new(syntax, scope, traits, []);
        context.CountWork(syntax.Span, WorkPerTerm);
        return new(syntax, scope, traits, parts);
    }
}
