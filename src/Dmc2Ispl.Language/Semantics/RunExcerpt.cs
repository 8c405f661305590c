using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>What came of one step of a run.</summary>
/// <param name="Probability">Of that outcome; NaN if it is not known.</param>
internal readonly record struct StepOutcome(Instruction Instruction, int Outcome, double Probability)
{
    // A fair coin stays clear of this in spite of rounding.
    private const double Unlikely = 0.499;

    public bool IsChoice => Instruction.Event is Choose;

    /// <summary>A channel's outcome 0 is the one without a fault.</summary>
    public bool IsFaultOrUnlikely => (Instruction.Event is ApplyChannel && Outcome != 0) || Probability < Unlikely;

    public bool CouldDiffer => IsChoice || !(Probability > 1 - 1e-15);
}

/// <summary>Picks the steps to show of a run that is too long to show whole.</summary>
internal sealed class RunExcerpt(IReadOnlyList<StepOutcome> steps, Budget budget)
{
    private const int StepsAtEachEnd = 20, MostNotable = 24;

    /// <summary>
    /// The indices of the steps for a text, ascending: both ends, the <paramref name="cited"/> ones, and each notable step with
    /// the next, which often acts on it.
    /// </summary>
    public List<int> Shown(IEnumerable<int> cited)
    {
        var all = Enumerable.Range(0, steps.Count);
        if (steps.Count <= 3 * StepsAtEachEnd)
            return [.. all];
        HashSet<int> shown = [.. all.Take(StepsAtEachEnd), .. all.TakeLast(StepsAtEachEnd), .. cited];
        shown.UnionWith(Notable().SelectMany(index => new[] { index, index + 1 }));

        // A line that stands for one step saves nothing.
        return [.. all.Where(index => shown.Contains(index) || (shown.Contains(index - 1) && shown.Contains(index + 1)))];
    }

    /// <summary>
    /// The indices of the steps that could have gone another way, the most surprising first. Equally surprising ones come all
    /// or not at all, so a routine that is repeated in each round takes no room. What room is left goes to faults, unlikely
    /// outcomes and choices other than 0.
    /// </summary>
    public List<int> Notable()
    {
        var branching = Enumerable.Range(0, steps.Count).Where(index => steps[index].CouldDiffer).ToList();
        var byStatement = branching.CountBy(StatementAndOutcome).ToDictionary();
        var byKind = branching.CountBy(KindAndOutcome).ToDictionary();
        List<int> notable = [], crowded = [];
        foreach (var tie in branching.GroupBy(Surprise).OrderByDescending(tie => tie.Key))
            (notable.Count + tie.Count() <= MostNotable ? notable : crowded).AddRange(tie);
        var next = crowded.Where(index => steps[index] is { IsFaultOrUnlikely: true } or { IsChoice: true, Outcome: not 0 });
        return [.. notable.Concat(next).Take(MostNotable)];

        // In bits, up to a constant: how unlikely the outcome is, and how seldom this run has it.
        double Surprise(int index)
        {
            var probability = steps[index].Probability > 0 ? steps[index].Probability : 1;
            var repeats = (double)byStatement[StatementAndOutcome(index)] * byKind[KindAndOutcome(index)];
            return Math.Round(-Math.Log2(probability * repeats), 6);
        }
    }

    /// <summary>Words for the steps from one index up to, but without, another.</summary>
    public string DescribeGap(int from, int to)
    {
        var hidden = Enumerable.Range(from, to - from).Select(index => steps[index]);
        List<string> among = [];
        if (hidden.Count(step => step.IsChoice) is > 0 and var choices)
            among.Add(choices == 1 ? "1 choice" : $"{choices} choices");
        if (hidden.Count(step => step.IsFaultOrUnlikely) is > 0 and var rare)
            among.Add(rare == 1 ? "1 fault or unlikely outcome" : $"{rare} faults or unlikely outcomes");
        return $"{to - from} more step{(to - from == 1 ? "" : "s")}"
            + (among.Count > 0 ? $", with {string.Join(" and ", among)}" : "");
    }

    private (int Start, int Outcome) StatementAndOutcome(int index)
    {
        budget.Tick();
        return (steps[index].Instruction.Span.Start, steps[index].Outcome);
    }

    private (Type Kind, int Outcome) KindAndOutcome(int index) =>
        (steps[index].Instruction.Event.GetType(), steps[index].Outcome);
}
