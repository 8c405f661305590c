using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>The numbers that an attacker may send in one message: a union of ranges, which may lie far apart.</summary>
internal sealed class Alphabet
{
    // In ascending order, with gaps between them.
    private readonly List<ValueRange> stretches = [];

    /// <param name="ranges">At least one.</param>
    public Alphabet(IEnumerable<ValueRange> ranges)
    {
        foreach (var range in ranges.OrderBy(range => range.Min))
        {
            if (stretches is [.., var last] && range.Min <= last.Max + 1)
                stretches[^1] = last with { Max = Math.Max(last.Max, range.Max) };
            else
                stretches.Add(range);
        }
    }

    public ValueRange Hull => new(stretches[0].Min, stretches[^1].Max);

    /// <summary>One value for each of its numbers.</summary>
    public ValueRange Indices => new(Hull.Min, Hull.Min + stretches.Sum(stretch => stretch.Count) - 1);

    /// <summary>The number that one of the <see cref="Indices"/> stands for: the index, plus the gaps below it.</summary>
    public Expression NumberAt(Register index)
    {
        List<Expression> terms = [index];
        var first = Hull.Min;
        foreach (var (below, above) in stretches.Zip(stretches.Skip(1)))
        {
            first += below.Count;
            var isAbove = new Binary(BinaryOperator.AtLeast, index, new Literal(first));
            terms.Add(new Binary(BinaryOperator.Times, isAbove, new Literal(above.Min - below.Max - 1)));
        }
        return terms.Count == 1 ? index : new Total([.. terms]);
    }
}
