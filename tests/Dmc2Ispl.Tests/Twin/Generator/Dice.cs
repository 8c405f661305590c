namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Seeded choices. <see cref="Random"/> with a seed gives the same numbers on every version of .NET.</summary>
internal sealed class Dice(int seed)
{
    // Neighbouring seeds would start with related numbers.
    private readonly Random random = new(new Random(seed).Next() ^ (int)(unchecked((uint)seed * 2654435761u) >> 1));

    public bool Chance(double probability) => random.NextDouble() < probability;

    public int Between(int least, int most) => random.Next(least, most + 1);

    public T Pick<T>(params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public List<T> Shuffle<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];

    public List<T> Some<T>(IEnumerable<T> items, int count) => [.. Shuffle(items).Take(count)];

    /// <summary>One of the options, each as likely as its weight. A weight of 0 rules one out.</summary>
    public T Weigh<T>(params (int Weight, T Option)[] options) =>
        Pick([.. options.SelectMany(option => Enumerable.Repeat(option.Option, option.Weight))]);
}
