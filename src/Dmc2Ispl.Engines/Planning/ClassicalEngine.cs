using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>
/// Decides formulae that mention no quantum state, on a model without qubits in which a measurement may give either outcome.
/// If nobody measures, that model is bisimilar to the network. Otherwise it has every real run and perhaps more, so it can
/// only prove a universal formula, or refute an existential one.
/// </summary>
internal sealed class ClassicalEngine(EngineContext context, Budget budget) : ModelEngine(context, budget)
{
    private const string NeedsOutcomes = "this may depend on which outcomes of measurements are possible";

    private bool? measures, isTimed;

    public override string Name => "classical";

    public override bool AssumesConfluence => false;

    public override Prospect Prospect => Prospect.Poor;

    public override bool KeepsConfigurations => false;

    public override bool HasOnlyRealRuns => !(measures ??= Network.Events.Any(e => e is Measure or MeasurePaulis));

    public override string? WhyNot(Property property) =>
        property is not Claim claim ? "it answers only formulae"
        : MentionsState(claim.Formula) ? "the formula mentions a quantum state"
        : WhyNotValidate() ?? (HasOnlyRealRuns || IsUniversal(claim.Formula, claim.Expected) ? null : NeedsOutcomes);

    public override string? WhyNotValidate() =>
        Network.InitialStates.IsEmpty ? "without qubits it is the full method"
        : (isTimed ??= Network.FirstTimed is not null) ? "the network is timed"
        : Network.Fairness.Any(each => !HasOnlyRealRuns || MentionsState(each.Recurring)) ? "fairness depends on the qubits"
        : null;

    public override ImmutableArray<Diagnostic> Validate() =>
        HasOnlyRealRuns || base.Validate().IsEmpty ? base.Validate() : throw new RefusalException(NeedsOutcomes);

    public override Result<PropertyResult> Solve(Property property)
    {
        if (HasOnlyRealRuns)
            return base.Solve(property);
        var claim = (Claim)property;
        return Checker.Holds(claim.Formula) == claim.Expected
            ? new(
                new ClaimResult(claim, claim.Expected), [.. Vacuity(claim), .. KnowledgeNotes?.For(claim, claim.Expected) ?? []])
            : throw new RefusalException(NeedsOutcomes);
    }

    public override bool HoldsForSomeInput(Claim claim) => HasOnlyRealRuns && base.HoldsForSomeInput(claim);

    public override Explanation Explain(Claim claim) => HasOnlyRealRuns ? base.Explain(claim)
        : Checker.Holds(claim.Formula) != claim.Expected ? throw new RefusalException(NeedsOutcomes)
        : new WordedExplanation(
            claim.Expected, [$"It is {(claim.Expected ? "true" : "false")} even if every measurement can give either outcome."]);

    protected override Result<Model> Explore(Network network)
    {
        var explored = Explorer.Explore(network, Budget, new UnconstrainedOutcomes());
        // The run to an error may be one that the qubits rule out.
        return explored.Value is not null || HasOnlyRealRuns ? explored : throw new RefusalException(NeedsOutcomes);
    }

    // No model with only real runs may ever be built to give this warning. A premise that no run here makes true has no real one.
    private ImmutableArray<Diagnostic> Vacuity(Claim claim) =>
        claim.Formula is Implies { Left: var premise } && IsUniversal(premise, false) && !Checker.HoldsForSomeInput(premise)
            ? [Warnings.VacuousImplication(premise.Span)]
            : [];

    private static bool MentionsState(Formula? formula) =>
        formula?.Atoms().Any(atom => atom is not (BitAtom or DoneAtom or DeadlockAtom or HasAtom)) ?? false;

    // Whether further runs, and further configurations to confuse with the real one, can only take it from the wanted value.
    private static bool IsUniversal(Formula formula, bool wanted) => formula switch
    {
        Atom or Truth => true,
        Not not => IsUniversal(not.Operand, !wanted),
        Implies implies => IsUniversal(implies.Left, !wanted) && IsUniversal(implies.Right, wanted),
        _ => MayStand(formula, wanted) && formula.Parts().All(part => IsUniversal(part, wanted)),
    };

    private static bool MayStand(Formula formula, bool wanted) => formula switch
    {
        And or Or or PathPrefix or PathUntil => true,
        Temporal temporal => wanted == (temporal.Operator is TemporalOperator.AX or TemporalOperator.AF or TemporalOperator.AG),
        Until until => wanted == until.OnAllPaths,
        Knows or GroupKnows or OnAllRuns => wanted,
        _ => false,
    };
}
