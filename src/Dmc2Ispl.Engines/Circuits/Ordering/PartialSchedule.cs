using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;

namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>An order in the making: the pins that are left on each line, the lines that are open, and the cost so far.</summary>
internal sealed class PartialSchedule
{
    public const int None = -1;

    private const long BytesPerLine = 17, BytesPerPin = 8, BytesPerOperation = 9;

    private readonly DependencyGraph graph;
    private readonly Budget budget;
    private readonly DependencyGraph.Pin[] pins;
    private readonly int[] heads, left, nextPins, previousPins;
    private readonly bool[] isDone, isOpen;
    private readonly LinkedListNode<int>?[] nodes;
    private readonly Dictionary<int, int> openHints = [];
    private readonly Queue<int> maybeFree = [], exchanges = [];
    private double width, sum;

    public PartialSchedule(DependencyGraph graph, Budget budget)
    {
        this.graph = graph;
        this.budget = budget;
        pins = graph.Pins;
        var lines = graph.Weights.Length;
        budget.RequireMemory(
            (BytesPerLine * lines) + (BytesPerPin * pins.Length) + (BytesPerOperation * graph.Operations.Count),
            "the order of the events");
        heads = new int[lines];
        left = new int[lines];
        isOpen = new bool[lines];
        nodes = new LinkedListNode<int>?[lines];
        nextPins = new int[pins.Length];
        previousPins = new int[pins.Length];
        isDone = new bool[graph.Operations.Count];
        Array.Fill(heads, None);
        for (var pin = pins.Length - 1; pin >= 0; pin--)
        {
            var line = pins[pin].Line;
            nextPins[pin] = heads[line];
            previousPins[pin] = None;
            if (heads[line] != None)
                previousPins[heads[line]] = pin;
            heads[line] = pin;
            left[line]++;
        }
    }

    public List<int> Order { get; } = [];

    /// <summary>Those with pins left, the oldest first.</summary>
    public LinkedList<int> OpenWires { get; } = [];

    public LinkedList<int> OpenHints { get; } = [];

    /// <summary>The greatest weight that was open at once.</summary>
    public double Peak { get; private set; }

    /// <summary>In the unit of weights: the sum over the operations of what each costs at its width.</summary>
    public double Cost => Peak + (2 * Math.Log2(sum));

    /// <summary>The last operation that began new qubits, which is at a far end of the circuit.</summary>
    public int LastSource { get; private set; } = None;

    public bool IsDone(int operation) => isDone[operation];

    public bool IsOpen(int line) => isOpen[line];

    public int Head(int line) => heads[line];

    public int Next(int pin) => nextPins[pin];

    public int Left(int line) => left[line];

    /// <summary>Runs the operation after all that it waits for, and with them whatever opens no more than it closes.</summary>
    public void Pull(int operation)
    {
        Stack<int> wanted = new([operation]);
        while (wanted.TryPeek(out var next))
        {
            budget.Tick();
            if (isDone[next])
            {
                wanted.Pop();
            }
            else if (Blocker(next) is var blocker and not None)
            {
                wanted.Push(blocker);
            }
            else
            {
                Run(next);
                RunFree();
            }
        }
    }

    // One that opens a wire as it closes another waits for those that only close.
    private void RunFree()
    {
        while (maybeFree.Count + exchanges.Count > 0)
        {
            budget.Tick();
            var mayOpen = maybeFree.Count == 0;
            var free = (mayOpen ? exchanges : maybeFree).Dequeue();
            if (isDone[free] || Blocker(free) != None || Growth(free, out var opens) > 0)
                continue;
            if (opens && !mayOpen)
                exchanges.Enqueue(free);
            else
                Run(free);
        }
    }

    // The latest of those that it waits for: sources come first as written, and should open last.
    private int Blocker(int operation)
    {
        var blocker = None;
        foreach (var pin in graph.PinsOf(operation))
        {
            if (pins[heads[pin.Line]].Rank < pin.Rank)
                blocker = Math.Max(blocker, pins[heads[pin.Line]].Operation);
        }
        return blocker;
    }

    private int Growth(int operation, out bool opens)
    {
        var growth = 0;
        opens = false;
        foreach (var pin in graph.PinsOf(operation))
        {
            growth += graph.Weights[pin.Line] * ((Closes(pin) ? 0 : 1) - (isOpen[pin.Line] ? 1 : 0));
            opens |= !isOpen[pin.Line] && !graph.IsHint(pin.Line);
        }
        return growth;
    }

    private bool Closes(DependencyGraph.Pin pin) => pin.Clears || (left[pin.Line] == 1 && !graph.IsKept[pin.Line]);

    private void Run(int operation)
    {
        isDone[operation] = true;
        Order.Add(operation);
        if (graph.Operations[operation] is LoadState or MpsSite { Mps.Mismatch: null })
            LastSource = operation;
        var own = graph.PinsOf(operation);
        for (var i = 0; i < own.Length; i++)
        {
            var line = own[i].Line;
            var wasOpen = isOpen[own[i].Line];
            var closes = Closes(own[i]);
            Unlink(graph.FirstPin(operation) + i, line);
            if (wasOpen == closes)
                SetOpen(line, !closes);
            if (left[line] == 0 && nodes[line] is { List: { } list } node)
                list.Remove(node);
            // Those now first in line may have become ready, or cheaper.
            if (heads[line] is var head and not None && (!wasOpen || left[line] == 1 || pins[head].Rank != own[i].Rank))
            {
                for (var pin = head; pin != None && pins[pin].Rank == pins[head].Rank; pin = nextPins[pin])
                    maybeFree.Enqueue(pins[pin].Operation);
            }
        }
        sum = width > Peak ? (sum * Math.Pow(2, (Peak - width) / 2)) + 1 : sum + Math.Pow(2, (width - Peak) / 2);
        Peak = Math.Max(Peak, width);
    }

    private void Unlink(int pin, int line)
    {
        left[line]--;
        if (previousPins[pin] == None)
            heads[line] = nextPins[pin];
        else
            nextPins[previousPins[pin]] = nextPins[pin];
        if (nextPins[pin] != None)
            previousPins[nextPins[pin]] = previousPins[pin];
    }

    private void SetOpen(int line, bool open)
    {
        isOpen[line] = open;
        nodes[line]?.List?.Remove(nodes[line]!);
        nodes[line] = open ? (graph.IsHint(line) ? OpenHints : OpenWires).AddLast(line) : null;
        if (!graph.IsHint(line))
        {
            width += open ? graph.Weights[line] : -graph.Weights[line];
            return;
        }
        // An agent is at one place, so k open hints between her steps leave k + 1 cases, and not 2^k.
        var before = openHints.GetValueOrDefault(graph.GroupOf(line));
        var after = openHints[graph.GroupOf(line)] = before + (open ? 1 : -1);
        width += 2 * Math.Log2((after + 1.0) / (before + 1));
    }
}
