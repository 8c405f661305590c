using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>A built-in event, a macro or a procedure, with as many arguments as it takes. Their ranges are written out.</summary>
internal sealed record ResolvedCall(
    EventSyntax Syntax, BuiltInEvent? BuiltIn, Macro? Macro, ImmutableArray<ExpressionSyntax> Arguments);

/// <summary>Finds what a call means. The file's own macros and procedures hide the built-in events.</summary>
internal sealed class CallResolver(BindingContext context, NumberBinder numbers, SymbolTable symbols, MacroTable macros)
{
    public ResolvedCall? Resolve(EventSyntax syntax, BindingScope scope)
    {
        if (numbers.Name(syntax.Name, scope) is not { } word)
            return null;
        var name = word + syntax.Mark;
        var macro = macros.Find(name);
        var builtIn = macro is null ? BuiltInEvent.Find(name) : null;
        var isParameter = syntax.Mark.Length == 0 && scope.Find(syntax.Name.Word) is MacroParameter;
        if (isParameter && (macro is not null || builtIn is not null))
            context.Report(Notes.ParameterIsNotCalled(syntax.Name.Span, name), scope);
        if (macro is not null)
        {
            context.Index?.Add(syntax.Name, macro);
        }
        else if (builtIn is not null)
        {
            context.Index?.Add(syntax.Name, NameKind.BuiltIn, null, $"{builtIn.Form}: {builtIn.Description}");
        }
        else
        {
            var names = macros.All.Select(known => known.Name).Concat(BuiltInEvent.All.Select(known => known.Name));
            if (context.WantsUnknown(syntax.Name))
            {
                var error = Errors.UnknownEvent(syntax.Name.Span, name, names);
                context.Report(isParameter ? error with { Hint = Errors.NoGateAsArgumentHint } : error, scope);
            }
            return null;
        }
        if (macro is { IsFaulty: true } || numbers.Ranges.Expand(syntax.Arguments, scope) is not { } arguments)
            return null;

        // A message or a `ctrl` may have a range that turns out empty.
        var mayBeEmpty = builtIn is { IsMessage: true } or { Kind: BuiltInKind.Control };
        var count = mayBeEmpty && arguments.Length == 1 ? syntax.Arguments.Length : arguments.Length;
        var fits = builtIn?.Takes(count) ?? count == macro!.Arity;
        var comma = fits && !SplitsANumber(builtIn, arguments) ? null : DecimalComma(syntax, builtIn, macro, count);
        if (fits && comma is null)
            return new(syntax, builtIn, macro, arguments);
        var wanted = builtIn?.Arity ?? Quoting.Count(macro!.Arity, "argument");
        context.Report(comma ?? Errors.ArgumentCount(syntax.Span, name, wanted, count, builtIn?.Form ?? macro!.Form), scope);
        return null;
    }

    /// <summary>Whether a call that has an error may have been one of a procedure, and so have passed qubits.</summary>
    public bool MayBeProcedure(string word) =>
        context.Gaps.MayHideAnyName || (macros.Find(word)?.IsProcedure ?? macros.HasProcedures);

    /// <summary>Runs the body of a macro or a procedure. False if that calls itself.</summary>
    public bool Expand(ResolvedCall call, BindingScope caller, MacroStep? step, Action<BindingScope> run)
    {
        var (macro, span) = (call.Macro!, call.Syntax.Span);
        if (macro.IsActive)
        {
            context.Report(Errors.RecursiveMacro(span, caller.Frame!.Macro.Name, macro.Name), caller);
            macro.IsFaulty = true;
            return false;
        }
        var frame = new MacroFrame(macro, caller, span, step);
        context.CountRepetitions(1, frame.Call!.Value);
        context.CountWork(span, call.Arguments.Length);
        context.Budget.Require(Limit.Nesting, frame.Depth, "Macros call each other too deeply here", span);
        macro.IsActive = true;
        run(macro.Enter(frame, call.Arguments));
        macro.IsActive = false;
        return true;
    }

    /// <summary>In <c>Depolarize(1, 0,1)</c> the number of arguments is right, but there is no qubit 0.</summary>
    private bool SplitsANumber(BuiltInEvent? builtIn, ImmutableArray<ExpressionSyntax> arguments) =>
        builtIn?.Kind is BuiltInKind.Prep or BuiltInKind.Channel && builtIn.Numbers < 2
        && arguments is [_, NumberSyntax { Value: 0 }, _, ..] && !symbols.HasState(new(0)) && !context.Gaps.MayHideStates;

    private Diagnostic? DecimalComma(EventSyntax syntax, BuiltInEvent? builtIn, Macro? macro, int count) =>
        macro is not null ? (count > macro.Arity ? context.DecimalCommaIn(syntax.Arguments) : null)
        : builtIn is { Kind: BuiltInKind.Misread } ? context.DecimalCommaIn(syntax.Arguments)
        : builtIn is { Numbers: > 0 } or { Kind: BuiltInKind.Me or BuiltInKind.Flip or BuiltInKind.Prep or BuiltInKind.Tally }
            && Enumerable.Range(0, count).Any(builtIn.Takes) ? context.DecimalCommaIn(syntax.Arguments[1..])
        : null;
}
