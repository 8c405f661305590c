using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>The results that <c>let</c> names, which are the only variables of a <c>Value</c>.</summary>
internal sealed class NamedResults(BindingContext context, NumberBinder numbers, FormulaVariables variables) : IVariableScope
{
    // A result may be any number, so it must not pass for a bit.
    private static readonly ValueRange NoBit = new(-1, 2);

    private readonly Dictionary<string, VariableSymbol> results = [];

    /// <param name="place">That of its query among the properties.</param>
    public void Declare(NameSyntax name, int place, BindingScope scope)
    {
        if (numbers.Name(name, scope) is not { } spelt)
        {
            context.Excuse(name.Span);
            return;
        }
        context.Index?.Add(name, NameKind.Result, name);
        if (scope.Find(name.Word) is { } symbol && (name.Indices.IsEmpty || symbol is TableSymbol))
            context.Report(Errors.ResultHidesConstant(name.Span, name.Word), scope);
        else if (!results.TryAdd(spelt, new(new NamedResult(place), spelt, NoBit, name)))
            context.Report(
                Errors.DeclaredTwice(name.Span, "result", spelt, context.PlaceOf(results[spelt].Declared.Span)), scope);
    }

    public Expression? Arithmetic(ExpressionSyntax syntax, BindingScope scope)
    {
        var expressions = new ExpressionBinder(context, numbers, this);
        return expressions.Arithmetic(expressions.Types.Type(syntax, scope));
    }

    /// <summary>Results may be named in any order, but none may need itself.</summary>
    public void RequireNoCycle(ImmutableArray<Property> properties)
    {
        Dictionary<int, bool> isFinished = [];
        for (var place = 0; place < properties.Length; place++)
            Visit(place, 0);

        void Visit(int place, int depth)
        {
            if (properties[place] is not ValueQuery query)
                return;
            context.Budget.Require(Limit.Nesting, depth, "Too many values wait for later ones", query.Span);
            if (!isFinished.TryAdd(place, false))
            {
                if (!isFinished[place])
                    context.Log.Add(Errors.CircularValue(query.Span));
                return;
            }
            foreach (var operand in query.Operands)
                Visit(operand, depth + 1);
            isFinished[place] = true;
        }
    }

    public VariableSymbol? Find(string name, BindingScope scope) => results.GetValueOrDefault(name);

    public IEnumerable<string> Names(BindingScope scope) => results.Keys;

    public VariableSymbol? Read(TypedTerm name, bool asNumber)
    {
        var word = name.Syntax is QualifiedSyntax qualified ? qualified.Names[^1] : (NameSyntax)name.Syntax;
        var result = Find(name.Name!, name.Scope);
        if (result is not null)
        {
            context.Index?.Add(word, NameKind.Result, result.Declared);
        }
        else if (context.WantsUnknown(word))
        {
            var isVariable = variables.Find(name.Name!, name.Scope) is not null;
            context.Report(
                Errors.UnknownResult(name.Syntax.Span, name.Name!, isVariable, results.Keys.Concat(name.Scope.Names())),
                name.Scope);
        }
        return result;
    }
}
