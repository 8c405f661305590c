using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Chart;

/// <summary>A message sequence chart in SVG. Time runs down, with a row for each step.</summary>
internal sealed class ChartWriter
{
    private const int LongestLabel = 40, LongestTick = 58, LongestRemark = 400;
    private const double Margin = 16, NumberWidth = 44, LineHeight = 16, Padding = 8, LeastWidth = 520, Arrowhead = 9;

    // The names come again after about a screen.
    private const double MostHeightWithoutNames = 640, HiddenWidth = 64;
    private const string Ink = "#222222", Faint = "#777777", Rule = "#BBBBBB";
    private const string Quantum = "#0072B2", Verdict = "#B34700", Looping = "#007A59", Time = "#8E4585";

    private readonly Svg back = new(), front = new();
    private readonly Dictionary<AgentId, double> lifelines = [];
    private readonly List<ChartRow> rows;
    private readonly List<Agent> agents;
    private readonly List<(double X, List<Agent> Agents)> hidden = [];
    private readonly double width;
    private double y = Margin;

    private ChartWriter(Network network, List<ChartRow> rows)
    {
        this.rows = rows;
        var acting = rows.OfType<StepRow>()
            .SelectMany(row => row is MessageRow message ? [row.Agent, message.Receiver] : new[] { row.Agent });
        agents = network.Agents.Length <= ChartRows.MostAgents
            ? [.. network.Agents]
            : [.. acting.Distinct().OrderBy(agent => agent.Value).Select(agent => network[agent])];
        var labels = rows.OfType<MessageRow>().Select(row => Svg.WidthOf(Label(row.Label)) + (4 * Padding)).DefaultIfEmpty()
            .Max();
        double[] widths = [.. agents.Select(agent => Math.Max(labels, (4 * Padding) + rows.OfType<EventRow>()
            .Where(row => row.Agent == agent.Id).SelectMany(row => new[] { row.Event, row.Outcome }).Append(agent.Name)
            .Max(text => Svg.WidthOf(Label(text)))))];
        // Those who are left out before each agent, and after the last.
        int[] bounds = [-1, .. agents.Select(agent => agent.Id.Value), network.Agents.Length];
        var between = bounds.Zip(bounds.Skip(1), (from, to) => network.Agents[(from + 1)..to].ToList()).ToList();
        var needed = NumberWidth + widths.Sum() + (HiddenWidth * between.Count(group => group.Count > 0)) + (2 * Margin);
        width = Math.Max(LeastWidth, needed);
        var (x, spare) = (Margin + NumberWidth, (width - needed) / Math.Max(1, agents.Count));
        foreach (var (i, group) in between.Index())
        {
            if (group.Count > 0)
            {
                hidden.Add((x + (HiddenWidth / 2), group));
                x += HiddenWidth;
            }
            if (i == agents.Count)
                break;
            lifelines[agents[i].Id] = x + ((widths[i] + spare) / 2);
            x += widths[i] + spare;
        }
    }

    public static void Write(Network network, ChartedRun charted, TextWriter writer, Budget budget)
    {
        var chart = new ChartWriter(network, ChartRows.Of(charted, budget));
        chart.Paragraph(charted.Title, Ink, isBold: true);
        if (charted.Inputs.Length > 0)
            chart.Paragraph($"Start with {charted.Inputs}.", Ink);
        if (chart.hidden.Count > 0)
        {
            var names = chart.hidden.Select(
                each => each.Agents is [var only] ? only.Name : $"{each.Agents[0].Name} to {each.Agents[^1].Name}");
            var others = network.Agents.Length - chart.agents.Count;
            chart.Paragraph(
                $"Dashed lines stand for {Quoting.Count(others, "agent")} left out: {string.Join(", ", names)}.", Faint);
        }
        chart.DrawRun();
        chart.DrawKey();
        chart.back.Append(chart.front);
        chart.back.Write(writer, charted.Title, chart.width, chart.y + Margin);
    }

    private static string Label(string text) => TextFitting.Shortened(text, LongestLabel);

    private void DrawRun()
    {
        y += Padding;
        var top = y + LineHeight;
        var named = DrawNames();
        double? loopTop = null;
        foreach (var (index, row) in rows.Index())
        {
            if (row is StepRow && y - named > MostHeightWithoutNames && index + 2 < rows.Count)
                named = DrawNames();
            if (row is StepRow { Loop: not null } && loopTop is null)
            {
                loopTop = y;
                front.Text(Margin + 4, y + 14, "loop", "start", Looping, isBold: true);
                y += LineHeight + 4;
            }
            Draw(row);
            // The remark that says where the run goes back to follows each loop.
            if (loopTop is { } from && rows.ElementAtOrDefault(index + 1) is RemarkRow)
            {
                back.Box(Margin, from, width - (2 * Margin), y - from, "#F1FAF6", Looping);
                (loopTop, y) = (null, y + Padding);
            }
        }
        foreach (var x in lifelines.Values)
            back.Path($"M{x} {top}V{y}", Rule);
        foreach (var (x, _) in hidden)
            back.Path($"M{x} {top}V{y}", Faint, dashes: "4 5");
    }

