using System.Globalization;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Sweeping.Searching;

/// <summary>The result that a search is about, and what it wants of it.</summary>
/// <param name="Result">A name from a <c>let</c>, the word of a query, or a line's number.</param>
/// <param name="Level">What <c>--solve</c> wants the result to be.</param>
internal sealed record SearchGoal(SearchKind Kind, string Result, double Level)
{
    public string Option => SearchRequest.NameOf(Kind);

    /// <summary>As a sentence names the result.</summary>
    public string Subject => Line is { } line ? $"the result on line {line}" : Quoting.Code(Result);

    private int? Line => int.TryParse(Result, NumberStyles.None, CultureInfo.InvariantCulture, out var line) ? line : null;

    public static Result<SearchGoal> Read(SearchRequest option, Func<string, double?> evaluate)
    {
        var parts = option.Text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts is [_, _] && option.Kind != SearchKind.Solve)
            return new(null, [Errors.BadUsage($"{SearchRequest.NameOf(option.Kind)} takes only the name of a result.")]);
        if ((parts is [_, var text] ? evaluate(text) : 0) is { } level)
            return new(new(option.Kind, parts[0], level), []);
        return new(null, [Errors.BadUsage(
            $"--solve needs a number after the '=', not '{parts[1]}'.",
            "To find where two results meet, add `let gap = Value=? [A - B];` to the file, and give --solve gap.")]);
    }

    /// <summary>A name from a <c>let</c> comes before a query's word that reads the same.</summary>
    public Result<Property> Find(Network network)
    {
        var (all, source) = (network.Properties, network.Source);
        var found = all.RemoveAll(property => Line is not { } line
            ? SweepColumn.NamesOf(property).Name != Result
            : source.FileOf(property.Span.Start).Start > 0
                || line < source.LineOf(property.Span.Start) || line > source.LineOf(property.Span.End));
        if (found.IsEmpty)
            found = all.RemoveAll(
                property => !SweepColumn.NamesOf(property).Word.Equals(Result, StringComparison.OrdinalIgnoreCase));
        if (found is [var only] && Result.Length > 0)
            return new(only, []);
        var choices = (found.IsEmpty ? all : found).Select(property => SweepColumn.NamesOf(property) is ([_, ..] name, _)
            ? name
            : $"{source.LineOf(property.Span.Start)} for {Quoting.Code(property.Text, 30)}");
        return new(null, [Errors.NoSuchResult(Option, Result, found.Length, Quoting.Some(choices, "; ", most: 6))]);
    }
}
