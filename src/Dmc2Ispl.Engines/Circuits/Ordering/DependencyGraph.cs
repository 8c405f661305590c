namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>
/// Which operation uses which line, in flat arrays. A line is a wire or a hint, and a pin is one use of one. The pins of a line
/// fall into ranks: an operation must wait for all pins of lower rank on its lines.
/// </summary>
internal sealed class DependencyGraph
{
    public const int QubitWeight = 4, NumberWeight = 2, HintWeight = 1;

    private readonly int[] firstPins;
    private readonly int wires;

    public DependencyGraph(
        UnorderedCircuit unordered, IReadOnlyList<Operation> operations, IReadOnlyList<AdjacencyHint> hints,
        IEnumerable<Wire> kept)
    {
        Operations = operations;
        Hints = hints;
        wires = unordered.IsQubit.Count;
        Weights =
            [.. unordered.IsQubit.Select(isQubit => isQubit ? QubitWeight : NumberWeight), .. hints.Select(_ => HintWeight)];
        IsKept = new bool[Weights.Length];
        foreach (var wire in kept)
            IsKept[wire.Index] = true;

        var hintsOf = hints.Index().SelectMany(each => new[] { (each.Item.First, each.Index), (each.Item.Second, each.Index) })
            .ToLookup(pair => pair.Item1, pair => pair.Index);
        var last = new (WireAccess Way, int Rank)[wires];
        List<Pin> pins = [];
        List<WireUse> uses = [];
        firstPins = new int[operations.Count + 1];
        for (var operation = 0; operation < operations.Count; operation++)
        {
            unordered.Budget.Tick();
            operations[operation].Find(uses);
            foreach (var (wire, way) in uses)
            {
                var line = wire.Index;
                last[line] = (way, last[line].Rank + (way == last[line].Way && way != WireAccess.Alone ? 0 : 1));
                var clears = operations[operation] is WireReset { IsUnconditional: true };
                pins.Add(new(operation, line, last[line].Rank, clears));
            }
            foreach (var hint in hintsOf[operation])
                pins.Add(new(operation, wires + hint, hints[hint].IsOrdered && hints[hint].Second == operation ? 1 : 0, false));
            firstPins[operation + 1] = pins.Count;
        }
        Pins = [.. pins];
    }

    public IReadOnlyList<Operation> Operations { get; }

    public IReadOnlyList<AdjacencyHint> Hints { get; }

    /// <summary>By operation, and so in the written order on each line.</summary>
    public Pin[] Pins { get; }

    /// <summary>For each line, about twice the logarithm of the factor that it adds to the cost while it is open.</summary>
    public int[] Weights { get; }

    public bool[] IsKept { get; }

    public int FirstPin(int operation) => firstPins[operation];

    public ReadOnlySpan<Pin> PinsOf(int operation) => Pins.AsSpan(firstPins[operation]..firstPins[operation + 1]);

    public bool IsHint(int line) => line >= wires;

    public int GroupOf(int hint) => Hints[hint - wires].Group;

    /// <param name="Clears">Whether the line is closed after it, even if more pins follow.</param>
    internal readonly record struct Pin(int Operation, int Line, int Rank, bool Clears);
}
