using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Runs;

/// <summary>
/// Picks enough single runs to stand for all. Whatever can happen to a mixed state can happen to one of any states that span the
/// same vectors. So a run is kept only if it adds a direction, and there are at most 2^n for each value of the numbers.
/// </summary>
internal sealed class SpanningRuns(FactoredDensity density, Wire[] wires)
{
    private const int RoundingBits = 40;

    private readonly RowInterner vectors = new(wires.Length, density.Work), places = new(wires.Length + 1, density.Work);
    private readonly bool[] isQubit = Array.ConvertAll(wires, density.IsQubit);
    private readonly int view = Array.IndexOf(wires, DensityFactor.View);

    // Each vector is 1 at its highest place, by which it is found.
    private readonly Dictionary<int, Dictionary<int, ExtendedComplex>> basis = [];

    public static DensityFactor Thin(FactoredDensity density, DensityFactor part)
    {
        var histories = new SpanningRuns(density, part.Wires);
        var table = new SparseDensity(part.Wires.Length, density.Work);
        foreach (var run in histories.Split(part.Table).Where(run => histories.Admit(0, run)))
        {
            foreach (var (key, value) in run)
                table.Add(key, value);
        }
        return part with { Table = table };
    }

    /// <summary>A table for each view.</summary>
    public IEnumerable<SparseDensity> Split(SparseDensity table)
    {
        Dictionary<int, SparseDensity> runs = [];
        foreach (var (key, value) in table)
            (CollectionsMarshal.GetValueRefOrAddDefault(runs, key[view], out _) ??= new(wires.Length, density.Work))
                .Add(key, value);
        return runs.Values;
    }

    /// <summary>Whether the run has a direction that none before it in this classical state had.</summary>
    public bool Admit(int state, SparseDensity run)
    {
        var place = new int[wires.Length + 1];
        var column = new int[wires.Length];
        Dictionary<int, Dictionary<int, ExtendedComplex>> columns = [];
        HashSet<int> possible = [];
        place[^1] = state;
        foreach (var (key, value) in run)
        {
            var isDiagonal = true;
            for (var i = 0; i < key.Length; i++)
            {
                (place[i], column[i]) = isQubit[i] ? (key[i] >> 1, key[i] & 1) : i == view ? (0, 0) : (key[i], key[i]);
                isDiagonal &= place[i] == column[i];
            }
            var number = vectors.Add(column);
            if (!value.IsFaint || (isDiagonal && value.IsPossible))
                (CollectionsMarshal.GetValueRefOrAddDefault(columns, number, out _) ??= [])[places.Add(place)] = value;
            if (isDiagonal && value.IsPossible)
                possible.Add(number);
        }
        var isNew = false;
        foreach (var number in possible)
            isNew |= Extend(columns[number]);
        return isNew;
    }

    private bool Extend(Dictionary<int, ExtendedComplex> vector)
    {
        while (vector.Count > 0)
        {
            var highest = vector.Keys.Max();
            var share = vector[highest];
            density.Work.SpendEntries(vector.Count);
            if (!basis.TryGetValue(highest, out var known))
            {
                basis[highest] = vector.ToDictionary(each => each.Key, each => each.Value / share);
                return true;
            }
            foreach (var (place, value) in known)
            {
                vector.Remove(place, out var old);
                if (old - (value * share) is { IsZero: false } left && place != highest && left.Order > old.Order - RoundingBits)
                    vector[place] = left;
            }
        }
        return false;
    }
}
