using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic OutOfTime(double seconds) => new(
        "DMC1501", Severity.Limit, null,
        $"This takes too long for the editor: the limit on seconds is {Quoting.Number(seconds)}.",
        "Raise it with --max-seconds.");

    public static Diagnostic BadMessage(string fault) =>
        new("DMC1503", Severity.Error, null, $"The editor's message was dropped. {fault}");
}

internal static partial class Warnings
{
    public static Diagnostic NotAsExpected(TextSpan span, string result) => new("DMC1502", Severity.Warning, span, result);
}
