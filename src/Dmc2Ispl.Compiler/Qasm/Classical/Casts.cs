using System.Numerics;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Qasm.Classical;

/// <summary>Turns a value into another type, and reads and sets variables.</summary>
internal sealed class Casts(Tape tape, Logic logic, Forks forks, DiagnosticLog log)
{
    /// <summary>A double has no more bits than this to give to an angle.</summary>
    private const int AnglePrecision = 62;

    /// <summary>A value that neither is a choice nor depends on an outcome, as a real number.</summary>
    public double RealOf(Value known, TextSpan span)
    {
        if (known is Word { Truncation: { } division })
            log.Add(Warnings.QasmIntegerDivision(division));
        return known switch
        {
            Real real => real.Number,
            Word { Type: { Sort: Sort.Angle, Width: var width } } angle =>
                Math.ScaleB((double)(angle.Number << AnglePrecision >> width), -AnglePrecision) * Math.Tau,
            Word word => Arithmetic.Finite((double)word.Number, span).Number,
            _ => throw new QasmFault(Errors.QasmType(span, "a number", known.Kind)),
        };
    }

    public static BigInteger WholeOf(Value value, TextSpan span) => value switch
    {
        Choice or Word { IsKnown: false } => throw new QasmFault(Errors.QasmNotConstant(span)),
        Word { Type.Sort: not Sort.Angle } word => word.Number,
        Real real when double.IsInteger(real.Number) => new(real.Number),
        _ => throw new QasmFault(Errors.QasmType(span, "an integer", value.Kind)),
    };

    public Signal TruthOf(Value value, TextSpan span) => ((Word)Convert(value, DataType.Bit, span, isCast: true))[0];

    /// <param name="isCast">Only a written cast may drop a fraction, or make a bit of a larger number.</param>
    public Value Convert(Value value, DataType type, TextSpan span, bool isCast)
    {
        if (type.Sort == Sort.Float || (type.Sort == Sort.Angle && !IsPattern(value)))
        {
            return forks.Collapse(forks.Cases(value, known => type.Sort == Sort.Float ? new Real(RealOf(known, span))
                : IsPattern(known) ? Convert((Word)known, type, span, isCast)
                : AngleOf(RealOf(known, span), type)));
        }
        return forks.Collapse(forks.Each(value, alternative => alternative switch
        {
            Word word => Convert(word, type, span, isCast),
            Real real when type.Sort == Sort.Bit && isCast => Word.Of(Signal.Of(real.Number != 0)),
            Real real when type.Sort is Sort.Int or Sort.Uint && (isCast || double.IsInteger(real.Number)) =>
                Word.Of(new BigInteger(real.Number)).Wrapped(type),
            _ => throw new QasmFault(Errors.QasmType(
                span, type.Zero.Kind, alternative.Kind, alternative is Real ? "`int(...)` drops the fraction." : null)),
        }));
    }

    /// <summary>The present value of whatever can be set; anything else as it is.</summary>
    public Value Load(Value reference) => reference switch
    {
        Choice => forks.Each(reference, Load),
        Contents contents => contents.Variable.Value,
        Places places => Load(places),
        _ => reference,
    };

    public void Store(Value reference, Value value, TextSpan target, TextSpan source) => forks.Each(reference, alternative =>
    {
        if (alternative is Contents { Variable: var variable })
        {
            forks.Set(variable, Convert(value, variable.Type, source, isCast: false));
            return Value.Nothing;
        }
        if (alternative is not Places { Members: var members } places)
        {
            var found = alternative is Qubits ? alternative.Kind : "a constant";
            throw new QasmFault(Errors.QasmType(target, "a bit or a variable to set", found));
        }
        var word = (Word)Convert(value, TypeOf(places), source, isCast: false);
        for (var i = 0; i < members.Length; i++)
        {
            var ((owner, index), bit) = (members[i], word[i]);
            var old = (Word)owner.Value;
            tape.CountBits(owner.Type.Width);
            forks.Set(owner, Word.Of(owner.Type, owner.Type.Width + 1, at => at == index ? bit : old[at]).Wrapped(owner.Type));
        }
        return Value.Nothing;
    });

    /// <summary>Whether an angle takes the value's bits, and not its number as radians.</summary>
    private static bool IsPattern(Value value) => value is Word { Type.Sort: Sort.Angle or Sort.Bits or Sort.Bit };

    private static DataType TypeOf(Places places) => places.IsRegister ? new(Sort.Bits, places.Members.Length) : DataType.Bit;

    private static Word AngleOf(double radians, DataType type)
    {
        var precision = Math.Min(type.Width, AnglePrecision);
        var steps = new BigInteger(Math.Round(Math.ScaleB(radians / Math.Tau % 1, precision)));
        return Word.Of(steps << (type.Width - precision)).Wrapped(type);
    }

    private Word Load(Places places)
    {
        tape.CountWork(places.Members.Length);
        return Word.OfBits(places.Members.Select(place => ((Word)place.Variable.Value)[place.Index]), places.IsRegister);
    }

    private Word Convert(Word word, DataType type, TextSpan span, bool isCast)
    {
        var (from, isBits) = (word.Type, word.Type.Sort is Sort.Bit or Sort.Bits);
        if (!word.IsKnown || word.Length >= type.Width || word.Number.Sign < 0)
            tape.CountBits(type.Width);
        switch (type.Sort)
        {
            case Sort.Bit when isCast:
                return Word.Of(logic.IsSet(word));
            case Sort.Bits when isCast && from.Sort == Sort.Bit:
                return word.Wrapped(type);
            case Sort.Angle when from.Sort == Sort.Angle:
                return Arithmetic.Shifted(word, type.Width - from.Width).Wrapped(type);
            case Sort.Bit or Sort.Bits or Sort.Angle when (isBits || from.Sort == Sort.Angle) && from.Width != type.Width:
            case Sort.Int or Sort.Uint when isBits && from.Width > type.Width:
                throw new QasmFault(Errors.QasmSizes(span, type.Width, from.Width, "bit"));
            case Sort.Bit or Sort.Bits when !isCast && word.IsKnown && word.Number >> type.Width != 0:
                var needed = word.Number.Sign < 0 ? DataType.DefaultWidth : word.Length - 1;
                throw new QasmFault(Errors.QasmSizes(span, type.Width, needed, "bit"));
            case Sort.Int or Sort.Uint when from.Sort == Sort.Angle:
                throw new QasmFault(Errors.QasmType(span, "an integer", "an angle", "Cast it to a register of bits first."));
            case Sort.Int when from.Sort == Sort.Bit:
                // The specification's own examples count with `int[1](b)`, where 1 is meant and not -1.
                return word with { Type = type };
            case Sort.Int when isCast && from == type with { Sort = Sort.Bits }:
                return word.Wrapped(type) with { IsSignedRegister = true };
            default:
                return word.Wrapped(type);
        }
    }
}
