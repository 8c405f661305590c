using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>A whole-numbered expression, and at least all the values that it can have.</summary>
internal sealed record Amount(Phrase Phrase, ImmutableSortedSet<int> Values);

/// <summary>Random arithmetic. It starts with an integer or a <c>count</c>, so it is arithmetic wherever it stands.</summary>
internal sealed class Arithmetic(Dice dice, Phrases phrases)
{
    /// <summary>The integers that an event may set. A name has the same range in every agent.</summary>
    public static readonly ImmutableArray<string> Names = ["k", "m", "n", "d", "j", "z"];

    private const string TableName = "entries";

    private static readonly int[] Table = [2, 0, -1, 1];

    /// <summary>What a file with such arithmetic must declare.</summary>
    public static string TableDeclaration => $"const {TableName} = {{{string.Join(", ", Table)}}}";

    public static ValueRange RangeOf(string name) => name.Split('.')[^1] switch
    {
        "m" => new(-1, 2),
        "n" => new(0, 3),
        "d" => new(-2, 0),
        "j" => new(2, 3),
        "z" => new(0, 1),
        "named" => new(-2, 3),
        _ => new(0, 2),
    };

    /// <summary>A constant if there is no variable.</summary>
    public Amount Any(IReadOnlyList<string> bits, IReadOnlyList<string> integers, int depth = 2)
    {
        if (bits.Count + integers.Count == 0)
            return Constant(dice.Between(0, 3));
        if (depth == 0 || dice.Chance(0.35))
            return integers.Count > 0 && dice.Chance(0.85) ? Integer(dice.Pick(integers)) : Count(bits, integers);
        var left = Any(bits, integers, depth - 1);
        var right = dice.Weigh<Func<Amount>>(
            (2, () => Constant(dice.Between(1, 3))),
            (2, () => Any(bits, integers, depth - 1)),
            (bits.Count > 0 ? 3 : 0, () => new(new(dice.Pick(bits)), [0, 1])),
            (1, () => new(Comparison(bits, integers, 0), [0, 1])))();
        var divisor = Constant(dice.Pick(2, 2, 3, -2));
        var alone = phrases.Operand(left.Phrase, int.MaxValue);
        return dice.Weigh(
            (4, Join(left, "+", right, Phrases.Sum, (a, b) => a + b)),
            (3, Join(left, "-", right, Phrases.Sum, (a, b) => a - b)),
            (2, Join(left, "*", right, Phrases.Product, (a, b) => a * b)),
            (2, Join(left, "div", divisor, Phrases.Product, Quotient)),
            (2, Join(left, "mod", divisor, Phrases.Product, (a, b) => a - (b * Quotient(a, b)))),
            (1, new(new($"-{alone}", Phrases.Negation), [.. left.Values.Select(a => -a)])),
            (1, Call("min", left, right, Math.Min)),
            (1, Call("max", left, right, Math.Max)),
            (1, new(new($"abs({left.Phrase.Text})"), [.. left.Values.Select(Math.Abs)])),
            (1, new(new($"{TableName}[{Within(new(0, Table.Length - 1), left).Text}]"), [.. Table])),
            (1, new(new($"{alone}^2", Phrases.Negation), [.. left.Values.Select(a => a * a)])));
    }

    /// <summary>Wrapped into the range, if it might lie outside.</summary>
    public Phrase Within(ValueRange range, Amount amount)
    {
        if (amount.Values.Min >= range.Min && amount.Values.Max <= range.Max)
            return amount.Phrase;
        var wrapped = new Phrase($"{phrases.Operand(amount.Phrase, Phrases.Product)} mod {range.Count}", Phrases.Product);
        return range.Min == 0
            ? wrapped
            : new($"{phrases.Operand(wrapped, Phrases.Sum)} {(range.Min < 0 ? '-' : '+')} {Math.Abs(range.Min)}", Phrases.Sum);
    }

    /// <summary>There must be a variable.</summary>
    public Phrase Comparison(IReadOnlyList<string> bits, IReadOnlyList<string> integers, int depth = 1)
    {
        var left = Any(bits, integers, depth);
        var right = dice.Chance(0.7) ? Constant(dice.Pick(left.Values)) : Any(bits, integers, 0);
        var op = dice.Pick("=", "=", "!=", "<", "<=", ">", ">=");
        return new(
            $"{phrases.Operand(left.Phrase, Phrases.Sum)} {op} {phrases.Operand(right.Phrase, Phrases.Sum)}", Phrases.Comparison);
    }

    /// <param name="clifford">Whether it must be a multiple of a right angle.</param>
    public string Angle(Party party, bool clifford)
    {
        if (party.Defined.Count + party.DefinedIntegers.Count == 0 || dice.Chance(0.35))
            return phrases.Angle(clifford);
        var whole = phrases.Operand(Any(party.Defined, party.DefinedIntegers, 1).Phrase, Phrases.Product);
        var (one, bit) = (dice.Pick(party.Defined.AddRange(party.DefinedIntegers)), dice.Pick(party.Defined.Add("1")));
        return clifford || dice.Chance(0.4)
            ? dice.Pick($"{whole}*pi/2", $"{one}*pi/2", $"pi/2 - {one}*pi")
            : dice.Pick(
                $"{whole}*pi/4 + {bit}*pi", $"{one}*pi/3", $"2*atan({one})", $"acos({bit}/2)", $"pi/2^{one}", $"ln(3 + {one})");
    }

    /// <summary>At most 3/4, unless it is a constant.</summary>
    public string Probability(Party party) => party.Defined.Count + party.DefinedIntegers.Count == 0 || dice.Chance(0.6)
        ? dice.Pick("0.1", "0.25", "1/3", "1/2", "exp(-1)", "0", "1")
        : $"{phrases.Operand(Within(new(0, 3), Any(party.Defined, party.DefinedIntegers, 1)), Phrases.Product)}/4";

    private static int Quotient(int a, int b) => (int)Math.Floor((double)a / b);

    private static Amount Constant(int value) => new(value < 0 ? new($"{value}", Phrases.Negation) : new($"{value}"), [value]);

    private static Amount Call(string name, Amount left, Amount right, Func<int, int, int> apply) => new(
        new($"{name}({left.Phrase.Text}, {right.Phrase.Text})"),
        [.. from a in left.Values from b in right.Values select apply(a, b)]);

    private static Amount Integer(string name) => new(new(name), [.. RangeOf(name).Values]);

    private Amount Count(IReadOnlyList<string> bits, IReadOnlyList<string> integers)
    {
        if (integers.Count > 0 && (bits.Count == 0 || dice.Chance(0.5)))
            return new(new($"count(i in {dice.Pick("1..2", "{0, 2}", "2..0 by -2")}, {dice.Pick(integers)} >= i)"), [0, 1, 2]);
        var (a, b) = (dice.Pick(bits), dice.Pick(bits));
        return new(new($"count(i in 0..1, {dice.Pick(a, $"{a} != {b}*i", $"{a} = i or {b}")})"), [0, 1, 2]);
    }

    private Amount Join(Amount left, string op, Amount right, int level, Func<int, int, int> apply) => new(
        new($"{phrases.Operand(left.Phrase, level)} {op} {phrases.Operand(right.Phrase, level + 1)}", level),
        [.. from a in left.Values from b in right.Values select apply(a, b)]);
}
