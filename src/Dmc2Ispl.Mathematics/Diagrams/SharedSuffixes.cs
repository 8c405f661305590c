using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// Lets rules that end alike, far below where they begin, share the way down. When every round of a protocol changes one variable
/// at the bottom, each round would otherwise rebuild all the levels in between, and n rounds would cost n².
/// </summary>
internal sealed class SharedSuffixes(Forest forest, TransitionRelation relation)
{
    private const int MostArcs = 64;

    private readonly ProjectionCache views = new(forest, MostArcs);
    private int arcsLeft;

    /// <summary>A fork that does to the node what this one does; none if that is nothing.</summary>
    public int For(int fork, int node, int level)
    {
        arcsLeft = MostArcs;
        var rules = Empty;
        for (var each = fork; each != TransitionRelation.None && arcsLeft >= 0; each = relation.ForkAt(each).Alternative)
        {
            if (each == TransitionRelation.Done)
            {
                rules = forest.Union(rules, forest.Rules.Idle);
                continue;
            }
            // Only the rules that can match, or else their set would differ from round to round while it is being learned.
            if (views.Of(node, level, views.Register([new(relation.ForkAt(each).Level)])) is not { } present)
                return fork;
            foreach (var edge in forest.Nodes.Edges(present))
            {
                for (var arc = relation.FirstArc(each, edge.Value); arc != TransitionRelation.None; arc = relation.NextArc(arc))
                    rules = forest.Union(rules, Through(each, arc));
            }
        }
        return arcsLeft < 0 ? fork : relation.ForkFor(rules);
    }

    private int Through(int fork, int id)
    {
        if (--arcsLeft < 0)
            return Empty;
        var arc = relation.ArcAt(id);
        return forest.Rules.With(new(relation.ForkAt(fork).Level, arc.From, arc.To), From(arc.Target));
    }

    private int From(int fork)
    {
        if (fork is TransitionRelation.None or TransitionRelation.Done)
            return fork == TransitionRelation.None ? Empty : forest.Rules.Idle;
        var rules = From(relation.ForkAt(fork).Alternative);
        for (var arc = relation.ForkAt(fork).FirstArc; arc != TransitionRelation.None
            && arcsLeft >= 0; arc = relation.ArcAt(arc).Next)
            rules = forest.Union(rules, Through(fork, arc));
        return rules;
    }
}
