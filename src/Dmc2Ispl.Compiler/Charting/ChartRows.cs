using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Charting;

internal abstract record Row;

/// <param name="Loop">The index of the chapter whose loop holds this step.</param>
internal abstract record StepRow(int Number, AgentId Agent, int? Loop) : Row;

internal sealed record EventRow(int Number, AgentId Agent, int? Loop, string Event, string Outcome) : StepRow(Number, Agent, Loop);

internal sealed record MessageRow(int Number, AgentId Agent, int? Loop, AgentId Receiver, bool IsQubit, string Label)
    : StepRow(Number, Agent, Loop);

internal sealed record RemarkRow(string Text, bool Settles) : Row;

internal sealed record GapRow(int Steps) : Row;

/// <summary>What a chart shows of a story: all of it, or as much of its start and its end as stays readable.</summary>
internal static class ChartRows
{
    public const int MostAgents = 12;

    private const int MostStepsAtEachEnd = 60;

    public static List<Row> Of(Model model, Story story)
    {
        var rules = story.Chapters.SelectMany(chapter => chapter.Run.Rules).ToList();
        var shown = MostStepsAtEachEnd;
        bool IsShown(int index) => index < shown || index >= rules.Count - shown || rules.Count == (2 * shown) + 1;
        var positions = rules.Where((_, index) => IsShown(index)).SelectMany(rule => rule.Step.Positions);
        while (positions.DistinctBy(at => at.Agent).Count() > MostAgents)
            shown--;

        var printer = new ModelPrinter(model);
        List<Row> rows = [];
        var number = 0;
        foreach (var (index, (run, remark, settles)) in story.Chapters.Index())
        {
            for (var i = 0; i < run.Rules.Length; i++, number++)
            {
                if (IsShown(number))
                    rows.Add(Describe(model, printer, run.Rules[i], number + 1, i >= run.LoopFrom ? index : null));
                else if (rows is [.., GapRow gap])
                    rows[^1] = new GapRow(gap.Steps + 1);
                else
                    rows.Add(new GapRow(1));
            }
            if (run.LoopFrom is { } from)
                rows.Add(new RemarkRow($"Then back to step {number - run.Rules.Length + from + 1}, for ever.", Settles: false));
            if (remark is not null)
                rows.Add(new RemarkRow(remark, settles));
        }
        return rows;
    }

    private static StepRow Describe(Model model, ModelPrinter printer, Rule rule, int number, int? loop)
    {
        var (step, layout) = (rule.Step, model.Layout);
        var written = rule.Changes.Where(change => change.Access.HasFlag(Access.Written)).ToList();
        // Her lifeline says whose they are.
        var values = ModelPrinter.Some(
            written.Select(change => layout[change.Variable] is RegisterVariable register
                ? $"{model.Network[register.Register].Name} = {register.NumberAt(change.To)}" : null).OfType<string>(),
            most: 6);
        if (step.Partner is not { } partner)
        {
            var outcome = step.Instruction.Event is Assign { Value: Literal } ? ""
                : values.Length > 0 ? values : ModelPrinter.OutcomeOf(rule) ?? "";
            return new EventRow(number, step.Actor.Agent, loop, printer.InstructionAt(step.Actor).Text, outcome);
        }
        var qubit = written.Select(change => layout[change.Variable]).OfType<FlagVariable>().FirstOrDefault()?.Qubit;
        return new MessageRow(
            number, step.Actor.Agent, loop, partner.Agent, qubit is not null, qubit is null ? values : $"qubit {qubit}");
    }
}
