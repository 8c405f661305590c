using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Fairness, linear time, announcements and recall.
internal static partial class Errors
{
    public static Diagnostic NotCheckedYet(TextSpan span, string word) => new(
        "DMC1800", Severity.Error, span, $"`{word}` cannot be checked yet.", null);

    public static Diagnostic LinearOutsideLtl(TextSpan span, string written) => new(
        "DMC1801", Severity.Error, span, $"`{written}` speaks of one run, so it stands only in a claim that begins with `LTL`.",
        $"Elsewhere say which runs: `A{written}` for all, or `E{written}` for some.");

    public static Diagnostic BranchingInsideLtl(TextSpan span, string written) => new(
        "DMC1801", Severity.Error, span, $"`{written}` is an operator of CTL, and the two logics do not mix.",
        written[0] == 'A'
            ? $"`LTL` already speaks of all runs, so write `{written[1..]}`."
            : "`LTL !f expect false;` says that f is true on some run.");

    public static Diagnostic TimeInsideKnowledge(TextSpan span) => new(
        "DMC1801", Severity.Error, span, "After `LTL`, what an agent knows holds no temporal operator.",
        "Without `LTL`, knowledge and CTL nest freely: `AG K(Alice, AF f)`.");

    public static Diagnostic OperatorInFairness(TextSpan span) => new(
        "DMC1802", Severity.Error, span, "What follows `fair` is made of atoms and connectives only.",
        "`fair f;` already means `G F f`. Any other assumption about runs is a premise: `LTL assumption -> claim;`.");
}
