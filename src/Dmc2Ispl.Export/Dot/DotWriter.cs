using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Export.Dot;

/// <summary>
/// Writes Graphviz DOT: time runs down or across the page, and dashed lines join what an agent cannot tell apart.
/// </summary>
internal sealed class DotWriter
{
    private const int LineWidth = 30, MostItems = 16, LongestText = 60;
    private const string Grey = "#555555";

    // The first six are from Okabe and Ito's palette, which readers with colour blindness can tell apart.
    private static readonly ImmutableArray<string> Colours =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6A3D9A", "#8C510A"];

    private readonly Model model;
    private readonly TextWriter writer;
    private readonly ModelPrinter printer;
    private readonly ConfigurationGraph graph;
    private readonly OrderedDictionary<AgentId, (AgentView View, string Colour)> views = [];
    private readonly ILookup<AgentId, RegisterDeclaration> registers;
    private readonly ILookup<AgentId, QubitNameDeclaration> qubitNames;
    private readonly List<VariableId> changingQubits;

    private DotWriter(Model model, IEnumerable<AgentId> agents, TextWriter writer, Budget budget)
    {
        (this.model, this.writer, printer, graph) = (model, writer, new(model), new(model, budget));
        foreach (var agent in agents.Distinct().OrderBy(agent => agent.Value))
            views[agent] = (graph.ViewOf(agent), Colours[views.Count % Colours.Length]);
        registers = model.Network.Registers.ToLookup(register => register.Owner);
        qubitNames = model.Network.QubitNames.ToLookup(name => name.Owner);
        changingQubits =
        [
            .. model.InitialFactors.SelectMany(factor => factor.Qubits).Select(model.Layout.Of)
                .Where(variable => model.Space.Values[variable.Value].Length > 1),
        ];
    }

    /// <param name="agents">Those whose view is drawn.</param>
    public static void Write(Model model, IEnumerable<AgentId> agents, TextWriter writer, Budget budget) =>
        new DotWriter(model, agents, writer, budget).Write();

    // Every label is HTML-like, where a backslash or a quote means nothing, so these three are all that need escaping.
    private static string Escape(string text) =>
        DiagnosticPrinter.Harmless(text.Length > LongestText ? text[..LongestText] + "..." : text)
            .Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static string Tinted(string colour, string html) => $"<font color=\"{colour}\">{html}</font>";

    private static string Wrap(IEnumerable<string> items)
    {
        List<string> lines = [""];
        foreach (var item in Quoting.Some(items, "\n", MostItems).Split('\n'))
        {
            if (lines[^1].Length > 0 && lines[^1].Length + item.Length > LineWidth)
                lines.Add("");
            lines[^1] += lines[^1].Length > 0 ? $"  {item}" : item;
        }
        return string.Join("<br/>", lines.Select(Escape));
    }

    private void Write()
    {
        // Boxes are wider than they are tall, so many short runs fit better across the page.
        var isBroad = graph.Depths.CountBy(depth => depth).Max(each => each.Value) > graph.Depths[^1] + 1;
        var layout = isBroad ? "rankdir=LR, ranksep=0.3, nodesep=0.2" : "ranksep=0.25, nodesep=0.45";
        writer.Write($$"""
            digraph configurations {
              graph [fontname="Helvetica", fontsize=11, labelloc=t, labeljust=l, {{layout}}, label=<{{Legend}}>];
              node [fontname="Helvetica", fontsize=10, shape=plain];
              edge [fontname="Helvetica", fontsize=10, arrowsize=0.7];

            """);
        var moving = graph.Arrows.Select(arrow => arrow.From).ToHashSet();
        for (var number = 0; number < graph.Configurations.Count; number++)
            writer.Write($"  c{number} [label=<{Table(number, ends: !moving.Contains(number))}>];\n");
        var starts = graph.Depths.TakeWhile(depth => depth == 0).Select((_, number) => $"c{number}; ");
        writer.Write($"  {{ rank=min; {string.Concat(starts)}}}\n");
        // Written before the arrows, a link runs on the side of its arrow that has no label.
        foreach (var (view, colour) in views.Values)
        {
            foreach (var (a, b) in view.Links)
                writer.Write($"  c{a} -> c{b} [dir=none, style=dashed, constraint=false, color=\"{colour}\"];\n");
        }
        foreach (var (from, to, rule) in graph.Arrows)
        {
            var goesBack = rule.Step.Instruction.InLoop && graph.Depths[to] < graph.Depths[from];
            writer.Write($"  c{from} -> c{to} [label=<{Label(rule)}>{(goesBack ? ", constraint=false" : "")}];\n");
        }
        writer.Write("}\n");
    }

