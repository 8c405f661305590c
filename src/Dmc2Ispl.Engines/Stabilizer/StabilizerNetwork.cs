using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>A Clifford network with Pauli noise, followed to its ends. No run of it meets an error.</summary>
internal sealed class StabilizerNetwork
{
    private const string Subject = "the parities of this network";

    private readonly Budget budget;
    private readonly QubitPlaces places;
    private readonly List<SymbolicEnd> ends;

    /// <exception cref="StabilizerDecline">It is no such network.</exception>
    public StabilizerNetwork(Network network, Budget budget)
    {
        this.budget = budget;
        Network = network;
        places = new(network);
        ends = SymbolicExecution.Ends(network, places, new(budget, Subject));
        foreach (var end in ends.Exists(each => each.Errors.Count > 0) ? Ask() : [])
            RuleOutErrors(end);
    }

    public Network Network { get; }

    /// <summary>The least probability that the file states for an outcome.</summary>
    public double LeastChance => ends.SelectMany(end => end.Sites).Select(site => site.Model).Distinct()
        .SelectMany(model => model.Outcomes.Select(outcome => outcome.Probability).Append(model.Identity))
        .Where(chance => chance > 0).DefaultIfEmpty(1).Min();

    public bool CanDeadlock =>
        ends.Exists(end => !end.IsDone) && Ask().Exists(end => !end.End.IsDone && end.Allows(end.End.Assumed));

    /// <summary>The cases, ready for one question. It has the whole limit on work to itself.</summary>
    public List<EndSignals> Ask()
    {
        var work = new WorkMeter(budget, Subject);
        var literals = new StabilizerLiterals(work);
        return ends.ConvertAll(end => new EndSignals(Network, places, literals, end, work));
    }

    // The other engines can show the run that leads to an error.
    private void RuleOutErrors(EndSignals end)
    {
        var (errors, circuit) = (end.End.Errors, end.Network);
        bool AnyOf(int count) => end.Allows(circuit.And(end.End.Assumed, circuit.Any(errors.Take(count).Select(e => e.Happens))));

        if (AnyOf(errors.Count))
            throw SymbolicExecution.Placed(
                Network, "a run meets an error", errors[Bisection.Least(errors.Count, AnyOf) - 1].Span);
    }
}
