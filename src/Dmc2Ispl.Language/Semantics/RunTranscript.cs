using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>One step of a <see cref="RunTranscript"/>.</summary>
/// <param name="Receiver">For a message, where it is received. The actor is then the sender.</param>
internal readonly record struct TranscriptStep(ProgramPoint Actor, ProgramPoint? Receiver, StepOutcome Outcome)
{
    /// <summary>The actor of a tick is the first agent who waits.</summary>
    public bool IsTick { get; init; }

    /// <summary>For an announcement that is shown as one step, how many listeners it has besides the receiver.</summary>
    public int Listeners { get; init; }
}

/// <summary>A run as a user reads it, whichever engine has found it: numbered steps, and what came of each.</summary>
/// <param name="resultsOf">
/// Words for what the step at an index has changed. It is asked in order, and only about the steps that are shown.
/// </param>
internal sealed class RunTranscript(
    Network network, IReadOnlyList<TranscriptStep> steps, Func<int, IEnumerable<string>> resultsOf, Budget budget)
{
    private const int WidestAligned = 48, MostResults = 8, MostInputs = 24, MostWaiting = 6;

    /// <summary>The indices of the steps that an explanation speaks of, which a shortened run must show.</summary>
    public ImmutableArray<int> Cited { get; init; } = [];

    /// <summary>The run ends where it was before the step at this index, and may repeat for ever.</summary>
    public int? LoopFrom { get; init; }

    /// <summary><c>Alice: c!(Bob, s1), Bob: c?(Alice, x1)</c></summary>
    public static string Describe(Network network, ProgramPoint actor, ProgramPoint? receiver, int listeners = 0) =>
        $"{network[actor.Agent].Name}: {network[actor].Text}"
        + (receiver is { } other ? $", {Describe(network, other, null)}" : "")
        + (listeners > 0 ? $", and {Quoting.Count(listeners, "more listener")}" : "");

    /// <summary><c>a = 0, Bob.b = 1</c>, for all inputs; empty if there are none.</summary>
    public static string DescribeInputs(Network network, Func<RegisterDeclaration, int> valueOf)
    {
        var names = new RegisterNames(network);
        var inputs = network.Registers.Where(register => register.IsInput);
        return Quoting.Some(inputs.Select(input => $"{names[input.Id]} = {valueOf(input)}"), most: MostInputs);
    }

    /// <summary>The warning that a run can end with these agents waiting at these messages, and all others finished.</summary>
    public static Diagnostic Deadlock(Network network, IReadOnlyList<ProgramPoint> stuck)
    {
        var unfinished = stuck.Select(at => at.Agent).ToHashSet();
        return Warnings.Deadlock(network[stuck[0]].Span, Quoting.Some(stuck.Select(Waiting), "; ", MostWaiting));

        string Waiting(ProgramPoint at)
        {
            if (network[at].Event.Peer() is not { } peer)
                return $"{network[at.Agent].Name} has no arm ready at her select";
            if (network[at].Event.Audience().Length > 1)
                return $"{network[at.Agent].Name} waits for all her listeners at {network[at].Text}";
            var remark = unfinished.Contains(peer) ? "" : ", who has finished,";
            return $"{network[at.Agent].Name} waits for {network[peer].Name}{remark} at {network[at].Text}";
        }
    }

    /// <summary>The diagnostic about what this run gets to, with the run as its notes.</summary>
    /// <param name="inputs">From <see cref="DescribeInputs"/>.</param>
    public Diagnostic Explain(Diagnostic diagnostic, string inputs)
    {
        var given = inputs.Length > 0 ? $", with {inputs}" : "";
        return diagnostic with
        {
            Notes = steps.Count == 0 ? [$"This happens at the start{given}."] : [$"A run that gets there{given}:", .. Lines()],
        };
    }

    /// <summary>Numbered steps, with gaps in a long run.</summary>
    public IEnumerable<string> Lines(int firstNumber = 1)
    {
        var excerpt = new RunExcerpt([.. steps.Select(step => step.Outcome)], budget);
        var shown = excerpt.Shown(Cited);
        var events = shown.ConvertAll(
            index => steps[index] is { IsTick: false } step
                ? Describe(network, step.Actor, step.Receiver, step.Listeners)
                : Tick.Word);
        var width = events.Select(text => text.Length).Where(length => length <= WidestAligned).DefaultIfEmpty().Max();
        var digits = $"{firstNumber + steps.Count - 1}".Length;
        foreach (var (row, index) in shown.Index())
        {
            if (row > 0 && index > shown[row - 1] + 1)
                yield return $"  ... {excerpt.DescribeGap(shown[row - 1] + 1, index)}";
            var number = $"{firstNumber + index}".PadLeft(digits);
            var line = network.Source.LineOf(network[steps[index].Actor].Span.Start);
            var results = Quoting.Some(resultsOf(index), "; ", MostResults);
            yield return $"  {number}. {events[row].PadRight(width)}  line {line}{(results.Length > 0 ? ": " : "")}{results}";
        }
        if (LoopFrom is { } from)
            yield return $"  Then back to step {firstNumber + from}, for ever.";
    }
}
