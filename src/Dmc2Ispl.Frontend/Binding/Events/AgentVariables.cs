using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// The variables that one agent's events name: her own, those of her procedures, and a macro's local ones. The first use of a
/// name declares a bit; whether it has a value by then is for <see cref="DataFlowChecker"/> and the explorer.
/// </summary>
internal sealed class AgentVariables(BindingContext context, NumberBinder numbers, SymbolTable symbols, AgentBuilder agent)
    : IVariableScope
{
    private List<TypedTerm>? unknownNumbers;

    public VariableSymbol? Find(string name, BindingScope scope) =>
        IsLocal(scope)
            ? scope.Frame!.Locals.GetValueOrDefault(name)
            : agent.Variables.GetValueOrDefault(AgentBuilder.FullName(name, scope));

    public IEnumerable<string> Names(BindingScope scope)
    {
        var prefix = AgentBuilder.FullName("", scope);
        return IsLocal(scope)
            ? scope.Frame!.Locals.Keys
            : agent.Variables.Values.Where(each => each.IsIntroduced && each.Name.StartsWith(prefix, StringComparison.Ordinal))
                .Select(each => each.Name[prefix.Length..]);
    }

    public VariableSymbol? Read(TypedTerm name, bool asNumber)
    {
        var scope = name.Scope;
        if (Own(name.Syntax, scope) is not { } syntax)
            return null;
        var variable = Find(name.Name!, scope);
        if (variable is null && scope.Frame is { Step: not null } frame)
        {
            if (!frame.HasUnknownLocals)
                (frame.EarlyReads ??= []).Add((name, asNumber));
            return null;
        }
        variable ??= Add(name.Name!, syntax, null, scope);
        if (asNumber && !variable.IsIntroduced)
            (unknownNumbers ??= []).Add(name);
        return Record(OperandUseKind.Read, variable, syntax, scope);
    }

    public VariableSymbol? Set(ExpressionSyntax expression, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        if (Own(expression, scope) is not { } syntax || numbers.Name(syntax, scope) is not { } name)
        {
            Hide(expression, scope);
            return null;
        }
        var variable = Find(name, scope) ?? Add(name, syntax, null, scope);
        variable.IsIntroduced = true;
        return Record(OperandUseKind.Set, variable, syntax, scope);
    }

    public void Declare(InputSyntax input, BindingScope scope)
    {
        var range = input.Range is null ? (ValueRange?)null : RangeOf(input.Range, [input.Name], scope);
        foreach (var (name, syntax) in Names([input.Name], scope))
        {
            if (agent.Variables.ContainsKey(name))
                context.Report(Errors.ListedTwice(syntax.Span, $"The input {Quoting.Code(name)}"), scope);
            else
                Add(name, syntax, range, scope, isInput: true).IsIntroduced = true;
        }
    }

    /// <summary>A loop or a second call may come to one <c>var</c> again, and two blocks may each have the same.</summary>
    public void Declare(VarSyntax declaration, BindingScope scope)
    {
        var range = RangeOf(declaration.Range, declaration.Names, scope);
        foreach (var (name, syntax) in Names(declaration.Names, scope))
        {
            if (Find(name, scope) is not { } earlier)
            {
                var added = Add(name, syntax, range, scope);
                added.IsIntroduced = true;
                if (declaration.IsClock && added.Register is AgentRegister { Id.Value: var id })
                    symbols.Registers[id] = symbols.Registers[id] with { IsClock = true };
                continue;
            }
            var (place, isSame) = (context.PlaceOf(earlier.Declared.Span), earlier.Declared.Span == syntax.Span);
            if (!earlier.IsInteger)
                context.Report(Errors.DeclaredAfterUse(syntax.Span, name, place), scope);
            else if (earlier.Register is AgentRegister own && symbols.Registers[own.Id.Value].IsClock != declaration.IsClock)
                context.Report(Errors.ClockAndInteger(syntax.Span, name), scope);
            else if (earlier.Range != range && scope.Frame is not { HasUnknownLocals: true })
                context.ReportAtCall(Errors.TwoRanges(syntax.Span, name, $"{earlier.Range}", $"{range}"), scope);
            else if (!isSame && agent.OpenBlocks == 0 && (scope == agent.Scope || !scope.IsTurn))
                context.Report(Errors.DeclaredTwice(syntax.Span, "integer", name, place), scope);
        }
    }

    /// <summary>At the end of a macro's body.</summary>
    public void ReportEarlyReads(MacroFrame frame)
    {
        if (frame.EarlyReads is not { } reads)
            return;
        var isBackwards = frame.Macro.Syntax.Body.IsList && reads.TrueForAll(read => frame.Locals.ContainsKey(read.Name.Name!));
        var visible = frame.Macro.Parameters.Select(parameter => parameter.Name).Concat(frame.Locals.Keys);
        foreach (var ((syntax, scope, _, _, name), asNumber) in reads)
        {
            if (!context.WantsUnknown((NameSyntax)syntax))
                continue;
            var error = asNumber && !frame.Locals.ContainsKey(name!)
                ? Errors.UnknownNumber(syntax.Span, name!, isInMacro: true, visible.Concat(scope.Names()).Append("pi"))
                : Errors.MacroReadsOtherBit(syntax.Span, frame.Macro.Name, name!, isBackwards, visible);
            context.Report(error, scope);
        }
    }

    /// <summary>
    /// At the end of the agent: a name in arithmetic that nothing sets is an error, whether or not a run gets there.
    /// </summary>
    public void ReportUnknownNumbers()
    {
        foreach (var (syntax, scope, _, _, name) in unknownNumbers ?? [])
        {
            var variable = Find(name!, scope)!;
            if (variable.IsIntroduced || !context.WantsUnknown((NameSyntax)syntax))
                continue;
            var names = Names(scope).Concat(scope.Names()).Append("pi");
            context.Report(Errors.UnknownNumber(syntax.Span, name!, scope.Frame is not null, names), scope);
        }
    }

    // A procedure that is only tried has no agent to keep its variables.
    private static bool IsLocal(BindingScope scope) => scope.Frame is { Step: not null } || scope.IsTrial;

    private ValueRange RangeOf(ExpressionSyntax expression, ImmutableArray<ExpressionSyntax> names, BindingScope scope)
    {
        var range = numbers.Ranges.OfInteger(expression, scope);
        foreach (var name in range is null ? names : [])
            Hide(name, scope);
        return range ?? ValueRange.Bit;
    }

    private IEnumerable<(string Name, NameSyntax Syntax)> Names(ImmutableArray<ExpressionSyntax> list, BindingScope scope)
    {
        var items = numbers.Ranges.Expand(list, scope);
        foreach (var item in items ?? list)
        {
            if (items is not null && Own(item, scope) is { } syntax && numbers.Name(syntax, scope) is { } name)
                yield return (name, syntax);
            else
                Hide(item, scope);
        }
    }

    private void Hide(ExpressionSyntax name, BindingScope scope)
    {
        if (scope.Frame is not null)
            scope.Frame.HasUnknownLocals = true;
        else
            context.Excuse(name.Span, declaresIntegers: true);
    }

    /// <summary>The expression, if a variable of hers can have it as its name.</summary>
    private NameSyntax? Own(ExpressionSyntax expression, BindingScope scope)
    {
        var symbol = expression is NameSyntax { Word: var word } ? scope.Find(word) : null;
        if (expression is NameSyntax name
            && (symbol is null or ConstantSymbol { Scope.IsTop: true }
                || (!name.Indices.IsEmpty && symbol is not (MacroParameter or TableSymbol))))
        {
            return name;
        }
        var hint = symbol switch
        {
            MacroParameter when expression.Parts.IsEmpty => "A parameter has this name. Its argument is declared by the caller.",
            MacroParameter => "A parameter takes no index. Pass each variable as an argument of its own.",
            ConstantSymbol => "A constant of this loop or block has this name. Give the variable another.",
            TableSymbol => "A table has this name, and its entries cannot change. Give the variable another.",
            LoopVariable => "A loop variable has this name. Give the variable another.",
            _ when expression is QualifiedSyntax { Names: [var first, ..] }
                && agent.Variables.Keys.Any(key => key.StartsWith($"{first.Word}.", StringComparison.Ordinal)) =>
                Errors.OwnVariablesHint(first.Word),
            _ when expression is QualifiedSyntax =>
                "An agent uses only her own bits, by their plain names. Others arrive by `c?`.",
            _ => null,
        };
        context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "the name of a variable", hint), scope);
        return null;
    }

    private VariableSymbol Record(OperandUseKind kind, VariableSymbol variable, NameSyntax syntax, BindingScope scope)
    {
        context.Index?.Add(syntax, variable);
        if (variable.Register is AgentRegister register)
            agent.Uses.Add(new(kind, agent.Step, syntax.Span, scope, register.Id));
        return variable;
    }

    private VariableSymbol Add(string name, NameSyntax syntax, ValueRange? range, BindingScope scope, bool isInput = false)
    {
        if (scope.Find(name) is ConstantSymbol constant)
        {
            constant.IsAlsoVariable |= !IsLocal(scope);
            var place = context.PlaceOf(constant.Syntax.Name.Span);
            context.Report(
                scope.Frame is { } owner
                    ? Notes.LocalHidesConstant(syntax.Span, owner.Macro.Name, name, place)
                    : Warnings.VariableHidesConstant(syntax.Span, name, place),
                scope);
        }
        VariableSymbol variable;
        if (IsLocal(scope))
        {
            var index = scope.Frame!.Step is { } step ? step.Locals++ : scope.Frame.Locals.Count;
            variable = scope.Frame.Locals[name] = new(
                new LocalRegister(index, name, range ?? ValueRange.Bit), name, range, syntax);
        }
        else
        {
            var (id, full) = (new RegisterId(symbols.Registers.Count), AgentBuilder.FullName(name, scope));
            context.CountWork(syntax.Span, full.Length / 8);
            symbols.Registers.Add(new(id, agent.Id, full, isInput, range ?? ValueRange.Bit));
            variable = agent.Variables[full] = new(new AgentRegister(id), full, range, syntax);
        }
        context.Index?.Add(syntax, variable);
        return variable;
    }
}
