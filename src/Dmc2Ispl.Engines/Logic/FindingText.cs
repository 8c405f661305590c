using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>An explanation for people. Steps are numbered on through nested operators, as one run.</summary>
internal sealed class FindingText(Model model)
{
    private const int MostDifferences = 10;
    private const int DeepestIndent = 12;

    private readonly ModelPrinter printer = new(model);
    private readonly ExplanationSentences reasons = new(model);
    private readonly List<string> lines = [];

    public static IEnumerable<string> Lines(Model model, Finding finding)
    {
        var text = new FindingText(model);
        if (text.printer.Inputs(finding.At) is { Length: > 0 } inputs)
            text.lines.Add($"Start with {inputs}.");
        text.Write(finding, depth: 0, stepsTaken: 0, where: "");
        return text.lines;
    }

    private void Write(Finding finding, int depth, int stepsTaken, string where)
    {
        model.Space.Forest.Budget.Tick();

        if (finding.AfterStep is { } moment)
            (where, stepsTaken) = (moment == 0 ? "At the start, " : $"After step {moment}, ", moment);

        // A negation adds nothing to what its operand's finding says.
        if (finding.Formula is Not)
        {
            Write(finding.Because[0], depth, stepsTaken, where);
            return;
        }

        var indent = new string(' ', 2 * Math.Min(depth, DeepestIndent));
        var claim =
            $"{indent}{where}{ExplanationSentences.Quote(model, finding.Formula)} is {(finding.Holds ? "true" : "false")}";
        lines.Add(finding.Reason.Length > 0
            ? $"{claim}{(finding.Formula is Atom ? ':' : '.')} {finding.Reason}"
            : claim + (finding.Because.IsEmpty ? "." : ", because:"));
        where = "";
        if (finding.Run is { Rules.IsEmpty: false } run)
        {
            lines.AddRange(printer.Lines(run, stepsTaken + 1).Select(line => indent + line));
            stepsTaken += run.Rules.Length;
            if (run.LoopFrom is null && model.Space.Terminal.Contains(run.End().AsSpan()))
                lines.Add($"{indent}  Then no step is left.");
            where = $"After step {stepsTaken}, ";
        }

        var from = finding.At;
        foreach (var (agents, other) in finding.Lookalikes)
        {
            model.Space.Forest.Budget.Tick();
            var which = where.Length > 0 ? "that" : "this";
            lines.Add($"{indent}  {reasons.Names(agents)} cannot tell {which} configuration from one where:");
            var differences = reasons.Differences(from, other).ToList();
            lines.AddRange(
                differences.Take(MostDifferences).Select(each => $"{indent}    {each.There} (instead of: {each.Here})"));
            if (differences.Count > MostDifferences)
                lines.Add($"{indent}    and {differences.Count - MostDifferences} more differences");
            (from, where, stepsTaken) = (other, "There, ", 0);
        }

        foreach (var part in finding.Because)
            Write(part, depth + 1, stepsTaken, where);
        if (finding.Hint is { } hint)
            lines.Add($"{indent}hint: {hint}");
    }
}
