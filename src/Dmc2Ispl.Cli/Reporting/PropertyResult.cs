using Dmc2Ispl.Checking;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Probability;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>What <c>check</c> found for one formula or query.</summary>
internal abstract record PropertyResult(Property Property, bool AsExpected);

/// <param name="Finding">Null where no explanation is wanted.</param>
internal sealed record ClaimResult(Claim Claim, bool Holds, Finding? Finding) : PropertyResult(Claim, Holds == Claim.Expected)
{
    /// <summary>An expected FALSE reads as "never", so it matters if it is true in some initial configurations.</summary>
    public bool IsTrueForSomeInputs { get; init; }
}

internal sealed record QueryResult(Query Query, QueryAnswer Answer, bool IsExplained) : PropertyResult(Query, Answer.AsExpected);
