using Dmc2Ispl.Engines.Circuits;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>Gives the values of some wires for each key of a part, which has a column for those that vary.</summary>
internal readonly struct WireReader
{
    private readonly int[] columns, values;

    public WireReader(FactoredDensity density, DensityFactor part, ReadOnlySpan<Wire> wires)
    {
        columns = wires.IsEmpty ? [] : new int[wires.Length];
        values = wires.IsEmpty ? [] : new int[wires.Length];
        for (var i = 0; i < wires.Length; i++)
        {
            columns[i] = part.ColumnOf(wires[i]);
            values[i] = density.Constant(wires[i]);
            Varies |= columns[i] >= 0;
        }
    }

    public bool Varies { get; }

    /// <summary>The next call overwrites the result.</summary>
    public ReadOnlySpan<int> Of(ReadOnlySpan<int> key)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            if (columns[i] >= 0)
                values[i] = key[columns[i]];
        }
        return values;
    }
}
