using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Density.Accuracy;

/// <summary>What an evolution has found at the ends of the runs.</summary>
/// <param name="HasEndless">Whether a loop may keep some runs for ever.</param>
/// <param name="Trapped">The probability that loops were seen to keep.</param>
internal sealed record EvolvedEnds(FinalSums Sums, RoundingRisks Risks, bool HasEndless, ExtendedComplex Trapped);

/// <summary>Reads a query's value off a finished evolution, with how far rounding may have moved it.</summary>
internal sealed class AnswerReader(EndQuery query, EvolvedEnds evolution)
{
    // A value is right to 1e-9, and a small one to six digits. One that may be off by more than 1e-6 is not given.
    private const double Accuracy = 1e-9, SmallAccuracy = 1e-6, MostError = 1e-6, Floor = RoundingRisks.Floor;

    // Above this, and with less cancelled, rounding cannot show unless a loop magnifies it.
    private const double Small = 1e-11, MostLoss = 1e9, MostLossOfATotal = 1e4;

    // A share that is larger counts, however much has cancelled on the way to it.
    private const double MoreThanRounding = 1e-13;

    // The perturbed evolution is one sample of what rounding can do.
    private const double Margin = 2;

    private readonly FinalSums sums = evolution.Sums;
    private readonly RoundingRisks risks = evolution.Risks;

    private bool IsMean => query.Question is MeanOf or MeanOfTally;

    private bool IsPlainChance => query is { Question: ChanceOf, Given: null };

    private ExtendedComplex Share => Part(sums) / Whole(sums);

    // As a difference it holds the rounding of the ends too, so a tiny one is taken from what loops were seen to keep.
    private ExtendedComplex Endless =>
        evolution.HasEndless && ExtendedComplex.Difference(1, sums.Ending) is { Real: > MoreThanRounding } rest ? rest
        : evolution.Trapped.IsPossible ? evolution.Trapped
        : ExtendedComplex.Zero;

    /// <param name="perturbed">The sums of a perturbed evolution; null if that is too dear.</param>
    public Result<EndAnswer> Answer(Func<FinalSums?> perturbed)
    {
        if (risks.HasUnsureTrap || (!evolution.HasEndless && Math.Abs(sums.Ending.Real - 1) > Accuracy))
            throw new LimitException(Errors.QuantumLoopTooSlow());
        var isUnsure = IsUnsure(Part(sums)) || IsUnsure(Whole(sums));
        var second = isUnsure || risks.MayBeMagnified ? perturbed() : null;
        if (!Whole(sums).IsPossible && !(second is not null && Agree(sums.Given, second.Given)))
            return new(null, [Impossible(second)]);
        if (sums.Undefined.IsPossible)
            return new(null, [Errors.MeanOfUndefined(query.Span, query.Given is not null)]);

        var share = Share;
        var value = share.Real + 0.0;
        if (!double.IsFinite(value))
            throw new LimitException(Errors.MeanTooLarge());
        var error = second is null ? UncheckedError() : Error(second);
        if (!(error <= MostError * Math.Max(1, Math.Abs(value))))
            throw new LimitException(Refusal());
        var (shown, floor) = WithFloor(value, error);
        return new(
            new(IsMean ? shown : Math.Clamp(shown, 0, 1))
            {
                Floor = floor,
                Complement = IsMean || shown < 0.5 ? null : Complement(second),
                Log10 = floor == 0 && value < Estimate.Least && share.IsPossible ? share.Log / Math.Log(10) : null,
                Endless = query.Question is ChanceOf ? 0 : Endless.Real,
                Explanation = [.. Explain()],
            },
            []);
    }

    private double Complement(FinalSums? second)
    {
        var failing = (sums.Failed / Whole(sums)).Real;
        var isReal = sums.Failed.IsPossible || failing > MoreThanRounding
            || (second is not null && Agree(sums.Failed, second.Failed));
        return (isReal ? failing : 0) + (IsPlainChance ? Endless.Real : 0);
    }

    private static bool Agree(ExtendedComplex first, ExtendedComplex second) =>
        first.Real >= 0 && !first.IsZero && Math.Abs((ExtendedComplex.Difference(second, first) / first).Real) < SmallAccuracy;

