using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Finds the qubits, bits and variables that names, indices and slices stand for.</summary>
internal sealed class QasmOperands(QasmInterpreter run)
{
    public static QasmQubits AsQubits(QasmValue value, TextSpan span) =>
        value as QasmQubits ?? throw new QasmFault(Errors.QasmType(
            span, "a qubit", value is BitLocations { IsRegister: false } ? "a bit" : value.Kind));

    public QasmValue Resolve(ReferenceContext reference, QasmScope scope)
    {
        var value = reference.name.Type == PHYSICAL ? run.Registers.Physical(reference.name) : scope.Find(reference.name);
        foreach (var index in reference._indices)
        {
            var (set, range) = (index.set(), index.range());
            var whole = value;
            var parts = set is null ? Parts(range, scope) : run.Expressions.Evaluate(set.expressions(), scope);
            value = run.Forks.Each(
                whole, register => run.Forks.Cases(parts, known => Select(register, known, index, reference.name.Text)));
        }
        return value;
    }

    /// <summary>
    /// The start, the step and the end of a range, with nothing for what is left out. A single index is only a start.
    /// </summary>
    public ImmutableArray<QasmValue> Parts(RangeContext range, QasmScope scope)
    {
        return range.tail is not { } tail ? [Part(range.first)]
            : tail.colon is null ? [Part(range.first), QasmValue.Nothing, Part(tail.second)]
            : [Part(range.first), Part(tail.second), Part(tail.third)];

        QasmValue Part(ExpressionContext? part) => part is null ? QasmValue.Nothing : run.Expressions.Evaluate(part, scope) switch
        {
            var value when value == QasmValue.Nothing =>
                throw new QasmFault(Errors.QasmType(part.Span(), "an integer", value.Kind)),
            var value => value,
        };
    }

    public static BigInteger StepOf(QasmValue step, TextSpan span) =>
        step == QasmValue.Nothing ? 1 : Casts.WholeOf(step, span) switch
        {
            { IsZero: true } => throw new QasmFault(Errors.QasmNoValue(span, "its step is 0")),
            var whole => whole,
        };

    /// <summary>How many numbers a range has. It includes both its ends.</summary>
    public static BigInteger Count(BigInteger first, BigInteger step, BigInteger last) =>
        (last - first).Sign * step.Sign < 0 ? 0 : ((last - first) / step) + 1;

    /// <summary><c>let name = a ++ b;</c></summary>
    public QasmValue Alias(AliasContext alias, QasmScope scope)
    {
        ImmutableArray<QasmValue> parts = [.. alias._parts.Select(part => Aliased(part, scope))];
        return run.Forks.Cases(parts, known =>
        {
            var span = alias.Span();
            var isRegister = known.Length > 1 || known[0] is QasmQubits { IsRegister: true } or BitLocations { IsRegister: true };
            if (known.All(part => part is QasmQubits))
                return new QasmQubits(
                    Distinct(known.SelectMany(part => ((QasmQubits)part).Members), QubitName, span), isRegister);
            if (known.All(part => part is BitLocations))
                return new BitLocations(
                    Distinct(known.SelectMany(part => ((BitLocations)part).Members), _ => "A bit", span), isRegister);
            throw new QasmFault(Errors.QasmType(span, "a name for qubits or for bits", "one for something else"));
        });
    }

    public ImmutableArray<int> DistinctQubits(IEnumerable<int> qubits, TextSpan span) => Distinct(qubits, QubitName, span);

    private string QubitName(int qubit) => $"The qubit {Quoting.Code(run.Registers.NameOf(qubit))}";

    private QasmValue Aliased(ExpressionContext part, QasmScope scope) => part switch
    {
        UseContext use => Resolve(use.target, scope),
        ParenthesisedContext group => Aliased(group.inner, scope),
        _ => throw new QasmFault(Errors.QasmType(part.Span(), "qubits or bits", "an expression")),
    };

    private ImmutableArray<T> Distinct<T>(IEnumerable<T> members, Func<T, string> name, TextSpan span)
    {
        HashSet<T> seen = [];
        ImmutableArray<T> all = [.. members];
        run.Buffer.CountWork(all.Length);
        foreach (var member in all)
        {
            if (!seen.Add(member))
                throw new QasmFault(Errors.QasmRepeated(span, name(member)));
        }
        return all;
    }

    private QasmValue Select(QasmValue register, ImmutableArray<QasmValue> parts, IndexContext index, string name)
    {
        var size = register switch
        {
            QasmQubits { IsRegister: true } qubits => qubits.Members.Length,
            BitLocations { IsRegister: true } places => places.Members.Length,
            VariableReference { Variable.Type: { Sort: not (TypeKind.Float or TypeKind.Bit or TypeKind.Duration) } type } =>
                type.Width,
            QasmWord { Type: { Sort: not TypeKind.Bit } type } => type.Width == 0 ? DataType.DefaultWidth : type.Width,
            _ => throw new QasmFault(Errors.QasmType(index.Parent is ReferenceContext whole ? whole.name.Span() : index.Span(),
                "a register to index", register is BitLocations ? "a bit" : register.Kind)),
        };
        var positions = Positions(parts, size, index, name);
        var isRegister = index.range() is not { tail: null };
        run.Buffer.CountWork(positions.Length);
        return register switch
        {
            QasmQubits qubits => new QasmQubits([.. positions.Select(i => qubits.Members[i])], isRegister),
            BitLocations places => new BitLocations([.. positions.Select(i => places.Members[i])], isRegister),
            VariableReference contents =>
                new BitLocations([.. positions.Select(i => new BitLocation(contents.Variable, i))], isRegister),
            _ => QasmWord.OfBits(positions.Select(i => ((QasmWord)register)[i]), isRegister),
        };
    }

    private int[] Positions(ImmutableArray<QasmValue> parts, int size, IndexContext index, string name)
    {
        var span = index.Span();
        if (index.range() is not { tail: not null })
            return [.. parts.Select(Position)];
        var step = StepOf(parts[1], span);
        var first = parts[0] == QasmValue.Nothing ? (step > 0 ? 0 : size - 1) : Position(parts[0]);
        var last = parts[2] == QasmValue.Nothing ? (step > 0 ? size - 1 : 0) : Position(parts[2]);
        var count = size == 0 ? 0 : (int)Count(first, step, last);
        return count > 0
            ? [.. Enumerable.Range(0, count).Select(i => (int)(first + (i * step)))]
            : throw new QasmFault(Errors.QasmEmptySlice(span));

        // In version 3 a negative index counts from the end.
        int Position(QasmValue part)
        {
            var number = Casts.WholeOf(part, span);
            return number < size && number >= (run.Version == 2 ? 0 : -size)
                ? (int)(number < 0 ? number + size : number)
                : throw new QasmFault(Errors.QasmIndex(span, name, $"{number}", size));
        }
    }
}
