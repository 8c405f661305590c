using Dmc2Ispl.Checking;
using Dmc2Ispl.Ensembles;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Numerics;
using Dmc2Ispl.Probability;

namespace Dmc2Ispl.Verifying;

/// <summary>What was found for one formula or query.</summary>
/// <param name="Number">A query's value; null for a formula.</param>
/// <param name="Text">The result for people.</param>
internal abstract record PropertyResult(Property Property, bool AsExpected, double? Number, string Text)
{
    /// <summary>For data. Further digits are rounding, and may differ between processors.</summary>
    public static double Rounded(double value) => ProbabilityText.Significant(value, 12);
}

/// <summary>A finding, with the model whose configurations it shows.</summary>
internal sealed record Explanation(Model Model, Finding Finding);

internal sealed record ClaimResult(Claim Claim, bool Holds) : PropertyResult(Claim, Holds == Claim.Expected, null, Word(Holds))
{
    /// <summary>Null where no explanation is wanted.</summary>
    public Explanation? Explanation { get; init; }

    /// <summary>An expected FALSE reads as "never", so it matters if it is true in some initial configurations.</summary>
    public bool IsTrueForSomeInputs { get; init; }

    public static string Word(bool holds) => holds ? "TRUE" : "FALSE";
}

internal sealed record QueryResult(Query Query, QueryAnswer Answer)
    : PropertyResult(Query, Answer.AsExpected, Answer.Probability, Answer.Text);

internal sealed record EndResult(EndQuery Query, EndAnswer Answer) : PropertyResult(
    Query, Query.Expected?.IsMetBy(Answer.Value, Query.Tolerance) ?? true, Answer.Value, Describe(Answer.Value, Query))
{
    /// <summary>No digit is shown that the value's accuracy does not cover.</summary>
    public static string Describe(double value, EndQuery query) => query.Question switch
    {
        // Their bounds are relative, so a tiny value is not 0.
        GuessOf or AttackBy => ProbabilityText.Decimal(value is > 0 and < 1e-6 ? value : Math.Round(value, 6)),
        MeanOf or MeanOfTally when value is < 0 or > 1 => $"{value:G10}",
        _ => ProbabilityText.WithFraction(Math.Abs(value - 1) < 1e-14 ? 1 : value),
    };
}
