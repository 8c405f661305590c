using System.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>Turns expressions over registers into ones over a few wires each, and tests into guards.</summary>
internal sealed class ExpressionLowering(UnorderedCircuit unordered, GuardDiagrams guards)
{
    private const int MostReadAtOnce = 3;
    private const int LargestTable = 64;

    private readonly Dictionary<string, Guard> byTable = [];
    private readonly SumLowering sums = new(unordered);

    /// <summary>
    /// The expression over wires. A long sum or product becomes a running one, which takes its terms in any order.
    /// </summary>
    public Expression Bind(Expression expression, Func<Register, Expression> read) => expression switch
    {
        Literal => expression,
        Register register => read(register),
        Binary { IsComparison: true, Left: Total total, Right: Literal limit } binary =>
            Settled(binary with { Left = Join(total, read, (Evaluator.Whole(limit.Value) ?? Math.Floor(limit.Value)) + 1) }),
        Binary binary => Settled(new Binary(binary.Operator, Operand(binary.Left, read), Operand(binary.Right, read))),
        FunctionCall call => Settled(call with { Argument = Operand(call.Argument, read) }),
        _ => Join(expression, read, double.PositiveInfinity),
    };

    /// <summary>Where a bit expression over wires is 1. Two ways to write a small test give one guard.</summary>
    public Guard GuardOf(Expression bound)
    {
        switch (bound)
        {
            case Literal literal:
                return literal.Value == 1 ? Guard.Always : Guard.Never;
            case BitProduct product:
                return product.Factors.Select(GuardOf).Aggregate(Guard.Always, guards.And);
            case BitSum { Terms: [BitProduct product, Literal { Value: 1 }] }:
                return !GuardOf(product);
        }
        WireRegister[] wires =
            [.. bound.Registers().Cast<WireRegister>().DistinctBy(each => each.Wire).OrderBy(each => each.Wire.Index)];
        var size = wires.Aggregate(1.0, (product, wire) => product * (wire.Bounds.Max - wire.Bounds.Min + 1));
        if (size is < 1 or > LargestTable)
            return Fresh();
        var table = Enumerable.Range(0, (int)size).Select(row => bound.Value(register => ValueIn(row, register)) == 1).ToList();
        if (table.TrueForAll(row => row == table[0]))
            return table[0] ? Guard.Always : Guard.Never;
        var key = new StringBuilder().AppendJoin(',', wires.Select(each => (each.Wire.Index, each.Bounds.Min, each.Bounds.Max)))
            .AppendJoin("", table.Select(row => row == table[0] ? '0' : '1')).ToString();
        if (!byTable.TryGetValue(key, out var differs))
            byTable[key] = differs = table[0] ? !Fresh() : Fresh();
        return table[0] ? !differs : differs;

        Guard Fresh() => guards.Of(bound is WireRegister only ? only.Wire : unordered.Assign(bound));

        int ValueIn(int row, Register register)
        {
            foreach (var (wire, (min, max, _, _)) in wires)
            {
                (row, var digit) = Math.DivRem(row, (int)(max - min + 1));
                if (wire == ((WireRegister)register).Wire)
                    return (int)min + digit;
            }
            return 0;
        }
    }

    public static BitSum Negated(Expression bit) => new([bit, Literal.One]);

    private static Expression Settled(Expression expression) =>
        expression.Operands().All(operand => operand is Literal) ? new Literal(expression.Value(_ => 0)) : expression;

    private Expression Operand(Expression expression, Func<Register, Expression> read)
    {
        var bound = Bind(expression, read);
        return bound.Registers().Skip(MostReadAtOnce).Any() && WireRegister.BoundsOf(bound) is { FitsAnInt: true } bounds
            ? new WireRegister(unordered.Assign(bound), bounds)
            : bound;
    }

    // Past the ceiling, all totals compare alike.
    private Expression Join(Expression expression, Func<Register, Expression> read, double ceiling)
    {
        var terms = ImmutableArray.CreateRange(expression.Operands(), term => Operand(term, read));
        Expression plain =
            expression switch { BitSum => new BitSum(terms), BitProduct => new BitProduct(terms), _ => new Total(terms) };
        if (!plain.Registers().Skip(MostReadAtOnce).Any() || WireRegister.BoundsOf(plain) is not { FitsAnInt: true } bounds)
            return Settled(plain);
        if (plain is BitProduct)
            return Negated(sums.Of([.. terms.Select(Negated)], isParity: false, bounds with { Max = terms.Length }, most: 1));
        var isCapped = terms.All(term => WireRegister.BoundsOf(term).Min >= 0);
        return sums.Of(terms, plain is BitSum, bounds, isCapped ? Math.Clamp(ceiling, 1, int.MaxValue) : int.MaxValue);
    }
}
