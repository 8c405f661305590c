using System.Numerics;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Qasm.Classical;

/// <summary>What an expression of OpenQASM stands for while the program is unrolled.</summary>
internal abstract record Value
{
    public static readonly Value Nothing = new NoValue();

    /// <summary>For a message.</summary>
    public string Kind => this switch
    {
        Word { Type.Sort: Sort.Bit } => "a bit",
        Word { Type.Sort: Sort.Bits } or Places => "a register of bits",
        Word { Type.Sort: Sort.Angle } => "an angle",
        Word => "an integer",
        Real => "a real number",
        Qubits { IsRegister: true } => "a register of qubits",
        Qubits => "a qubit",
        Choice choice => choice.Then.Kind,
        Contents contents => contents.Variable.Value.Kind,
        _ => "a call that returns nothing",
    };

    private sealed record NoValue : Value;
}

/// <summary><see cref="Bit"/> is also <c>bool</c>.</summary>
internal enum Sort { Bit, Bits, Int, Uint, Angle, Float }

/// <param name="Width">0 for the result of arithmetic, which is exact until it is stored.</param>
internal readonly record struct DataType(Sort Sort, int Width)
{
    public const int DefaultWidth = 64;

    public static readonly DataType Bit = new(Sort.Bit, 1), Integer = new(Sort.Int, 0);

    public Value Zero => Sort == Sort.Float ? new Real(0) : new Word(this, 0);
}

/// <summary>
/// A bit, a register's contents, an integer or an angle: a number in two's complement, whose bit 0 is the lowest.
/// </summary>
internal sealed record Word(DataType Type, BigInteger Number) : Value
{
    /// <summary>Its bits, the sign last, if some depend on a measurement. <see cref="Number"/> means nothing then.</summary>
    public ImmutableArray<Signal> Signals { get; private init; }

    /// <summary>A division on the way to it that dropped a remainder.</summary>
    public TextSpan? Truncation { get; init; }

    /// <summary>Whether it comes straight from <c>int[n](c)</c>, for a register of n bits.</summary>
    public bool IsSignedRegister { get; init; }

    /// <summary>A number that it never exceeds, where one is known and it is never negative.</summary>
    public BigInteger? Most
    {
        get => this[Length] != Signal.Zero ? null : IsKnown ? Number : field ?? (BigInteger.One << (Length - 1)) - 1;
        private init;
    }

    public bool IsKnown => Signals.IsDefault;

    /// <summary>From here on, every bit repeats the sign.</summary>
    public int Length => IsKnown ? (int)Number.GetBitLength() + 1 : Signals.Length;

    public Signal this[int index] => IsKnown ? Signal.Of(!(Number >> index).IsEven) : Signals[Math.Min(index, Length - 1)];

    public static Word Of(BigInteger number) => new(DataType.Integer, number);

    public static Word Of(Signal bit) => Of(DataType.Bit, [bit, Signal.Zero]);

    /// <param name="isRegister">Otherwise there is just one bit.</param>
    public static Word OfBits(IEnumerable<Signal> bits, bool isRegister)
    {
        Signal[] signed = [.. bits, Signal.Zero];
        return Of(isRegister ? new(Sort.Bits, signed.Length - 1) : DataType.Bit, signed);
    }

    /// <param name="bits">The sign last.</param>
    public static Word Of(DataType type, ReadOnlySpan<Signal> bits)
    {
        while (bits.Length > 1 && bits[^1] == bits[^2])
            bits = bits[..^1];
        var bytes = new byte[(bits.Length + 7) / 8];
        for (var i = 0; i < bytes.Length * 8; i++)
        {
            if (bits[Math.Min(i, bits.Length - 1)] is not Level level)
                return new(type, 0) { Signals = [.. bits] };
            bytes[i / 8] |= (byte)(level.Value ? 1 << (i % 8) : 0);
        }
        return new(type, new BigInteger(bytes));
    }

    /// <summary>The word whose bits are the function's values; that for <c>length - 1</c> is the sign.</summary>
    public static Word Of(DataType type, int length, Func<int, Signal> bit) =>
        Of(type, [.. Enumerable.Range(0, length).Select(bit)]);

    /// <summary>Without the bits that are always 0, so that a counter does not grow by a bit with each addition.</summary>
    public Word AtMost(BigInteger? most) => most?.GetBitLength() is { } length && !IsKnown
        ? Of(Type, (int)length + 1, i => i < length ? this[i] : Signal.Zero) with { Most = most }
        : this;

    /// <summary>As many of its lowest bits as the type has.</summary>
    public Word Wrapped(DataType type)
    {
        var (width, isSigned) = (type.Width, type.Sort == Sort.Int);
        if (width == 0 && type.Sort != Sort.Bits)
            return this with { Type = type, IsSignedRegister = false };
        if (Length <= width && (isSigned || this[Length] == Signal.Zero))
            return this with { Type = type, Truncation = null, IsSignedRegister = false };
        return Of(type, width + 1, i => i < width ? this[i] : isSigned ? this[width - 1] : Signal.Zero);
    }
}

internal sealed record Real(double Number) : Value;

/// <summary>One value or another, by the outcomes of measurements.</summary>
internal sealed record Choice(Signal Test, Value Then, Value Otherwise) : Value;

internal sealed record Qubits(ImmutableArray<int> Members, bool IsRegister) : Value;

/// <summary>Bits that can be set: a register, a part of one, or some bits of a number.</summary>
internal sealed record Places(ImmutableArray<Place> Members, bool IsRegister) : Value;

internal readonly record struct Place(Variable Variable, int Index);

/// <summary>A whole variable, which can be set.</summary>
internal sealed record Contents(Variable Variable) : Value;

/// <summary>A number or a single bit. A register has one for each of its bits.</summary>
/// <param name="depth">How many tests on outcomes were open where it was declared.</param>
internal sealed class Variable(DataType type, int depth)
{
    public DataType Type => type;

    public int Depth => depth;

    /// <summary>Set it through <see cref="Forks"/>, which undoes that for the other arm of a test.</summary>
    public Value Value { get; set; } = type.Zero;
}
