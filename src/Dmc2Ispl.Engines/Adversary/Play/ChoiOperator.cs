using System.Numerics;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary.Play;

/// <summary>
/// A sparse positive operator on the network's qubits, which are the low bits of an index, and on one further qubit for each that
/// the attacker has received or sent. Those are the high bits, with the earliest the most significant. It never changes.
/// </summary>
internal sealed class ChoiOperator
{
    public const int MostQubits = 63;

    // An entry is only rounding if it is this share of the terms that made it, and so is such an entry of a gate.
    private const double Cancelled = 1e-14, Residue = 1e-15;
    private const int StepsForAnEntry = 60, BytesForAnEntry = 160;

    private readonly Dictionary<(ulong Row, ulong Column), SizedValue> entries = [];
    private readonly WorkMeter meter;

    private ChoiOperator(WorkMeter meter) => this.meter = meter;

    public double Trace { get; private set; }

    /// <summary>The bits that are 1 in some index.</summary>
    public ulong Used { get; private set; }

    /// <summary>All qubits in |0>.</summary>
    public static ChoiOperator Unit(WorkMeter meter)
    {
        var unit = new ChoiOperator(meter);
        unit.Add(0, 0, new(1, 1), 1);
        return unit.Finished();
    }

    public static ChoiOperator Sum(List<ChoiOperator> terms)
    {
        if (terms is [var only])
            return only;
        var sum = terms[0].Empty(0);
        foreach (var term in terms)
            sum.AddAll(term, 1);
        return sum.Finished();
    }

    public ChoiOperator Times(double factor) => factor == 1 ? this : Empty(1).AddAll(this, factor).Finished();

    /// <param name="bits">For each position of the operator.</param>
    public ChoiOperator Apply(Kraus kraus, int[] bits) => kraus.Terms is [{ Coefficient: 1, Product: [] }]
        ? Times(kraus.Weight)
        : Multiplied(kraus, bits, onTheLeft: true).Multiplied(kraus, bits, onTheLeft: false).Times(kraus.Weight);

    /// <summary>Leaves these qubits in |0>.</summary>
    public ChoiOperator TracedOver(ulong mask)
    {
        if ((mask & Used) == 0)
            return this;
        var rest = Empty(1);
        foreach (var ((row, column), value) in entries)
        {
            if (((row ^ column) & mask) == 0)
                rest.Add(row & ~mask, column & ~mask, value, 1);
        }
        return rest.Finished();
    }

    /// <summary>Puts qubits that are in |0> into the state with these amplitudes.</summary>
    public ChoiOperator Loaded(IReadOnlyList<(ulong Bits, Complex Amplitude)> ket)
    {
        var loaded = Empty((double)ket.Count * ket.Count);
        foreach (var ((row, column), value) in entries)
        {
            foreach (var (left, a) in ket)
            {
                foreach (var (right, b) in ket)
                    loaded.Add(row | left, column | right, value, a * Complex.Conjugate(b));
            }
        }
        return loaded.Finished();
    }

    /// <summary>Moves a qubit to the end of the attacker's, and leaves |0> in its place.</summary>
    /// <param name="width">The number of the network's qubits.</param>
    public ChoiOperator Stored(int bit, int width)
    {
        var stored = Empty(1);
        foreach (var ((row, column), value) in entries)
            stored.Add(Moved(row), Moved(column), value, 1);
        return stored.Finished();

        ulong Moved(ulong index) => (index & ((1UL << width) - 1) & ~(1UL << bit))
            | (((index >> width << 1) | ((index >> bit) & 1)) << width);
    }

    /// <summary>Makes a qubit half of |00> + |11>, which is not normalised, with a new last one of the attacker's.</summary>
    public ChoiOperator Paired(int bit, int width) =>
        TracedOver(1UL << bit).Stored(bit, width).Loaded([(0, 1), ((1UL << bit) | (1UL << width), 1)]);

