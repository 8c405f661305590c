using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Quantum;

/// <summary>A gate on up to three substates that together fill an index. Parts that are not needed are left default.</summary>
internal readonly record struct GateCall(Gate Gate, long Controls, long Target, Part First, Part Second, Part Third);

/// <summary>A possible outcome, free of qubit numbers.</summary>
internal readonly record struct Branch(int Bit, double Probability, Part[] Parts);

/// <summary>Gates and measurements on substates and bits, each worked out once. Parts come most significant first.</summary>
internal sealed class SubstateAlgebra
{
    private readonly VectorStore store;
    private readonly Splitter splitter;
    private readonly SubstateTable table;
    private readonly Dictionary<GateCall, Part[]> gates = [];
    private readonly Dictionary<(Substate, long, Basis), Branch[]> measurements = [];
    private readonly Dictionary<(Substate, int, int), Substate> moves = [];
    private readonly Dictionary<Substate, bool> nearlyProducts = [];

    public SubstateAlgebra(VectorStore store, Budget budget) =>
        (this.store, splitter, table) = (store, new(store), new(store, budget));

    public int SubstateCount => table.Count;

    /// <summary>Names a vector that is known not to split.</summary>
    public Substate Name(Recipe recipe) => table.Name(store.Make(recipe));

    public Part[] Factorise(Recipe recipe) => NameAll(splitter.Split(store.Make(recipe)));

    public bool IsNearlyProduct(Substate substate)
    {
        if (!nearlyProducts.TryGetValue(substate, out var isNear))
            nearlyProducts[substate] = isNear = splitter.IsNearlyProduct(substate.Vector);
        return isNear;
    }

    public Part[] Apply(in GateCall call)
    {
        if (!gates.TryGetValue(call, out var parts))
            gates[call] = parts = Compute(call);
        return parts;
    }

    public Branch[] Measure(Substate substate, long bit, Basis basis)
    {
        if (!measurements.TryGetValue((substate, bit, basis), out var branches))
            measurements[(substate, bit, basis)] = branches = Compute(substate.Vector, bit, basis);
        return branches;
    }

    /// <summary>The same state with the qubit at one position taken out and put back at another.</summary>
    public Substate Move(Substate substate, int from, int to)
    {
        if (from == to)
            return substate;
        if (moves.TryGetValue((substate, from, to), out var moved))
            return moved;
        var images = Enumerable.Range(0, substate.QubitCount).Select(i => BitMap.OfPosition(i, substate.QubitCount)).ToList();
        images.RemoveAt(from);
        images.Insert(to, BitMap.OfPosition(from, substate.QubitCount));
        images.Reverse();
        return moves[(substate, from, to)] = Name(new Slice(substate.Vector, new([.. images])));
    }

    private Part[] Compute(GateCall call)
    {
        var (gate, controls, target, first, second, third) = call;
        var all = first.Bits | second.Bits | third.Bits;
        var count = (int)long.PopCount(all);
        if (gate.Kind == GateKind.SWAP)
        {
            var images = new long[count];
            for (var i = 0; i < count; i++)
                images[i] = ((controls | target) & (1L << i)) == 0 ? 1L << i : (controls | target) ^ (1L << i);
            return [new(all, Name(new Slice(first.Substate.Vector, new(images))))];
        }
        Recipe source = second.Bits == 0 ? first.Substate.Vector
            : third.Bits == 0 ? new Product(count, Stored(first), Stored(second))
            : new Product(count, Stored(first), Stored(second), Stored(third));
        var result = new ControlledGate(source, gate, controls, target);
        // A gate on one qubit changes no entanglement.
        return controls == 0 ? [new(all, Name(result))] : Factorise(result);

        static (StateVector, long) Stored(Part part) => (part.Substate.Vector, part.Bits);
    }

    private Branch[] Compute(StateVector vector, long bit, Basis basis)
    {
        var rests = store.Make([new Projection(vector, bit, basis, 0), new Projection(vector, bit, basis, 1)]);
        var total = rests[0].Norm * rests[0].Norm + rests[1].Norm * rests[1].Norm;
        var probabilities = Array.ConvertAll(rests, rest => rest.Norm * rest.Norm / total);
        var certain = Math.Min(probabilities[0], probabilities[1]) <= Tolerance.Equal * Tolerance.Equal;
        List<Branch> branches = [];
        for (var outcome = 0; outcome < 2; outcome++)
        {
            if (certain && probabilities[outcome] < 0.5)
            {
                store.Drop(rests[outcome]);
                continue;
            }
            var (zero, one) = GateMatrices.BasisState(basis, outcome);
            List<(long Bits, StateVector Vector)> factors = vector.QubitCount == 1 ? [] : splitter.Split(rests[outcome]);
            factors = factors.ConvertAll(factor => (factor.Bits + (factor.Bits & -bit), factor.Vector));
            factors.Add((bit, store.Make(new Listed(zero, one))));
            branches.Add(new(outcome, certain ? 1 : probabilities[outcome], NameAll(factors)));
        }
        return [.. branches];
    }

    private Part[] NameAll(List<(long Bits, StateVector Vector)> factors)
    {
        factors.Sort((a, b) => b.Bits.CompareTo(a.Bits));
        var parts = new Part[factors.Count];
        for (var i = 0; i < parts.Length; i++)
            parts[i] = new(factors[i].Bits, table.Name(factors[i].Vector));
        return parts;
    }
}
