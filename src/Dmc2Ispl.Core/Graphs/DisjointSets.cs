namespace Dmc2Ispl.Core.Graphs;

/// <summary>A partition of the numbers from 0 that only gets coarser: union-find, by size and with path halving.</summary>
internal sealed class DisjointSets
{
    // For the member that stands for a set, minus the size of the set.
    private readonly List<int> parents;

    /// <summary>Each of so many members begins in a set of its own.</summary>
    public DisjointSets(int count = 0) => parents = [.. Enumerable.Repeat(-1, count)];

    /// <summary>A new member, in a set of its own.</summary>
    public int Add()
    {
        parents.Add(-1);
        return parents.Count - 1;
    }

    /// <summary>The member that stands for this one's set, until the next <see cref="Join"/>.</summary>
    public int Find(int member)
    {
        while (parents[member] is var parent and >= 0)
        {
            if (parents[parent] < 0)
                return parent;
            parents[member] = parents[parent];
            member = parents[parent];
        }
        return member;
    }

    /// <summary>False if they were in one set already.</summary>
    public bool Join(int one, int other)
    {
        var (large, small) = (Find(one), Find(other));
        if (large == small)
            return false;
        if (parents[large] > parents[small])
            (large, small) = (small, large);
        parents[large] += parents[small];
        parents[small] = large;
        return true;
    }
}
