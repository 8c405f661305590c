using System.Numerics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// What a network does: finite variables and sparse rules. The checker, the MDP solver and the writers read this.
/// A configuration is an array with a value for each variable. Work on the diagrams must run inside <c>DeepStack.Run</c>.
/// </summary>
/// <param name="steps">In the order of one run, as far as the network has one.</param>
/// <param name="labels">What each atom of the network's formulae means, by reference.</param>
internal sealed class Model(
    Network network,
    VariableLayout layout,
    FactorValues factors,
    ImmutableArray<Factor> initialFactors,
    ImmutableArray<Step> steps,
    ConfigurationSpace space,
    IReadOnlyDictionary<Atom, Condition> labels)
{
    public Network Network => network;

    public VariableLayout Layout => layout;

    public FactorValues Factors => factors;

    public ImmutableArray<Factor> InitialFactors => initialFactors;

    public ImmutableArray<Step> Steps => steps;

    public ConfigurationSpace Space => space;

    public SubstateNames Substates { get; } = new(initialFactors, steps, layout, factors);

    /// <summary>False if the qubits are left out, and draws stand in their place.</summary>
    public bool HasSubstates { get; init; } = true;

    /// <summary>Whether each reachable array of values is one configuration of the network, and a different one.</summary>
    public bool CountIsExact { get; init; } = true;

    /// <summary>The number of reachable configurations, if it is known.</summary>
    public BigInteger? Count => CountIsExact ? field ??= space.Reachable.Count() : null;

    /// <summary>What conditions that are <see cref="Deferred"/> have noticed so far.</summary>
    public List<Diagnostic> LateWarnings { get; } = [];

    public MoveIndex Moves => field ??= new(layout, steps);

    public RunFinder Runs => field ??= new(this);

    /// <summary>Every agent has finished.</summary>
    public Condition Done =>
        field ??= new AllOf([.. network.Agents.Select(agent => new OneOf(layout.PlaceOf(agent.Id), [agent.End]))]);

    public int RuleCount => steps.Sum(step => step.Listed.Sum(move => move.Outcomes.Length));

    /// <summary>
    /// That the step's agents are in their places with its guards true, however long they have waited. The reachable
    /// configurations that await no step are those where the run has ended.
    /// </summary>
    public Condition Awaits(Step step)
    {
        var places = step.Places.Select(at => new OneOf(layout.PlaceOf(at.Agent), [at.Place]));
        var guarding = step.Places.Select(at => network[at].Event).OfType<Select>().SelectMany(select => select.Registers())
            .Select(register => layout.Of(((AgentRegister)register).Id)).ToHashSet();
        if (guarding.Count == 0)
            return new AllOf([.. places]);
        var rows = step.Listed
            .Select(move => move.Outcomes[0].Changes.Where(change => guarding.Contains(change.Variable)).ToList())
            .DistinctBy(row => string.Join(',', row.Select(change => change.From)))
            .Select(row => new AllOf([.. row.Select(change => new OneOf(change.Variable, [change.From]))]));
        return new AllOf([.. places, new AnyOf([.. rows])]);
    }

    public Condition MeaningOf(Atom atom) => labels[atom];
}
