using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>
/// Goes through a circuit once, with every state that its live wires can be in, and notes which draws lead where.
/// </summary>
/// <param name="leastFailure">A test of a state passes if it is no more likely than this to fail.</param>
internal sealed class OutcomeSearch(
    Network network, LiteralFactors states, Budget budget, double leastFailure = OutcomeSearch.Impossible)
{
    public const double Impossible = Tolerance.Equal * Tolerance.Equal;

    // In the unit of the limit on work, what it costs to copy and look up a case.
    private const int WorkPerCase = 32;

    // Its entries in the table and in the list, which double when they are full.
    private const int BytesPerCase = 68;

    // The length that rounding may give to an impossible outcome, before it is magnified.
    private const double Rounding = 1e-14;

    private readonly WorkMeter cost =
        new(budget, "the states of the flow method") { Cause = "The flow method meets too many different states on its way" };
    private readonly DrawGraph graph = new(budget);
    private readonly Dictionary<int, int> slots = [];
    private readonly Stack<int> freeSlots = [];
    private readonly Dictionary<WireState, int> made = [];
    private readonly Dictionary<BranchPoint, (int Left, int Key)> copies = [];
    private List<WireState> cases = [], next = [];
    private StateSet? cuts;

    /// <summary>For each draw of a measurement, the values of its variable that came up.</summary>
    public HashSet<(BranchPoint Fork, int Value)> Seen { get; } = [];

    /// <summary>For each step that measures, its least likely outcome.</summary>
    public Dictionary<ProgramPoint, double> LeastChances { get; } = [];

    /// <summary>The least chance with which a test of a state has failed.</summary>
    public double LeastFailure { get; private set; } = 1;

    private LiveVectors Vectors => field ??= new(budget, cost);

    /// <param name="asked">The combinations of cuts to follow, if the circuit has any.</param>
    public void Run(Circuit circuit, StateSet? asked = null)
    {
        cuts = asked;
        cases.Add(new([], new([1]), asked?.Root ?? NodeTable.End));
        foreach (var (fork, count) in OutcomePlan.ForksOf(circuit.Operations).CountBy(each => each))
            copies[fork] = (count, ~copies.Count);
        foreach (var operation in circuit.Operations)
        {
            try
            {
                Run(operation, circuit);
            }
            catch (LimitException limit) when (operation.At is { } at)
            {
                throw limit.At(network[at.Agent].Instructions[at.Place].Span);
            }
        }
    }

    /// <summary>The draws so far that agree with some way through the circuit; with a wire, some way that leaves it 1.</summary>
    public StateSet Diagram(Forest forest, Wire? wire = null) =>
        graph.Diagram(forest, cases.Select(each => wire is not { Index: var key } || each.Numbers[slots[key]] == 1));

    private void Run(Operation operation, Circuit circuit)
    {
        int[] inputs = [.. operation.Inputs.Select(input => SlotOf(input.Index))];
        var values = new int[inputs.Length];
        switch (operation)
        {
            case Computation compute:
                var target = SlotOf(compute.Target.Index);
                foreach (var each in cases)
                {
                    cost.Add(WorkPerCase + inputs.Length);
                    each.Numbers[target] = compute.Value(Read(each, inputs, values));
                }
                break;
            case Instrument { Fork.Index: OutcomePlan.Taken, Target: { } taken }:
                Cut(SlotOf(taken.Index));
                break;
            case Instrument instrument:
                Branch(instrument, inputs, values);
                break;
            case LoadState load:
                var bits = Vectors.Begin(load.Qubits);
                var state = states.Vector(load.State);
                for (var i = 0; i < cases.Count; i++)
                {
                    cost.Add(WorkPerCase);
                    var isSkipped = !load.Operands.IsActive(Read(cases[i], inputs, values));
                    cases[i] = cases[i] with { Vector = Vectors.Load(cases[i].Vector, isSkipped ? null : state, bits) };
                }
                break;
            case DropWire { Wire: var wire } when circuit.IsQubit[wire.Index]:
                DropQubit(wire);
                break;
            case DropWire drop:
                var slot = Release(drop.Wire.Index);
                cases.ForEach(each => each.Numbers[slot] = 0);
                if (cases.Count > 1)
                    Layer(LayerKind.Silent, from => Arc(from, 0, cases[from]));
                break;
            default:
                throw new UnreachableException($"Unhandled operation {operation}");
        }
    }

    private void Cut(int slot) => Layer(LayerKind.Cut, from =>
    {
        foreach (var (value, child) in cuts!.Forest.Nodes.Edges(cases[from].Cuts))
        {
            int[] numbers = [.. cases[from].Numbers];
            numbers[slot] = value;
            Arc(from, value, cases[from] with { Numbers = numbers, Cuts = child });
        }
    });

    private void DropQubit(Wire qubit)
    {
        var bit = Vectors.Begin([qubit])[0];
        Dictionary<LiveVector, LiveVector[]> known = [];
        Layer(LayerKind.Silent, from =>
        {
            var (numbers, vector, _) = cases[from];
            if (!known.TryGetValue(vector, out var rests))
                known[vector] = rests = Vectors.Without(vector, bit);
            for (var i = 0; i < rests.Length; i++)
                Arc(from, 0, cases[from] with { Numbers = i == 0 ? numbers : [.. numbers], Vector = rests[i] });
        });
        Vectors.Remove(qubit);
    }

    private void Branch(Instrument instrument, int[] inputs, int[] values)
    {
        int? target = instrument.Target is { } wire ? SlotOf(wire.Index) : null;
        // The outcome of a fork waits in a slot until the last instrument that stands for it.
        var (left, key) = instrument.Fork is { } fork ? copies[fork] = (copies[fork].Left - 1, copies[fork].Key) : (-1, 0);
        int? waiting = left > 0 || (left == 0 && slots.ContainsKey(key)) ? SlotOf(key) : null;
        var bits = Vectors.Begin(instrument.Qubits);
        Dictionary<WireState, List<OutcomeBranch>> known = [];
        Layer(left == 0 ? LayerKind.Draw : LayerKind.Silent, from =>
        {
            var here = cases[from];
            Read(here, inputs, values);
            if (!known.TryGetValue(new(values, here.Vector, 0), out var ways))
                known[new([.. values], here.Vector, 0)] = ways = Ways(instrument, values, here.Vector, bits);
            for (var i = 0; i < ways.Count; i++)
            {
                int[] numbers = i == ways.Count - 1 ? here.Numbers : [.. here.Numbers];
                var value = ways[i].Value;
                if (target is { } slot)
                    numbers[slot] = ways[i].Outcome;
                if (waiting is { } held)
                {
                    value = Math.Max(value, numbers[held]);
                    numbers[held] = left == 0 ? 0 : value;
                }
                Arc(from, value, here with { Numbers = numbers, Vector = ways[i].Vector });
            }
        });
        if (left == 0 && waiting is not null)
            Release(key);
    }

    private List<OutcomeBranch> Ways(Instrument instrument, int[] values, LiveVector vector, int[] bits)
    {
        var outcomes = instrument.Outcomes(values);
        var isTest = instrument is ZeroTest;
        List<OutcomeBranch> ways = [];
        foreach (var kraus in outcomes)
        {
            if (Outcome(vector, kraus, bits, isTest) is not var (result, chance))
                continue;
            var value = outcomes == Instrument.Idle
                ? DrawVariable.NotDrawn
                : Math.Max(0, 1 + kraus.Outcome - (instrument.Fork?.Least ?? 0));
            ways.Add(new(kraus.Outcome, value, result));
            if (isTest && kraus.Outcome == 1)
                LeastFailure = Math.Min(LeastFailure, chance);
            if (instrument is not { Measures: true, Fork: { At: { } at } fork })
                continue;
            Seen.Add((fork, value));
            if (instrument is not WireReset || outcomes == Instrument.Idle)
                LeastChances[at] = Math.Min(chance * kraus.Weight, LeastChances.GetValueOrDefault(at, 1));
        }
        return ways;
    }

    // Null if it is impossible.
    private (LiveVector Vector, double Chance)? Outcome(LiveVector vector, Kraus kraus, int[] bits, bool isTest)
    {
        if (bits.Length == 0)
            return (vector, 1);
        var (amplitudes, chance) = Vectors.Apply(vector, kraus, bits);
        if (chance <= (isTest && kraus.Outcome == 1 ? leastFailure : Impossible))
            return null;
        if (Math.Sqrt(chance) <= Math.Min(Rounding * vector.Magnification, Tolerance.Suspicious))
            throw new LimitException(Errors.FlowMeetsRounding());
        // An even chance scales up the state and its rounding alike. Once a test has failed, the state no longer matters.
        return (Vectors.After(vector, amplitudes, chance, isTest ? 1 : Math.Min(1, Math.Sqrt(2 * chance))), chance);
    }

    private void Layer(LayerKind kind, Action<int> addArcs)
    {
        graph.Begin(kind, cases.Count);
        for (var from = 0; from < cases.Count; from++)
            addArcs(from);
        (cases, next) = (next, cases);
        next.Clear();
        made.Clear();
    }

    private void Arc(int from, int value, WireState to)
    {
        cost.Add(WorkPerCase + to.Numbers.Length);
        if (!made.TryGetValue(to, out var index))
        {
            if (made.Count == made.Capacity)
                budget.RequireMemory(2L * BytesPerCase * made.Count, "the states of the flow method");
            made[to] = index = next.Count;
            next.Add(to);
            budget.Require(Limit.Substates, next.Count,
                "The flow method must tell too many states apart here, since the earlier outcomes each leave another");
        }
        graph.Add(from, value, index);
    }

    private static Span<int> Read(WireState from, int[] inputs, int[] into)
    {
        for (var i = 0; i < inputs.Length; i++)
            into[i] = from.Numbers[inputs[i]];
        return into;
    }

    private int SlotOf(int key)
    {
        if (slots.TryGetValue(key, out var slot))
            return slot;
        if (freeSlots.TryPop(out slot))
            return slots[key] = slot;
        for (var i = 0; i < cases.Count; i++)
        {
            cost.Add(slots.Count);
            cases[i] = cases[i] with { Numbers = [.. cases[i].Numbers, 0] };
        }
        return slots[key] = slots.Count;
    }

    private int Release(int key)
    {
        slots.Remove(key, out var slot);
        freeSlots.Push(slot);
        return slot;
    }

    /// <param name="Value">That of the draw's variable.</param>
    private readonly record struct OutcomeBranch(int Outcome, int Value, LiveVector Vector);
}
