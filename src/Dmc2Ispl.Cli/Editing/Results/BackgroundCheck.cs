using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Editing.Results;

/// <summary>A result as text, so that no model outlives its check.</summary>
internal sealed record ResultSummary(string Text, bool AsExpected, ImmutableArray<string> Explanation);

/// <param name="Verdicts">By the index of the property. The others have none yet, or never will.</param>
internal sealed record CheckProgress(
    ImmutableSortedDictionary<int, ResultSummary> Verdicts, ImmutableList<Diagnostic> Diagnostics, bool IsOver);

/// <summary>One check of a saved file. It runs on one thread, and any other may read its progress or cancel it.</summary>
internal sealed class BackgroundCheck(Network network, EditorOptions options) : IReporter, IDisposable
{
    // A property that takes over about half a second waits until the others have had their turn.
    private const long Patience = 500_000_000;

    private readonly List<(int Index, PropertyResult Result)> unexpected = [];
    private readonly CancellationTokenSource source = new();
    private volatile CheckProgress progress = new(ImmutableSortedDictionary<int, ResultSummary>.Empty, [], IsOver: false);
    private Property? current;
    private string stage = "";
    private CancellationToken stop;

    public CheckProgress Progress => progress;

    private bool HasFailed => progress.Diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>Cancels it. The source stays usable, since the check may not even have begun.</summary>
    public void Dispose() => source.Cancel();

    /// <summary>It must run inside <c>DeepStack.Run</c>, and throws nothing.</summary>
    public void Run()
    {
        try
        {
            if (options.Attempt(Decide, sharesMemory: false, source.Token) is { } cause)
            {
                var span = cause.Span ?? (current ?? network.Properties.FirstOrDefault())?.Span;
                Report(new LimitException(cause with { Span = span }).InStage(stage));
            }
        }
        catch (OperationCanceledException)
        {
            // Nobody will read what it found.
        }
        unexpected.Clear();
        progress = progress with { IsOver = true };
    }

    public T Stage<T>(string name, Func<T> work)
    {
        stop.ThrowIfCancellationRequested();
        stage = name;
        return work();
    }

    public void Report(Diagnostic diagnostic) => progress = progress with { Diagnostics = progress.Diagnostics.Add(diagnostic) };

    private static string Describe(PropertyResult result)
    {
        var text = result is ValueResult { Figures.Aside: { } aside } ? $"{result.Text} {aside}" : result.Text;
        return result switch
        {
            ClaimResult { AsExpected: false, Claim.Expected: var expected } => $"{text}, expected {ClaimResult.Word(expected)}",
            ValueResult { AsExpected: false, Expected: var expected } => $"{text}, expected {expected}",
            ClaimResult { IsTrueForSomeInputs: true } => $"{text} (as expected; true for some inputs)",
            ClaimResult { Holds: false } => $"{text} (as expected)",
            _ => text,
        };
    }

    private static IEnumerable<string> Explain(Verifier verifier, PropertyResult result) => result switch
    {
        ClaimResult claim => verifier.Explain(claim.Claim)?.Lines() ?? [],
        QueryResult query => query.Answer.ExplanationLines(),
        RewardResult reward => reward.Answer.ExplanationLines(),
        EndResult end => end.Answer.Explanation,
        ComputedResult computed => computed.Operands,
        _ => throw new UnreachableException($"Unhandled result {result}"),
    };

    // Explanations come last, so that a costly one takes no verdict's time.
    private void Decide(Budget budget)
    {
        stop = budget.Cancellation;
        using var verifier = new Verifier(network, budget, new(WantsNotes: options.WantsNotes), this);
        if (!verifier.Validate())
            return;
        verifier.Remark(Patience);
        List<int> waiting = [];
        foreach (var (index, property) in network.Properties.Index().TakeWhile(_ => !HasFailed))
        {
            // Any other kind of property is computed from earlier results.
            var needsWaiting = waiting.Count > 0 && property is not (ModelProperty or EndQuery);
            var isLastOfAll = waiting.Count == 0 && index == network.Properties.Length - 1;
            if (needsWaiting || !Decide(verifier, index, isLastOfAll ? Coroutine.Unlimited : Patience))
                waiting.Add(index);
        }
        foreach (var index in waiting.TakeWhile(_ => !HasFailed))
            Decide(verifier, index, Coroutine.Unlimited);
        foreach (var (index, result) in unexpected.OrderBy(each => each.Index).Take(HasFailed ? 0 : ResultLabels.MostUnexpected))
        {
            current = result.Property;
            Publish(index, progress.Verdicts[index] with { Explanation = [.. Explain(verifier, result)] });
        }
    }

    // False if it needs more steps.
    private bool Decide(Verifier verifier, int index, long mostSteps)
    {
        current = network.Properties[index];
        var result = verifier.Decide(current, mostSteps);
        if (result is null or LimitResult || HasFailed)
            return result is not null;
        if (result is ClaimResult { Holds: false, AsExpected: true } denied)
            result = denied with { IsTrueForSomeInputs = verifier.HoldsForSomeInput(denied.Claim) };
        if (!result.AsExpected)
            unexpected.Add((index, result));
        Publish(index, new(Describe(result), result.AsExpected, []));
        return true;
    }

    private void Publish(int index, ResultSummary verdict) =>
        progress = progress with { Verdicts = progress.Verdicts.SetItem(index, verdict) };
}
