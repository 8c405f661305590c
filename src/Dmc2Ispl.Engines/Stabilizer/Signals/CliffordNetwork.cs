using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Signals;

/// <summary>
/// What the stabilizer solvers read: a Clifford circuit, and the classical values that are computed from it and fed back into it.
/// It is built in the order of time. Parities stay inside the circuit, where their length costs nothing.
/// </summary>
internal sealed class CliffordNetwork(int qubits, WorkMeter work)
{
    private const int StepsForAnEntry = 64;

    private List<CliffordOperation> operations = [];
    private List<SignalNode> nodes = [new TableNode([], _ => 0, [0])];
    private Dictionary<int, int> bitOfNode = [];
    private Dictionary<(Signal, Signal), Signal> conjunctions = [];
    private CliffordNetwork? original;
    private ReferenceRun? reference;
    private int bits;

    public WorkMeter Work => work;

    public IReadOnlyList<SignalNode> Nodes => nodes;

    /// <summary>The node that each <see cref="OutsideInput"/> reads, in the order of time.</summary>
    public IEnumerable<(int Bit, int Node)> Feedback => bitOfNode.Select(each => (each.Value, each.Key)).Order();

    public CliffordCircuit Circuit => new(qubits, bits, operations);

    /// <summary>The run without noise, up to the present end.</summary>
    public ReferenceRun Reference => (reference ??= original?.Reference.Copy(work) ?? new(qubits, work)).Follow(Circuit);

    public SignalNode this[Signal signal] => nodes[signal.Node];

    /// <summary>A copy, to which a question can add its own measurements. This network must not grow any more.</summary>
    public CliffordNetwork Extension(WorkMeter meter)
    {
        meter.Add(4.0 * (operations.Count + nodes.Count));
        return new(qubits, meter)
        {
            operations = [.. operations],
            nodes = [.. nodes],
            bitOfNode = new(bitOfNode),
            conjunctions = new(conjunctions),
            bits = bits,
            original = this,
        };
    }

    public void Apply(CliffordOperation operation)
    {
        work.Add(StepsForAnEntry);
        operations.Add(operation);
    }

    /// <summary>Applies Pauli X or Z where the condition is true.</summary>
    public void Apply(FrameFlip pauli, Signal condition)
    {
        if (condition.Negated)
            Apply(new CliffordUnitary(pauli.Kind == FrameFlipKind.X ? CliffordGate.X : CliffordGate.Z, pauli.Index));
        if (condition.Node != Signal.False.Node)
            Apply(new ControlledFlips([pauli], BitOf(condition.Node)));
    }

    /// <summary>True for the result -1.</summary>
    public Signal Measure(ImmutableArray<QubitPauli> product)
    {
        var result = NewBit(out var bit);
        Apply(new ProductMeasurement(product, bit));
        return result;
    }

    public Signal Coin()
    {
        var result = NewBit(out var bit);
        Apply(new FairCoin(bit));
        return result;
    }

    /// <summary>A bit of the circuit that is 0 until an operation inverts it. That must come before any use.</summary>
    public Signal NewBit(out int bit)
    {
        bit = bits++;
        return Add(new ParityNode(bit));
    }

    public Signal Xor(params ReadOnlySpan<Signal> terms)
    {
        var negated = false;
        List<int> variables = [];
        foreach (var term in terms)
        {
            negated ^= term.Negated;
            if (term.Node != Signal.False.Node)
                variables.Add(term.Node);
        }
        if (variables.Count == 0 || (variables is [var first, var second] && first == second))
            return Signal.Of(negated);
        if (variables is [var only])
            return new(only, negated);
        var sum = NewBit(out var bit);
        ImmutableArray<FrameFlip> flips = [FrameFlip.Bit(bit)];
        foreach (var node in variables)
            Apply(new ControlledFlips(flips, BitOf(node)));
        return sum with { Negated = negated };
    }

    public Signal And(Signal left, Signal right) =>
        left == Signal.False || right == Signal.False || left == !right ? Signal.False
        : left == Signal.True || left == right ? right
        : right == Signal.True ? left
        : conjunctions.TryGetValue((left, right), out var known) ? known
        : conjunctions[(left, right)] = Add(new AndNode([left, right]));

    public Signal Or(Signal left, Signal right) => !And(!left, !right);

    public Signal All(IEnumerable<Signal> conditions) => conditions.Aggregate(Signal.True, And);

    public Signal Any(IEnumerable<Signal> conditions) => conditions.Aggregate(Signal.False, Or);

    public Signal Add(SignalNode node)
    {
        work.Add(StepsForAnEntry);
        nodes.Add(node);
        return new(nodes.Count - 1);
    }

    public bool IsParity(Signal signal) => this[signal] is ParityNode;

    /// <summary>Whether it is a negated conjunction. Its alternatives negate the conjuncts of its negation.</summary>
    public bool IsDisjunction(Signal signal) => signal.Negated && this[signal] is AndNode;

    /// <summary>Conditions, none of them a conjunction, that all hold exactly if these do.</summary>
    public List<Signal> Conjuncts(params IEnumerable<Signal> conditions)
    {
        List<Signal> conjuncts = [];
        HashSet<Signal> seen = [Signal.True];
        var pending = new Stack<Signal>(conditions.Reverse());
        while (pending.TryPop(out var next))
        {
            work.Add(StepsForAnEntry);
            if (next == Signal.False || seen.Contains(!next))
                return [Signal.False];
            if (!seen.Add(next))
                continue;
            if (!next.Negated && this[next] is AndNode and)
            {
                pending.Push(and.Inputs[1]);
                pending.Push(and.Inputs[0]);
            }
            else
            {
                conjuncts.Add(next);
            }
        }
        return conjuncts;
    }

    private int BitOf(int node)
    {
        if (nodes[node] is ParityNode parity)
            return parity.Bit;
        if (bitOfNode.TryAdd(node, bits))
            Apply(new OutsideInput(bits++));
        return bitOfNode[node];
    }
}
