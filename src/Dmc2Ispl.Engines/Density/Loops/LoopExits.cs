using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>Gathers what comes out of a block into one part.</summary>
internal sealed class LoopExits
{
    private readonly DensityEvolution evolution;
    private readonly ControlGraph graph;
    private readonly ClassicalLayout slots;
    private readonly (Wire Wire, int Slot)[] numbers;
    private readonly int[] columns, qubits, deadQubits;
    private readonly int moment;

    /// <param name="wires">Those of the keys inside the block.</param>
    /// <param name="numbers">The block's numbers that are used after it.</param>
    public LoopExits(
        DensityEvolution evolution, ControlGraph graph, ClassicalLayout slots, Wire[] wires, (Wire Wire, int Slot)[] numbers,
        IReadOnlySet<Wire> dead)
    {
        this.evolution = evolution;
        this.graph = graph;
        this.slots = slots;
        this.numbers = numbers;
        var all = Enumerable.Range(0, wires.Length);
        columns = [.. all.Where(column => !dead.Contains(wires[column]))];
        qubits = [.. all.Where(column => evolution.Density.IsQubit(wires[column]))];
        moment = Array.IndexOf(wires, DensityFactor.Moment);
        deadQubits = [.. qubits.Except(columns)];
        Wire[] kept = [.. columns.Select(column => wires[column]), .. numbers.Select(number => number.Wire)];
        Part = new(kept, new(kept.Length, evolution.Density.Work));
    }

    public DensityFactor Part { get; private set; }

    /// <summary>Whether some run has this table.</summary>
    public bool IsPossible(SparseDensity table)
    {
        foreach (var (key, value) in table)
        {
            if (value.IsPossible && SparseDensity.IsDiagonal(key, qubits))
                return true;
        }
        return false;
    }

    /// <summary>Whether the entry with this key is a probability.</summary>
    public bool IsChance(ReadOnlySpan<int> key) => key[moment] == Moments.Chance && SparseDensity.IsDiagonal(key, qubits);

    public void Clear() => Part = Part with { Table = new(Part.Wires.Length, evolution.Density.Work) };

    public void Add(int state, SparseDensity table)
    {
        var outside = new int[Part.Wires.Length];
        var view = Part.ColumnOf(DensityFactor.View);
        var values = graph.SlotsOf(state);
        foreach (var (index, (_, slot)) in numbers.Index())
            outside[columns.Length + index] = slot < slots.Programs.Length
                ? slots.Programs[slot].PlaceOf(values[slot])
                : values[slot];
        var seen = 0;
        foreach (var slot in slots.Views)
            seen = evolution.Density.Histories.Pair(seen, values[slot]);
        foreach (var (key, value) in table)
        {
            for (var i = 0; i < columns.Length; i++)
                outside[i] = key[columns[i]];
            if (seen != 0)
                outside[view] = evolution.Density.Histories.Pair(outside[view], seen);
            if (SparseDensity.IsDiagonal(key, deadQubits))
                Part.Table.Add(outside, value);
        }
    }
}
