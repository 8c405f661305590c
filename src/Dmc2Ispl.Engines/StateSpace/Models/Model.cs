using System.Numerics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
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

    public Condition MeaningOf(Atom atom) => labels[atom];
}
