using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Editing.Results;

/// <param name="After">The end of the declaration, in the main file.</param>
/// <param name="IsWarned">A warning says the same.</param>
internal sealed record ResultLabel(int After, string Text, bool IsWarned);

/// <summary>What stands beside each formula. One in a <c>for</c> has several results, and so may an <c>include</c>.</summary>
internal sealed class ResultLabels(DocumentAnalysis analysis, CheckProgress progress)
{
    public const int MostUnexpected = 100;

    private const int MostListed = 4;

    private ImmutableArray<Property> Properties => analysis.Network!.Properties;

    private string Missing => progress.IsOver ? "not checked" : "checking...";

    public IEnumerable<ResultLabel> Labels()
    {
        var outline = analysis.OutlineOf(analysis.Main);
        var warned = Unexpected().Select(warning => warning.Span).ToHashSet();
        return
            from each in Properties.Select((property, i) => (property.Span, Verdict: progress.Verdicts.GetValueOrDefault(i)))
            group each by analysis.InMain(each.Span) into same
            let after = outline.Around(same.Key.Start).LastOrDefault()?.Span.End ?? same.Key.End
            let text = DiagnosticPrinter.Harmless(Summary([.. same.Select(each => each.Verdict)]))
            select new ResultLabel(after, text, same.Count() == 1 && warned.Contains(same.First().Span));
    }

    public IEnumerable<Diagnostic> Unexpected()
    {
        var counts = Properties.CountBy(property => property.Span).ToDictionary();
        return (
            from each in progress.Verdicts.Select(pair => (Property: Properties[pair.Key], Verdict: pair.Value))
            where !each.Verdict.AsExpected
            let which = counts[each.Property.Span] > 1 ? $": {each.Property.Text}" : ""
            let warning = Warnings.NotAsExpected(each.Property.Span, each.Verdict.Text + which)
            select warning with { Notes = each.Verdict.Explanation }).Take(MostUnexpected);
    }

    // What is wrong or missing comes first, since the list may be cut.
    private string Summary(List<ResultSummary?> verdicts)
    {
        var texts = verdicts.ConvertAll(verdict => verdict?.Text ?? Missing);
        if (texts.Distinct().Count() == 1)
            return texts.Count == 1 ? texts[0] : $"all {texts.Count}: {texts[0]}";
        var (wrong, missing) = (verdicts.Count(each => each is { AsExpected: false }), verdicts.Count(each => each is null));
        return (wrong > 0 ? $"{wrong} of {texts.Count} not as expected: " : "")
            + (missing > 0 ? $"{missing} of {texts.Count} without a result: " : "")
            + string.Join(" | ", texts.Take(MostListed))
            + (texts.Count > MostListed ? $" | {texts.Count - MostListed} more" : "");
    }
}
