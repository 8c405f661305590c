using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Engines.Logic.Linear;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>
/// Finds where formulae are true, on the diagrams. Runs are the fair ones, and no set has a configuration from which none starts.
/// </summary>
internal sealed class FormulaChecker(Model model, bool ignoresFairness = false)
{
    private readonly ConfigurationSpace space = model.Space;
    private readonly ImmutableArray<Fairness> fairness = ignoresFairness ? [] : model.Network.Fairness;
    private readonly Budget budget = model.Space.Forest.Budget;
    private readonly Dictionary<Formula, StateSet> known = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Formula, StateSet> knownAtStart = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Formula, Condition?> conditions = new(ReferenceEqualityComparer.Instance);

    // For each K, the local states in which its agent thinks it possible that its operand is false.
    private readonly Dictionary<Formula, StateSet> doubts = new(ReferenceEqualityComparer.Instance);

    // Knowledge that has been worked out for one set alone. If it is asked about again, it is worked out everywhere.
    private readonly HashSet<Formula> asked = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Formula, bool> metAtStart = new(ReferenceEqualityComparer.Instance);
    private List<Diagnostic>? remarks;

    /// <summary>The checker for what a query asks, which ignores <c>fair</c>.</summary>
    public FormulaChecker ForQueries => field ??= fairness.IsEmpty ? this : new(model, ignoresFairness: true);

    public FairRuns Fair => field ??= new(
        model,
        [.. fairness.Select(each => each.Recurring).OfType<Formula>().Select(each => ForQueries.Satisfying(each))],
        hasFairSteps: fairness.Any(each => each.Recurring is null));

    /// <summary>The reachable configurations from which a fair run starts.</summary>
    public StateSet All => Fair.Starts;

    public StateSet Initial => field ??= space.Initial & All;

    public EpistemicRelation Knowledge => field ??= new(model, All);

    public LinearChecker Linear => field ??= new(Fair, Satisfying);

    private LevelProjection FixedInputs => field ??= space.Onto(model.Network.Registers
        .Where(bit => bit.IsInput)
        .Select(bit => model.Layout.Of(bit.Id))
        .Except(model.Steps.SelectMany(step => step.Changes).Where(c => c.From != c.To).Select(c => c.Variable)));

    private bool HasOneStart { get; } = !model.Network.Registers.Any(bit => bit.IsInput);

    /// <summary>Whether it is true in every initial configuration.</summary>
    public bool Holds(Formula formula) => AtStart(formula).SetEquals(Initial);

    /// <summary>Whether it is true in some initial configuration.</summary>
    public bool HoldsForSomeInput(Formula formula) => !AtStart(formula).IsEmpty;

    /// <summary>The initial configurations in which it is true. The verdict, its remark and its explanation all ask.</summary>
    public StateSet AtStart(Formula formula)
    {
        if (!knownAtStart.TryGetValue(formula, out var set))
            knownAtStart[formula] = set = Among(Initial, formula);
        return set;
    }

    /// <summary>
    /// Whether its operand was true at the start, with all inputs for which it was asked about. Null if it was never worked out.
    /// </summary>
    public bool? WasMetAtStart(Temporal formula) => metAtStart.TryGetValue(formula, out var isMet) ? isMet : null;

    /// <summary>The configurations in which it is true.</summary>
    public StateSet Satisfying(Formula formula)
    {
        if (!known.TryGetValue(formula, out var set))
            known[formula] = set = DeepStack.Run(() => IsModal(formula) ? Modal(formula, All) : Select(All, formula));
        return set;
    }

    /// <summary>
    /// The part of a subset of <see cref="All"/> in which it is true. Operands that cannot matter there are never worked out.
    /// </summary>
    public StateSet Among(StateSet set, Formula formula) => DeepStack.Run(() => Select(set, formula));

