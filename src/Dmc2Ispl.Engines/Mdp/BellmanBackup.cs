using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>Takes a function of <see cref="ValueDiagrams"/> back over one step.</summary>
internal sealed class BellmanBackup
{
    private readonly Forest forest;
    private readonly ValueDiagrams diagrams;
    private readonly TransitionRelation relation;
    private readonly List<double> weights = [];
    private readonly Dictionary<double, int> symbolicWeights = [];

    // The forks for the listed rules and for the symbolic ones. No configuration matches both.
    private readonly List<int> firsts = [];
    private readonly int depth;

    // Only the moves of a choose overlap. Of any other step a configuration matches one move, so all its rules can be added up.
    private readonly bool adding;

    public BellmanBackup(Model model, ValueDiagrams diagrams, Step step)
    {
        (forest, this.diagrams, depth) = (model.Space.Forest, diagrams, model.Space.Coding.Depth);
        adding = step.Instruction.Event is not Choose;
        relation = new(forest, depth: 1);

        var bulk = step.Symbolic?.Weighted(
            chance => symbolicWeights.TryAdd(chance, weights.Count) ? Weigh(chance) : Last(symbolicWeights[chance]));
        if (bulk is not null)
            firsts.Add(relation.ForkFor(forest.Rules.Reverse(bulk.Root)));

        // A first update that means nothing hangs all rules in one trie. A last one, below the variables, numbers the weight.
        foreach (var rule in bulk is null ? step.Rules : step.Listed.SelectMany(move => move.Outcomes))
        {
            forest.Budget.Tick();
            var undoing = VariableChange.Updates(rule.Changes.AsSpan(), model.Space.Coding, backwards: true, []);
            relation.Add([new(0, 0, 0), .. undoing, Weigh(rule.Probability)]);
        }
        if (relation.RootAt(0) != TransitionRelation.None)
            firsts.Add(relation.ArcAt(relation.FirstArc(relation.RootAt(0), 0)).Target);
    }

    /// <summary>Raises the function, inside the set, to what it is expected to be after the step.</summary>
    public StateSet Raise(StateSet function, StateSet within)
    {
        var raised = function.Root;
        foreach (var first in firsts)
            raised = diagrams.Join(raised, Back(function.Root, within.Root, 0, first), adding: false);
        return forest.Hold(raised);
    }

    private LevelUpdate Weigh(double weight)
    {
        weights.Add(weight);
        return Last(weights.Count - 1);
    }

    private LevelUpdate Last(int number) => new(depth, number, number);

    private int Back(int function, int within, int level, int forkId)
    {
        if (function == Empty || within == Empty)
            return Empty;
        var fork = relation.ForkAt(forkId);
        if (fork.Level == depth)
            return diagrams.Scale(function, within, WeightAt(forkId));
        if (forest.Cache.TryGet(fork.Tag, function, within, out var result))
            return result;

        var mark = forest.Mark;
        var passing = fork.Level > level ? forkId : fork.Alternative;
        foreach (var (value, child) in passing == TransitionRelation.None ? [] : forest.Nodes.Edges(function))
            forest.Push(value, Back(child, forest.Nodes.Child(within, value), level + 1, passing));
        result = forest.Build(mark);

        for (var id = fork.Level == level
            ? fork.FirstArc
            : TransitionRelation.None; id != TransitionRelation.None; id = relation.ArcAt(id).Next)
        {
            var arc = relation.ArcAt(id);
            var after = forest.Nodes.Child(function, arc.From);
            forest.Push(arc.To, Back(after, forest.Nodes.Child(within, arc.To), level + 1, arc.Target));
            result = diagrams.Join(result, forest.Build(mark), adding);
        }
        return forest.Cache.Put(fork.Tag, function, within, result);
    }

    // Outcomes of a macro may change the same things, and then end at one fork.
    private double WeightAt(int fork)
    {
        double weight = 0;
        for (var arc = relation.ForkAt(fork).FirstArc; arc != TransitionRelation.None; arc = relation.ArcAt(arc).Next)
            weight += weights[relation.ArcAt(arc).To];
        return weight;
    }
}
