using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Resources;

/// <summary>Unwinds a run that has passed a limit. Nothing can be salvaged from such a run, so this is no result value.</summary>
internal sealed class LimitException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public Diagnostic Diagnostic => diagnostic;

    /// <summary>The same limit with a place, for a caller that knows which event or declaration was at work.</summary>
    public LimitException At(TextSpan span) => new(diagnostic with { Span = diagnostic.Span ?? span });
}