    // Gives where they end.
    private double DrawNames()
    {
        foreach (var agent in agents)
            Boxed(lifelines[agent.Id], [agent.Name], "#EEEEEE", Ink, isBold: true);
        foreach (var (x, group) in hidden)
            Boxed(x, [$"+{group.Count}"], "white", Rule);
        return y += LineHeight + (2 * Padding);
    }

    private void Draw(ChartRow row)
    {
        if (row is StepRow step)
            front.Text(Margin + NumberWidth - Padding, y + LineHeight, $"{step.Number}", "end", Faint);
        switch (row)
        {
            case EventRow local:
                y += Boxed(lifelines[local.Agent], local.Outcome.Length > 0 ? [local.Event, local.Outcome] : [local.Event],
                    "white", Faint);
                break;
            case MessageRow message:
                var (from, to) = (lifelines[message.Agent], lifelines[message.Receiver]);
                // Beside the receiver, whose variable it names, and clear of the lifelines between.
                var (anchor, x) = to > from ? ("end", to - (2 * Padding)) : ("start", to + (2 * Padding));
                front.Text(x, y + 11, Label(message.Label), anchor, message.IsQubit ? Quantum : Ink);
                Arrow(from, to, y + 20, message.IsQubit);
                y += 24;
                break;
            case TickRow tick:
                var words = (tick.Count == 1 ? Tick.Word : $"{tick.Count} ticks") + (tick.Outcome.Length > 0 ? ": " : "");
                front.Text(Margin + NumberWidth + Padding, y + 11, TextFitting.Shortened(words + tick.Outcome, LongestTick),
                    "start", Time, isBold: true);
                front.Path($"M{Margin + NumberWidth} {y + LineHeight}H{width - Margin}", Time);
                y += LineHeight;
                break;
            case RemarkRow remark:
                Banner(remark.Text, remark.Settles ? Verdict : Faint, remark.Settles ? "#FFF3E8" : "#F7F7F7", remark.Settles);
                break;
            case GapRow gap:
                Banner($"... {gap.Steps}, too many to draw ...", Faint, "#F7F7F7", isBold: false);
                break;
            default:
                throw new UnreachableException($"Unhandled row {row}");
        }
        y += Padding;
    }

    private void DrawKey()
    {
        y += 2 * Padding;
        foreach (var (index, (name, isQubit)) in new[] { ("bit or number", false), ("qubit", true) }.Index())
        {
            var x = Margin + (index * 180);
            Arrow(x, x + 45, y, isQubit);
            front.Text(x + 53, y + 4, name, "start", Faint);
        }
    }

    // A qubit's line is a wave, so that it differs in print too.
    private void Arrow(double from, double to, double level, bool isQubit)
    {
        var (colour, tail) = (isQubit ? Quantum : Ink, to - (Math.Sign(to - from) * Arrowhead));
        if (isQubit)
        {
            var humps = Math.Max(1, (int)Math.Abs((tail - from) / 7));
            var hump = Math.Round((tail - from) / humps, 3);
            var rest = string.Concat(Enumerable.Repeat(FormattableString.Invariant($"t{hump} 0"), humps - 1));
            front.Path($"M{from} {level}q{hump / 2} -5 {hump} 0{rest}", colour, width: 1.6);
        }
        else
        {
            front.Path($"M{from} {level}H{tail}", colour);
        }
        front.Path($"M{to} {level}L{tail} {level - 4}V{level + 4}Z", colour, fill: colour);
    }

    // Gives its height. A second line is the outcome.
    private double Boxed(double centre, string[] lines, string fill, string stroke, bool isBold = false)
    {
        var (boxWidth, height) =
            (lines.Max(line => Svg.WidthOf(Label(line))) + (2 * Padding), (lines.Length * LineHeight) + Padding);
        front.Box(centre - (boxWidth / 2), y, boxWidth, height, fill, stroke);
        foreach (var (index, line) in lines.Index())
            front.Text(centre, y + (LineHeight * (index + 1)), Label(line), "middle", Ink, isBold || index > 0);
        return height;
    }

    private void Banner(string text, string colour, string fill, bool isBold)
    {
        var lines = Wrapped(text, width - (2 * Margin) - (2 * Padding));
        front.Box(Margin, y, width - (2 * Margin), (lines.Count * LineHeight) + Padding, fill, colour);
        foreach (var line in lines)
            front.Text(width / 2, y += LineHeight, line, "middle", colour, isBold);
        y += Padding;
    }

    private void Paragraph(string text, string colour, bool isBold = false)
    {
        foreach (var line in Wrapped(text, width - (2 * Margin)))
            front.Text(Margin, y += LineHeight, line, "start", colour, isBold);
        y += 4;
    }

    private static List<string> Wrapped(string text, double room)
    {
        List<string> lines = [];
        foreach (var word in TextFitting.Shortened(text, LongestRemark).Split(' ')
            .Select(word => TextFitting.Shortened(word, (int)(room / Svg.CellWidth) - 3)))
        {
            if (lines.Count > 0 && Svg.WidthOf($"{lines[^1]} {word}") <= room)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }
        return lines;
    }
}
