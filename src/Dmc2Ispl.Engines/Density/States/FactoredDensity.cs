using Dmc2Ispl.Engines.Circuits;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>
/// The state of a circuit's live wires, as a product of parts. A wire that has one value in all runs is in no part, so a guard
/// that always holds, or a qubit in a basis state, joins nothing together.
/// </summary>
/// <param name="thin">Makes a part's views fewer.</param>
internal sealed class FactoredDensity(
    ImmutableArray<bool> isQubit, WorkCounter work, Func<FactoredDensity, DensityFactor, DensityFactor> thin)
{
    private DensityFactor?[] parts = new DensityFactor?[isQubit.Length];
    private int[] constants = new int[isQubit.Length];
    private int wireCount = isQubit.Length;

    public WorkCounter Work => work;

    public HistoryInterner Histories { get; } = new(work);

    /// <summary>The product of the parts that have no wire left.</summary>
    public DensityFactor Rest { get; private set; } = DensityFactor.Single([], [], ExtendedComplex.One, work);

    /// <summary>Whether no run is left.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>The most wires that have been joined, which is the likely cause of a limit.</summary>
    public Wire[] Widest { get; private set; } = [];

    /// <summary>Each part once, in the order of the wires.</summary>
    public IEnumerable<DensityFactor> Parts =>
        parts.OfType<DensityFactor>().Distinct<DensityFactor>(ReferenceEqualityComparer.Instance);

    public DensityFactor? PartOf(Wire wire) => parts[wire.Index];

    /// <summary>The cell of a wire that is in no part.</summary>
    public ref int Constant(Wire wire) => ref constants[wire.Index];

    public bool IsQubit(Wire wire) => (uint)wire.Index < isQubit.Length && isQubit[wire.Index];

    /// <summary>A wire that the circuit does not have.</summary>
    public Wire NewNumber()
    {
        if (wireCount == parts.Length)
        {
            Array.Resize(ref parts, wireCount + (wireCount / 4) + 16);
            Array.Resize(ref constants, parts.Length);
        }
        return new(wireCount++);
    }

    public int[] QubitColumns(DensityFactor part) =>
        [.. Enumerable.Range(0, part.Wires.Length).Where(column => IsQubit(part.Wires[column]))];

    /// <summary>
    /// One part with a column for each changed wire, and for each read one that varies. Put what becomes of it back.
    /// </summary>
    public DensityFactor Join(ReadOnlySpan<Wire> changed, ReadOnlySpan<Wire> read)
    {
        List<DensityFactor> factors = [];
        List<Wire> fresh = [];
        foreach (var wire in read)
            Include(wire);
        foreach (var wire in changed)
        {
            if (!Include(wire) && !fresh.Contains(wire)
                && (wire.Index >= 0 || factors.TrueForAll(part => part.ColumnOf(wire) < 0)))
                fresh.Add(wire);
        }
        if (fresh.Count > 0 || factors.Count == 0)
            factors.Add(
                DensityFactor.Single([.. fresh], [.. fresh.Select(wire => wire.Index < 0 ? 0 : constants[wire.Index])],
                    ExtendedComplex.One, work));
        if (factors.Sum(part => part.Wires.Length) >= Widest.Length)
            Widest = factors is [var only] ? only.Wires : [.. factors.SelectMany(part => part.Wires)];
        if (factors.Count == 1)
            return factors[0];
        return factors.OrderBy(part => part.Table.Count).Aggregate((product, part) => part.Times(product, Histories, work));

        bool Include(Wire wire)
        {
            if (wire.Index < 0 || parts[wire.Index] is not { } part)
                return false;
            if (!factors.Contains(part))
                factors.Add(part);
            return true;
        }
    }

    /// <summary>Makes it the state of its wires.</summary>
    public void Put(DensityFactor part)
    {
        var entries = part.Table.GetEnumerator();
        if (!entries.MoveNext())
        {
            IsEmpty = true;
            return;
        }
        var (first, _) = entries.Current;
        List<int> same = [];
        for (var column = 0; column < first.Length; column++)
        {
            if (part.Wires[column].Index >= 0 || first[column] == 0)
                same.Add(column);
        }
        while (same.Count > 0 && entries.MoveNext())
        {
            var (key, _) = entries.Current;
            for (var i = same.Count - 1; i >= 0; i--)
            {
                if (key[same[i]] != first[same[i]])
                    same.RemoveAt(i);
            }
        }
        foreach (var column in same)
        {
            if (part.Wires[column].Index is var wire and >= 0)
            {
                parts[wire] = null;
                constants[wire] = first[column];
            }
            // Entries off the diagonal, with none on it, are only rounding.
            IsEmpty |= IsQubit(part.Wires[column]) && !SparseDensity.IsDiagonal(first[column]);
        }
        Register(same.Count == 0 ? part : part.Keep([.. Enumerable.Range(0, first.Length).Except(same)], [], work));
    }

    /// <summary>Sums over these wires, or traces them out. They are then 0 again.</summary>
    public void Drop(IReadOnlyCollection<Wire> wires)
    {
        foreach (var wire in wires)
        {
            if (parts[wire.Index] is not { } part)
            {
                constants[wire.Index] = 0;
                continue;
            }
            List<int> kept = [], traced = [];
            for (var column = 0; column < part.Wires.Length; column++)
            {
                if (!wires.Contains(part.Wires[column]))
                    kept.Add(column);
                else if (IsQubit(part.Wires[column]))
                    traced.Add(column);
            }
            Forget(part);
            var rest = part.Keep([.. kept], [.. traced], work);
            if (traced.Count > 0 && !Array.Exists(rest.Wires, IsQubit))
                rest.Table.ForgetSmallLosses(rest.ColumnOf(DensityFactor.Moment));
            Put(Thinned(rest));
        }
    }

    public void Forget(DensityFactor part)
    {
        foreach (var wire in part.Wires)
        {
            if (wire.Index >= 0)
            {
                parts[wire.Index] = null;
                constants[wire.Index] = 0;
            }
        }
    }

    public DensityFactor Thinned(DensityFactor part) => part.ColumnOf(DensityFactor.View) < 0 ? part : thin(this, part);

    public void Scale(ExtendedComplex factor) => Put(DensityFactor.Single([], [], factor, work));

    /// <summary>The sum of the part's diagonal, over the entries that are probabilities.</summary>
    public ExtendedComplex Trace(DensityFactor part)
    {
        var qubits = QubitColumns(part);
        var moment = part.ColumnOf(DensityFactor.Moment);
        var sum = ExtendedComplex.Zero;
        foreach (var (key, value) in part.Table)
        {
            if (SparseDensity.IsDiagonal(key, qubits) && (moment < 0 || key[moment] == Moments.Chance))
                sum += value;
        }
        return sum;
    }

    private void Register(DensityFactor part)
    {
        if (Array.TrueForAll(part.Wires, wire => wire.Index < 0))
            Rest = Thinned(Rest.Times(Thinned(part), Histories, work));
        foreach (var wire in part.Wires)
        {
            if (wire.Index >= 0)
                parts[wire.Index] = part;
        }
    }
}
