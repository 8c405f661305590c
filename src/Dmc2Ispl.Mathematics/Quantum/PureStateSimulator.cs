using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum.Kernels;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>
/// Quantum states as finest products of named substates, and what gates and measurements do to them. Results are sorted by
/// their first qubits. An engine belongs to one run, and takes one call at a time.
/// </summary>
internal sealed class PureStateSimulator
{
    private const int MostPartsRemembered = 3;

    private readonly VectorStore store;
    private readonly SubstateAlgebra algebra;
    private readonly FactorTable table = new();
    private readonly int unknownSeed;

    /// <summary>Another <paramref name="unknownSeed"/> puts other states in the place of each <c>?</c>.</summary>
    public PureStateSimulator(Budget budget, int unknownSeed = 0)
    {
        store = new(budget);
        algebra = new(store, budget);
        this.unknownSeed = unknownSeed;
    }

    public int SubstateCount => algebra.SubstateCount;

    /// <inheritdoc cref="SubstateAlgebra.Swallowed"/>
    public double Swallowed => algebra.Swallowed;

    /// <summary>The factors of a state whose qubits are listed in any order, the first the most significant.</summary>
    public DeclaredState Declare(StateLiteral state, IReadOnlyList<QubitId> qubits)
    {
        if (state is WState w)
        {
            store.RequireQubits(w.QubitCount);
            state = w.ToKets();
        }
        var columns = Enumerable.Range(0, qubits.Count).ToList();
        columns.Sort((a, b) => qubits[a].Value.CompareTo(qubits[b].Value));
        List<Factor> factors = [];
        if (state is KetSum { Kets: var kets })
        {
            // A qubit on which all kets agree is a factor already, and need not double the vector.
            var first = kets[0] with { Coefficient = 1 };
            var agreed = columns.FindAll(column => kets.All(ket => ket.Symbols[column] == first.Symbols[column]));
            foreach (var column in agreed)
                factors.Add(table.Get([qubits[column]], algebra.Name(new Superposition([first], [column]))));
            columns = [.. columns.Except(agreed)];
        }
        if (columns.Count > 0)
        {
            store.RequireQubits(columns.Count);
            QubitId[] ascending = [.. columns.Select(column => qubits[column])];
            LazyVector lazy = state switch
            {
                AmplitudeList list => new ListedAmplitudes(list.Amplitudes, IndexMap.Reorder(ascending, [.. qubits])),
                UnknownState unknown => new GeneralPosition(unknown, unknownSeed, IndexMap.Reorder(ascending, [.. qubits])),
                KetSum sum => new Superposition(sum.Kets, columns),
                _ => throw new UnreachableException($"Unhandled state {state}"),
            };
            factors.AddRange(table.Place(algebra.Factorise(lazy), ascending));
        }
        return new(Sorted([.. factors]), state is not UnknownState && factors.Exists(IsNearlyProduct));
    }

    /// <summary>A copy, not normalised. The vector is made again if it was dropped.</summary>
    public ImmutableArray<Complex> Amplitudes(Substate substate)
    {
        using var hold = store.Hold(substate.Vector);
        return [.. substate.Vector.Block(0, (int)substate.Vector.Length)];
    }

    /// <summary>Whether a finer product lies within <see cref="Tolerance.Suspicious"/>.</summary>
    public bool IsNearlyProduct(Factor factor) => factor.Qubits.Length > 1 && algebra.IsNearlyProduct(factor.Substate);

    /// <summary>Takes the distinct factors that hold the gate's qubits, and gives the finest factors of all theirs.</summary>
    public ImmutableArray<Factor> Apply(Gate gate, IReadOnlyList<QubitId> qubits, IReadOnlyList<Factor> factors)
    {
        var isControlledSwap = gate.Kind == GateKind.SWAP && qubits.Count > 2;
        if (factors.Count == 1 && !isControlledSwap)
            return ApplyJointly(gate, qubits, factors, factors[0].Qubits.AsSpan());
        if (gate.Kind == GateKind.SWAP && !isControlledSwap)
            return Sorted([Relabel(factors[0], qubits[0], qubits[1]), Relabel(factors[1], qubits[0], qubits[1])]);
        if (ApplyWithoutEigenstate(gate, qubits, factors) is { } result)
            return result;
        return isControlledSwap || factors.Count > MostPartsRemembered
            ? ApplyFused([new(gate, [.. qubits])], factors)
            : ApplyJointly(gate, qubits, factors, QubitsOf(factors));
    }

