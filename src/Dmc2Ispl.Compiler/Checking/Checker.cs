using System.Diagnostics;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Checking;

/// <summary>Finds where formulae are true, on the diagrams.</summary>
internal sealed class Checker(Model model)
{
    private readonly StateSpace space = model.Space;
    private readonly StateSet all = model.Space.Reachable;
    private readonly Dictionary<Formula, StateSet> known = new(ReferenceEqualityComparer.Instance);

    public Knowledge Knowledge { get; } = new(model);

    // A run that never ends comes to take only these steps.
    private Stepper LoopBackwards => field ??= space.BackwardsBy(model.Steps.Where(step => step.Instruction.InLoop));

    private bool HasOneStart { get; } = !model.Network.Bits.Any(bit => bit.IsInput);

    /// <summary>Whether it is true in every initial configuration.</summary>
    public bool Holds(Formula formula) => Among(space.Initial, formula).SetEquals(space.Initial);

    /// <summary>The reachable configurations in which it is true.</summary>
    public StateSet Satisfying(Formula formula)
    {
        if (!known.TryGetValue(formula, out var set))
            known[formula] = set = DeepStack.Run(() => formula is Temporal or Until or Knows or GroupKnows ? Modal(formula) : Select(all, formula));
        return set;
    }

    /// <summary>The part of a reachable set in which it is true. Operands that cannot matter there are never worked out.</summary>
    public StateSet Among(StateSet set, Formula formula) => DeepStack.Run(() => Select(set, formula));

    public ImmutableArray<Diagnostic> Warnings() =>
    [
        .. model.Network.Properties.OfType<Claim>().Select(claim => claim.Formula).OfType<Implies>()
            .Where(implies => Among(space.Initial, implies.Left).IsEmpty)
            .Select(implies => Text.Warnings.VacuousImplication(implies.Left.Span))
            .Distinct(),
    ];

    /// <summary>Where some run stays in <paramref name="way"/> until it comes to <paramref name="goal"/>.</summary>
    public StateSet ExistsUntil(StateSet way, StateSet goal) => goal.IsEmpty ? goal : space.Backwards.Closure(goal, way | goal);

    /// <summary>Where some run stays in the set for ever: it ends there, or goes round a loop there.</summary>
    public StateSet ExistsGlobally(StateSet set)
    {
        var ending = ExistsUntil(set, set & space.Terminal);
        if (!space.HasLoops)
            return ending;
        var looping = set - ending;
        StateSet before;
        do
            (before, looping) = (looping, looping.IsEmpty ? looping : LoopBackwards.Step(looping, looping));
        while (!looping.SetEquals(before));
        return ending | ExistsUntil(set - ending, looping);
    }

    private StateSet Select(StateSet set, Formula formula)
    {
        if (set.IsEmpty)
            return set;
        if (known.TryGetValue(formula, out var satisfying))
            return set & satisfying;
        return formula switch
        {
            Truth truth => truth.Value ? set : set - set,
            DeadlockAtom => space.Where(set & space.Terminal, new Negation(model.Done)),
            Atom atom => space.Where(set, model.LabelOf(atom)),
            Not not => set - Select(set, not.Operand),
            And and => Narrow(set, and.Operands, wanted: true),
            Or or => set - Narrow(set, or.Operands, wanted: false),
            Implies implies => set - Narrow(Select(set, implies.Left), [implies.Right], wanted: false),

            // Every configuration can be reached from the one start, so these two need no search there.
            Temporal { Operator: TemporalOperator.EF } ef when IsTheStart(set) => Satisfying(ef.Operand).IsEmpty ? set - set : set,
            Temporal { Operator: TemporalOperator.AG } ag when IsTheStart(set) => Satisfying(ag.Operand).SetEquals(all) ? set : set - set,
            _ => set & Satisfying(formula),
        };
    }

    private bool IsTheStart(StateSet set) => HasOneStart && set.SetEquals(space.Initial);

    // The part of the set where all operands have the wanted value. Atoms that test single variables take one pass together.
    private StateSet Narrow(StateSet set, ImmutableArray<Formula> operands, bool wanted)
    {
        List<Condition> simple = [];
        List<Formula> others = [];
        foreach (var operand in operands)
        {
            if (AsProduct(operand, wanted) is { } condition)
                simple.Add(condition);
            else
                others.Add(operand);
        }
        if (simple.Count > 0)
            set = space.Where(set, new AllOf([.. simple]));
        foreach (var operand in others)
            set = wanted ? Select(set, operand) : set - Select(set, operand);
        return set;
    }

    private Condition? AsProduct(Formula formula, bool wanted)
    {
        if (formula is Not not)
            return AsProduct(not.Operand, !wanted);
        if (formula is not Atom atom)
            return null;
        var label = model.LabelOf(atom);
        return wanted && IsProduct(label) ? label : label.Variables().Distinct().Count() > 1 ? null : wanted ? label : new Negation(label);

        static bool IsProduct(Condition condition) => condition is OneOf or Negation { Operand: OneOf } || (condition is AllOf each && each.Operands.All(IsProduct));
    }

    private StateSet Modal(Formula formula)
    {
        switch (formula)
        {
            case Temporal { Operator: var op, Operand: var operand }:
                var set = Satisfying(operand);
                return op switch
                {
                    TemporalOperator.EX => ExistsNext(set),
                    TemporalOperator.AX => all - ExistsNext(all - set),
                    TemporalOperator.EF => ExistsUntil(all, set),
                    TemporalOperator.AG => all - ExistsUntil(all, all - set),
                    TemporalOperator.EG => ExistsGlobally(set),
                    TemporalOperator.AF => all - ExistsGlobally(all - set),
                    _ => throw new UnreachableException($"Unhandled operator {op}"),
                };
            case Until { OnAllPaths: false } until:
                return ExistsUntil(Satisfying(until.Left), Satisfying(until.Right));
            case Until until:
                var notYet = all - Satisfying(until.Right);
                return all - (ExistsUntil(notYet, notYet - Satisfying(until.Left)) | ExistsGlobally(notYet));
            case Knows knows:
                return all - Knowledge.LookingLike(all - Satisfying(knows.Operand), [knows.Agent]);
            case GroupKnows knows:
                var counter = all - Satisfying(knows.Operand);
                return all - knows.Operator switch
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

    private StateSet ExistsNext(StateSet set) => set.IsEmpty ? set : space.Backwards.Step(set, all) | (set & space.Terminal);
}
