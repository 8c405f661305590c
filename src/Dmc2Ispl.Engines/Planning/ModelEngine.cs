using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>An engine that explores the configurations once, and decides formulae on that model.</summary>
internal abstract class ModelEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    private ImmutableArray<Diagnostic> ofExploring = [];

    /// <summary>Null before it is prepared, and if a run has an error.</summary>
    public Model? Model { get; private set; }

    public override bool AwaitsListeners => true;

    public override bool KeepsConfigurations => true;

    /// <summary>False if the model may have runs that the network has not.</summary>
    public virtual bool HasOnlyRealRuns => true;

    protected FormulaChecker Checker => field ??= new(Model!);

    protected KnowledgeNotes? KnowledgeNotes =>
        Context.Options.WantsNotes && Context.WhyNotConfluent is null
            ? field ??= new(Network, Budget, effort: Model!.Space.Forest.Nodes.Extent)
            : null;

    public override string? WhyNotValidate() => null;

    public sealed override void Prepare()
    {
        // The atoms of a formula that it does not take may be beyond it.
        var taken = Network.Properties.Where(property => property is not ModelProperty || WhyNot(property) is null);
        (Model, ofExploring) = Explore(Network with { Properties = [.. taken] });
    }

    public override ImmutableArray<Diagnostic> Validate() => ofExploring;

    /// <summary>Warnings and notes on the formulae of the file, such as a premise that is never true.</summary>
    public ImmutableArray<Diagnostic> Remarks() => Model is null ? ofExploring : Checker.Warnings();

    public override Result<PropertyResult> Solve(Property property)
    {
        if (Model is null)
            return new(null, ofExploring);
        var (result, diagnostics) = SolveOnModel(property);
        var notes = result switch
        {
            ClaimResult claim => KnowledgeNotes?.For(claim.Claim, claim.Holds),
            QueryResult query => KnowledgeNotes?.For(query.Query, query.Answer.Probability),
            _ => null,
        };
        // Where an atom is worked out only when it is asked for, its warnings come this late.
        return new(result, [.. ofExploring, .. Model.LateWarnings, .. diagnostics, .. notes ?? []]);
    }

    public override bool HoldsForSomeInput(Claim claim) => Model is not null && Checker.HoldsForSomeInput(claim.Formula);

    public override Explanation Explain(Claim claim) => Model is null
        ? throw new RefusalException("a run has an error")
        : new ModelExplanation(Model, new Explainer(Model, Checker).Explain(claim.Formula));

    protected abstract Result<Model> Explore(Network network);

    protected virtual Result<PropertyResult> SolveOnModel(Property property)
    {
        var claim = (Claim)property;
        return new(new ClaimResult(claim, Checker.Holds(claim.Formula)), [.. EarlyGoals.In(claim, Model!, Checker)]);
    }
}