    /// <summary>Gates in place on one vector for all these factors, which is split and named only at the end.</summary>
    public ImmutableArray<Factor> ApplyFused(IEnumerable<PlacedGate> gates, IReadOnlyList<Factor> factors)
    {
        var all = QubitsOf(factors);
        ImmutableArray<BitGate> fused = [.. gates.SelectMany(each => OnBits(each.Gate.On(each.Qubits.Length), each.Qubits, all))];
        return table.Place(algebra.ApplyFused([.. factors.Select(factor => PartOf(factor, all))], fused), all);
    }

    /// <summary>One outcome of an event on these qubits, which the factors hold. Null if it is impossible.</summary>
    public MeasurementOutcome? Act(Kraus kraus, IReadOnlyList<QubitId> qubits, IReadOnlyList<Factor> factors)
    {
        if (kraus.Terms is not [{ Coefficient: 1, Product: var product }] || product.Any(matrix => !matrix.Controls.IsEmpty))
        {
            var all = QubitsOf(factors);
            var terms = kraus.Terms.Select(term => (term.Coefficient, OnBits(term.Product, qubits, all)));
            return algebra.Transform([.. factors.Select(factor => PartOf(factor, all))], terms) is { } sum
                ? new(kraus.Outcome, kraus.Weight * sum.Probability, table.Place(sum.Parts, all))
                : null;
        }
        // Matrices on single qubits join no factors.
        var (probability, result) = (kraus.Weight, factors.ToList());
        foreach (var (_, position, matrix) in product)
        {
            var factor = result.Find(each => each.Qubits.Contains(qubits[position]))!;
            if (algebra.Transform(factor.Substate, BitOf(qubits[position], factor.Qubits.AsSpan()), matrix) is not { } branch)
                return null;
            probability *= branch.Probability;
            result.Remove(factor);
            result.AddRange(table.Place(branch.Parts, factor.Qubits.AsSpan()));
        }
        return new(kraus.Outcome, probability, Sorted([.. result]));
    }

    /// <summary>The possible outcomes, 0 first.</summary>
    public ImmutableArray<MeasurementOutcome> Measure(Basis basis, QubitId qubit, Factor factor)
    {
        var all = factor.Qubits.AsSpan();
        var branches = algebra.Measure(factor.Substate, BitOf(qubit, all), basis);
        var outcomes = new MeasurementOutcome[branches.Length];
        for (var i = 0; i < outcomes.Length; i++)
            outcomes[i] = new(branches[i].Bit, branches[i].Probability, table.Place(branches[i].Parts, all));
        return ImmutableCollectionsMarshal.AsImmutableArray(outcomes);
    }

