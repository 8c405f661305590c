using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Circuits;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Numerics;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Ensembles;

/// <summary>Answers <c>P</c>, <c>Mean</c> and <c>Fidelity</c>, each by one walk over a circuit of what it can see.</summary>
internal sealed class EndSolver(Network network, Budget budget)
{
    /// <summary>The first error that some run meets, or else the warning that the network can deadlock.</summary>
    public ImmutableArray<Diagnostic> Validate()
    {
        var builder = new CircuitBuilder(network, budget);
        var atoms =
            network.Properties.SelectMany(each => each is EndQuery query ? query.Atoms() : ((ModelProperty)each).Formula.Atoms());
        Wire[] deadlock = atoms.Any(atom => atom is DeadlockAtom) || network.Events.All(e => e.Peer() is null)
            ? []
            : [builder.Truth(new DeadlockAtom { Span = default, Text = "" })];
        var circuit = builder.Finish(deadlock);
        var walk = new Walk(network, circuit, new(), budget).Run();
        var fault = walk.Fault;
        if (fault is null && walk.HasEndless)
            fault = new Walk(network, circuit, new() { KeepsEndless = true }, budget).Run().Fault;
        if (fault is not null)
            return [new Witness(network, budget).OfFault(fault)];
        var canDeadlock = deadlock.Length > 0 && new Sums(walk.Ensemble, deadlock[0], null).Given.IsPossible;
        return canDeadlock ? [new Witness(network, budget).OfDeadlock()] : [];
    }

    public Result<EndAnswer> Solve(EndQuery query)
    {
        try
        {
            return Answer(query);
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }
    }

    private static Result<EndAnswer> Failed(Diagnostic error) => new(null, [error]);

    private static string Shown(Scalar chance) => chance.Real > 1e-300
        ? ProbabilityText.WithFraction(Math.Min(chance.Real, 1))
        : string.Create(CultureInfo.InvariantCulture, $"about 1e{Math.Round(chance.Log / Math.Log(10))}");

    private static IEnumerable<string> Explain(EndQuery query, Sums sums, bool hasEndless)
    {
        if (query.Given is not null)
            yield return $"Runs end with the condition true with probability {Shown(sums.Given)}.";
        if (hasEndless && Scalar.One - sums.Ending is { IsPossible: true } endless)
        {
            yield return $"Runs never end with probability {Shown(endless)}. "
                + (query is { Question: ChanceOf, Given: null } ? "They count as false." : "They are left out.");
        }
        else
        {
            yield return "Runs end with probability 1.";
        }
    }

    private Result<EndAnswer> Answer(EndQuery query)
    {
        var unknowns = new Unknowns(network, (query.Question as FidelityToInitial)?.Initial ?? []);
        var builder = new CircuitBuilder(unknowns.Network, budget);
        Wire? given = query.Given is null ? null : builder.Truth(query.Given), test = null;
        switch (query.Question)
        {
            case ChanceOf chance:
                test = builder.Truth(chance.Formula);
                break;
            case FidelityTo fidelity:
                test = builder.Matches(fidelity.Qubits, fidelity.State);
                break;
            case FidelityToInitial fidelity:
                if ((test = MatchesInitial(builder, unknowns, fidelity)) is null)
                    return Failed(Errors.BeganEntangled(query.Span));
                break;
            case MeanOf mean:
                // The mean of a sum needs only one term at a time.
                foreach (var (inputs, value) in Terms(mean.Value).Select(builder.Read))
                    builder.Add(new Addition(null, inputs, value));
                break;
            case not MeanOfTally:
                throw new UnreachableException($"{query.Question} is not for the ensembles");
        }
        var tally = (query.Question as MeanOfTally)?.Tally;
        var circuit = builder.Finish(new[] { given, test }.OfType<Wire>(), tally, withChecks: false);
        var walk = new Walk(unknowns.Network, circuit, new() { Tally = tally }, budget).Run();
        if (walk.Fault is { } fault)
            return Failed(new Witness(network, budget).OfFault(fault));

        var sums = new Sums(walk.Ensemble, given, test);
        var isPlainChance = query is { Question: ChanceOf, Given: null };
        if (!isPlainChance && !sums.Given.IsPossible)
            return Failed(sums.Ending.IsPossible ? Errors.ConditionCannotHold(query.Given!.Span) : Errors.NoRunEnds(query.Span));
        if (sums.Undefined.IsPossible)
            return Failed(Errors.MeanOfUndefined(query.Span, query.Given is not null));
        var part = test is null ? sums.Total : sums.Passed.IsPossible ? sums.Passed : Scalar.Zero;
        var share = isPlainChance ? part : part / sums.Given;
        var result = share.Real + 0.0;
        if (!double.IsFinite(result))
            throw new LimitException(Errors.MeanTooLarge());
        var answer = new EndAnswer(test is null ? result : Math.Clamp(result, 0, 1))
        {
            Complement = test is null || result < 0.5 || (isPlainChance && walk.HasEndless) ? null
                : sums.Failed.IsPossible ? (sums.Failed / sums.Given).Real
                : 0,
            Log10 = result < Estimate.Least && share.IsPossible ? share.Log / Math.Log(10) : null,
        };
        return new(answer with { Explanation = [.. Explain(query, sums, walk.HasEndless)] }, []);
    }

    private static IEnumerable<Expression> Terms(Expression expression) => expression switch
    {
        Total total => total.Terms.SelectMany(Terms),
        Binary { Operator: BinaryOperator.Minus } minus =>
            Terms(minus.Left).Concat(Terms(minus.Right).Select(term => minus with { Left = Literal.Zero, Right = term })),
        Binary { Operator: BinaryOperator.Times or BinaryOperator.Divide, Right: Literal } scaled =>
            Terms(scaled.Left).Select(term => scaled with { Left = term }),
        Binary { Operator: BinaryOperator.Times, Left: Literal } scaled =>
            Terms(scaled.Right).Select(term => scaled with { Right = term }),
        _ => [expression],
    };

    private static Wire? MatchesInitial(CircuitBuilder builder, Unknowns unknowns, FidelityToInitial fidelity)
    {
        var final = fidelity.Initial.Zip(fidelity.Qubits).ToDictionary();
        ImmutableArray<QubitId> known = [.. fidelity.Initial.Where(qubit => !unknowns.Has(qubit))];
        return builder.Initial.Of(known) is not { } parts ? null : Tests.All(
            builder,
            [
                .. parts.Select(part => builder.Matches([.. part.Columns.Select(column => final[known[column]])], part.State)),
                .. unknowns.Systems.Select(system => unknowns.Matches(builder, system, qubit => final[qubit])),
            ]);
    }
}
