using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>The events that the program has unrolled to so far, and the count of that work against the limits.</summary>
internal sealed class EventBuffer(Budget budget)
{
    /// <summary>How many operations on numbers and bits an event may take on average.</summary>
    private const int WorkPerEvent = 16;

    private static readonly KetSum Ground = new(1, [new(1, "0")]);

    private readonly long mostEvents = budget[Limit.Events];
    private readonly HashSet<SourceFile> files = [];

    /// <summary>What each wire is set to; null for the outcome of a measurement, and for one that a loop carries.</summary>
    private readonly List<SymbolicBit?> definitions = [];
    private List<Event> current = [];
    private double mostWork = (double)budget[Limit.Events] * WorkPerEvent;
    private long events;
    private double repetitions;
    private long work;
    private int calls;

    public IReadOnlyList<Event> Events => current;

    public int WireCount => definitions.Count;

    public static LocalRegister Placeholder(int index) => new(index, "", ValueRange.Bit);

    public static QubitOperand Qubit(int index) => new NumberedQubit(new(index));

    public SymbolicBit? DefinitionOf(WireBit wire) => definitions[wire.Index];

    public void Add(Event e)
    {
        CountWork(e is ApplyGate gate ? Math.Max(1, gate.Qubits.Length) : 1);
        if (++events > mostEvents)
            throw budget.Exceeded(Limit.Events, "The circuit expands to too many events");
        current.Add(e);
    }

    public void Reset(int qubit) => Add(new Prepare([Qubit(qubit)], Ground, IsReset: true));

    public WireBit Measure(int qubit)
    {
        Add(new Measure(Qubit(qubit), null, null, null, Placeholder(definitions.Count)));
        return NewWire();
    }

    /// <summary>A wire about whose value nothing is known.</summary>
    public WireBit NewWire()
    {
        definitions.Add(null);
        return new(definitions.Count - 1);
    }

    public void Set(WireBit wire, SymbolicBit value) => Add(new Assign(Placeholder(wire.Index), value.ToExpression()));

    /// <summary>A new wire with this value.</summary>
    public WireBit Store(SymbolicBit value)
    {
        Add(new Assign(Placeholder(definitions.Count), value.ToExpression()));
        definitions.Add(value);
        return new(definitions.Count - 1);
    }

    /// <summary>
    /// The events that the action adds, kept out of the buffer. They go on counting, as part of what will hold them.
    /// </summary>
    public List<Event> Record(Action action)
    {
        var outer = current;
        current = [];
        try
        {
            action();
            return current;
        }
        finally
        {
            current = outer;
        }
    }

    /// <summary>For recorded events that others will replace.</summary>
    public void Discard(List<Event> recorded) => events -= recorded.Count;

    /// <summary>Runs the body of a gate or a subroutine.</summary>
    public void Call(Action body)
    {
        CountRepetitions(1);
        budget.Require(Limit.Nesting, calls + 1, "Gates and subroutines call each other too deeply here");
        calls++;
        try
        {
            body();
        }
        finally
        {
            calls--;
        }
    }

    /// <summary>Calls, rounds of a loop, and the members of a register. They count even if they yield no event.</summary>
    public void CountRepetitions(double count)
    {
        if ((repetitions += count) > mostEvents)
            throw budget.Exceeded(Limit.Events, "The circuit's registers, loops and calls come to too many");
    }

    /// <summary>A long file may take long. One that is included again and again may not.</summary>
    public void CountFile(SourceFile file)
    {
        if (files.Add(file))
            mostWork += file.Text.Length * 4.0;
        else
            CountWork((WorkPerEvent * 8) + file.Text.Length);
    }

    /// <summary>Reading one bit of a long number takes longer than reading one of a short number.</summary>
    public void CountBits(int length) => CountWork(length * (1 + (length / 2048L)));

    public void CountWork(long amount = 1)
    {
        budget.TickInRecursion();
        if ((work += amount) > mostWork)
            throw budget.Exceeded(Limit.Events, "The circuit's expressions expand too far");
    }
}
