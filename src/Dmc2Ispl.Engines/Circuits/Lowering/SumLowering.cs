using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>Running sums and parities: a wire begins as 0 and takes each term as soon as that is ready, in any order.</summary>
internal sealed class SumLowering(UnorderedCircuit unordered)
{
    private readonly Dictionary<(bool IsParity, ulong Hash), (ImmutableArray<Expression> Terms, WireRegister Sum)> known = [];

    /// <param name="most">Where a sum of terms that are not negative stops growing.</param>
    public WireRegister Of(ImmutableArray<Expression> terms, bool isParity, ExpressionBounds bounds, double most = int.MaxValue)
    {
        var sum = new WireRegister(
            unordered.NewNumber(), bounds with { Min = Math.Min(bounds.Min, most), Max = Math.Min(bounds.Max, most) });
        foreach (var term in Shortened(terms, isParity))
            unordered.Add(new Accumulation(sum.Wire, isParity, new([], term)) { Ceiling = most });
        if (most >= bounds.Max)
            known[(isParity, HashOf(terms))] = (terms, sum);
        return sum;
    }

    private static ulong HashOf(ImmutableArray<Expression> terms) => terms.Aggregate(0UL, (hash, term) => hash + HashOf(term));

    private static ulong HashOf(Expression term) =>
        SplitMix.Mix(term is WireRegister wire ? (ulong)wire.Wire.Index : ulong.MaxValue);

    // An earlier sum stands for the terms that this one begins or ends with. Where each step of a pattern adds up all outcomes so
    // far, they could otherwise never be dropped.
    private ImmutableArray<Expression> Shortened(ImmutableArray<Expression> terms, bool isParity)
    {
        var front = HashOf(terms);
        var back = front;
        for (var left = 0; left < terms.Length; left++)
        {
            if (Earlier(front, terms.AsSpan()[..^left]) is { } first)
                return [first, .. terms[^left..]];
            if (Earlier(back, terms.AsSpan()[left..]) is { } last)
                return [.. terms[..left], last];
            front -= HashOf(terms[^(left + 1)]);
            back -= HashOf(terms[left]);
        }
        return terms;

        WireRegister? Earlier(ulong hash, ReadOnlySpan<Expression> part) =>
            known.TryGetValue((isParity, hash), out var earlier) && part.SequenceEqual(earlier.Terms.AsSpan())
                ? earlier.Sum
                : null;
    }
}
