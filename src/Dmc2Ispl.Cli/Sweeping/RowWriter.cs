using Dmc2Ispl.Cli.Commands;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics.Messages;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>
/// Takes the rows of a sweep from any thread, and passes each on once those before it are there: to standard output, or to the
/// file that outlives an interrupted <c>-o</c>. Nothing is written until some point has got a result.
/// </summary>
internal sealed class RowWriter(FileRun run, SweepTable table, int count, PartialFile? partial, bool prints)
{
    private readonly Lock gate = new();
    private readonly PointOutcome?[] outcomes = new PointOutcome?[count];
    private readonly List<PointOutcome> others = [];
    private int written, finished;
    private bool hasHeader, isClosed, hasLostPartial;

    /// <summary>Whether the columns are known only at the end, so that the rows must wait.</summary>
    public bool Holds { get; init; }

    public bool HasResult { get; private set; }

    /// <summary>False once standard output has failed or lost its reader.</summary>
    public bool IsWanted { get; private set; } = true;

    public int Finished => Volatile.Read(ref finished);

    public IEnumerable<SweepPoint> Points => outcomes.OfType<PointOutcome>().Select(outcome => outcome.Point);

    public void Add(int index, PointOutcome outcome)
    {
        lock (gate)
        {
            if (isClosed)
                return;
            outcomes[index] = outcome;
            finished++;
            HasResult |= !outcome.HasFailed;
            if (!Holds)
                WriteUpTo(Array.IndexOf(outcomes, null, written) is >= 0 and var gap ? gap : count);
        }
    }

    /// <summary>For a point that has something to say, but no row.</summary>
    public void Mention(PointOutcome outcome)
    {
        lock (gate)
            others.Add(outcome);
    }

    /// <summary>
    /// Writes every row that is finished, even after a gap, and reports what the points have to say. A signal calls it too, since
    /// a point that is deep in a kernel may never come back.
    /// </summary>
    public void Close()
    {
        lock (gate)
        {
            if (isClosed)
                return;
            isClosed = true;
            var all = outcomes.OfType<PointOutcome>().ToList();
            foreach (var outcome in Holds ? all : [])
                table.Include(outcome.Columns);
            WriteUpTo(count);
            foreach (var diagnostic in PointDiagnostics.Merged(table.Axes, others.Concat(all), others.Count > 0 ? 0 : count))
                run.Report(diagnostic);
            if (run.Budget.Cancellation.IsCancellationRequested && partial is not null && hasHeader && !hasLostPartial)
                run.Report(Notes.RowsKept(all.Count, count, partial.Name));
        }
    }

    private void WriteUpTo(int end)
    {
        if (!HasResult || written == end || !IsWanted)
            return;
        var lines = BufferedOutput.OfText(writer =>
        {
            if (!hasHeader)
                writer.WriteLine(table.Header);
            foreach (var outcome in outcomes[written..end].OfType<PointOutcome>())
                writer.WriteLine(table.Row(outcome.Point));
        });
        hasHeader = true;
        written = end;
        if (prints)
            IsWanted = run.Print(lines) && run.Host.Output.CanWrite;
        else if (partial is not null && !hasLostPartial)
            Keep(partial, lines);
    }

    private void Keep(PartialFile file, BufferedOutput lines)
    {
        try
        {
            file.Append(lines);
        }
        catch (Exception exception) when (FileFault.ReasonOf(exception) is { } reason)
        {
            hasLostPartial = true;
            run.Report(Notes.RowsNotKept(file.Name, reason));
        }
    }
}
