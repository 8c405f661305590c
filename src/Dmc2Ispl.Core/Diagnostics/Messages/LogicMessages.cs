using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Fairness, linear time, announcements and recall.
internal static partial class Errors
{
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

    public static Diagnostic NoFairRun(TextSpan span, string? cure) => new(
        "DMC1803", Severity.Error, span, "No run is fair, so every formula would hold.", FairnessHint(cure));

    public static Diagnostic RecallWithLoop(TextSpan span, string agent, string loop) => new(
        "DMC1807", Severity.Error, span, $"{agent} has a `while` on {loop}, so `recall` would give her a memory without bound.",
        "Bound the loop with `for`, or keep what matters in variables of her own.");

    public static Diagnostic RecallWhileWaiting(TextSpan span, string agent, string halt) => new(
        "DMC1807", Severity.Error, span,
        $"The `halt` on {halt} can stop {agent} in the middle of a wait, and `recall` cannot keep how long she has waited.",
        "Let another agent do the waiting, or end the run without `halt`.");

    public static Diagnostic AnnouncementInArm(TextSpan span) => new(
        "DMC1808", Severity.Error, span, "An arm of a `select` has one partner, so it cannot be an `announce`.",
        "Announce in the block of the arm.");

    public static Diagnostic StrategicOperator(TextSpan span) => NotSupported(
        span, "ATL is not supported.",
        "For what one side can force, give her `choose` and ask `Pmax=? [F f]`, or ask `Attack=? [Eve, f]`.");

    public static Diagnostic PastOperator(TextSpan span) => NotSupported(
        span, "Operators about the past are not supported.",
        "Keep the fact in a bit, or look forwards: `!E(!f U (g and !f))` says that g never comes before f.");

    public static Diagnostic WeakUntil(TextSpan span, bool isRelease) => NotSupported(
        span, $"{(isRelease ? "Release" : "Weak until")} is not supported.",
        isRelease ? "After `LTL`, write `!(!f U !g)`." : "After `LTL`, write `(f U g) or G f`.");

    public static Diagnostic MixedLogics(TextSpan span) => NotSupported(
        span, "CTL* is not supported.", "A claim is in CTL, or begins with `LTL` and is in LTL as a whole.");

    public static Diagnostic KnowledgeInTest(TextSpan span) => NotSupported(
        span, "An agent cannot test what she knows: knowledge stands only in formulae.",
        "Test the variables that tell her, and check that rule with a formula: `AG ({x = 1} -> K(Alice, f))`.");

    public static Diagnostic FairnessSection(TextSpan span) => NotSupported(
        span, "MCMAS's `Fairness` section is not supported.", "Write `fair f;` for each of its lines.");

    public static Diagnostic JoinedLetters(TextSpan span, string word) => new(
        "DMC1801", Severity.Error, span, $"`{word}` is two operators.",
        $"Write `{word[0]} {word[1]}`, in a claim that begins with `LTL`.");

    /// <param name="cure">The atom that is true where the runs that are lost end; null if none ends.</param>
    internal static string FairnessHint(string? cure) => cure is null
        ? "A fair run makes what follows each `fair` true again and again."
        : $"A run that ends is fair only if this is true at its end. To keep such runs, add `or {cure}`.";

    private static Diagnostic NotSupported(TextSpan span, string message, string hint) =>
        new("DMC1809", Severity.Error, span, message, hint);
}

internal static partial class Notes
{
    public static Diagnostic UnfairConfigurations(TextSpan span, string share, bool someAreInitial, string? cure) => new(
        "DMC1804", Severity.Note, span,
        $"No fair run starts in {share} configurations{(someAreInitial ? ", initial ones among them" : "")}. "
            + "The formulae leave those out, and agents know that they are not in one.",
        Errors.FairnessHint(cure));

    public static Diagnostic FairnessWithoutClaim(TextSpan span) => new(
        "DMC1805", Severity.Note, span, "Queries ignore `fair`, and this file has no other formula.",
        "`AF f` and `LTL F f` ask whether every fair run comes to f.");

    public static Diagnostic PremiseOnNoRun(TextSpan span) => new(
        "DMC1806", Severity.Note, span, "This premise is true on no run that counts, so the -> is true whatever stands after it.",
        "A run that ends stays in its last configuration for ever, so `G F f` needs f to be true there.");
}
