using System.Numerics;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>Operations on bits and words that may depend on measurements. Their cost is linear in the number of bits.</summary>
internal sealed class BitBlasting(EventBuffer buffer)
{
    /// <summary>A larger signal gets a wire, so that using it twice in each round of a loop does not double it.</summary>
    private const int LargestSignal = 24;

    public SymbolicBit Not(SymbolicBit a) => Xor(a, SymbolicBit.One);

    public SymbolicBit Xor(SymbolicBit a, SymbolicBit b) => (a, b) switch
    {
        (ConstantBit x, ConstantBit y) => SymbolicBit.Of(x.Value != y.Value),
        (ConstantBit, _) => Xor(b, a),
        (_, ConstantBit { Value: false }) => a,
        (XorBit { Right: ConstantBit } negation, ConstantBit) => negation.Left,
        _ => a == b ? SymbolicBit.Zero : Bounded(new XorBit(a, b)),
    };

    public SymbolicBit And(SymbolicBit a, SymbolicBit b) => (a, b) switch
    {
        (ConstantBit x, _) => x.Value ? b : a,
        (_, ConstantBit y) => y.Value ? a : b,
        _ => a == b ? a : Bounded(new AndBit(a, b)),
    };

    public SymbolicBit Or(SymbolicBit a, SymbolicBit b) => Not(And(Not(a), Not(b)));

    public SymbolicBit Select(SymbolicBit test, SymbolicBit then, SymbolicBit otherwise) =>
        then == SymbolicBit.Zero ? And(Not(test), otherwise) : Xor(otherwise, And(test, Xor(then, otherwise)));

    public QasmWord Select(SymbolicBit test, QasmWord then, QasmWord otherwise) =>
        Bitwise(then.Type, then, otherwise, (a, b) => Select(test, a, b))
            .AtMost(then.Most is { } x && otherwise.Most is { } y ? BigInteger.Max(x, y) : null);

    public QasmWord Bitwise(DataType type, QasmWord a, QasmWord b, Func<SymbolicBit, SymbolicBit, SymbolicBit> operation) =>
        QasmWord.Of(type, Span(a, b), i => operation(a[i], b[i]));

    public SymbolicBit Equal(QasmWord a, QasmWord b) => a.IsKnown && b.IsKnown
        ? SymbolicBit.Of(a.Number == b.Number)
        : Enumerable.Range(0, Span(a, b)).Aggregate(SymbolicBit.One, (same, i) => And(same, Not(Xor(a[i], b[i]))));

    public SymbolicBit IsSet(QasmWord a) => Not(Equal(a, QasmWord.Of(0)));

    public SymbolicBit Less(QasmWord a, QasmWord b) =>
        a.IsKnown && b.IsKnown ? SymbolicBit.Of(a.Number < b.Number) : Subtract(a, b)[Span(a, b)];

    public QasmWord Add(QasmWord a, QasmWord b) =>
        a.IsKnown && b.IsKnown ? QasmWord.Of(a.Number + b.Number) : Ripple(a, b, SymbolicBit.Zero).AtMost(a.Most + b.Most);

    public QasmWord Subtract(QasmWord a, QasmWord b) =>
        a.IsKnown && b.IsKnown ? QasmWord.Of(a.Number - b.Number) : Ripple(a, b, SymbolicBit.One);

    /// <summary>Adding in halves takes a number of events that is linear in the bits.</summary>
    public QasmWord CountOnes(QasmWord a, int from, int count) => count <= 1
        ? QasmWord.Of(count == 1 ? a[from] : SymbolicBit.Zero)
        : Add(CountOnes(a, from, count / 2), CountOnes(a, from + (count / 2), count - (count / 2)));

    /// <param name="left">Less than the word's width, to either side.</param>
    public QasmWord Rotated(QasmWord a, int left)
    {
        var width = a.Type.Width;
        buffer.CountBits(width);
        return QasmWord.Of(a.Type, width, i => a[(i - left + width) % width]).Wrapped(a.Type);
    }

    private QasmWord Ripple(QasmWord a, QasmWord b, SymbolicBit subtracts)
    {
        var sum = new SymbolicBit[Span(a, b) + 1];
        var carry = subtracts;
        for (var i = 0; i < sum.Length; i++)
        {
            var other = Xor(b[i], subtracts);
            var half = Xor(a[i], other);
            sum[i] = Xor(half, carry);
            carry = Xor(And(a[i], other), And(half, carry));
        }
        return QasmWord.Of(DataType.Integer, sum);
    }

    private int Span(QasmWord a, QasmWord b)
    {
        var length = Math.Max(a.Length, b.Length);
        buffer.CountBits(length);
        return length;
    }

    private SymbolicBit Bounded(SymbolicBit signal) => signal.Size > LargestSignal ? buffer.Store(signal) : signal;
}
