using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// A stretch of a run. With <paramref name="LoopFrom"/>, it ends where it was before that rule, and may repeat for ever.
/// </summary>
internal sealed record Run(ImmutableArray<int> Start, ImmutableArray<Rule> Rules, int? LoopFrom = null)
{
    /// <summary>The indices of the rules that an explanation speaks of, which a shortened run must show.</summary>
    public ImmutableArray<int> Cited { get; init; } = LoopFrom is { } from ? [from] : [];

    public static StepOutcome OutcomeOf(Rule rule) => new(rule.Step.Instruction, rule.Outcome, rule.Probability);

    public static RunExcerpt ExcerptOf(IEnumerable<Rule> rules, Budget budget) => new([.. rules.Select(OutcomeOf)], budget);

    public ImmutableArray<int> End()
    {
        var configuration = Start.ToArray();
        foreach (var rule in Rules)
            rule.Apply(configuration);
        return [.. configuration];
    }
}
