using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Cli.Editing.Results;

/// <summary>A result as text, so that no model outlives its check.</summary>
internal sealed record ResultSummary(string Text, bool AsExpected, ImmutableArray<string> Explanation);

/// <param name="Verdicts">Of the network's first properties. The others have none yet, or never will.</param>
internal sealed record CheckProgress(ImmutableList<ResultSummary> Verdicts, ImmutableList<Diagnostic> Diagnostics, bool IsOver);

/// <summary>One check of a saved file. It runs on one thread, and any other may read its progress or cancel it.</summary>
internal sealed class BackgroundCheck(Network network, EditorOptions options) : IReporter, IDisposable
{
    private readonly CancellationTokenSource source = new();
    private volatile CheckProgress progress = new([], [], IsOver: false);
    private string stage = "";
    private CancellationToken stop;

    public CheckProgress Progress => progress;

    private bool HasFailed => progress.Diagnostics.Exists(diagnostic => diagnostic.IsError);

    /// <summary>Cancels it. The source stays usable, since the check may not even have begun.</summary>
    public void Dispose() => source.Cancel();

    /// <summary>It must run inside <c>DeepStack.Run</c>, and throws nothing.</summary>
    public void Run()
    {
        try
        {
            if (options.Attempt(Decide, sharesMemory: false, source.Token) is { } cause)
            {
                var next = network.Properties.ElementAtOrDefault(progress.Verdicts.Count) ?? network.Properties.LastOrDefault();
                var notes = cause.Notes.Add($"The stage that stopped: {stage}.");
                Report(cause with { Span = cause.Span ?? next?.Span, Notes = notes });
            }
        }
        catch (OperationCanceledException)
        {
            // Nobody will read what it found.
        }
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
        ClaimResult claim => verifier.Explain(claim.Claim).Lines(),
        QueryResult query => query.Answer.ExplanationLines(),
        EndResult end => end.Answer.Explanation,
        _ => throw new UnreachableException($"Unhandled result {result}"),
    };

    // Explanations come last, so that a costly one takes no verdict's time.
    private void Decide(Budget budget)
    {
        stop = budget.Cancellation;
        using var verifier = new Verifier(network, budget, new(WantsNotes: options.WantsNotes), this);
        if (!verifier.Validate())
            return;
        verifier.Remark();
        List<(int Index, PropertyResult Result)> unexpected = [];
        foreach (var property in network.Properties)
        {
            if (verifier.Decide(property) is not { } result || HasFailed)
                return;
            if (result is ClaimResult { Holds: false, AsExpected: true } denied)
                result = denied with { IsTrueForSomeInputs = verifier.HoldsForSomeInput(denied.Claim) };
            if (!result.AsExpected)
                unexpected.Add((progress.Verdicts.Count, result));
            progress = progress with { Verdicts = progress.Verdicts.Add(new(Describe(result), result.AsExpected, [])) };
        }
        foreach (var (index, result) in unexpected.Take(ResultLabels.MostUnexpected))
        {
            var explained = progress.Verdicts[index] with { Explanation = [.. Explain(verifier, result)] };
            progress = progress with { Verdicts = progress.Verdicts.SetItem(index, explained) };
        }
    }
}
