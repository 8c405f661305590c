using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Time;

/// <summary>Gathers the steps of a run through a <see cref="TimedGraph"/>, to show them under a diagnostic.</summary>
internal sealed class TimedRunLog(Network network, Budget budget)
{
    private readonly List<TranscriptStep> steps = [];
    private readonly List<List<string>> results = [];
    private FlatInstruction? pending;
    private bool isDeferred;

    public Dictionary<RegisterId, int> Inputs { get; } = [];

    /// <param name="setsDeferredBit">Then the value that it sets is not known, and is not shown.</param>
    public void Begin(FlatInstruction line, FlatInstruction? receiver, bool setsDeferredBit)
    {
        budget.Tick();
        isDeferred = setsDeferredBit;

        // An event that branches is begun at the end of one edge, and again at the start of the next.
        var isAgain = ReferenceEquals(line, pending);
        pending = line.Event.Branches() == Branching.SeenChance ? line : null;
        if (line.Index > 0 || isAgain)
            return;
        steps.Add(new(line.Site, receiver?.Site, new(network[line.Site], 0, double.NaN)));
        results.Add(line.Event is Wait && network[line.Site].ArmOf is not null ? ["timeout"] : []);
    }

    /// <summary>The event that was begun last has got its outcome.</summary>
    public void Complete() => pending = null;

    public void Note(string name, int value)
    {
        if (!isDeferred)
            results[^1].Add(FormattableString.Invariant($"{name} = {value}"));
    }

    public void Tick(ProgramPoint waiting, int ticks)
    {
        steps.Add(new(waiting, null, new(network.TickAt(waiting), 0, double.NaN)) { IsTick = true });
        results.Add(ticks > 1 ? [$"{Quoting.Count(ticks, "tick")} in a row"] : []);
    }

    public Diagnostic Explain(Diagnostic diagnostic)
    {
        // The step with the error does not happen.
        if (diagnostic.IsError && steps is [.., { IsTick: false } last]
            && new[] { last.Actor, last.Receiver ?? last.Actor }.Any(at => network[at].Span == diagnostic.Span))
            steps.RemoveAt(steps.Count - 1);
        return new RunTranscript(network, steps, index => results[index], budget)
            .Explain(diagnostic, RunTranscript.DescribeInputs(network, input => Inputs[input.Id]));
    }
}
