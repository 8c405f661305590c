namespace Dmc2Ispl.Text;

internal static partial class Warnings
{
    public static Diagnostic VacuousImplication(TextSpan left) => new(
        "DMC0451", Severity.Warning, left,
        "This is false in every initial configuration, so the formula holds whatever stands after the ->.",
        "To speak of every moment, write AG (... -> ...).");
}
