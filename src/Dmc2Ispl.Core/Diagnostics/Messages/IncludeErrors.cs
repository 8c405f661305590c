using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic CannotInclude(TextSpan span, string name, string reason) => new(
        "DMC0020", Severity.Error, span, $"Cannot read '{name}'. {reason.TrimEnd('.')}.",
        "The path starts from the folder of the file that names it.");

    /// <param name="files">From the file that is included again, to the one that includes it.</param>
    public static Diagnostic IncludeCycle(TextSpan span, List<string> files) => new(
        "DMC0021", Severity.Error, span,
        $"'{files[0]}' includes itself{string.Concat(files.Skip(1).Take(5).Select(file => $", through '{file}'"))}.",
        "Declarations come in any order, so one `include` in the outermost file serves them all.");

    public static Diagnostic IncludeInLoop(TextSpan span) =>
        new("DMC0022", Severity.Error, span, "A file is included once, so `include` cannot stand in a `for`.");
}
