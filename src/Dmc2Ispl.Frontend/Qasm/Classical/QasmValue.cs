using System.Numerics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>What an expression of OpenQASM stands for while the program is unrolled.</summary>
internal abstract record QasmValue
{
    public static readonly QasmValue Nothing = new NoValue();

    /// <summary>For a message.</summary>
    public string Kind => this switch
    {
        QasmWord { Type.Sort: TypeKind.Bit } => "a bit",
        QasmWord { Type.Sort: TypeKind.Bits } or BitLocations => "a register of bits",
        QasmWord { Type.Sort: TypeKind.Angle } => "an angle",
        QasmWord => "an integer",
        QasmReal => "a real number",
        QasmDuration => "a duration",
        QasmQubits { IsRegister: true } => "a register of qubits",
        QasmQubits => "a qubit",
        QasmChoice choice => choice.Then.Kind,
        VariableReference contents => contents.Variable.Value.Kind,
        _ => "a call that returns nothing",
    };

    private sealed record NoValue : QasmValue;
}

/// <summary><see cref="Bit"/> is also <c>bool</c>.</summary>
internal enum TypeKind { Bit, Bits, Int, Uint, Angle, Float, Duration }

/// <param name="Width">0 for a literal, and for the result of arithmetic on such. It is exact until it is stored.</param>
internal readonly record struct DataType(TypeKind Sort, int Width)
{
    public const int DefaultWidth = 64;

    public static readonly DataType Bit = new(TypeKind.Bit, 1), Integer = new(TypeKind.Int, 0);

    public bool IsInteger => Sort is TypeKind.Int or TypeKind.Uint;

    public QasmValue Zero => Sort switch
    {
        TypeKind.Float => new QasmReal(0),
        TypeKind.Duration => new QasmDuration(),
        _ => new QasmWord(this, 0),
    };
}

/// <summary>
/// A bit, a register's contents, an integer or an angle: a number in two's complement, whose bit 0 is the lowest.
/// </summary>
internal sealed record QasmWord(DataType Type, BigInteger Number) : QasmValue
{
    /// <summary>Its bits, the sign last, if some depend on a measurement. <see cref="Number"/> means nothing then.</summary>
    public ImmutableArray<SymbolicBit> Signals { get; private init; }

    /// <summary>A division on the way to it that dropped a remainder.</summary>
    public TextSpan? Truncation { get; init; }

    /// <summary>Whether it comes straight from <c>int[n](c)</c>, for a register of n bits.</summary>
    public bool IsSignedRegister { get; init; }

    /// <summary>A number that it never exceeds, where one is known and it is never negative.</summary>
    public BigInteger? Most
    {
        get => this[Length] != SymbolicBit.Zero ? null : IsKnown ? Number : field ?? (BigInteger.One << (Length - 1)) - 1;
        private init;
    }

    public bool IsKnown => Signals.IsDefault;

    /// <summary>From here on, every bit repeats the sign.</summary>
    public int Length => IsKnown ? (int)Number.GetBitLength() + 1 : Signals.Length;

    public SymbolicBit this[int index] =>
        IsKnown ? SymbolicBit.Of(!(Number >> index).IsEven) : Signals[Math.Min(index, Length - 1)];

    public static QasmWord Of(BigInteger number) => new(DataType.Integer, number);

    public static QasmWord Of(SymbolicBit bit) => Of(DataType.Bit, [bit, SymbolicBit.Zero]);

    /// <param name="isRegister">Otherwise there is just one bit.</param>
    public static QasmWord OfBits(IEnumerable<SymbolicBit> bits, bool isRegister)
    {
        SymbolicBit[] signed = [.. bits, SymbolicBit.Zero];
        return Of(isRegister ? new(TypeKind.Bits, signed.Length - 1) : DataType.Bit, signed);
    }

    /// <param name="bits">The sign last.</param>
    public static QasmWord Of(DataType type, ReadOnlySpan<SymbolicBit> bits)
    {
        while (bits.Length > 1 && bits[^1] == bits[^2])
            bits = bits[..^1];
        var bytes = new byte[(bits.Length + 7) / 8];
        for (var i = 0; i < bytes.Length * 8; i++)
        {
            if (bits[Math.Min(i, bits.Length - 1)] is not ConstantBit level)
                return new(type, 0) { Signals = [.. bits] };
            bytes[i / 8] |= (byte)(level.Value ? 1 << (i % 8) : 0);
        }
        return new(type, new BigInteger(bytes));
    }

    /// <summary>The word whose bits are the function's values; that for <c>length - 1</c> is the sign.</summary>
    public static QasmWord Of(DataType type, int length, Func<int, SymbolicBit> bit) =>
        Of(type, [.. Enumerable.Range(0, length).Select(bit)]);

    /// <summary>Without the bits that are always 0, so that a counter does not grow by a bit with each addition.</summary>
    public QasmWord AtMost(BigInteger? most) => most?.GetBitLength() is { } length && !IsKnown
        ? Of(Type, (int)length + 1, i => i < length ? this[i] : SymbolicBit.Zero) with { Most = most }
        : this;

    /// <summary>As many of its lowest bits as the type has.</summary>
    public QasmWord Wrapped(DataType type)
    {
        var (width, isSigned) = (type.Width, type.Sort == TypeKind.Int);
        if (width == 0 && type.Sort != TypeKind.Bits)
            return this with { Type = type, IsSignedRegister = false };
        if (Length <= width && (isSigned || this[Length] == SymbolicBit.Zero))
            return this with { Type = type, Truncation = null, IsSignedRegister = false };
        return Of(type, width + 1, i => i < width ? this[i] : isSigned ? this[width - 1] : SymbolicBit.Zero);
    }
}

internal sealed record QasmReal(double Number) : QasmValue;

/// <summary>A length of time. Waiting has no effect, so its value is not kept.</summary>
internal sealed record QasmDuration : QasmValue;

/// <summary>One value or another, by the outcomes of measurements.</summary>
internal sealed record QasmChoice(SymbolicBit Test, QasmValue Then, QasmValue Otherwise) : QasmValue;

internal sealed record QasmQubits(ImmutableArray<int> Members, bool IsRegister) : QasmValue;

/// <summary>Bits that can be set: a register, a part of one, or some bits of a number.</summary>
internal sealed record BitLocations(ImmutableArray<BitLocation> Members, bool IsRegister) : QasmValue;

internal readonly record struct BitLocation(QasmVariable Variable, int Index);

/// <summary>A whole variable, which can be set.</summary>
internal sealed record VariableReference(QasmVariable Variable) : QasmValue;

/// <summary>A number or a single bit. A register has one for each of its bits.</summary>
/// <param name="depth">How many tests on outcomes were open where it was declared.</param>
internal sealed class QasmVariable(DataType type, int depth)
{
    public DataType Type => type;

    public int Depth => depth;

    /// <summary>Set it through <see cref="SymbolicBranching"/>, which undoes that for the other arm of a test.</summary>
    public QasmValue Value { get; set; } = type.Zero;
}
