namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// A node whose children still grow, with the values whose children have changed since rules were last fired from them.
/// </summary>
internal sealed class UnsaturatedNode(Forest forest, bool highestFirst)
{
    private const int FiringsOfTheWhole = 16;

    private readonly List<int> values = [];
    private readonly PriorityQueue<int, int> changed = new();
    private ChildSlot[] slots = new ChildSlot[4];

    public IEnumerable<int> NodesInUse => values.SelectMany(value => new[] { slots[value].Child, slots[value].Fired });

    /// <summary>Setting replaces a child that is there, and does not count as a change.</summary>
    public int this[int index]
    {
        get => index < slots.Length ? slots[index].Child : NodeTable.Empty;
        set => slots[index].Child = value;
    }

    public void Add(int value, int child)
    {
        var old = this[value];
        var joined = forest.Union(old, child);
        if (joined == old)
            return;
        if (value >= slots.Length)
            Array.Resize(ref slots, 2 * value);
        if (old == NodeTable.Empty)
            values.Add(value);
        if (!slots[value].Queued)
            changed.Enqueue(value, highestFirst ? -value : value);
        (slots[value].Child, slots[value].Queued) = (joined, true);
    }

    /// <summary>Values are numbered roughly in time order, so taking them in order seldom fires from one twice.</summary>
    public bool TryTakeChanged(out int value)
    {
        if (!changed.TryDequeue(out value, out _))
            return false;
        slots[value].Queued = false;
        return true;
    }

    /// <summary>
    /// The part of a child that rules must be fired from. That is all of it, whose images the cache may know, unless it keeps
    /// growing a little at a time, as in a loop; then it is only what is new.
    /// </summary>
    public int Unfired(int value)
    {
        ref var slot = ref slots[value];
        var source = ++slot.Firings > FiringsOfTheWhole ? forest.Subtract(slot.Child, slot.Fired) : slot.Child;
        slot.Fired = slot.Child;
        return source;
    }

    /// <summary>Makes the node, and starts afresh.</summary>
    public int Close()
    {
        var mark = forest.Mark;
        values.Sort();
        foreach (var value in values)
        {
            forest.Push(value, slots[value].Child);
            slots[value] = default;
        }
        values.Clear();
        changed.Clear();
        return forest.Build(mark);
    }

    private record struct ChildSlot(int Child, bool Queued, int Fired, int Firings);
}
