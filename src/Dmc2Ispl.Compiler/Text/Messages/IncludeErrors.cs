namespace Dmc2Ispl.Text;

internal static partial class Errors
{
    public static Diagnostic CannotInclude(TextSpan span, string name, string reason) => new(
        "DMC0020", Severity.Error, span, $"Cannot read '{name}'. {reason.TrimEnd('.')}.",
        "The path starts from the folder of the file that names it.");
}
