using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Stabilizer;
using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Answers questions about the ends of a Clifford network with Pauli noise, of any width, by its parities.</summary>
internal sealed class StabilizerEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    // Under this, a formula gets a warning from the engines that explore.
    private const double Unlikely = 1e-8;

    private const int ManyQubits = 4096;

    private StabilizerNetwork? prepared;

    public override string Name => "stabilizer";

    public override bool AssumesConfluence => true;

    // Where a model is within reach it gives the counts, and explains by a whole run.
    public override Prospect Prospect => IsVast && !Network.Properties.Any(each => each is EndQuery { Question: FaultsFor })
            ? Prospect.Poor
        : !Network.Formulae.Any() || Context.ProspectOfSubstates == Prospect.Poor ? Prospect.Good
        : Context.Options.Method == Method.Flow ? Prospect.Poor
        : Prospect.Fair;

    // A tableau grows as the square of the qubits. A network with so many is most often a chain, which the others take in line.
    private bool IsVast => Network.InitialStates.Sum(initial => initial.Qubits.Length) > ManyQubits;

    public override string? WhyNot(Property property) => property switch
    {
        Claim when Network.Fairness.Any(each => each.Recurring is not null) => "the file has a `fair` formula",
        Claim claim => EndRequirement.Of(claim.Formula) is null ? "the formula is about more than the ends" : null,
        EndQuery { MentionsTime: true } => "the query is about time",
        EndQuery { Question: ChanceOf or MeanOf or MeanOfTally or FidelityTo or FidelityToInitial or GuessOf or FaultsFor } =>
            null,
        _ => "it answers only P, Mean, Fidelity, Guess, Faults and formulae about the ends",
    };

    public override string? WhyNotValidate() => Network.Formulae.Any(formula => WhyNot(formula) is not null)
        ? "a formula of the file is about more than the ends"
        : null;

    public override void Prepare() => prepared = Declining(() => new StabilizerNetwork(Network, Budget));

    public override ImmutableArray<Diagnostic> Validate()
    {
        var atoms = Network.ModelAtoms.Concat(Network.Properties.OfType<EndQuery>().SelectMany(query => query.Atoms()));
        return !atoms.Any(atom => atom is DeadlockAtom) && Declining(() => prepared!.CanDeadlock)
                ? throw new RefusalException("the network can deadlock, and it has no run to show")
            : Network.Formulae.Any() && prepared!.LeastChance < Unlikely
                ? throw new RefusalException("an outcome is so unlikely that formulae need a warning")
            : [];
    }

    public override Result<PropertyResult> Solve(Property property)
    {
        try
        {
            return Declining(() => property switch
            {
                Claim claim => Decide(claim),
                EndQuery { Question: FaultsFor faults } query =>
                    ResultOf(query, new Result<FaultAnswer>(StabilizerFaults.Fewest(prepared!, faults.Goal), [])),
                _ => ResultOf((EndQuery)property, Answer((EndQuery)property)),
            });
        }
        catch (LimitException limit)
        {
            throw limit.At(property.Span);
        }
    }

    public override bool HoldsForSomeInput(Claim claim) =>
        Network.Registers.Any(each => each.IsInput)
            && Declining(() => new EndClaims(prepared!, claim.Formula).HoldsForSomeInput());

    public override Explanation Explain(Claim claim)
    {
        var (holds, sentences) = Declining(() => new EndClaims(prepared!, claim.Formula).Explain(new(Network)));
        return new WordedExplanation(holds, [.. sentences]);
    }

    private static T Declining<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (StabilizerDecline decline)
        {
            throw new RefusalException(decline.Message);
        }
    }

    private static EndAnswer Exactly(ScaledDouble value) => value.ToDouble() is var number && double.IsFinite(number)
        ? new(number + 0.0) { Log10 = number is >= 0 and < Estimate.Least && double.IsFinite(value.Log10) ? value.Log10 : null }
        : throw new LimitException(Errors.MeanTooLarge());

    private static EndAnswer Exactly((ScaledDouble Value, ScaledDouble? Complement) chance) =>
        Exactly(chance.Value) with { Complement = chance.Complement?.ToDouble() };

    private static string Shown(ScaledDouble chance) => chance.ToDouble() > Estimate.Least
        ? ProbabilityText.WithFraction(Math.Min(chance.ToDouble(), 1))
        : string.Create(CultureInfo.InvariantCulture, $"about 1e{Math.Round(chance.Log10)}");

    private Result<PropertyResult> Decide(Claim claim)
    {
        var decider = new EndClaims(prepared!, claim.Formula);
        return new(
            new ClaimResult(claim, decider.Failure() is null),
            [.. decider.EmptyPremises().Select(span => Notes.EmptyPremise(span, isAtStart: false))]);
    }

    private Result<EndAnswer> Answer(EndQuery query)
    {
        var queries = new StabilizerQueries(prepared!, query.Given);
        if (!queries.CanHold)
            return new(null, [Errors.ConditionCannotHold(query.Given!.Span)]);
        if (query.Question is GuessOf guess)
            return new(Guess(queries, guess, query), []);
        var answer = query.Question switch
        {
            ChanceOf chance => Exactly(queries.Chance(end => end.Truth(chance.Formula))),
            FidelityTo fidelity => Exactly(queries.Chance(end => end.Passes(fidelity))),
            FidelityToInitial fidelity => Exactly(queries.Chance(end => end.Passes(fidelity))),
            MeanOfTally mean => Exactly(queries.Mean(mean.Tally)),
            var mean => queries.Mean(((MeanOf)mean).Value) is { } value ? Exactly(value) : null,
        };
        if (answer is null)
            return new(null, [Errors.MeanOfUndefined(query.Span, query.Given is not null)]);
        ImmutableArray<string> condition =
            query.Given is null ? [] : [$"Runs end with the condition true with probability {Shown(queries.ChanceOfCondition)}."];
        return new(answer with { Explanation = condition.Add("Runs end with probability 1.") }, []);
    }

    private static EndAnswer Guess(StabilizerQueries queries, GuessOf guess, EndQuery query)
    {
        var (best, blind, usesQubits) = queries.Guess(guess);
        var use = usesQubits ? "The best measurement of the qubits held at the end is part of it." : "No qubit adds to it.";
        return BoundedAnswers.Of(new(best.ToDouble(), best.ToDouble()), query.Span) with
        {
            Baseline = new(Math.Min(1, blind.ToDouble()), "withNoInformation", "with no information"),
            Explanation = [$"The guess uses all that {guess.Guessers.Name} has seen in the run. {use}"],
        };
    }
}