    /// <summary>Adds it to a matrix on the attacker's qubits, with this many low bits traced out.</summary>
    public void AddTo(ComplexMatrix matrix, int traced)
    {
        meter.Add((double)StepsForAnEntry * entries.Count);
        foreach (var ((row, column), (value, _)) in entries)
        {
            if (((row ^ column) & ((1UL << traced) - 1)) == 0)
                matrix[(int)(row >> traced), (int)(column >> traced)] += value;
        }
    }

    /// <summary>Whether only rounding tells the two apart.</summary>
    public bool IsCloseTo(ChoiOperator other) => Empty(1).AddAll(this, 1).AddAll(other, -1).Finished().entries.Count == 0;

    private static Complex Snapped(Complex value) =>
        new(Math.Abs(value.Real) < Residue ? 0 : value.Real, Math.Abs(value.Imaginary) < Residue ? 0 : value.Imaginary);

    private ChoiOperator Empty(double growth)
    {
        meter.Expect(StepsForAnEntry * growth * entries.Count);
        meter.Add(StepsForAnEntry * (4 + (growth * entries.Count)));
        meter.Reserve(BytesForAnEntry * growth * entries.Count, "the states that an attacker can bring about");
        return new(meter);
    }

    private ChoiOperator AddAll(ChoiOperator other, double factor)
    {
        meter.Add((double)StepsForAnEntry * other.entries.Count);
        foreach (var ((row, column), value) in other.entries)
            Add(row, column, value, factor);
        return this;
    }

    private void Add(ulong row, ulong column, SizedValue term, Complex factor)
    {
        if (factor == Complex.Zero)
            return;
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, (row, column), out _);
        var size = term.Size * Math.Max(Math.Abs(factor.Real), Math.Abs(factor.Imaginary));
        var value = sum.Value + (term.Value * factor);
        sum = new(value, Math.Max(Math.Max(sum.Size, size), Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary))));
    }

    private ChoiOperator Finished()
    {
        foreach (var (key, (value, size)) in entries)
        {
            if (Math.Abs(value.Real) + Math.Abs(value.Imaginary) <= Cancelled * size)
            {
                entries.Remove(key);
                continue;
            }
            Used |= key.Row | key.Column;
            Trace += key.Row == key.Column ? value.Real : 0;
        }
        return this;
    }

    private ChoiOperator Multiplied(Kraus kraus, int[] bits, bool onTheLeft)
    {
        if (kraus.Terms is [{ Coefficient: 1 } only])
            return Product(only);
        var sum = Empty(kraus.Terms.Length);
        foreach (var term in kraus.Terms)
            sum.AddAll(Product(term), term.Coefficient);
        return sum.Finished();

        ChoiOperator Product(OperatorTerm term) =>
            term.Product.Aggregate(this, (sofar, gate) => sofar.Multiplied(gate, bits, onTheLeft));
    }

    // On the right it is the adjoint that multiplies.
    private ChoiOperator Multiplied(ControlledMatrix gate, int[] bits, bool onTheLeft)
    {
        var controls = gate.Controls.Aggregate(0UL, (mask, position) => mask | (1UL << bits[position]));
        var (target, image) = (1UL << bits[gate.Target], Empty(2));
        var (a, b, c, d) = (Entry(gate.Matrix.A), Entry(gate.Matrix.B), Entry(gate.Matrix.C), Entry(gate.Matrix.D));
        foreach (var ((row, column), value) in entries)
        {
            var index = onTheLeft ? row : column;
            if ((index & controls) != controls)
            {
                image.Add(row, column, value, 1);
                continue;
            }
            var (zero, one, isOne) = (index & ~target, index | target, (index & target) != 0);
            image.Add(onTheLeft ? zero : row, onTheLeft ? column : zero, value, isOne ? b : a);
            image.Add(onTheLeft ? one : row, onTheLeft ? column : one, value, isOne ? d : c);
        }
        return image.Finished();

        Complex Entry(Complex value) => Snapped(onTheLeft ? value : Complex.Conjugate(value));
    }

    /// <param name="Size">That of the largest term that went into it.</param>
    private readonly record struct SizedValue(Complex Value, double Size);
}
