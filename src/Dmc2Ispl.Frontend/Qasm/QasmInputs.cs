using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Hands a call's first arguments to the program's <c>input</c>s. A register of bits takes one for each bit.</summary>
/// <param name="arguments">Null while only the form of a call is wanted.</param>
internal sealed class QasmInputs(IReadOnlyList<double>? arguments)
{
    /// <summary>How many arguments the inputs so far take.</summary>
    public int Count { get; private set; }

    /// <summary>The inputs so far, as a message shows them.</summary>
    public List<string> Shown { get; } = [];

    public QasmValue? Take(InputContext input, DataType type)
    {
        // Waiting has no effect, so a call need not say for how long.
        if (type.Sort == TypeKind.Duration)
            return type.Zero;
        var (first, count) = (Count, type.Sort == TypeKind.Bits ? type.Width : 1);
        Count += count;
        Shown.Add(type.Sort == TypeKind.Bits ? $"{input.name.Text}[{count}]" : input.name.Text);
        if (arguments is null)
            return null;
        if (Count > arguments.Count)
            throw new QasmFault(Errors.QasmSizeFromInput(input.Span()));
        return type.Sort switch
        {
            TypeKind.Float or TypeKind.Angle => new QasmReal(arguments[first]),
            TypeKind.Bits => QasmWord.OfBits(arguments.Skip(first).Take(count).Select(bit => Whole(bit, DataType.Bit)[0]), true),
            _ => Whole(arguments[first], type),
        };

        QasmWord Whole(double value, DataType wanted) =>
            QasmWord.Of(new BigInteger(value)).Wrapped(wanted) is var word && (double)word.Number == value
                ? word
                : throw new QasmFault(Errors.QasmBadInput(input.name.Span(), input.name.Text, input.type().GetText(), value));
    }
}
