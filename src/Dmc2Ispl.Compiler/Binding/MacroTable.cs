using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>The file's macros, and the rules on what a macro may hold, which apply whether or not it is called.</summary>
internal sealed class MacroTable(BindingContext context, NumberBinder numbers)
{
    private readonly Dictionary<string, Macro> byName = [];

    public List<Macro> All { get; } = [];

    public Macro? Find(string name) => byName.GetValueOrDefault(name);

    public void Declare(MacroSyntax syntax, Scope scope)
    {
        if (numbers.Name(syntax.Name, scope) is not { } name)
        {
            context.Excuse(syntax.Name.Span);
            return;
        }
        if (Find(name) is { } earlier)
        {
            context.Report(Errors.DeclaredTwice(syntax.Name.Span, "macro", name, context.LineOf(earlier.Syntax.Name.Span)), scope);
            earlier.IsFaulty = true;
            return;
        }
        HashSet<string> seen = [];
        var parameters = numbers.Expand(syntax.Parameters, scope)?.Select(parameter => Parameter(parameter, scope, seen)).AllOrNull();
        All.Add(byName[name] = new(name, syntax, scope, parameters ?? []) { IsFaulty = parameters is null });
    }

    /// <summary>Reports forbidden statements and recursion, in all branches and without expanding anything.</summary>
    public void Survey()
    {
        HashSet<Macro> visited = [];
        foreach (var macro in All)
            Visit(macro, visited);
    }

    private string? Parameter(ExpressionSyntax parameter, Scope scope, HashSet<string> seen)
    {
        if (parameter is not NameSyntax name)
        {
            context.Report(Errors.Misplaced(parameter.Span, context.Quote(parameter.Span), "the name of a parameter", null), scope);
            return null;
        }
        var spelt = numbers.Name(name, scope);
        if (spelt is null || seen.Add(spelt))
            return spelt;
        context.Report(Errors.ListedTwice(name.Span, $"The parameter {Quoting.Code(spelt)}"), scope);
        return null;
    }

    private void Visit(Macro macro, HashSet<Macro> visited)
    {
        if (!visited.Add(macro))
            return;
        macro.IsActive = true;
        Visit(macro, macro.Syntax.Body.Statements, visited);
        macro.IsActive = false;
    }

    private void Visit(Macro macro, ImmutableArray<StatementSyntax> statements, HashSet<Macro> visited)
    {
        foreach (var statement in statements)
        {
            context.CountWork(macro.Syntax.Name.Span);
            switch (statement)
            {
                case WhileSyntax loop:
                    Forbid(macro, loop.Loop.Span, "a `while`");
                    break;
                case IfSyntax choice:
                    foreach (var branch in choice.Branches)
                        Visit(macro, branch.Body, visited);
                    Visit(macro, choice.Else, visited);
                    break;
                case ForSyntax loop:
                    Visit(macro, loop.Body, visited);
                    break;

                // A name with an index may depend on the arguments. Recursion through one is found when it is expanded.
                case EventSyntax { Name.Indices: [] } call:
                    VisitCall(macro, call, visited);
                    break;
            }
        }
    }

    private void VisitCall(Macro macro, EventSyntax call, HashSet<Macro> visited)
    {
        var name = call.Name.Word + call.Mark;
        if (Find(name) is not { } callee)
        {
            if (BuiltIn.Find(name) is { MayStandInMacro: false } builtIn)
                Forbid(macro, call.Span, builtIn.Kind == BuiltInKind.Choose ? "a `choose`" : "communication");
        }
        else if (callee.IsActive)
        {
            callee.IsFaulty = true;
            context.Report(Errors.RecursiveMacro(call.Span, macro.Name, callee.Name), macro.Scope);
        }
        else
        {
            Visit(callee, visited);
        }
    }

    private void Forbid(Macro macro, TextSpan span, string what)
    {
        macro.IsFaulty = true;
        context.Report(Errors.NotInMacro(span, what), macro.Scope);
    }
}
