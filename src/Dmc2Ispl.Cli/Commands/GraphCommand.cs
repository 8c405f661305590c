using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Export.Dot;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Cli.Commands;

internal static class GraphCommand
{
    public static void Run(FileRun run) => run.Produce(() =>
    {
        if (run.Load() is not { } network || ChosenAgents(run, network) is not { } agents)
            return null;
        if (run.Explore(network) is not { } model)
            return null;
        var dot = run.Stage("drawing", () => BufferedOutput.OfText(writer => DotWriter.Write(model, agents, writer, run.Budget)));
        return Path.GetExtension(run.Request.Output)?.ToLowerInvariant() is (".svg" or ".png" or ".pdf") and var extension
            ? run.Accept(run.Stage("rendering", () => Graphviz.Render(dot, extension[1..], run.Host)))
            : dot;
    });

    private static List<AgentId>? ChosenAgents(FileRun run, Network network)
    {
        var names = network.Agents.Select(agent => agent.Name).ToList();
        var strangers = run.Request.Agents.Except(names).ToList();
        run.Report(strangers.Select(name => Errors.NoAgentToDraw(name, SpellingSuggestions.Nearest(name, names))));
        var chosen = network.Agents.Where(agent => run.Request.Agents is [] || run.Request.Agents.Contains(agent.Name));
        return strangers.Count > 0 ? null : [.. chosen.Select(agent => agent.Id)];
    }
}