    /// <summary>
    /// Notes too, and an error if no run is fair. A later call also has what deferred atoms have noticed meanwhile.
    /// </summary>
    public ImmutableArray<Diagnostic> Warnings() =>
    [
        .. remarks ??= DeepStack.Run(
            () => FairnessRemarks.Of(model, this).Concat(VacuityCheck.Remarks(model, this)).ToList()),
        .. model.LateWarnings,
    ];

    /// <summary>Where some run stays in <paramref name="way"/> until it comes to <paramref name="goal"/>.</summary>
    public StateSet ExistsUntil(StateSet way, StateSet goal) => goal.IsEmpty ? goal : space.Backwards.Closure(goal, way | goal);

    /// <summary>Where some fair run stays in the set for ever: it ends there, or goes round a loop there.</summary>
    public StateSet ExistsGlobally(StateSet set) => Fair.Staying(set);

    private StateSet Select(StateSet set, Formula formula)
    {
        budget.Tick();
        if (set.IsEmpty)
            return set;
        if (known.TryGetValue(formula, out var satisfying))
            return set & satisfying;
        if (AsCondition(formula) is { } condition)
            return space.Where(set, condition);
        return formula switch
        {
            DeadlockAtom => space.Where(set & space.Terminal, new Negation(model.Done)),
            Atom atom => space.Where(set, model.MeaningOf(atom)),
            Not not => set - Select(set, not.Operand),
            And and => Narrow(set, and.Operands, wanted: true),
            Or or => set - Narrow(set, or.Operands, wanted: false),
            Implies implies => set - Narrow(Select(set, implies.Left), [implies.Right], wanted: false),

            // Every configuration can be reached from the one start, so these two need no search there.
            Temporal { Operator: TemporalOperator.EF } ef when IsTheStart(set) =>
                OperandWithin(All, ef).IsEmpty ? set - set : set,
            Temporal { Operator: TemporalOperator.AG } ag when IsTheStart(set) =>
                Satisfying(ag.Operand).SetEquals(All) ? set : set - set,
            Knows knows => Knowing(set, knows),
            GroupKnows { Operator: GroupOperator.GCK } knows when !set.SetEquals(All) && asked.Add(knows) => Sharing(set, knows),
            Temporal or Until when ZoneOf(set) is var zone && !zone.SetEquals(All) => set & Modal(formula, zone),
            _ => set & Satisfying(formula),
        };
    }

    private static bool IsModal(Formula formula) => formula is Temporal or Until or GroupKnows or OnAllRuns;

    // No run leaves the configurations that have the set's inputs, so after a premise such as {a = b} the others need no search.
    private StateSet ZoneOf(StateSet set) => HasOneStart || set.SetEquals(All) || set.SetEquals(Initial)
        ? All
        : FixedInputs.Matching(All, FixedInputs.Of(set));

    private bool IsTheStart(StateSet set) => HasOneStart && set.SetEquals(Initial);

    // The part of the set where all operands have the wanted value. Those that are plain conditions take one pass together.
    private StateSet Narrow(StateSet set, ImmutableArray<Formula> operands, bool wanted)
    {
        ImmutableArray<Condition> plain = [.. operands.Select(AsCondition).OfType<Condition>()];
        set = space.Where(set, wanted ? new AllOf(plain) : new Negation(new AnyOf(plain)));
        foreach (var operand in operands.Where(operand => AsCondition(operand) is null))
            set = wanted ? Select(set, operand) : set - Select(set, operand);
        return set;
    }

    // Null unless a configuration decides the formula by itself.
    private Condition? AsCondition(Formula formula)
    {
        budget.Tick();
        if (conditions.TryGetValue(formula, out var condition))
            return condition;
        ImmutableArray<Condition> parts = [.. formula.Parts().Select(AsCondition).OfType<Condition>()];
        return conditions[formula] = parts.Length < formula.Parts().Length ? null : formula switch
        {
            Truth truth => truth.Value ? Condition.True : Condition.False,
            Atom atom and not DeadlockAtom when model.MeaningOf(atom) is var meaning and not Deferred => meaning,
            Not => new Negation(parts[0]),
            And => new AllOf(parts),
            Or => new AnyOf(parts),
            Implies => new AnyOf([new Negation(parts[0]), parts[1]]),

            // An agent knows whatever is true of her own local state.
            Knows knows when parts[0].Variables().All(variable => model.Layout.OwnerOf(variable) == knows.Agent) => parts[0],
            _ => null,
        };
    }