    /// <summary>
    /// The distance with phases aligned, where <c>image[i]</c> is the qubit of b that stands for <c>a.Qubits[i]</c>. Above
    /// <see cref="Tolerance.Suspicious"/> it may be only a lower bound.
    /// </summary>
    public double Distance(Factor a, Factor b, IReadOnlyList<QubitId> image)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Qubits.Length, a.Qubits.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Count, a.Qubits.Length);
        StateVector first = a.Substate.Vector, second = b.Substate.Vector;
        var inOrder = true;
        for (var i = 1; i < image.Count; i++)
            inOrder &= image[i - 1].Value < image[i].Value;
        var gap = Math.Abs(first.Fingerprint - second.Fingerprint);
        if (inOrder && (first == second || gap > Tolerance.Suspicious))
            return gap;
        LazyVector aligned = inOrder ? second : new VectorSlice(second, IndexMap.Reorder(image, b.Qubits.AsSpan()));
        return store.Distance(first, aligned, second.Norm, Tolerance.Suspicious);
    }

    private static long BitOf(QubitId qubit, ReadOnlySpan<QubitId> all) => all.IndexOf(qubit) is >= 0 and var position
        ? IndexMap.OfPosition(position, all.Length)
        : throw new ArgumentException($"Qubit {qubit} is in none of the factors.", nameof(qubit));

    private static PlacedSubstate PartOf(Factor factor, ReadOnlySpan<QubitId> all)
    {
        var bits = 0L;
        foreach (var qubit in factor.Qubits)
            bits |= BitOf(qubit, all);
        return new(bits, factor.Substate);
    }

    private static ImmutableArray<BitGate> OnBits(
        ImmutableArray<ControlledMatrix> product, IReadOnlyList<QubitId> qubits, QubitId[] all) =>
        ImmutableArray.CreateRange(product, each =>
            new BitGate(each.Controls.Sum(control => BitOf(qubits[control], all)), BitOf(qubits[each.Target], all), each.Matrix));

    private QubitId[] QubitsOf(IReadOnlyList<Factor> factors)
    {
        var count = 0;
        for (var i = 0; i < factors.Count; i++)
            count += factors[i].Qubits.Length;
        store.RequireQubits(count);
        var all = new QubitId[count];
        for (int i = 0, next = 0; i < factors.Count; next += factors[i++].Qubits.Length)
            factors[i].Qubits.CopyTo(all, next);
        MemoryMarshal.Cast<QubitId, int>(all.AsSpan()).Sort();
        return all;
    }

    private static ImmutableArray<Factor> Sorted(Factor[] factors)
    {
        Array.Sort(factors, (a, b) => a.Qubits[0].Value.CompareTo(b.Qubits[0].Value));
        return ImmutableCollectionsMarshal.AsImmutableArray(factors);
    }

    private ImmutableArray<Factor> ApplyJointly(
        Gate gate, IReadOnlyList<QubitId> qubits, IReadOnlyList<Factor> factors, ReadOnlySpan<QubitId> all)
    {
        var controls = 0L;
        for (var i = 0; i < qubits.Count - 1; i++)
            controls |= BitOf(qubits[i], all);
        var call = new GateCall(gate, controls, BitOf(qubits[^1], all), PartAt(0, all), PartAt(1, all), PartAt(2, all));
        return table.Place(algebra.Apply(call), all);

        PlacedSubstate PartAt(int index, ReadOnlySpan<QubitId> all) =>
            index < factors.Count ? PartOf(factors[index], all) : default;
    }

    /// <summary>
    /// A control in |0> or |1>, or a target of NOT in |+> or |->, stays unentangled: the gate does nothing, or is a smaller
    /// gate on its other qubits. Leaving that qubit out keeps it from counting towards the limit.
    /// </summary>
    private ImmutableArray<Factor>? ApplyWithoutEigenstate(
        Gate gate, IReadOnlyList<QubitId> qubits, IReadOnlyList<Factor> factors)
    {
        for (var i = 0; i < factors.Count; i++)
        {
            if (factors[i].Qubits is not [var qubit])
                continue;
            var vector = factors[i].Substate.Vector;
            var isTarget = qubit == qubits[^1] || (gate.Kind == GateKind.SWAP && qubit == qubits[^2]);
            var negated = isTarget && gate.Kind is GateKind.X or GateKind.CNOT or GateKind.CCX;
            if (isTarget && !negated && gate.Kind is not (GateKind.Z or GateKind.CZ))
                continue;
            var (idle, active) = negated ? (vector[0] + vector[1], vector[0] - vector[1]) : (vector[0], vector[1]);
            double idleWeight = idle.SquaredMagnitude(), activeWeight = active.SquaredMagnitude();
            if (Math.Min(idleWeight, activeWeight) > 1e-28 * (idleWeight + activeWeight))
                continue;
            if (idleWeight > activeWeight)
                return Sorted([.. factors]);
            var smaller = negated ? new(GateKind.Z) : gate;
            return Sorted([factors[i], .. Apply(smaller, Without(qubits, qubit), Without(factors, factors[i]))]);
        }
        return null;

        static T[] Without<T>(IReadOnlyList<T> items, T item) where T : notnull => [.. items.Where(other => !other.Equals(item))];
    }

    private Factor Relabel(Factor factor, QubitId q, QubitId r)
    {
        var (old, replacement) = factor.Qubits.Contains(q) ? (q, r) : (r, q);
        Span<QubitId> qubits = [.. factor.Qubits];
        var from = qubits.IndexOf(old);
        qubits[from] = replacement;
        MemoryMarshal.Cast<QubitId, int>(qubits).Sort();
        return table.Get(qubits, algebra.Move(factor.Substate, from, qubits.IndexOf(replacement)));
    }
}
