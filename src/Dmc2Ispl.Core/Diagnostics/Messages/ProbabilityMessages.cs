using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic LoopTooSlow() => new(
        "DMC0501", Severity.Limit, null, "A loop is left too seldom for this query to be answered to within 1e-9.",
        "The limit on a loop's expected length is about 1e240 steps. No option raises it: make the exit likelier.");

    public static Diagnostic QueryOutgrowsTables() => new(
        "DMC0502", Severity.Limit, null,
        "Solving this query lists more configurations or steps than the largest possible table holds.",
        "No option raises that. Ask about fewer variables at once, or about the end with P=? [...].");
}

internal static partial class Warnings
{
    public static Diagnostic DependsOnUnknown(TextSpan query, string value, string other) => new(
        "DMC0551", Severity.Warning, query,
        $"This value depends on what stands for ?: it is {value} for one state, {other} for another.",
        "Write the state that you mean in place of the ?.");
}

internal static partial class Notes
{
    public static Diagnostic NotAFidelity(TextSpan query, string extreme, string? atom) => new(
        "DMC0571", Severity.Note, query,
        $"This is not a fidelity. {extreme} counts the runs that leave exactly this state, "
        + "so two ways to write one channel can differ.",
        $"For how close the qubits come, write Fidelity=? [{atom ?? "{QUBITS = STATE}"}].");

    public static Diagnostic ChoiceSees(TextSpan query, string agent, string choose, int line, string register) => new(
        "DMC0572", Severity.Note, query,
        $"Pmax lets '{choose}' on line {line} see {register}, which {agent} does not know there. "
        + "So this is not the chance of a real guess.",
        $"For the best guess from what is known, drop the choose and write Guess=? [{agent}, {register}].");
}
