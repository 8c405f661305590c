using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>
/// The usual arithmetic conversions of C99, which OpenQASM 3 follows, for an <c>int</c> of 32 bits. Unsigned arithmetic of that
/// width or more wraps. Any other is exact: narrower operands are promoted, and signed overflow has no meaning to follow.
/// </summary>
internal sealed class IntegerPromotion(DiagnosticLog log)
{
    private const int IntWidth = 32;

    /// <summary>The type of a sum, a product or a quotient.</summary>
    public static DataType Common(QasmWord a, QasmWord b) => (IsSized(a), IsSized(b)) switch
    {
        (true, true) =>
            a.Type.Width > b.Type.Width || (a.Type.Width == b.Type.Width && a.Type.Sort == TypeKind.Uint) ? a.Type : b.Type,
        (true, false) => Beside(a.Type, b),
        (false, true) => Beside(b.Type, a),
        _ => DataType.Integer,
    };

    /// <summary>An operand or a result in this type.</summary>
    public QasmWord As(DataType type, QasmWord word, TextSpan span)
    {
        if (type is not { Sort: TypeKind.Uint, Width: >= IntWidth })
            return word.Type == type ? word : word with { Type = type, IsSignedRegister = false };
        var wrapped = word.Wrapped(type) with { Truncation = word.Truncation };
        if (word.IsKnown && wrapped.Number != word.Number)
            log.Add(Notes.QasmWraps(span, type.Width));
        return wrapped;
    }

    private static bool IsSized(QasmWord word) => word.Type is { IsInteger: true, Width: > 0 };

    // A literal that is too large for the type has a wider one of its own.
    private static DataType Beside(DataType type, QasmWord other) =>
        other.Length <= Math.Max(IntWidth, type.Width + 1) ? type : DataType.Integer;
}
