using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics;

internal enum Severity
{
    /// <summary>A likely misunderstanding. It changes no exit status, even with <c>--strict</c>.</summary>
    Note,

    Warning,
    Error,

    /// <summary>An error that a larger limit may cure: exit status 3.</summary>
    Limit,
}

/// <summary>A message for the user. Without a span it is about the whole file.</summary>
internal sealed record Diagnostic(string Code, Severity Severity, TextSpan? Span, string Message, string? Hint = null)
{
    /// <summary>Further lines, such as the run that leads to the error.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    public bool IsError => Severity >= Severity.Error;
}
