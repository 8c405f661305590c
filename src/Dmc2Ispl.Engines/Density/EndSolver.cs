using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.Runs;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density;

/// <summary>Answers <c>P</c>, <c>Mean</c> and <c>Fidelity</c>, each by one evolution over a circuit of what it can see.</summary>
internal sealed class EndSolver(Network network, Budget budget)
{
    /// <summary>The first error that some run meets, or else the warning that the network can deadlock.</summary>
    public ImmutableArray<Diagnostic> Validate()
    {
        var builder = new CircuitBuilder(network, budget);
        var atoms =
            network.Properties.SelectMany(
                each => each is EndQuery query ? query.Atoms() : (each as ModelProperty)?.Formula.Atoms() ?? []);
        Wire[] deadlock = atoms.Any(atom => atom is DeadlockAtom) || network.Events.All(e => e.Peer() is null)
            ? []
            : [builder.Truth(new DeadlockAtom { Span = default, Text = "" })];
        var circuit = builder.Finish(deadlock);
        var evolution = new DensityEvolution(network, circuit, new(), budget).Run();
        var fault = evolution.Fault;
        if (fault is null && evolution.HasEndless)
            fault = new DensityEvolution(network, circuit, new() { KeepsEndless = true }, budget).Run().Fault;
        if (fault is not null)
            return [new WitnessSearch(network, budget).OfFault(fault)];
        var canDeadlock = deadlock.Length > 0 && new FinalSums(evolution.Density, deadlock[0], null).Given.IsPossible;
        return canDeadlock ? [new WitnessSearch(network, budget).OfDeadlock()] : [];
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

    private Result<EndAnswer> Answer(EndQuery query)
    {
        var unknowns = new HaarAverage(network, (query.Question as FidelityToInitial)?.Initial ?? []);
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
                foreach (var term in MeanTerms.Of(mean.Value, network))
                    builder.AddToTotal(term);
                break;
            case not MeanOfTally:
                throw new UnreachableException($"{query.Question} is not for the densities");
        }
        var tally = (query.Question as MeanOfTally)?.Tally;
        var circuit = builder.Finish(new[] { given, test }.OfType<Wire>(), tally, withChecks: false);
        var evolution = new DensityEvolution(unknowns.Network, circuit, new() { Tally = tally }, budget).Run();
        if (evolution.Fault is { } fault)
            return Failed(new WitnessSearch(network, budget).OfFault(fault));

        return new AnswerReader(query, new(SumsOf(evolution), evolution.Risks, evolution.HasEndless, evolution.Trapped))
            .Answer(() => PerturbedEvolution.After(evolution, circuit) is { } again ? SumsOf(again) : null);

        FinalSums SumsOf(DensityEvolution finished) => new(finished.Density, given, test);
    }

    private static Wire? MatchesInitial(CircuitBuilder builder, HaarAverage unknowns, FidelityToInitial fidelity)
    {
        var final = fidelity.Initial.Zip(fidelity.Qubits).ToDictionary();
        ImmutableArray<QubitId> known = [.. fidelity.Initial.Where(qubit => !unknowns.Has(qubit))];
        return builder.Initial.Of(known) is not { } parts ? null : HaarTests.All(
            builder,
            [
                .. parts.Select(part => builder.Matches([.. part.Columns.Select(column => final[known[column]])], part.State)),
                .. unknowns.Systems.Select(system => unknowns.Matches(builder, system, qubit => final[qubit])),
            ]);
    }
}
