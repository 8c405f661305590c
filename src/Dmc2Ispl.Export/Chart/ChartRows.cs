using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Export.Chart;

internal abstract record ChartRow;

/// <param name="Loop">The index of the segment whose loop holds this step.</param>
internal abstract record StepRow(int Number, AgentId Agent, int? Loop) : ChartRow;

internal sealed record EventRow(int Number, AgentId Agent, int? Loop, string Event, string Outcome)
    : StepRow(Number, Agent, Loop);

internal sealed record MessageRow(int Number, AgentId Agent, int? Loop, AgentId Receiver, bool IsQubit, string Label)
    : StepRow(Number, Agent, Loop);

/// <summary>One tick, or several in a row that change nothing but timers and clocks. The agent is the first who waits.</summary>
internal sealed record TickRow(int Number, AgentId Agent, int? Loop, long Count, string Outcome) : StepRow(Number, Agent, Loop);

internal sealed record RemarkRow(string Text, bool Settles) : ChartRow;

internal sealed record GapRow(string Steps) : ChartRow;

/// <summary>What a chart shows of a run: all of it, or its notable steps and as much of both ends as stays readable.</summary>
internal static class ChartRows
{
    public const int MostAgents = 12;

    private const int MostStepsAtEachEnd = 60;

    public static List<ChartRow> Of(ChartedRun charted, Budget budget)
    {
        var all = charted.Segments.SelectMany(segment => segment.Steps).ToList();
        var excerpt = new RunExcerpt([.. all.Select(step => step.Outcome)], budget);
        var shown = Shown(all, [.. Cited(charted), .. excerpt.Notable()]);
        List<ChartRow> rows = [];
        var number = 0;
        foreach (var (index, segment) in charted.Segments.Index())
        {
            var (steps, gapStart) = (segment.Steps, number);
            for (var i = 0; i < steps.Count; i++, number++)
            {
                budget.Tick();
                if (shown.Contains(number))
                {
                    foreach (var row in steps[i].Rows(number + 1, i >= segment.LoopFrom ? index : null))
                        Add(rows, row);
                    gapStart = number + 1;
                }
                else if (i == steps.Count - 1 || shown.Contains(number + 1))
                {
                    rows.Add(new GapRow(excerpt.DescribeGap(gapStart, number + 1)));
                }
            }
            if (segment.LoopFrom is { } from)
                rows.Add(new RemarkRow($"Then back to step {number - steps.Count + from + 1}, for ever.", Settles: false));
            if (segment.Remark is { } remark)
                rows.Add(new RemarkRow(remark, segment.Settles));
        }
        return rows;
    }

    private static void Add(List<ChartRow> rows, StepRow row)
    {
        if (row is TickRow { Outcome: "" } tick && rows is [.., TickRow { Outcome: "" } last] && last.Loop == row.Loop)
            rows[^1] = last with { Count = last.Count + tick.Count };
        else
            rows.Add(row);
    }

    private static IEnumerable<int> Cited(ChartedRun charted)
    {
        var before = 0;
        foreach (var segment in charted.Segments)
        {
            foreach (var index in segment.Cited)
                yield return before + index;
            before += segment.Steps.Count;
        }
    }

    // Steps are taken by importance, as long as their agents fit.
    private static HashSet<int> Shown(List<ChartStep> steps, List<int> notable)
    {
        HashSet<int> shown = [];
        HashSet<AgentId> agents = [];
        TryShow(0);
        TryShow(steps.Count - 1);
        foreach (var index in notable)
            TryShow(index);
        foreach (var index in notable.Where(shown.Contains).ToList())
            TryShow(index + 1);
        var depth = 1;
        while (depth < MostStepsAtEachEnd && TryShow(depth) && TryShow(steps.Count - 1 - depth))
            depth++;
        if (steps.Count == (2 * depth) + 1)
            TryShow(depth);
        return shown;

        bool TryShow(int index)
        {
            if (index < 0 || index >= steps.Count)
                return false;
            var acting = steps[index].Agents.Take(MostAgents);
            if (agents.Union(acting).Count() > MostAgents)
                return false;
            agents.UnionWith(acting);
            shown.Add(index);
            return true;
        }
    }
}
