using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Misreadings, and the query `Faults`.
internal static partial class Errors
{
    public static Diagnostic NotAMeasurement(TextSpan span, string quoted) => new(
        "DMC1401", Severity.Error, span, $"`misread` takes one `Me`, `Mz` or `Mp`, and {quoted} is none of them.",
        "Its form is `misread(p, Mz(1, outcome))`. In a macro, put it around each measurement.");
}
