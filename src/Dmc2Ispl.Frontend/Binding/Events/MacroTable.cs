using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Qasm;
using Dmc2Ispl.Frontend.Stim;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// The file's macros and procedures, and the rules on what a macro may hold, which apply whether or not it is called.
/// </summary>
internal sealed class MacroTable(BindingContext context, NumberBinder numbers, SourceLoader loader)
{
    private readonly Dictionary<string, Macro> byName = [];

    /// <summary>By the place of their paths, since a <c>for</c> may repeat one declaration.</summary>
    private readonly Dictionary<int, ICircuitMacro?> programs = [];

    public List<Macro> All { get; } = [];

    public bool HasProcedures { get; private set; }

    public Macro? Find(string name) => byName.GetValueOrDefault(name);

    public void Declare(MacroSyntax syntax, BindingScope scope)
    {
        if (NewName(syntax.Name, scope) is not { } name)
            return;
        HashSet<string> seen = [];
        var listed = numbers.Ranges.Expand(syntax.Parameters, scope);
        var names = listed?.Select(parameter => Parameter(parameter, scope, seen)).AllOrNull();
        Add(new(name, syntax, scope, [.. names?.Zip(listed!.Value.Cast<NameSyntax>()) ?? []]) { IsFaulty = names is null });
    }

    public void Declare(CircuitSyntax syntax, BindingScope scope)
    {
        var (span, path) = syntax.File;
        if (!programs.TryGetValue(span.Start, out var program))
        {
            programs[span.Start] = program = syntax.IsStim
                ? StimCircuit.Read(path, span, loader, context.Log, context.Budget)
                : QasmCircuit.Read(path, span, context.Source, loader, context.Log, context.Budget);
        }
        if (NewName(syntax.Name, scope) is not { } name)
            return;
        var empty = new MacroSyntax(syntax.Name, [], new([], IsList: false), IsProcedure: program is { IsProcedure: true });
        Add(new(name, empty, scope, []) { Program = program, IsFaulty = program is null });
    }

    /// <summary>Reports forbidden statements and recursion, in all branches and without expanding anything.</summary>
    public void Survey()
    {
        HashSet<Macro> visited = [];
        foreach (var macro in All)
            Visit(macro, visited);
    }

    private string? NewName(NameSyntax syntax, BindingScope scope)
    {
        var name = numbers.Name(syntax, scope);
        if (name is null)
            context.Excuse(syntax.Span);
        if (name is null || Find(name) is not { } earlier)
            return name;
        var kind = earlier.IsProcedure ? "procedure" : "macro";
        context.Report(Errors.DeclaredTwice(syntax.Span, kind, name, context.PlaceOf(earlier.Syntax.Name.Span)), scope);
        earlier.IsFaulty = true;
        return null;
    }

    private void Add(Macro macro)
    {
        All.Add(byName[macro.Name] = macro);
        HasProcedures |= macro.IsProcedure;
        context.Index?.Add(macro.Syntax.Name, macro);
    }

    private string? Parameter(ExpressionSyntax parameter, BindingScope scope, HashSet<string> seen)
    {
        if (parameter is not NameSyntax name)
        {
            context.Report(
                Errors.Misplaced(parameter.Span, context.Quote(parameter.Span), "the name of a parameter", null), scope);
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
                case WhileSyntax loop when macro.IsProcedure:
                    Visit(macro, loop.Loop.Body, visited);
                    break;
                case WhileSyntax loop:
                    Forbid(macro, loop.Loop.Span, "a `while`");
                    break;
                case SelectSyntax select when macro.IsProcedure:
                    Visit(macro, select.Arms, visited);
                    break;
                case SelectSyntax select:
                    Forbid(macro, select.Span, "a `select`");
                    break;
                case HaltSyntax halt when !macro.IsProcedure:
                    Forbid(macro, halt.Span, "a `halt`");
                    break;
                case VarSyntax { IsClock: true } clock when !macro.IsProcedure:
                    Forbid(macro, clock.Names[0].Span, "a clock");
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

    private void Visit(Macro macro, ImmutableArray<ArmSyntax> arms, HashSet<Macro> visited)
    {
        foreach (var arm in arms)
        {
            if (arm is RepeatedArmsSyntax loop)
                Visit(macro, loop.Arms, visited);
            else
                Visit(macro, ((SingleArmSyntax)arm).Body, visited);
        }
    }

    private void VisitCall(Macro macro, EventSyntax call, HashSet<Macro> visited)
    {
        var name = call.Name.Word + call.Mark;
        if (Find(name) is not { } callee)
        {
            var builtIn = BuiltInEvent.Find(name);
            if (builtIn is { MayStandInMacro: false } && !macro.IsProcedure)
                Forbid(macro, call.Span, builtIn.IsMessage ? "communication" : $"a `{builtIn.Name}`");
            else if (builtIn is { IsModifier: true } && call.Arguments is [.., CallSyntax { Name.Indices: [] } gate])
                VisitCall(macro, new(gate.Span, gate.Name, "", gate.Arguments), visited);
        }
        else if (callee.IsProcedure && !macro.IsProcedure)
        {
            Forbid(macro, call.Span, "a procedure");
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
