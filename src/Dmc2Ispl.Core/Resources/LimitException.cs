using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Resources;

/// <summary>Unwinds work that has passed a limit. Whatever that work was changing may be left half changed.</summary>
internal sealed class LimitException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public Diagnostic Diagnostic => diagnostic;

    /// <summary>The same limit with a place, for a caller that knows which event or declaration was at work.</summary>
    public LimitException At(TextSpan span) => new(diagnostic with { Span = diagnostic.Span ?? span });

    /// <summary>The diagnostic as it is shown.</summary>
    public Diagnostic InStage(string stage) =>
        diagnostic with { Notes = diagnostic.Notes.Add($"The stage that stopped: {stage}.") };
}
