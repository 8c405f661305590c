namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// One state that changes a little at a time. It keeps its path through each set that it is asked about, so the next answer costs
/// only the levels where the path changes.
/// </summary>
internal sealed class MembershipCursor(LevelEncoding coding, ReadOnlySpan<int> start)
{
    private readonly int[] state = start.ToArray(), digits = coding.Encode(start);
    private readonly List<CachedPath> paths = [];

    public ReadOnlySpan<int> State => state;

    public void Set(int variable, int value)
    {
        if (state[variable] == value)
            return;
        Write(coding.Find(variable, state[variable]).Level, LevelEncoding.Elsewhere);
        var (level, digit) = coding.Find(variable, state[variable] = value);
        Write(level, digit);
    }

    public bool IsIn(StateSet set)
    {
        set.Forest.Budget.Poll();
        var path = PathThrough(set);
        var (nodes, level) = (path.Nodes, path.FirstChanged);
        if (level <= path.Length)
        {
            for (; level < digits.Length && nodes[level] != NodeTable.Empty; level++)
            {
                var child = set.Forest.Nodes.Child(nodes[level], digits[level]);
                if (level >= path.LastChanged && level < path.Length && child == nodes[level + 1])
                {
                    level = path.Length;
                    break;
                }
                nodes[level + 1] = child;
            }
            path.Length = level;
        }
        (path.FirstChanged, path.LastChanged) = (int.MaxValue, -1);
        return nodes[path.Length] != NodeTable.Empty;
    }

    /// <summary>Stops keeping a path that will not be needed again.</summary>
    public void Forget(StateSet set) => paths.RemoveAll(path => path.Set.SetEquals(set));

    private CachedPath PathThrough(StateSet set)
    {
        foreach (var known in paths)
        {
            if (known.Set.SetEquals(set))
                return known;
        }
        paths.Add(new(set, new int[digits.Length + 1]));
        paths[^1].Nodes[0] = set.Root;
        return paths[^1];
    }

    private void Write(int level, int digit)
    {
        digits[level] = digit;
        foreach (var path in paths)
            (path.FirstChanged, path.LastChanged) = (Math.Min(path.FirstChanged, level), Math.Max(path.LastChanged, level));
    }

    // The node at each level, as far as the one at Length, which is a terminal.
    private sealed record CachedPath(StateSet Set, int[] Nodes)
    {
        public int Length { get; set; }

        public int FirstChanged { get; set; }

        public int LastChanged { get; set; }
    }
}
