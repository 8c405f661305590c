using System.Numerics;

namespace Dmc2Ispl.Qasm.Classical;

/// <summary>Operations on bits and words that may depend on measurements. Their cost is linear in the number of bits.</summary>
internal sealed class Logic(Tape tape)
{
    /// <summary>A larger signal gets a wire, so that using it twice in each round of a loop does not double it.</summary>
    private const int LargestSignal = 24;

    public Signal Not(Signal a) => Xor(a, Signal.One);

    public Signal Xor(Signal a, Signal b) => (a, b) switch
    {
        (Level x, Level y) => Signal.Of(x.Value != y.Value),
        (Level, _) => Xor(b, a),
        (_, Level { Value: false }) => a,
        (Parity { Right: Level } negation, Level) => negation.Left,
        _ => a == b ? Signal.Zero : Bounded(new Parity(a, b)),
    };

    public Signal And(Signal a, Signal b) => (a, b) switch
    {
        (Level x, _) => x.Value ? b : a,
        (_, Level y) => y.Value ? a : b,
        _ => a == b ? a : Bounded(new Conjunction(a, b)),
    };

    public Signal Or(Signal a, Signal b) => Not(And(Not(a), Not(b)));

    public Signal Select(Signal test, Signal then, Signal otherwise) =>
        then == Signal.Zero ? And(Not(test), otherwise) : Xor(otherwise, And(test, Xor(then, otherwise)));

    public Word Select(Signal test, Word then, Word otherwise) =>
        Bitwise(then.Type, then, otherwise, (a, b) => Select(test, a, b))
            .AtMost(then.Most is { } x && otherwise.Most is { } y ? BigInteger.Max(x, y) : null);

    public Word Bitwise(DataType type, Word a, Word b, Func<Signal, Signal, Signal> operation) =>
        Word.Of(type, Span(a, b), i => operation(a[i], b[i]));

    public Signal Equal(Word a, Word b) => a.IsKnown && b.IsKnown
        ? Signal.Of(a.Number == b.Number)
        : Enumerable.Range(0, Span(a, b)).Aggregate(Signal.One, (same, i) => And(same, Not(Xor(a[i], b[i]))));

    public Signal IsSet(Word a) => Not(Equal(a, Word.Of(0)));

    public Signal Less(Word a, Word b) => a.IsKnown && b.IsKnown ? Signal.Of(a.Number < b.Number) : Subtract(a, b)[Span(a, b)];

    public Word Add(Word a, Word b) =>
        a.IsKnown && b.IsKnown ? Word.Of(a.Number + b.Number) : Ripple(a, b, Signal.Zero).AtMost(a.Most + b.Most);

    public Word Subtract(Word a, Word b) => a.IsKnown && b.IsKnown ? Word.Of(a.Number - b.Number) : Ripple(a, b, Signal.One);

    /// <summary>Adding in halves takes a number of events that is linear in the bits.</summary>
    public Word CountOnes(Word a, int from, int count) => count <= 1
        ? Word.Of(count == 1 ? a[from] : Signal.Zero)
        : Add(CountOnes(a, from, count / 2), CountOnes(a, from + (count / 2), count - (count / 2)));

    /// <param name="left">Less than the word's width, to either side.</param>
    public Word Rotated(Word a, int left)
    {
        var width = a.Type.Width;
        tape.CountBits(width);
        return Word.Of(a.Type, width, i => a[(i - left + width) % width]).Wrapped(a.Type);
    }

    private Word Ripple(Word a, Word b, Signal subtracts)
    {
        var sum = new Signal[Span(a, b) + 1];
        var carry = subtracts;
        for (var i = 0; i < sum.Length; i++)
        {
            var other = Xor(b[i], subtracts);
            var half = Xor(a[i], other);
            sum[i] = Xor(half, carry);
            carry = Xor(And(a[i], other), And(half, carry));
        }
        return Word.Of(DataType.Integer, sum);
    }

    private int Span(Word a, Word b)
    {
        var length = Math.Max(a.Length, b.Length);
        tape.CountBits(length);
        return length;
    }

    private Signal Bounded(Signal signal) => signal.Size > LargestSignal ? tape.Store(signal) : signal;
}
