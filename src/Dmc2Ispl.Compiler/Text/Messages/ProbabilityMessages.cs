namespace Dmc2Ispl.Text;

internal static partial class Errors
{
    public static Diagnostic LoopTooSlow() => new(
        "DMC0501", Severity.Limit, null, "A loop is left too seldom for this query to be answered to within 1e-9.",
        "The limit on a loop's expected length is about 1e240 steps. No option raises it: make the exit likelier.");
}

internal static partial class Warnings
{
    public static Diagnostic DependsOnUnknown(TextSpan query, string value, string other) => new(
        "DMC0551", Severity.Warning, query,
        $"This value depends on what stands for ?: it is {value} for one state, {other} for another.",
        "Write the state that you mean in place of the ?.");
}
