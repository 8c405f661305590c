using System.Numerics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>Turns a value into another type, and reads and sets variables.</summary>
internal sealed class Casts(int version, EventBuffer buffer, BitBlasting logic, SymbolicBranching forks, DiagnosticLog log)
{
    /// <summary>A double has no more bits than this to give to an angle.</summary>
    private const int AnglePrecision = 62;

    /// <summary>A value that neither is a choice nor depends on an outcome, as a real number.</summary>
    public double RealOf(QasmValue known, TextSpan span)
    {
        if (known is QasmWord { Truncation: { } division })
            log.Add(Warnings.QasmIntegerDivision(division));
        return known switch
        {
            QasmReal real => real.Number,
            QasmWord { Type: { Sort: TypeKind.Angle, Width: var width } } angle =>
                Math.ScaleB((double)(angle.Number << AnglePrecision >> width), -AnglePrecision) * Math.Tau,
            QasmWord word => QasmOperators.Finite((double)word.Number, span).Number,
            _ => throw new QasmFault(Errors.QasmType(span, "a number", known.Kind)),
        };
    }

    public static BigInteger WholeOf(QasmValue value, TextSpan span) => value switch
    {
        QasmChoice or QasmWord { IsKnown: false } => throw new QasmFault(Errors.QasmNotConstant(span)),
        QasmWord { Type.Sort: not TypeKind.Angle } word => word.Number,
        QasmReal real when double.IsInteger(real.Number) => new(real.Number),
        _ => throw new QasmFault(Errors.QasmType(span, "an integer", value.Kind)),
    };

    public SymbolicBit TruthOf(QasmValue value, TextSpan span) => ((QasmWord)Convert(value, DataType.Bit, span, isCast: true))[0];

    /// <param name="isCast">Whether it is written. In version 3, numbers convert by themselves, as in C.</param>
    public QasmValue Convert(QasmValue value, DataType type, TextSpan span, bool isCast)
    {
        if (type.Sort == TypeKind.Duration)
        {
            return forks.Each(
                value, each => each as QasmDuration ?? throw new QasmFault(Errors.QasmType(span, "a duration", each.Kind)));
        }
        var converts = isCast || version == 3;
        if (type.Sort == TypeKind.Float || (type.Sort == TypeKind.Angle && !IsPattern(value)))
        {
            return forks.Collapse(forks.Cases(value, known => type.Sort == TypeKind.Float ? new QasmReal(RealOf(known, span))
                : IsPattern(known) ? Convert((QasmWord)known, type, span, isCast)
                : AngleOf(RealOf(known, span), type)));
        }
        return forks.Collapse(forks.Each(value, alternative => alternative switch
        {
            QasmWord word => Convert(word, type, span, isCast || (converts && word.Type.IsInteger && type.Sort == TypeKind.Bit)),
            QasmReal real when type.Sort == TypeKind.Bit && converts => QasmWord.Of(SymbolicBit.Of(real.Number != 0)),
            QasmReal real when type.IsInteger =>
                QasmWord.Of(new BigInteger(real.Number)).Wrapped(type),
            _ => throw new QasmFault(Errors.QasmType(span, type.Zero.Kind, alternative.Kind)),
        }));
    }

    /// <summary>The present value of whatever can be set; anything else as it is.</summary>
    public QasmValue Load(QasmValue reference) => reference switch
    {
        QasmChoice => forks.Each(reference, Load),
        VariableReference contents => contents.Variable.Value,
        BitLocations places => Load(places),
        _ => reference,
    };

