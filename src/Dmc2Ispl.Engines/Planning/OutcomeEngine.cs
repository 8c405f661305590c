using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>The flow method: its configurations hold outcomes, and one pass over the circuit tells which go together.</summary>
internal sealed class OutcomeEngine(EngineContext context, Budget budget) : ModelEngine(context, budget)
{
    private const string CannotCompare = "it cannot compare two lists of qubits";

    private bool? hasLoop, comparesInFairness;

    public override string Name => "flow";

    public override bool AssumesConfluence => true;

    // Where the circuit is wide in itself, this method has as large a vector as the full one, and slower kernels.
    public override Prospect Prospect => Context.ProspectOfSubstates switch
    {
        Prospect.Good => Prospect.Poor,
        Prospect.Fair => CostEstimate.OfFlow(Network, Budget) < Context.CostOfSubstates - 2 ? Prospect.Good : Prospect.Poor,
        _ => Prospect.Fair,
    };

    public override string? WhyNot(Property property) =>
        property is not Claim claim ? "it answers only formulae"
        : Compares(claim.Formula) ? CannotCompare
        : WhyNotValidate();

    public override string? WhyNotValidate() =>
        (hasLoop ??= Network.Agents.Any(agent => agent.Instructions.Any(each => each.InLoop))) ? "the network has a `while`"
        : (comparesInFairness ??= Network.Fairness.Any(each => Compares(each.Recurring))) ? CannotCompare
        : Network.InitialStates.IsEmpty && Context.Options.Method == Method.Auto ? "without qubits it is the full method"
        : null;

    protected override Result<Model> Explore(Network network) => OutcomeExplorer.Explore(network, Budget);

    private static bool Compares(Formula? formula) => formula?.Atoms().Any(atom => atom is SameStateAtom) ?? false;
}
