using System.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>Evaluates a formula in every configuration of the twin, by its definition.</summary>
/// <remarks>Where no fair run starts, every formula counts as false.</remarks>
internal sealed class TwinChecker(TwinModel twin, bool ignoresFairness = false)
{
    private readonly Dictionary<Formula, bool[]> known = new(ReferenceEqualityComparer.Instance);
    private readonly ImmutableArray<Fairness> declared = ignoresFairness ? [] : twin.Network.Fairness;

    public TwinChecker ForQueries => field ??= declared.IsEmpty ? this : new(twin, ignoresFairness: true);

    public TwinFairness Fairness => field ??= new(
        twin,
        [.. declared.Select(each => each.Recurring).OfType<Formula>().Select(ForQueries.Truth)],
        declared.Any(each => each.Recurring is null));

    /// <summary>Whether a fair run starts there, for each configuration.</summary>
    public bool[] IsFair => field ??= declared.IsEmpty ? Each(_ => true) : Fairness.Staying(Each(_ => true));

    private int[][] Successors => field ??= [.. twin.All.Select(index => twin.Successors(index).Where(i => IsFair[i]).ToArray())];

    /// <summary>Operands come before what is made of them, and the formula itself last.</summary>
    public static IEnumerable<Formula> Subformulae(Formula formula) => formula.Parts().SelectMany(Subformulae).Append(formula);

    /// <summary>Those that are true or false in a configuration.</summary>
    public static IEnumerable<Formula> StateSubformulae(Formula formula) =>
        Subformulae(formula).Where(part => !part.IsAboutOneRun());

    public bool Holds(Formula formula) => twin.Initial.All(index => !IsFair[index] || Truth(formula)[index]);

    /// <summary>Whether it is true, for each configuration.</summary>
    public bool[] Truth(Formula formula) => known.TryGetValue(formula, out var truth)
        ? truth
        : known[formula] = [.. Evaluate(formula).Zip(IsFair, (isTrue, isFair) => isTrue && isFair)];

    private bool[] Evaluate(Formula formula) => formula switch
    {
        Truth truth => Each(_ => truth.Value),
        Not not => Each(i => !Truth(not.Operand)[i]),
        And and => Each(i => and.Operands.All(operand => Truth(operand)[i])),
        Or or => Each(i => or.Operands.Any(operand => Truth(operand)[i])),
        Implies implies => Each(i => !Truth(implies.Left)[i] || Truth(implies.Right)[i]),
        Temporal temporal => Evaluate(temporal.Operator, Truth(temporal.Operand)),
        OnAllRuns linear => Fairness.OnAllRuns(linear.Path, Truth),
        Until { OnAllPaths: true } until when !declared.IsEmpty => FairUntil(Truth(until.Left), Truth(until.Right)),
        Until until => Fixpoint(false, (i, z) => Truth(until.Right)[i] || (Truth(until.Left)[i] && Next(until.OnAllPaths, i, z))),
        Knows knows => Pooled([knows.Agent], Truth(knows.Operand)),
        GroupKnows { Operator: GroupOperator.DK } knows => Pooled(knows.Group.Members, Truth(knows.Operand)),
        GroupKnows { Operator: GroupOperator.GK } knows => Everyone(knows.Group, Truth(knows.Operand)),
        GroupKnows { Operator: GroupOperator.GCK } knows => Common(knows.Group, Truth(knows.Operand)),
        Atom atom => Each(i => IsTrue(atom, i)),
        _ => throw new UnreachableException($"Unhandled formula {formula}"),
    };

    private bool[] Evaluate(TemporalOperator temporal, bool[] f) => temporal switch
    {
        TemporalOperator.AX => Each(i => Next(true, i, f)),
        TemporalOperator.EX => Each(i => Next(false, i, f)),
        TemporalOperator.AF when !declared.IsEmpty => FairUntil(Each(_ => true), f),
        TemporalOperator.EG when !declared.IsEmpty => Fairness.Staying(f),
        TemporalOperator.AF => Fixpoint(false, (i, z) => f[i] || Next(true, i, z)),
        TemporalOperator.EF => Fixpoint(false, (i, z) => f[i] || Next(false, i, z)),
        TemporalOperator.AG => Fixpoint(true, (i, z) => f[i] && Next(true, i, z)),
        TemporalOperator.EG => Fixpoint(true, (i, z) => f[i] && Next(false, i, z)),
        _ => throw new UnreachableException($"Unhandled operator {temporal}"),
    };

    private bool[] FairUntil(bool[] f, bool[] g)
    {
        var never = Fairness.Staying(Each(i => !g[i]));
        return Fixpoint(true, (i, z) => g[i] || (f[i] && !never[i] && Next(true, i, z)));
    }

    public bool IsTrue(Atom atom, int index)
    {
        var here = twin.Configurations[index];
        var states = twin.States;
        return atom switch
        {
            InitAtom init =>
                PlainVectors.Same(states.Part(here.State, init.Qubits), states.Part(WholeStates.Initial, init.Initial)),
            SameStateAtom same => PlainVectors.Same(states.Part(here.State, same.Left), states.Part(here.State, same.Right)),
            StateAtom state => PlainVectors.Same(states.Part(here.State, state.Qubits), PlainVectors.Of(state.State)),
            DeadlockAtom => twin.IsDeadlock(index),
            _ => twin.Steps.IsTrue(atom, here.Agents),
        };
    }

    private bool[] Each(Func<int, bool> truth) => [.. twin.All.Select(truth)];

    private bool Next(bool onAllPaths, int index, bool[] f) =>
        onAllPaths ? Successors[index].All(next => f[next]) : Successors[index].Any(next => f[next]);

    /// <summary>The least fixpoint when it starts from false, and the greatest from true.</summary>
    private bool[] Fixpoint(bool start, Func<int, bool[], bool> rule) => Settle(Each(_ => start), z => Each(i => rule(i, z)));

    private static bool[] Settle(bool[] start, Func<bool[], bool[]> next)
    {
        var (before, after) = (start, next(start));
        while (!before.SequenceEqual(after))
            (before, after) = (after, next(after));
        return after;
    }

    private bool[] Pooled(ImmutableArray<AgentId> agents, bool[] f)
    {
        var views = twin.Configurations.Select(here => string.Join('|', agents.Select(agent => here[agent]))).ToArray();
        var doubtful = views.Where((_, i) => IsFair[i] && !f[i]).ToHashSet();
        return Each(i => !doubtful.Contains(views[i]));
    }

    private bool[] Everyone(Group group, bool[] f)
    {
        var knowledge = group.Members.Select(member => Pooled([member], f)).ToList();
        return Each(i => knowledge.TrueForAll(knows => knows[i]));
    }

    // Every configuration is linked to itself, so each round only takes away.
    private bool[] Common(Group group, bool[] f) => Settle(f, z => Everyone(group, z));
}