    public void Store(QasmValue reference, QasmValue value, TextSpan target, TextSpan source) =>
        forks.Each(reference, alternative =>
    {
        if (alternative is VariableReference { Variable: var variable })
        {
            forks.Set(variable, Convert(value, variable.Type, source, isCast: false));
            return QasmValue.Nothing;
        }
        if (alternative is not BitLocations { Members: var members } places)
        {
            var found = alternative is QasmQubits ? alternative.Kind : "a constant";
            throw new QasmFault(Errors.QasmType(target, "a bit or a variable to set", found));
        }
        var word = (QasmWord)Convert(value, TypeOf(places), source, isCast: false);
        for (var i = 0; i < members.Length; i++)
        {
            var ((owner, index), bit) = (members[i], word[i]);
            var old = (QasmWord)owner.Value;
            buffer.CountBits(owner.Type.Width);
            forks.Set(
                owner, QasmWord.Of(owner.Type, owner.Type.Width + 1, at => at == index ? bit : old[at]).Wrapped(owner.Type));
        }
        return QasmValue.Nothing;
    });

    /// <summary>Whether an angle takes the value's bits, and not its number as radians.</summary>
    private static bool IsPattern(QasmValue value) =>
        value is QasmWord { Type.Sort: TypeKind.Angle or TypeKind.Bits or TypeKind.Bit };

    private static DataType TypeOf(BitLocations places) =>
        places.IsRegister ? new(TypeKind.Bits, places.Members.Length) : DataType.Bit;

    private static QasmWord AngleOf(double radians, DataType type)
    {
        var precision = Math.Min(type.Width, AnglePrecision);
        var steps = new BigInteger(Math.Round(Math.ScaleB(radians / Math.Tau % 1, precision)));
        return QasmWord.Of(steps << (type.Width - precision)).Wrapped(type);
    }

    private QasmWord Load(BitLocations places)
    {
        buffer.CountWork(places.Members.Length);
        return QasmWord.OfBits(places.Members.Select(place => ((QasmWord)place.Variable.Value)[place.Index]), places.IsRegister);
    }

    private QasmWord Convert(QasmWord word, DataType type, TextSpan span, bool isCast)
    {
        var (from, isBits) = (word.Type, word.Type.Sort is TypeKind.Bit or TypeKind.Bits);
        if (!word.IsKnown || word.Length >= type.Width || word.Number.Sign < 0)
            buffer.CountBits(type.Width);
        switch (type.Sort)
        {
            case TypeKind.Bit when isCast:
                return QasmWord.Of(logic.IsSet(word));
            case TypeKind.Bits when isCast && from.Sort == TypeKind.Bit:
                return word.Wrapped(type);
            case TypeKind.Angle when from.Sort == TypeKind.Angle:
                return QasmOperators.Shifted(word, type.Width - from.Width).Wrapped(type);
            case TypeKind.Bit or TypeKind.Bits or TypeKind.Angle when (isBits || from.Sort == TypeKind.Angle)
                && from.Width != type.Width:
            case TypeKind.Int or TypeKind.Uint when isBits && from.Width > type.Width:
                throw new QasmFault(Errors.QasmSizes(span, type.Width, from.Width, "bit"));
            case TypeKind.Bit or TypeKind.Bits when !isCast && word.IsKnown && word.Number >> type.Width != 0:
                var needed = word.Number.Sign < 0 ? DataType.DefaultWidth : word.Length - 1;
                throw new QasmFault(Errors.QasmSizes(span, type.Width, needed, "bit"));
            case TypeKind.Int or TypeKind.Uint when from.Sort == TypeKind.Angle:
                throw new QasmFault(Errors.QasmType(span, "an integer", "an angle", "Cast it to a register of bits first."));
            case TypeKind.Int when from.Sort == TypeKind.Bit || (from == type && type.Width == 1 && word.Length <= 2):
                // The specification's own examples count with `int[1](b)`, where 1 is meant and not -1. A copy of it is 1 too.
                return word with { Type = type, IsSignedRegister = false };
            case TypeKind.Int when isCast && from == type with { Sort = TypeKind.Bits }:
                return word.Wrapped(type) with { IsSignedRegister = true };
            default:
                return word.Wrapped(type);
        }
    }
}
