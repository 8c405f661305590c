using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics;

/// <summary>Collects diagnostics. A place gets one error, however often a loop or a macro comes back to it.</summary>
internal sealed class DiagnosticLog
{
    public const int MostOfOneSeverity = 500;

    private readonly List<Diagnostic> diagnostics = [];
    private readonly HashSet<long> errorPlaces = [];
    private readonly HashSet<long> warningPlaces = [];
    private readonly HashSet<long> notePlaces = [];
    private int errors;

    public bool HasErrors => errors > 0;

    public bool IsFull => errors > MostOfOneSeverity;

    /// <summary>Whether an error here would be kept. Ask before a costly search for a suggestion.</summary>
    public bool Wants(TextSpan span) => !IsFull && !errorPlaces.Contains(Key(span));

    public bool Wants(Diagnostic diagnostic) => (diagnostic.IsError ? !IsFull : PlacesOf(diagnostic).Count < MostOfOneSeverity)
        && (diagnostic.Span is not { } span || !PlacesOf(diagnostic).Contains(Key(span)));

    public void Add(Diagnostic diagnostic)
    {
        if (!Wants(diagnostic))
            return;
        if (diagnostic.Span is { } span)
            PlacesOf(diagnostic).Add(Key(span));
        if (!diagnostic.IsError || ++errors <= MostOfOneSeverity)
            diagnostics.Add(diagnostic);
    }

    /// <summary>In the order of the file.</summary>
    public ImmutableArray<Diagnostic> Sorted()
    {
        List<Diagnostic> sorted = [.. diagnostics.OrderBy(diagnostic => diagnostic.Span?.Start ?? -1)];
        if (IsFull)
            sorted.Add(Errors.TooManyErrors(MostOfOneSeverity));
        return [.. sorted];
    }

    private HashSet<long> PlacesOf(Diagnostic diagnostic) =>
        diagnostic.IsError ? errorPlaces : diagnostic.Severity == Severity.Warning ? warningPlaces : notePlaces;

    // A long hashes as the exclusive or of its halves, so the length is spread first.
    private static long Key(TextSpan span) => ((long)(span.Length * 1_000_003) << 32) | (uint)span.Start;
}
