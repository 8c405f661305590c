using System.Runtime.CompilerServices;
using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// Applies a relation to sets: once, or to a fixpoint by saturation (Ciardo and others), where every node is closed under the
/// rules that begin at its level before the node above uses it. A constraint is followed in the same walk.
/// </summary>
/// <param name="backwards">Whether the rules lead back in time, which only decides the order of work.</param>
internal sealed class Saturation(Forest forest, TransitionRelation relation, bool backwards = false)
{
    // As a constraint, End stands for every state at any level.
    private const int Anywhere = End;
    private const int LevelsBetweenLookUps = 16, ArcsWorthALookUp = 64;

    private readonly UnsaturatedNode?[] open = new UnsaturatedNode?[relation.Depth];
    private readonly int stepTag = forest.Cache.NewTags(1), saturateTag = forest.Cache.NewTags(1);
    private readonly int stuckTag = forest.Cache.NewTags(1);
    private ProjectionProbes? probes;

    private SharedSuffixes Endings => field ??= new(forest, relation);

    /// <summary>All states that the rules lead to from the set, while the probes' answers add the rules.</summary>
    public StateSet Explore(StateSet from, ProjectionProbes learner)
    {
        probes = learner;
        var reached = Closure(from);
        probes = null;
        return reached;
    }

    /// <summary>
    /// The states that any number of rules lead to from the set, on paths that lie wholly within the constraint.
    /// </summary>
    public StateSet Closure(StateSet from, StateSet? within = null)
    {
        var result = from.With(Saturate(from.Root, within?.Root ?? Anywhere, 0));
        GC.KeepAlive(from);
        GC.KeepAlive(within);
        return result;
    }

    /// <summary>The states within the constraint that one rule leads to from the set.</summary>
    public StateSet Step(StateSet from, StateSet? within = null) => from.With(Step(from.Root, within?.Root ?? Anywhere, 0));

    /// <summary>The states of the set that no rule matches. The rules must change nothing.</summary>
    public StateSet Unmatched(StateSet set) => set.With(Unmatched(set.Root, 0));

    private int Saturate(int node, int within, int level)
    {
        if (node == Empty || within == Empty)
            return Empty;
        if (node == within)
            return node;
        if (forest.Cache.TryGet(saturateTag, node, within, out var known))
            return known;
        var mark = forest.Mark;
        foreach (var (value, child) in forest.Nodes.Edges(node))
            forest.Push(value, Saturate(child, Below(within, value), level + 1));
        // Asked only now, because work on the children may add rules and probes at this level.
        var hasWork = relation.RootAt(level) != TransitionRelation.None || (probes?.Watch(level) ?? false);
        var result = hasWork ? Fire(Reopen(mark, level), within, level) : forest.Build(mark, node, within);
        if (result != node)
            forest.Cache.Put(saturateTag, result, within, result);
        return forest.Cache.Put(saturateTag, node, within, result);
    }

    // An image is saturated only once it has joined its siblings, and not at all if it adds nothing. Where n parties measure one
    // system in any order, saturating each image alone takes 3^n steps instead of 2^n.
    private int Fire(UnsaturatedNode node, int within, int level)
    {
        while (node.TryTakeChanged(out var value))
        {
            forest.Budget.Poll();
            if (forest.ShouldCollect)
                forest.Collect(open.SelectMany(each => each?.NodesInUse ?? []));
            node[value] = Saturate(node[value], Below(within, value), level + 1);
            var source = node.Unfired(value);
            if (source == Empty)
                continue;
            probes?.Show(level, value, source);
            if (relation.RootAt(level) == TransitionRelation.None)
                continue;
            for (var arc = relation.FirstArc(relation.RootAt(level), value); arc != TransitionRelation.None; arc =
                relation.NextArc(arc))
                Follow(node, arc, source, within, level);
        }
        return node.Close();
    }

    private void Follow(UnsaturatedNode into, int arc, int source, int within, int level)
    {
        var (to, target) = (relation.ArcAt(arc).To, relation.ArcAt(arc).Target);
        var room = Below(within, to);
        var isFull = within != Anywhere && into[to] == room;
        if (!isFull)
            into.Add(to, Enter(source, room, level + 1, target));
    }

    // The image under a fork that the walk has only just come to.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Enter(int node, int within, int level, int fork)
    {
        if (within != Empty && relation.ForkAt(fork) is { IsShared: false, Level: var next } && next - level >= forest.Nearby)
            fork = Endings.For(fork, node, level);
        return fork == TransitionRelation.None ? Empty : Image(node, within, level, fork);
    }

