using Dmc2Ispl.Engines.Circuits;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>
/// Gives a qubit a part of its own if it has nothing to do with the rest of its part, as under a pad that is forgotten. Otherwise
/// each such qubit that is kept to the end would double the table.
/// </summary>
internal static class QubitFactoring
{
    private const int AgreeingBits = 46, Cells = 4;

    /// <summary>Tries each qubit that shares a part with this one.</summary>
    public static void SplitAround(FactoredDensity density, Wire qubit)
    {
        foreach (var each in density.PartOf(qubit)?.Wires.Where(density.IsQubit) ?? [])
        {
            if (!density.IsEmpty && density.PartOf(each) is { Wires.Length: > 1 } part)
                TrySplit(density, part, part.ColumnOf(each));
        }
    }

    private static void TrySplit(FactoredDensity density, DensityFactor part, int column)
    {
        if (StateAtFirst(part, column, density.QubitColumns(part)) is not { } state
            || !IsSameEverywhere(part, column, state, density.Work))
            return;
        var own = new SparseDensity(1, density.Work);
        for (var cell = 0; cell < Cells; cell++)
            own.Add([cell], state[cell]);
        int[] others = [.. Enumerable.Range(0, part.Wires.Length).Where(other => other != column)];
        density.Forget(part);
        density.Put(density.Thinned(part.Keep(others, [column], density.Work)));
        density.Put(new([part.Wires[column]], own));
    }

    // The qubit's density operator where the other wires have their first possible values.
    private static ExtendedComplex[]? StateAtFirst(DensityFactor part, int column, int[] qubits)
    {
        foreach (var (key, value) in part.Table)
        {
            if (!SparseDensity.IsDiagonal(key, qubits) || !value.IsPossible || value.IsFaint)
                continue;
            var block = new ExtendedComplex[Cells];
            var trace = Read(part.Table, [.. key], column, block);
            return Array.ConvertAll(block, each => IsSmall(each, trace) ? ExtendedComplex.Zero : each / trace);
        }
        return null;
    }

    // Block by block, each against its own trace, since a later condition may pick out the smallest.
    private static bool IsSameEverywhere(DensityFactor part, int column, ExtendedComplex[] state, WorkCounter work)
    {
        var place = new int[part.Wires.Length];
        var block = new ExtendedComplex[Cells];
        foreach (var (key, _) in part.Table)
        {
            key.CopyTo(place);
            var trace = Read(part.Table, place, column, block);
            work.SpendEntries(Cells);
            for (var cell = 0; cell < Cells; cell++)
            {
                if (!IsSmall(block[cell] - (state[cell] * trace), trace))
                    return false;
            }
        }
        return true;
    }

    // Fills the block with the entries that differ from the key in this column at most, and gives their trace.
    private static ExtendedComplex Read(SparseDensity table, int[] key, int column, ExtendedComplex[] block)
    {
        for (key[column] = 0; key[column] < Cells; key[column]++)
            block[key[column]] = table[key];
        return block[0] + block[^1];
    }

    private static bool IsSmall(ExtendedComplex value, ExtendedComplex whole) =>
        value.IsZero || value.Order < whole.Order - AgreeingBits;
}
