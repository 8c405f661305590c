using System.Globalization;
using System.Numerics;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>The literals, constants and functions that need no declaration. Each version may use the other's names.</summary>
internal sealed class QasmBuiltIns(BitBlasting logic, SymbolicBranching forks, Casts casts, QasmOperators arithmetic)
{
    public static readonly ImmutableArray<string> Names =
    [
        "sin", "cos", "tan", "exp", "ln", "log", "sqrt", "arcsin", "arccos", "arctan", "asin", "acos", "atan", "floor", "ceiling",
        "mod", "popcount", "rotl", "rotr",
    ];

    public static QasmReal? Constant(string name) => name switch
    {
        "pi" or "π" => new(Math.PI),
        "tau" or "τ" => new(Math.Tau),
        "euler" or "ℇ" or "ℯ" => new(Math.E),
        _ => null,
    };

    public static QasmValue Literal(IToken token)
    {
        var (text, span) = (token.Text.Replace("_", "", StringComparison.Ordinal), token.Span());
        switch (token.Type)
        {
            case QasmLexer.TRUTH:
                return QasmWord.Of(SymbolicBit.Of(text == "true"));
            case QasmLexer.TIME:
                return new QasmDuration();
            case QasmLexer.REAL:
                return QasmOperators.Finite(double.Parse(text, CultureInfo.InvariantCulture), span);
            case QasmLexer.STRING when text.Length == 2 || text.AsSpan(1..^1).ContainsAnyExcept('0', '1'):
                throw new QasmFault(Errors.QasmType(span, "a string of the digits 0 and 1", "other text"));
            case QasmLexer.STRING:
                return new QasmWord(new(TypeKind.Bits, text.Length - 2), Digits(text.AsSpan(1..^1), 2, span));
            default:
                var radix = text is [_, var mark, ..] ? mark switch { 'x' or 'X' => 16, 'o' => 8, 'b' or 'B' => 2, _ => 10 } : 10;
                return QasmWord.Of(Digits(text.AsSpan(radix == 10 ? 0 : 2), radix, span));
        }
    }

    /// <param name="name">One of <see cref="Names"/>.</param>
    public QasmValue Apply(string name, ImmutableArray<QasmValue> arguments, TextSpan span)
    {
        var wanted = name is "mod" or "rotl" or "rotr" ? 2 : 1;
        if (arguments.Length != wanted)
            throw new QasmFault(Errors.QasmCount(span, name, wanted, "argument", arguments.Length));
        return name switch
        {
            "mod" => arithmetic.Binary(QasmLexer.MODULO, arguments[0], arguments[1], span),
            "popcount" or "rotl" or "rotr" => forks.Each(arguments[0], value => OnBits(name, value, arguments[^1], span)),
            _ => forks.Cases(arguments[0], known => QasmOperators.Finite(OnReal(name, casts.RealOf(known, span)), span)),
        };
    }

    private static BigInteger Digits(ReadOnlySpan<char> digits, int radix, TextSpan span)
    {
        var number = BigInteger.Zero;
        foreach (var digit in digits)
        {
            number = (number * radix) + (digit <= '9' ? digit - '0' : char.ToLowerInvariant(digit) - 'a' + 10);
            if (number.GetBitLength() > QasmOperators.MostBits)
                throw QasmOperators.TooLong(span);
        }
        return number;
    }

    private static double OnReal(string name, double x) => name switch
    {
        "sin" => Math.Sin(x),
        "cos" => Math.Cos(x),
        "tan" => Math.Tan(x),
        "exp" => Math.Exp(x),
        "ln" or "log" => x > 0 ? Math.Log(x) : double.NaN,
        "sqrt" => Math.Sqrt(x),
        "arcsin" or "asin" => Math.Asin(x),
        "arccos" or "acos" => Math.Acos(x),
        "arctan" or "atan" => Math.Atan(x),
        "floor" => Math.Floor(x),
        _ => Math.Ceiling(x),
    };

    private QasmValue OnBits(string name, QasmValue value, QasmValue distance, TextSpan span)
    {
        if (value is not QasmWord { Type.Width: > 0 and var width } word)
        {
            throw new QasmFault(Errors.QasmType(
                span, "a function of bits, or of an integer with a width", $"one of {value.Kind}"));
        }
        if (name == "popcount")
            return logic.CountOnes(word, 0, width);
        return forks.Cases(distance, known =>
        {
            var left = (int)(Casts.WholeOf(known, span) % width) * (name == "rotl" ? 1 : -1);
            return logic.Rotated(word, left);
        });
    }
}
