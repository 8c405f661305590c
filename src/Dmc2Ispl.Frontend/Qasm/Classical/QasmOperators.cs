using System.Numerics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Qasm.QasmLexer;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>The operators of OpenQASM. Each is named by the type of its token.</summary>
internal sealed class QasmOperators(
    int version, EventBuffer buffer, BitBlasting logic, SymbolicBranching forks, Casts casts, DiagnosticLog log)
{
    public const int MostBits = 1 << 14;

    private readonly IntegerPromotion promotion = new(log);

    public static QasmReal Finite(double number, TextSpan span) => double.IsFinite(number)
        ? new(number + 0.0)
        : throw new QasmFault(Errors.QasmNoValue(span, double.IsNaN(number) ? "it is not a real number" : "it is too large"));

    public static QasmFault TooLong(TextSpan span) => new(Errors.QasmNoValue(span, $"a number has at most {MostBits} bits"));

    /// <summary>To the left, or for a negative distance to the right. No bit is lost on the left.</summary>
    public static QasmWord Shifted(QasmWord word, int distance) => word.IsKnown
        ? QasmWord.Of(word.Number << distance)
        : QasmWord.Of(
            DataType.Integer, Math.Max(1, word.Length + distance), i => i < distance ? SymbolicBit.Zero : word[i - distance]);

    public QasmValue Unary(int op, QasmValue operand, TextSpan span) => op == NOT
        ? QasmWord.Of(logic.Not(casts.TruthOf(operand, span)))
        : forks.Each(operand, value => (op, value) switch
        {
            (PLUS, QasmWord or QasmReal) or (PLUS or MINUS, QasmDuration) => value,
            (MINUS, QasmReal real) => new QasmReal(0 - real.Number),
            (MINUS, QasmWord { Type.Sort: TypeKind.Angle } angle) => logic.Subtract(QasmWord.Of(0), angle).Wrapped(angle.Type),
            (MINUS, QasmWord word) => Typed(logic.Subtract(QasmWord.Of(0), word), word, word, span),
            (FLIP, QasmWord word) => logic.Bitwise(word.Type, word, QasmWord.Of(-1), logic.Xor).Wrapped(word.Type),
            _ => throw new QasmFault(Errors.QasmType(span, op == FLIP ? "bits or an integer" : "a number", value.Kind)),
        });

    public QasmValue Binary(int op, QasmValue left, QasmValue right, TextSpan span)
    {
        buffer.CountWork();
        if (left is QasmChoice || right is QasmChoice)
            return forks.Each(left, a => forks.Each(right, b => Binary(op, a, b, span)));
        if (left is QasmDuration || right is QasmDuration)
            return OnDurations(op, left, right, span);
        var isComparison = op is LESS or AT_MOST or GREATER or AT_LEAST or EQUAL or UNEQUAL;
        var isBitwise = op is BIT_AND or BIT_OR or BIT_XOR or LEFT or RIGHT;

        // Angles are added and compared on the circle, at the finer of the two precisions.
        var (leftAngle, rightAngle) = (AngleWidth(left), AngleWidth(right));
        if ((leftAngle > 0 && rightAngle > 0) || (isComparison && leftAngle + rightAngle > 0))
        {
            var angle = new DataType(TypeKind.Angle, Math.Max(leftAngle, rightAngle));
            (left, right) = (casts.Convert(left, angle, span, isCast: true), casts.Convert(right, angle, span, isCast: true));
        }

        if (left is QasmWord x && right is QasmWord y)
        {
            if (Math.Max(x.Length, y.Length) > MostBits + 1)
                throw TooLong(span);
            buffer.CountWork((x.Length + y.Length) / DataType.DefaultWidth);
            if (isComparison)
                return QasmWord.Of(Compare(op, x, y, span));
            if (isBitwise)
                return Bitwise(op, x, y, span);
            if (op is PLUS or MINUS && leftAngle > 0 == rightAngle > 0)
                return Typed(op == PLUS ? logic.Add(x, y) : logic.Subtract(x, y), x, y, span);
        }
        if (isBitwise)
        {
            var hint = op == BIT_XOR ? "In OpenQASM 3 `^` is exclusive or, and a power is written `**`." : null;
            throw new QasmFault(Errors.QasmType(
                span, "an operation on bits or integers", $"one on {(left is QasmWord ? right : left).Kind}", hint));
        }
        return forks.Cases(left, a => forks.Cases(right, b => OnWholes(op, a, b, span) ?? OnReals(op, a, b, span)));
    }

    private static int AngleWidth(QasmValue value) =>
        value is QasmWord { Type: { Sort: TypeKind.Angle, Width: var width } } ? width : 0;

    // A number that a duration decides would make the circuit depend on the device.
    private static QasmDuration OnDurations(int op, QasmValue left, QasmValue right, TextSpan span) => (op, left, right) switch
    {
        (PLUS or MINUS, QasmDuration, QasmDuration) or (TIMES, QasmWord or QasmReal, _) or (TIMES or DIVIDE, _,
            QasmWord or QasmReal) =>
            new(),
        _ => throw new QasmFault(Errors.QasmUnsupported(span, "A number that depends on a duration", "Write the number itself.")),
    };

    private static QasmFault DivisionByZero(TextSpan span) => new(Errors.QasmNoValue(span, "it divides by zero"));

    private QasmWord Typed(QasmWord result, QasmWord a, QasmWord b, TextSpan span) => AngleWidth(a) > 0 ? result.Wrapped(a.Type)
        : AngleWidth(b) > 0 ? result.Wrapped(b.Type)
        : promotion.As(
            IntegerPromotion.Common(a, b), result with { Truncation = result.Truncation ?? a.Truncation ?? b.Truncation }, span);

    private SymbolicBit Compare(int op, QasmWord a, QasmWord b, TextSpan span)
    {
        // The specification's own examples test `int[2](c) == 3`, which by the sign could never hold, and mean the bits.
        var (signed, other) = a.IsSignedRegister ? (a, b) : (b, a);
        if (op is EQUAL or UNEQUAL && signed is { IsSignedRegister: true, Type.Width: var width }
            && other is { IsKnown: true, IsSignedRegister: false } && other.Number >> (width - 1) == 1)
        {
            log.Add(Notes.QasmSignedRegister(span, width, Quoting.Code($"{other.Number}")));
            (a, b) = (signed, other.Wrapped(signed.Type));
        }
        var common = IntegerPromotion.Common(a, b);
        (a, b) = (promotion.As(common, a, span), promotion.As(common, b, span));
        return op switch
        {
            EQUAL => logic.Equal(a, b),
            UNEQUAL => logic.Not(logic.Equal(a, b)),
            LESS => logic.Less(a, b),
            GREATER => logic.Less(b, a),
            AT_MOST => logic.Not(logic.Less(b, a)),
            _ => logic.Not(logic.Less(a, b)),
        };
    }

    private QasmValue Bitwise(int op, QasmWord a, QasmWord b, TextSpan span)
    {
        if (op is LEFT or RIGHT)
        {
            // Bits fall off the left end of everything but a signed integer. A narrow sum may hold more than its width.
            var type = a.Type.Sort is TypeKind.Int or TypeKind.Bit ? DataType.Integer : a.Type;
            var isExact = op == RIGHT && a.Type.Sort == TypeKind.Uint;
            return forks.Cases(b, known => Casts.WholeOf(known, span) switch
            {
                { Sign: < 0 } => throw new QasmFault(Errors.QasmNoValue(span, "it shifts by a negative distance")),
                var far when far > MostBits => throw TooLong(span),
                var distance when isExact => Shifted(a, -(int)distance) with { Type = type },
                var distance => Shifted(a, (op == LEFT ? 1 : -1) * (int)distance).Wrapped(type),
            });
        }
        var wider = a.Type.Width >= b.Type.Width ? a.Type : b.Type;
        var result = logic.Bitwise(wider, a, b, op == BIT_AND ? logic.And : op == BIT_OR ? logic.Or : logic.Xor);

        // With a plain number, as in `c & 1`, the result keeps its width only if it fits.
        return (a.Type.Width == 0 || b.Type.Width == 0) && result.Length > wider.Width + 1
            ? result.Wrapped(DataType.Integer)
            : result;
    }

    /// <summary>Null if the result is a real number, as every quotient and power is in version 2.</summary>
    private QasmWord? OnWholes(int op, QasmValue left, QasmValue right, TextSpan span)
    {
        if (left is not QasmWord { Number: var x } a || right is not QasmWord { Number: var y } b
            || (version == 2 && op != TIMES))
            return null;
        var (isLeftAngle, isRightAngle) = (AngleWidth(a) > 0, AngleWidth(b) > 0);
        switch (op)
        {
            case TIMES when !isLeftAngle || !isRightAngle:
                return Typed(QasmWord.Of(x * y), a, b, span);
            case DIVIDE or MODULO when isLeftAngle || !isRightAngle:
                // As in C, the quotient is rounded towards zero.
                var common = isLeftAngle ? DataType.Integer : IntegerPromotion.Common(a, b);
                var (quotient, remainder) = y.IsZero
                    ? throw DivisionByZero(span)
                    : BigInteger.DivRem(promotion.As(common, a, span).Number, promotion.As(common, b, span).Number);
                return op == MODULO ? Typed(QasmWord.Of(remainder), a, b, span)
                    : isRightAngle ? QasmWord.Of(quotient)
                    : Typed(QasmWord.Of(quotient) with { Truncation = remainder.IsZero ? null : span }, a, b, span);
            case POWER when !isLeftAngle && !isRightAngle && y.Sign >= 0:
                var exponent = BigInteger.Abs(x) <= 1 && y > 2 ? 2 - (y % 2) : y;
                return exponent * Math.Max(1, a.Length - 2) > MostBits
                    ? throw TooLong(span)
                    : Typed(
                        QasmWord.Of(BigInteger.Pow(x, (int)exponent)), a, b with { Type = DataType.Integer, Number = 0 }, span);
            default:
                return null;
        }
    }

    private QasmValue OnReals(int op, QasmValue left, QasmValue right, TextSpan span)
    {
        var (x, y) = (casts.RealOf(left, span), casts.RealOf(right, span));
        return op switch
        {
            DIVIDE or MODULO when y == 0 => throw DivisionByZero(span),
            PLUS => Finite(x + y, span),
            MINUS => Finite(x - y, span),
            TIMES => Finite(x * y, span),
            DIVIDE => Finite(x / y, span),
            MODULO => Finite(x % y, span),
            POWER => Finite(Math.Pow(x, y), span),
            _ => QasmWord.Of(Compare(op, QasmWord.Of(x.CompareTo(y)), QasmWord.Of(0), span)),
        };
    }
}
