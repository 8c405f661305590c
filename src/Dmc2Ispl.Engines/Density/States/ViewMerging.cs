namespace Dmc2Ispl.Engines.Density.States;

/// <summary>Adds up the views that leave proportional states. Telling those apart is of no use to whoever has them.</summary>
internal static class ViewMerging
{
    private const int AgreeingBits = 40;
    private const double NearFingerprint = 1e-9;

    public static DensityFactor Merge(FactoredDensity density, DensityFactor part)
    {
        var column = part.ColumnOf(DensityFactor.View);
        var qubits = density.QubitColumns(part);
        var places = new RowInterner(part.Wires.Length, density.Work);
        var place = new int[part.Wires.Length];
        Dictionary<int, ViewState> views = [];
        foreach (var (key, value) in part.Table)
        {
            key.CopyTo(place);
            place[column] = 0;
            if (!views.TryGetValue(key[column], out var view))
                views[key[column]] = view = new(key[column]);
            view.Add(places.Add(place), value, RowInterner.Hash(place), SparseDensity.IsDiagonal(key, qubits));
        }
        density.Work.SpendEntries(3L * part.Table.Count);

        List<ViewState> distinct = [];
        foreach (var view in views.Values.Where(view => view.Trace.IsPossible).OrderBy(view => view.Fingerprint))
        {
            for (var i = distinct.Count - 1; i >= 0 && view.Twin is null; i--)
            {
                if (view.Fingerprint - distinct[i].Fingerprint >= NearFingerprint)
                    break;
                density.Work.SpendEntries(1);
                view.Twin = view.IsWithin(distinct[i]) && distinct[i].IsWithin(view) ? distinct[i] : null;
            }
            if (view.Twin is null)
                distinct.Add(view);
        }
        if (distinct.Count == views.Count)
            return part;

        var table = new SparseDensity(place.Length, density.Work);
        foreach (var (key, value) in part.Table)
        {
            var view = views[key[column]];
            key.CopyTo(place);
            place[column] = (view.Twin ?? view).Number;
            if (view.Trace.IsPossible)
                table.Add(place, value);
        }
        return part with { Table = table };
    }

    private sealed class ViewState(int number)
    {
        private readonly Dictionary<int, ExtendedComplex> entries = [];
        private ExtendedComplex blend;
        private double? fingerprint;

        public int Number => number;

        public ExtendedComplex Trace { get; private set; }

        public ViewState? Twin { get; set; }

        /// <summary>Nearly the same for proportional views, and seldom for others.</summary>
        public double Fingerprint => fingerprint ??= (blend / Trace).Real;

        public void Add(int place, ExtendedComplex value, ulong hash, bool isDiagonal)
        {
            entries[place] = value;
            blend += value * new System.Numerics.Complex(Math.ScaleB(hash >> 32, -32), Math.ScaleB((uint)hash, -32));
            Trace += isDiagonal ? value : ExtendedComplex.Zero;
        }

        // Entry by entry, since a later condition may pick out the smallest.
        public bool IsWithin(ViewState other)
        {
            var scale = Trace / other.Trace;
            foreach (var (place, value) in entries)
            {
                var difference = value - (other.entries.GetValueOrDefault(place) * scale);
                if (difference.Order > (value.IsFaint ? Trace : value).Order - AgreeingBits)
                    return false;
            }
            return true;
        }
    }
}
