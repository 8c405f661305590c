using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Sampling;

/// <summary>Random draws that are the same on every machine.</summary>
internal sealed class SeededChance(int seed)
{
    private ulong drawn = (ulong)seed << 40;

    public int Below(int count) => (int)(Next() * count);

    /// <summary>One of the items, by their weights. Those need not add up to 1.</summary>
    public T Pick<T>(IReadOnlyList<T> items, Func<T, double> weight)
    {
        var rest = Next() * items.Sum(weight);
        var index = 0;
        while (index < items.Count - 1 && (rest -= weight(items[index])) >= 0)
            index++;
        return items[index];
    }

    private double Next() => Math.ScaleB(SplitMix.Mix(drawn++) >> 11, -53);
}
