using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Chart;

internal abstract record ChartRow;

/// <param name="Loop">The index of the chapter whose loop holds this step.</param>
internal abstract record StepRow(int Number, AgentId Agent, int? Loop) : ChartRow;

internal sealed record EventRow(int Number, AgentId Agent, int? Loop, string Event, string Outcome)
    : StepRow(Number, Agent, Loop);

internal sealed record MessageRow(int Number, AgentId Agent, int? Loop, AgentId Receiver, bool IsQubit, string Label)
    : StepRow(Number, Agent, Loop);

/// <summary>One tick, or several in a row that change nothing but timers and clocks. The agent is the first who waits.</summary>
internal sealed record TickRow(int Number, AgentId Agent, int? Loop, int Count, string Outcome) : StepRow(Number, Agent, Loop);

internal sealed record RemarkRow(string Text, bool Settles) : ChartRow;

internal sealed record GapRow(string Steps) : ChartRow;

/// <summary>What a chart shows of a story: all of it, or its notable steps and as much of both ends as stays readable.</summary>
internal static class ChartRows
{
    public const int MostAgents = 12;

    private const int MostStepsAtEachEnd = 60;

    public static List<ChartRow> Of(Model model, ChartedRun story)
    {
        var rules = story.Chapters.SelectMany(chapter => chapter.Run.Rules).ToList();
        var excerpt = Run.ExcerptOf(rules, model.Space.Forest.Budget);
        var shown = Shown(rules, [.. Cited(story), .. excerpt.Notable()]);
        var printer = new ModelPrinter(model);
        List<ChartRow> rows = [];
        var number = 0;
        foreach (var (index, (run, remark, settles)) in story.Chapters.Index())
        {
            var gapStart = number;
            for (var i = 0; i < run.Rules.Length; i++, number++)
            {
                model.Space.Forest.Budget.Tick();
                if (shown.Contains(number))
                {
                    foreach (var row in Describe(model, printer, run.Rules[i], number + 1, i >= run.LoopFrom ? index : null))
                        Add(rows, row);
                    gapStart = number + 1;
                }
                else if (i == run.Rules.Length - 1 || shown.Contains(number + 1))
                {
                    rows.Add(new GapRow(excerpt.DescribeGap(gapStart, number + 1)));
                }
            }
            if (run.LoopFrom is { } from)
                rows.Add(new RemarkRow($"Then back to step {number - run.Rules.Length + from + 1}, for ever.", Settles: false));
            if (remark is not null)
                rows.Add(new RemarkRow(remark, settles));
        }
        return rows;
    }

    private static void Add(List<ChartRow> rows, StepRow row)
    {
        if (row is TickRow { Outcome: "" } && rows is [.., TickRow { Outcome: "" } last] && last.Loop == row.Loop)
            rows[^1] = last with { Count = last.Count + 1 };
        else
            rows.Add(row);
    }

    private static IEnumerable<int> Cited(ChartedRun story)
    {
        var before = 0;
        foreach (var run in story.Chapters.Select(chapter => chapter.Run))
        {
            foreach (var index in run.Cited)
                yield return before + index;
            before += run.Rules.Length;
        }
    }

    // Steps are taken by importance, as long as their agents fit.
    private static HashSet<int> Shown(List<Rule> rules, List<int> notable)
    {
        HashSet<int> shown = [];
        HashSet<AgentId> agents = [];
        TryShow(0);
        TryShow(rules.Count - 1);
        foreach (var index in notable)
            TryShow(index);
        foreach (var index in notable.Where(shown.Contains).ToList())
            TryShow(index + 1);
        var depth = 1;
        while (depth < MostStepsAtEachEnd && TryShow(depth) && TryShow(rules.Count - 1 - depth))
            depth++;
        if (rules.Count == (2 * depth) + 1)
            TryShow(depth);
        return shown;

        bool TryShow(int index)
        {
            if (index < 0 || index >= rules.Count)
                return false;
            var acting = rules[index].Step.Positions.Take(MostAgents).Select(at => at.Agent);
            if (agents.Union(acting).Count() > MostAgents)
                return false;
            agents.UnionWith(acting);
            shown.Add(index);
            return true;
        }
    }

    private static string QuantumChanges(Model model, ModelPrinter printer, Rule rule) => Quoting.Some(
        rule.Changes.Where(change => model.Layout[change.Variable] is QubitVariable && change.From != change.To)
            .Select(change => printer.Describe(change.Variable, change.To)).Distinct(),
        "; ", most: 3);

    // An announcement has an arrow for each listener.
    private static IEnumerable<StepRow> Describe(Model model, ModelPrinter printer, Rule rule, int number, int? loop)
    {
        var (step, layout) = (rule.Step, model.Layout);
        if (step.IsTick)
        {
            var isEventful = rule.Changes.Any(change => layout[change.Variable] is QubitVariable && change.From != change.To);
            return [new TickRow(number, step.Actor.Agent, loop, 1, isEventful ? QuantumChanges(model, printer, rule) : "")];
        }
        if (step.Partner is null)
        {
            var values = ValuesOf(step.Actor.Agent);
            var outcome = step.Instruction.Event is Assign { Value: Literal } ? ""
                : values.Length > 0 ? values : ModelPrinter.OutcomeOf(rule) ?? "";
            return [new EventRow(number, step.Actor.Agent, loop, printer.InstructionAt(step.Actor).Text, outcome)];
        }
        var qubit = rule.Changes.Where(change => change.Access.HasFlag(VariableAccess.Written))
            .Select(change => layout[change.Variable]).OfType<FlagVariable>().FirstOrDefault()?.Qubit;
        var manner = step.Instruction.Event is Send { Audience.IsEmpty: false } ? "announced: " : "";
        return step.Receivers.Take(MostAgents - 1).Select(to => new MessageRow(
            number, step.Actor.Agent, loop, to.Agent, qubit is not null,
            qubit is null ? manner + ValuesOf(to.Agent) : $"qubit {qubit}"));

        // Her lifeline says whose they are.
        string ValuesOf(AgentId agent) => Quoting.Some(
            from change in printer.RegistersSetBy(rule)
            let register = (RegisterVariable)layout[change.Variable]
            where layout.OwnerOf(change.Variable) == agent
            select $"{model.Network[register.Register].Name} = {register.NumberAt(change.To)}",
            most: 6);
    }
}
