namespace Dmc2Ispl.Tests.Twin;

/// <summary>Indices into a vector of qubits, where position 0 is the most significant bit.</summary>
internal static class Indices
{
    /// <summary>The index that spells the value at these positions, and has 0 at all others.</summary>
    public static int Spread(int value, int[] positions, int qubitCount)
    {
        var index = 0;
        for (var i = 0; i < positions.Length; i++)
            index |= ((value >> (positions.Length - 1 - i)) & 1) << (qubitCount - 1 - positions[i]);
        return index;
    }

    /// <summary>What the index spells at these positions.</summary>
    public static int Gather(int index, int[] positions, int qubitCount) =>
        positions.Aggregate(0, (value, position) => (value << 1) | ((index >> (qubitCount - 1 - position)) & 1));

    public static int[] Except(int[] positions, int qubitCount) => [.. Enumerable.Range(0, qubitCount).Except(positions)];
}