    private int Image(int node, int within, int level, int forkId)
    {
        if (within == Empty)
            return Empty;
        if (forkId == TransitionRelation.Done)
            return within == Anywhere ? node : forest.Intersect(node, within);
        var fork = relation.ForkAt(forkId);
        var edges = forest.Nodes.Edges(node);
        // Going down a stretch with no branching again costs less than a look-up in the cache at each of its levels.
        var isCached = edges.Length > 1 || level % LevelsBetweenLookUps == 0
            || (fork.Level == level && (fork.IsShared || fork.ArcCount > ArcsWorthALookUp));
        if (isCached && forest.Cache.TryGet(fork.Tag, node, within, out var known))
            return known;

        var mark = forest.Mark;
        if (fork.Level > level)
        {
            foreach (var (value, child) in edges)
                forest.Push(value, Image(child, Below(within, value), level + 1, forkId));
        }
        else if (fork.Alternative != TransitionRelation.None)
        {
            foreach (var (value, child) in edges)
                forest.Push(value, Enter(child, Below(within, value), level + 1, fork.Alternative));
        }
        var result = fork.Level > level ? forest.Build(mark, node, within) : FollowAll(mark, forkId, node, within, level);
        return isCached ? forest.Cache.Put(fork.Tag, node, within, result) : result;
    }

    // Joins the edges pushed since the mark with the images under a fork's arcs.
    private int FollowAll(int mark, int fork, int node, int within, int level)
    {
        if (mark == forest.Mark && relation.ForkAt(fork) is { ArcCount: 1, FirstArc: var only })
        {
            var arc = relation.ArcAt(only);
            if (forest.Nodes.Child(node, arc.From) is var child and not Empty)
                forest.Push(arc.To, Enter(child, Below(within, arc.To), level + 1, arc.Target));
            return forest.Build(mark, node, within);
        }

        var into = Reopen(mark, level);
        var edges = forest.Nodes.Edges(node);
        if (relation.ForkAt(fork).ArcCount <= edges.Length)
        {
            for (var arc = relation.ForkAt(fork).FirstArc; arc != TransitionRelation.None; arc = relation.ArcAt(arc).Next)
            {
                if (forest.Nodes.Child(node, relation.ArcAt(arc).From) is var child and not Empty)
                    Follow(into, arc, child, within, level);
            }
            return into.Close();
        }
        foreach (var (value, child) in edges)
        {
            for (var arc = relation.FirstArc(fork, value); arc != TransitionRelation.None; arc = relation.NextArc(arc))
                Follow(into, arc, child, within, level);
        }
        return into.Close();
    }

    private int Step(int node, int within, int level)
    {
        if (node is Empty or End || within == Empty)
            return Empty;
        if (forest.Cache.TryGet(stepTag, node, within, out var known))
            return known;
        var mark = forest.Mark;
        foreach (var (value, child) in forest.Nodes.Edges(node))
            forest.Push(value, Step(child, Below(within, value), level + 1));
        var root = relation.RootAt(level);
        var result = root == TransitionRelation.None
            ? forest.Build(mark, node, within)
            : FollowAll(mark, root, node, within, level);
        return forest.Cache.Put(stepTag, node, within, result);
    }

    private int Unmatched(int node, int level)
    {
        if (node is Empty or End)
            return node;
        if (forest.Cache.TryGet(stuckTag, node, Empty, out var known))
            return known;
        var mark = forest.Mark;
        var root = relation.RootAt(level);
        foreach (var (value, child) in forest.Nodes.Edges(node))
        {
            var arc = root == TransitionRelation.None ? TransitionRelation.None : relation.FirstArc(root, value);
            var target = arc == TransitionRelation.None ? TransitionRelation.None : relation.ArcAt(arc).Target;
            var rest = target == TransitionRelation.Done ? Empty : Unmatched(child, level + 1);
            if (target != TransitionRelation.None && rest != Empty)
                rest = forest.Subtract(rest, Enter(rest, Anywhere, level + 1, target));
            forest.Push(value, rest);
        }
        return forest.Cache.Put(stuckTag, node, Empty, forest.Build(mark, node, node));
    }

    private int Below(int within, int value) => within == Anywhere ? Anywhere : forest.Nodes.Child(within, value);

    // Recursion only goes down, so each level has one open node at a time.
    private UnsaturatedNode Reopen(int mark, int level)
    {
        var node = open[level] ??= new(forest, highestFirst: backwards);
        foreach (var (value, child) in forest.Pop(mark))
            node.Add(value, child);
        return node;
    }
}
