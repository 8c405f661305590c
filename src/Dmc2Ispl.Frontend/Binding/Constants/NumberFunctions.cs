using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>The functions of numbers.</summary>
internal static class NumberFunctions
{
    /// <summary>In the order of <see cref="Function"/>.</summary>
    public static readonly ImmutableArray<string> Names =
        ["sqrt", "cos", "sin", "exp", "ln", "asin", "acos", "atan", "abs", "log2", "h2"];

    /// <summary>The operator that joins the arguments of a <c>min</c> or a <c>max</c>, if it has two or more.</summary>
    public static BinaryOperator? Extremum(CallSyntax call) => call.Arguments.Length < 2 ? null
        : call.Name.Is("min") ? BinaryOperator.Min
        : call.Name.Is("max") ? BinaryOperator.Max
        : null;

    /// <summary>Null after an error: no function has this name, or the call has not one argument.</summary>
    public static Function? Find(BindingContext context, CallSyntax call, BindingScope scope)
    {
        var index = call.Name.Indices.IsEmpty ? Names.IndexOf(call.Name.Word, StringComparer.OrdinalIgnoreCase) : -1;
        if (index >= 0 && call.Arguments.Length == 1)
            return (Function)index;
        if (!context.IsQuiet)
            context.Report(index < 0 ? Unknown(context, call) : WrongCount(context, call), scope);
        return null;
    }

    private static Diagnostic WrongCount(BindingContext context, CallSyntax call) => context.DecimalCommaIn(call.Arguments)
        ?? Errors.ArgumentCount(call.Span, call.Name.Word, "1 argument", call.Arguments.Length, $"{call.Name.Word}(number)");

    private static Diagnostic Unknown(BindingContext context, CallSyntax call) =>
        call.Name.Is("init") ? Errors.Misplaced(call.Span, context.Quote(call.Span), "a number", null)
        : call.Name.Is("min") || call.Name.Is("max")
        ? Errors.ArgumentCount(call.Span, call.Name.Word, "2 or more arguments", call.Arguments.Length, $"{call.Name.Word}(a, b)")
        : call.Name.Is("fidelity") ? Errors.FidelityAsFunction(call.Name.Span)
        : call.Name.Word is "K" or "GK" or "DK" or "GCK" ? Errors.KnowledgeInTest(call.Name.Span)
        : call.Name.Is("werner") || call.Name.Is("isotropic") || call.Name.Is("mixed") ? Errors.MixedState(call.Name.Span)
        : Errors.UnknownFunction(call.Name.Span, call.Name.Word, [.. Names, "min", "max"]);
}
