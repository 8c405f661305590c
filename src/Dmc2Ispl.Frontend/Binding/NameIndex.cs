using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding;

internal enum NameKind { Constant, LoopVariable, Parameter, Macro, Procedure, Agent, Group, Bit, Integer, Tally, Result, BuiltIn }

/// <summary>What one name in the text stands for. A declaration is its own first use.</summary>
/// <param name="Span">The word, without its indices.</param>
/// <param name="Declaration">For a bit or a tally, where it first occurs; null for a built-in event.</param>
/// <param name="Detail">
/// An integer's range, a macro's form, a group's members, or a built-in event's form and description.
/// </param>
/// <param name="Value">A constant's, unless it has an error.</param>
internal sealed record NameUse(TextSpan Span, NameKind Kind, string Word, TextSpan? Declaration, string? Detail, double? Value);

/// <summary>
/// A record, for an editor, of the names that the binder resolved, even in a file with errors. A name in a loop or a macro is
/// kept as it was first resolved, and one in a branch that no expansion keeps is missing.
/// </summary>
internal sealed class NameIndex
{
    private readonly Dictionary<int, NameUse> byStart = [];

    /// <summary>In the order of the text.</summary>
    public IEnumerable<NameUse> Uses => byStart.Values.OrderBy(use => use.Span.Start);

    /// <summary>The name that an offset lies in or just after.</summary>
    public NameUse? At(int offset) => byStart.Values.FirstOrDefault(use => use.Span.Start <= offset && offset <= use.Span.End);

    public void Add(NameSyntax name, NameKind kind, NameSyntax? declared, string? detail = null, double? value = null)
    {
        if (declared is not null)
        {
            byStart.TryAdd(
                declared.WordSpan.Start, new(declared.WordSpan, kind, declared.Word, declared.WordSpan, detail, value));
        }
        byStart.TryAdd(name.WordSpan.Start, new(name.WordSpan, kind, name.Word, declared?.WordSpan, detail, value));
    }

    public void Add(NameSyntax name, Macro macro) =>
        Add(name, macro.IsProcedure ? NameKind.Procedure : NameKind.Macro, macro.Syntax.Name, macro.Form);

    public void Add(NameSyntax name, VariableSymbol variable)
    {
        var (kind, range) = variable.IsInteger ? (NameKind.Integer, variable.Range.ToString()) : (NameKind.Bit, null);
        Add(name, kind, variable.Declared, range);
    }
}
