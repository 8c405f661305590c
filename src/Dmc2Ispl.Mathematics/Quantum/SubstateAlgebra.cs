using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum.Kernels;
using Dmc2Ispl.Mathematics.Quantum.Splitting;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>A gate on up to three substates that together fill an index. Parts that are not needed are left default.</summary>
internal readonly record struct GateCall(
    Gate Gate, long Controls, long Target, PlacedSubstate First, PlacedSubstate Second, PlacedSubstate Third);

/// <summary>A possible outcome, free of qubit numbers.</summary>
internal readonly record struct SubstateOutcome(int Bit, double Probability, PlacedSubstate[] Parts);

/// <summary>Gates and measurements on substates and bits, each worked out once. Parts come most significant first.</summary>
internal sealed class SubstateAlgebra
{
    private readonly VectorStore store;
    private readonly Splitter splitter;
    private readonly SubstateTable table;
    private readonly Dictionary<GateCall, Remembered<PlacedSubstate[]>> gates = [];
    private readonly Dictionary<(Substate, long, Basis), Remembered<SubstateOutcome[]>> measurements = [];
    private readonly Dictionary<(Substate, long, Matrix2), Remembered<SubstateOutcome?>> transforms = [];
    private readonly Dictionary<(Substate, int, int), Substate> moves = [];
    private readonly Dictionary<Substate, bool> nearlyProducts = [];
    private double swallowed;

    public SubstateAlgebra(VectorStore store, Budget budget) =>
        (this.store, splitter, table) = (store, new(store), new(store, budget));

    public int SubstateCount => table.Count;

    /// <summary>Grows by every difference that the tolerance has hidden in a result, remembered ones too.</summary>
    public double Swallowed => swallowed + splitter.Swallowed;

    /// <summary>Names a vector that is known not to split.</summary>
    public Substate Name(LazyVector lazy) => Enter(store.Make(lazy));

    public PlacedSubstate[] Factorise(LazyVector lazy) => NameAll(splitter.Split(store.Make(lazy)));

    public bool IsNearlyProduct(Substate substate)
    {
        if (!nearlyProducts.TryGetValue(substate, out var isNear))
            nearlyProducts[substate] = isNear = splitter.IsNearlyProduct(substate.Vector);
        return isNear;
    }

    public PlacedSubstate[] Apply(in GateCall call) => Recall(gates, call, static (algebra, key) => algebra.Compute(key));

    public SubstateOutcome[] Measure(Substate substate, long bit, Basis basis) =>
        Recall(measurements, (substate, bit, basis),
            static (algebra, key) => algebra.Compute(key.Item1.Vector, key.Item2, key.Item3));

    /// <summary>Any matrix on one qubit. Null if it leaves nothing of the state.</summary>
    public SubstateOutcome? Transform(Substate substate, long bit, Matrix2 matrix) => Recall(
        transforms,
        (substate, bit, matrix),
        static (algebra, key) =>
            algebra.Survivor(new ControlledGate(key.Item1.Vector, key.Item3, 0, key.Item2), key.Item1.Vector.Norm));

    /// <summary>Unitary gates on the product of some parts, which together fill an index.</summary>
    public PlacedSubstate[] ApplyFused(PlacedSubstate[] parts, ImmutableArray<BitGate> fused)
    {
        var result = new FusedGates(Joined(parts), fused);
        return parts is [var only] && fused.All(gate => gate.Controls == 0) ? [new(only.Bits, Name(result))] : Factorise(result);
    }

    /// <summary>A weighted sum of products of matrices. Null if it leaves nothing of the state.</summary>
    public SubstateOutcome? Transform(PlacedSubstate[] parts, IEnumerable<(double Weight, ImmutableArray<BitGate> Gates)> terms)
    {
        ImmutableArray<(double Weight, StateVector Vector)> made =
            [.. terms.Select(term => (term.Weight, store.Make(new FusedGates(Joined(parts), term.Gates))))];
        var result = Survivor(
            new LinearCombination(made), parts.Aggregate(1.0, (norm, part) => norm * part.Substate.Vector.Norm));
        foreach (var term in made)
            store.Drop(term.Vector);
        return result;
    }

    /// <summary>The same state with the qubit at one position taken out and put back at another.</summary>
    public Substate Move(Substate substate, int from, int to)
    {
        if (from == to)
            return substate;
        if (moves.TryGetValue((substate, from, to), out var moved))
            return moved;
        var images = Enumerable.Range(0, substate.QubitCount).Select(i => IndexMap.OfPosition(i, substate.QubitCount)).ToList();
        images.RemoveAt(from);
        images.Insert(to, IndexMap.OfPosition(from, substate.QubitCount));
        images.Reverse();
        return moves[(substate, from, to)] = Name(new VectorSlice(substate.Vector, new([.. images])));
    }

