using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    /// <param name="span">That of the property; null for the network as a whole.</param>
    public static Diagnostic NoEngine(TextSpan? span, IEnumerable<string> reasons) =>
        new("DMC0920", Severity.Error, span, $"No engine can take this {(span is null ? "network" : "property")}.")
        {
            Notes = [.. reasons],
        };
}
