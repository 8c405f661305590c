using System.Runtime.InteropServices;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// Works out an expression one register at a time, in a chosen order. A state numbers what the operators that are under way hold
/// so far. Most beginnings come to the same few states, so a sum of k bits takes 2k of them instead of 2^k rows.
/// </summary>
internal sealed class PartialEvaluator
{
    public const int Start = 0;

    private const int MostSuccessorsKept = 1 << 19;

    private readonly Network network;
    private readonly Dictionary<Register, List<Operand>> uses = [];
    private readonly List<List<EvaluationStep>> stages = [];
    private readonly List<EvaluationState> states = [];
    private readonly Dictionary<EvaluationState, int> numbers = [];
    private readonly Dictionary<EvaluationMove, int> successors = [];

    // The first slot is for the result. The others are lent to operators while they are under way.
    private readonly Stack<int> freeSlots = [];
    private int slotCount = 1;

    /// <param name="rank">Registers come by ascending rank.</param>
    public PartialEvaluator(Expression expression, Network network, Func<Register, long> rank)
    {
        this.network = network;
        var constant = Plant(expression, new(null, 0));
        Registers = [.. uses.Keys.OrderBy(rank)];
        foreach (var register in Registers)
            stages.Add([.. uses[register].SelectMany(Climb)]);
        states.Add(new(0, new double[slotCount]));
        states[Start].Slots[0] = constant ?? 0;
    }

    /// <summary>Each once, in the order in which <see cref="Next"/> takes them.</summary>
    public ImmutableArray<Register> Registers { get; }

    public int StateCount => states.Count;

    /// <summary>The state after the next register has turned out to hold this number.</summary>
    public int Next(int state, int number)
    {
        var key = new EvaluationMove(state, number);
        if (successors.TryGetValue(key, out var known))
            return known;
        var next = new EvaluationState(states[state].Stage + 1, [.. states[state].Slots]);
        double value = 0;
        foreach (var staged in stages[next.Stage - 1])
        {
            ref var slot = ref next.Slots[staged.Slot];
            slot = staged.Take(staged.Start ?? slot, staged.IsLeaf ? number : value) + 0.0;
            if (staged.Finished is { } accumulator)
            {
                value = accumulator.Finish(slot);
                slot = 0;
            }
        }
        if (numbers.TryAdd(next, states.Count))
            states.Add(next);
        if (successors.Count == MostSuccessorsKept)
            successors.Clear();
        return successors[key] = numbers[next];
    }

    /// <summary>What <see cref="Evaluator"/> would give, once every register has come.</summary>
    public double ValueAt(int state) => states[state].Slots[0];

    // Notes where each register is an operand. An expression with none has its value at once.
    private double? Plant(Expression expression, Operand place)
    {
        if (expression is Literal literal)
            return literal.Value;
        if (expression is Register register)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(uses, register, out _) ??= []).Add(place);
            return null;
        }
        var accumulator = PartialOperator.For(expression, network);
        var node = new OperatorNode(accumulator, place) { Start = accumulator.Start };
        foreach (var (index, operand) in accumulator.Operands.Index())
        {
            if (Plant(operand, new(node, index)) is { } value)
                node.Start = accumulator.Taking(index)(node.Start.Value, value);
            else
                node.Awaited++;
        }
        return node.Awaited == 0 ? accumulator.Finish(node.Start.Value) : null;
    }

    // A value goes to its operator, and on upwards from each operator that it completes.
    private IEnumerable<EvaluationStep> Climb(Operand operand)
    {
        var isLeaf = true;
        for (; operand.Of is { } node; (operand, isLeaf) = (node.Place, false))
        {
            if (node.Start is not null)
                node.Slot = freeSlots.TryPop(out var free) ? free : slotCount++;
            var isLast = --node.Awaited == 0;
            yield return new(
                node.Slot, node.Start, node.Accumulator.Taking(operand.Index), isLeaf, isLast ? node.Accumulator : null);
            node.Start = null;
            if (!isLast)
                yield break;
            freeSlots.Push(node.Slot);
        }
        yield return new(0, null, (_, value) => value, isLeaf, null);
    }

    // Packed into a long, the two would hash to their exclusive or, and a million pairs to a thousand buckets.
    private readonly record struct EvaluationMove(int State, int Number);

    private sealed record Operand(OperatorNode? Of, int Index);

    private sealed class OperatorNode(PartialOperator accumulator, Operand place)
    {
        public PartialOperator Accumulator => accumulator;

        public Operand Place => place;

        /// <summary>What it holds before its first register; null from then on.</summary>
        public double? Start { get; set; }

        public int Awaited { get; set; }

        public int Slot { get; set; }
    }

    private sealed record EvaluationStep(
        int Slot, double? Start, Func<double, double, double> Take, bool IsLeaf, PartialOperator? Finished);

    private sealed record EvaluationState(int Stage, double[] Slots)
    {
        public bool Equals(EvaluationState? other) => Stage == other?.Stage && Slots.AsSpan().SequenceEqual(other.Slots);

        public override int GetHashCode()
        {
            var hash = Stage;
            foreach (var slot in Slots)
                hash = HashCode.Combine(hash, slot);
            return hash;
        }
    }
}
