using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>Works out tables such as <c>const fix = {0, 3, 1};</c>, and looks up their entries.</summary>
internal sealed class ConstantTables(BindingContext context, NumberBinder numbers)
{
    private int tablesInProgress;

    /// <summary>Null after an error.</summary>
    public List<RoundedValue>? Entries(TableSymbol table)
    {
        if (table.IsFinished)
            return table.Entries;
        var name = table.Syntax.Name;
        var wasQuiet = context.IsQuiet;
        context.IsQuiet = false;
        if (table.IsStarted)
        {
            context.Report(Errors.CircularConstant(name.Span, name.Word), table.Scope);
        }
        else
        {
            table.IsStarted = true;
            context.Budget.Require(Limit.Nesting, ++tablesInProgress, "Too many tables wait for later ones", name.Span);
            table.Entries = numbers.Ranges.Values((ListSyntax)table.Syntax.Value, table.Scope);
            table.IsFinished = true;
            tablesInProgress--;
            context.Index?.Add(name, NameKind.Constant, name);
        }
        context.IsQuiet = wasQuiet;
        return table.Entries;
    }

    /// <summary>For a lookup whose index is a constant.</summary>
    public RoundedValue? Entry(TableSymbol table, NameSyntax lookup, BindingScope scope)
    {
        if (Of(table, lookup, scope) is not { } entries || numbers.Whole(lookup.Indices[0], scope, "An index") is not { } index)
            return null;
        if (index >= 0 && index < entries.Count)
            return entries[(int)index];
        context.ReportAtCall(Errors.NoSuchEntry(lookup.Span, lookup.Word, index, entries.Count), scope);
        return null;
    }

    /// <summary>For a lookup whose index is a variable.</summary>
    public ImmutableArray<double>? Values(TableSymbol table, NameSyntax lookup, BindingScope scope) =>
        Of(table, lookup, scope) is { } entries ? table.Values ??= [.. entries.Select(entry => entry.Settled)] : null;

    private List<RoundedValue>? Of(TableSymbol table, NameSyntax lookup, BindingScope scope)
    {
        context.Index?.Add(lookup, NameKind.Constant, table.Syntax.Name);
        if (lookup.Indices.Length == 1)
            return Entries(table);
        context.Report(Errors.TableTakesOneIndex(lookup.Span, lookup.Word), scope);
        return null;
    }
}