    private static LazyVector Joined(ReadOnlySpan<PlacedSubstate> parts)
    {
        if (parts is [var only])
            return only.Substate.Vector;
        var (stored, count) = (new (StateVector, long)[parts.Length], 0);
        for (var i = 0; i < parts.Length; count += parts[i++].Substate.QubitCount)
            stored[i] = (parts[i].Substate.Vector, parts[i].Bits);
        return new TensorProduct(count, stored);
    }

    private T Recall<TKey, T>(Dictionary<TKey, Remembered<T>> known, TKey key, Func<SubstateAlgebra, TKey, T> compute)
        where TKey : notnull
    {
        if (known.TryGetValue(key, out var entry))
        {
            swallowed += entry.Swallowed;
            return entry.Result;
        }
        var before = Swallowed;
        var result = compute(this, key);
        known[key] = new(result, Swallowed - before);
        return result;
    }

    private Substate Enter(StateVector vector)
    {
        var substate = table.Name(vector, out var distance);
        Swallow(distance);
        return substate;
    }

    private void Swallow(double distance) => swallowed += distance > Tolerance.Rounding ? distance : 0;

    private SubstateOutcome? Survivor(LazyVector lazy, double normBefore)
    {
        var vector = store.Make(lazy);
        var length = vector.Norm / normBefore;
        if (length > Tolerance.Equal)
            return new(0, Math.Abs(length - 1) < Tolerance.Rounding / 100 ? 1 : length * length, NameAll(splitter.Split(vector)));
        Swallow(length);
        store.Drop(vector);
        return null;
    }

    private PlacedSubstate[] Compute(GateCall call)
    {
        var (gate, controls, target, first, second, third) = call;
        var all = first.Bits | second.Bits | third.Bits;
        var count = (int)long.PopCount(all);
        if (gate.Kind == GateKind.SWAP)
        {
            var images = new long[count];
            for (var i = 0; i < count; i++)
                images[i] = ((controls | target) & (1L << i)) == 0 ? 1L << i : (controls | target) ^ (1L << i);
            return [new(all, Name(new VectorSlice(first.Substate.Vector, new(images))))];
        }
        var source = Joined(second.Bits == 0 ? [first] : third.Bits == 0 ? [first, second] : [first, second, third]);
        var result = new ControlledGate(source, GateMatrices.OnTarget(gate), controls, target);
        // A gate on one qubit changes no entanglement.
        return controls == 0 ? [new(all, Name(result))] : Factorise(result);
    }

    private SubstateOutcome[] Compute(StateVector vector, long bit, Basis basis)
    {
        var rests = store.Make([new QubitProjection(vector, bit, basis, 0), new QubitProjection(vector, bit, basis, 1)]);
        var total = rests[0].Norm * rests[0].Norm + rests[1].Norm * rests[1].Norm;
        var probabilities = Array.ConvertAll(rests, rest => rest.Norm * rest.Norm / total);
        var certain = Math.Min(probabilities[0], probabilities[1]) <= Tolerance.Equal * Tolerance.Equal;
        List<SubstateOutcome> branches = [];
        for (var outcome = 0; outcome < 2; outcome++)
        {
            if (certain && probabilities[outcome] < 0.5)
            {
                Swallow(Math.Sqrt(probabilities[outcome]));
                store.Drop(rests[outcome]);
                continue;
            }
            var (zero, one) = GateMatrices.BasisState(basis, outcome);
            List<(long Bits, StateVector Vector)> factors = vector.QubitCount == 1 ? [] : splitter.Split(rests[outcome]);
            factors = factors.ConvertAll(factor => (factor.Bits + (factor.Bits & -bit), factor.Vector));
            factors.Add((bit, store.Make(new ListedAmplitudes(zero, one))));
            branches.Add(new(outcome, certain ? 1 : probabilities[outcome], NameAll(factors)));
        }
        return [.. branches];
    }

    private PlacedSubstate[] NameAll(List<(long Bits, StateVector Vector)> factors)
    {
        factors.Sort((a, b) => b.Bits.CompareTo(a.Bits));
        var parts = new PlacedSubstate[factors.Count];
        for (var i = 0; i < parts.Length; i++)
            parts[i] = new(factors[i].Bits, Enter(factors[i].Vector));
        return parts;
    }

    private readonly record struct Remembered<T>(T Result, double Swallowed);
}