    private static string Shown(ExtendedComplex chance) => chance.Real > 1e-300
        ? ProbabilityText.WithFraction(Math.Min(chance.Real, 1))
        : string.Create(CultureInfo.InvariantCulture, $"about 1e{Math.Round(chance.Log / Math.Log(10))}");

    private ExtendedComplex Part(FinalSums of) => IsMean ? of.Total : of.Passed;

    private ExtendedComplex Whole(FinalSums of) => IsPlainChance ? ExtendedComplex.One : of.Given;

    // Probabilities cancel only where there are superpositions. Amounts of both signs cancel anywhere.
    private bool IsUnsure(ExtendedComplex sum) => sum.IsZero || (!IsMean && IsResidue(sum))
        ? risks.MayHideOutcomes
        : sum.Loss > (IsMean ? MostLossOfATotal : MostLoss) || (risks.HasCoherence && Math.Abs(sum.Real) < Small);

    // A second evolution adds more than this, so it could only confirm that this is 0.
    private bool IsResidue(ExtendedComplex chance) =>
        chance.IsNoise && Math.Abs(chance.Real) < GateRounding.Residue * GateRounding.Residue * Whole(sums).Real;

    private Diagnostic Refusal() =>
        query.Given is not null && sums.Given.Real < Small && !sums.Ending.IsNoise ? Errors.ConditionNearFloor()
        : risks.HasSlowLoop || evolution.HasEndless ? Errors.QuantumLoopTooSlow()
        : Errors.MeanCancels();

    private Diagnostic Impossible(FinalSums? second)
    {
        var mayBeHidden = risks.MayHideOutcomes || !sums.Given.IsZero;
        if (second is null ? mayBeHidden : !second.Given.IsZero && (mayBeHidden || second.Given.Real > Small))
            throw new LimitException(Refusal());
        return sums.Ending.IsPossible ? Errors.ConditionCannotHold(query.Given!.Span) : Errors.NoRunEnds(query.Span);
    }

    private double Error(FinalSums second) => Whole(second).IsZero
        ? double.PositiveInfinity
        : Part(second).IsZero && risks is { MayHideOutcomes: true, HasLostOutcome: true } ? Floor + Math.Abs(Share.Real)
        : Margin * ExtendedComplex.Difference(Part(second) / Whole(second), Part(sums) / Whole(sums)).Rounded.Magnitude;

    // Without a second evolution, what has cancelled may be as large as the floor, and an amplitude off by a residue.
    private double UncheckedError() =>
        !risks.HasCoherence && !risks.MayHideOutcomes ? 0
        : risks.HasDropped || risks.HasTinyAngle ? Floor / Whole(sums).Real
        : Whole(sums).Loss > MostLoss ? GateRounding.Residue / Math.Sqrt(Whole(sums).Real)
        : Part(sums).Loss > MostLoss || (Part(sums).IsZero && risks.MayHideOutcomes) ? Floor
        : 0;

    private (double Value, double Floor) WithFloor(double value, double error)
    {
        var (part, size) = (Part(sums), Math.Abs(value));
        if (error <= Math.Min(Accuracy * Math.Max(1, size), SmallAccuracy * size) && (IsMean || value >= 0))
            return (value, 0);
        if (size > error && !part.IsNoise)
            return (value, PowerOfTenOver(error));
        // It counts as 0. That needs no remark if rounding explains all of it, and nothing in the network could be so unlikely.
        var isPlainZero = !risks.MayHideOutcomes && size <= error && error < Accuracy && !(risks.HasSlowLoop && size > Floor);
        return (0, isPlainZero ? 0 : Math.Max(Floor, PowerOfTenOver(size + error)));

        static double PowerOfTenOver(double amount) =>
            amount <= 0 ? 0 : double.Parse($"1e{(int)Math.Ceiling(Math.Log10(amount) - 1e-3)}", CultureInfo.InvariantCulture);
    }

    private IEnumerable<string> Explain()
    {
        if (query.Given is not null)
            yield return $"Runs end with the condition true with probability {Shown(sums.Given)}.";
        yield return Endless.IsZero
            ? "Runs end with probability 1."
            : $"Runs never end with probability {Shown(Endless)}. "
                + (IsPlainChance ? "They count as false." : "They are left out.");
    }
}