    // Where it is true within a zone that no run leaves. Knowledge looks beyond any zone, so it is only asked for everywhere.
    private StateSet Modal(Formula formula, StateSet zone)
    {
        switch (formula)
        {
            case Temporal { Operator: var op } temporal:
                var set = OperandWithin(zone, temporal);
                return op switch
                {
                    TemporalOperator.EX => ExistsNext(set, zone),
                    TemporalOperator.AX => zone - ExistsNext(zone - set, zone),
                    TemporalOperator.EF => ExistsUntil(zone, set),
                    TemporalOperator.AG => zone - ExistsUntil(zone, zone - set),
                    TemporalOperator.EG => ExistsGlobally(set),
                    TemporalOperator.AF => zone - ExistsGlobally(zone - set),
                    _ => throw new UnreachableException($"Unhandled operator {op}"),
                };
            case Until { OnAllPaths: false } until:
                return ExistsUntil(Within(zone, until.Left), Within(zone, until.Right));
            case Until until:
                var notYet = zone - Within(zone, until.Right);
                return zone - (ExistsUntil(notYet, notYet - Within(zone, until.Left)) | ExistsGlobally(notYet));
            case OnAllRuns linear:
                return All - Linear.Starts(linear.Path, value: false);
            case GroupKnows knows:
                var counter = Failing(knows.Operand);
                return All - knows.Operator switch
                {
                    GroupOperator.DK => Knowledge.LookingLike(counter, knows.Group.Members),
                    GroupOperator.GK => Knowledge.LinkedTo(counter, knows.Group),
                    GroupOperator.GCK => Knowledge.ChainedTo(counter, knows.Group),
                    _ => throw new UnreachableException($"Unhandled operator {knows.Operator}"),
                };
            default:
                throw new UnreachableException($"Unhandled formula {formula}");
        }
    }

    private StateSet Knowing(StateSet set, Knows knows)
    {
        var view = Knowledge.ViewOf(knows.Agent);

        // After a premise such as {done}, far fewer configurations look the same, and they are the same for each fact asked.
        if (!doubts.ContainsKey(knows) && AsCondition(knows.Operand) is { } fact && !set.SetEquals(All) && asked.Add(knows))
            return view.NotMatching(set, view.Of(space.Where(Knowledge.LookingLike(set, [knows.Agent]), new Negation(fact))));
        if (!doubts.TryGetValue(knows, out var localStates))
            doubts[knows] = localStates = view.Of(Failing(knows.Operand));
        return view.NotMatching(set, localStates);
    }

    // Common knowledge holds all over the set if no chain from it leads to a doubt, and those chains may cover little.
    private StateSet Sharing(StateSet set, GroupKnows knows)
    {
        var linked = Knowledge.ChainedTo(set, knows.Group);
        var counter = linked - Select(linked, knows.Operand);
        return set - Knowledge.ChainedTo(counter, knows.Group);
    }

    private StateSet Failing(Formula formula) =>
        AsCondition(formula) is { } condition ? space.Where(All, new Negation(condition)) : All - Satisfying(formula);

    private StateSet OperandWithin(StateSet zone, Temporal temporal)
    {
        var set = Within(zone, temporal.Operand);
        if (temporal.Operator is TemporalOperator.AF or TemporalOperator.EF)
            metAtStart[temporal] = WasMetAtStart(temporal) != false && ((zone & Initial) - set).IsEmpty;
        return set;
    }

    private StateSet Within(StateSet zone, Formula formula) => zone.SetEquals(All) ? Satisfying(formula) : Select(zone, formula);

    private StateSet ExistsNext(StateSet set, StateSet zone) => space.Before(set, zone, space.Backwards);
}
