using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>What was found for one formula or query.</summary>
/// <param name="Text">The result for people.</param>
internal abstract record PropertyResult(Property Property, bool AsExpected, string Text);

/// <summary>A property on which every engine has met a limit. That has been reported.</summary>
/// <param name="Code">The limit's.</param>
internal sealed record LimitResult(Property Property, string Code) : PropertyResult(Property, AsExpected: false, "LIMIT");

internal sealed record ClaimResult(Claim Claim, bool Holds) : PropertyResult(Claim, Holds == Claim.Expected, Word(Holds))
{
    /// <summary>Null where no explanation is wanted.</summary>
    public Explanation? Explanation { get; init; }

    /// <summary>An expected FALSE reads as "never", so it matters if it is true in some initial configurations.</summary>
    public bool IsTrueForSomeInputs { get; init; }

    public static string Word(bool holds) => holds ? "TRUE" : "FALSE";
}

/// <summary>The result of a query of any kind.</summary>
internal abstract record ValueResult(Property Property, Expectation? Expected, ReportedValue Figures)
    : PropertyResult(Property, Figures.Against(Expected) != Fulfilment.Missed, Figures.Text);

internal sealed record QueryResult(ReachabilityQuery Query, QueryAnswer Answer)
    : ValueResult(Query, Query.Expected, ReportedValue.Of(Answer));

internal sealed record RewardResult(RewardQuery Query, RewardAnswer Answer)
    : ValueResult(Query, Query.Expected, new(Answer.Estimate, QueryAnswer.Tolerance));

internal sealed record EndResult(EndQuery Query, EndAnswer Answer)
    : ValueResult(Query, Query.Expected, ReportedValue.Of(Query, Answer));