    private const string Legend =
        "Dashed lines join the configurations that an agent cannot tell apart; they have the same #number for her."
        + "<br align=\"left\"/>Qubits that change are shown with their substates, which <i>dmc2ispl states</i> lists."
        + "<br align=\"left\"/> ";

    private string Table(int number, bool ends)
    {
        model.Space.Forest.Budget.Poll();
        var configuration = graph.Configurations[number];
        var (note, fill) = !ends ? (graph.Depths[number] == 0 ? "start" : "", "#EEEEEE")
            : model.Done.HoldsIn(configuration) ? ("done", "#D5EED5")
            : ("deadlock", "#F8CCCC");
        var factors = changingQubits.Select(variable => model.Factors.FactorAt(variable, configuration[variable.Value]))
            .OfType<Factor>().Distinct().OrderBy(factor => factor.Qubits[0].Value)
            .Select(factor => $"{string.Join(",", factor.Qubits)}:{model.Substates[factor.Substate]}");
        return $"<table border=\"1\" color=\"{Grey}\" bgcolor=\"white\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"2\">"
            + $"<tr><td align=\"left\" bgcolor=\"{fill}\">C{number}</td><td align=\"right\" bgcolor=\"{fill}\">{note}</td></tr>"
            + string.Concat(model.Network.Agents.Select(agent => Row(agent, number)))
            + (changingQubits.Count > 0 ? $"<tr><td colspan=\"2\" align=\"left\" balign=\"left\">{Wrap(factors)}</td></tr>" : "")
            + "</table>";
    }

    private string Row(Agent agent, int number)
    {
        var (layout, configuration) = (model.Layout, graph.Configurations[number]);
        var waited = layout.TimerOf(agent.Id) is { } timer ? configuration[timer.Value] : 0;
        var values = Wrap(Enumerable.Concat(
            from register in registers[agent.Id]
            let value = ((RegisterVariable)layout[layout.Of(register.Id)]).NumberAt(configuration[layout.Of(register.Id).Value])
            where value is not null
            select FormattableString.Invariant($"{register.Name}={value}"),
            from name in qubitNames[agent.Id]
            let qubit = layout.QubitAt(name.Id, configuration[layout.Of(name.Id).Value])
            where qubit is not null
            select $"{name.Name}=qubit {qubit}").Concat(waited > 0 ? [$"waited {waited}"] : []));
        var isChosen = views.TryGetValue(agent.Id, out var chosen);
        if (!isChosen && values.Length == 0)
            return "";
        var heading = isChosen
            ? Tinted(chosen.Colour, $"{Escape(agent.Name)} #{chosen.View.LocalStates[number]}")
            : Tinted(Grey, Escape(agent.Name));
        return $"<tr><td align=\"left\">{heading}</td><td align=\"left\" balign=\"left\">{values}</td></tr>";
    }

    private string Label(Rule rule)
    {
        model.Space.Forest.Budget.Poll();
        var lines = rule.Step.IsTick ? [Tick.Word] : rule.Step.Positions
            .Select(at => $"{model.Network[at.Agent].Name}: {printer.InstructionAt(at).Text}").Select(Escape);
        if (ModelPrinter.OutcomeOf(rule) is { } outcome)
            lines = lines.Append(Tinted(Grey, Escape(outcome)));
        return string.Concat(lines.Select(line => $" {line} <br align=\"left\"/>"));
    }
}
