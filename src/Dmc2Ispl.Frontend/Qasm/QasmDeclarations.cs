using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Declares registers, variables, constants and the parameters of subroutines.</summary>
internal sealed class QasmDeclarations(QasmInterpreter run)
{
    /// <summary>After an error in a global statement, whatever it declares is taken to exist.</summary>
    public static void Excuse(StatementContext statement, QasmScope global)
    {
        if ((statement as GateDefinitionContext)?.name is { } gate)
            global.Offer(gate.Text, null);
        var name = statement switch
        {
            OldRegisterContext register => register.name,
            QubitDeclarationContext qubits => qubits.name,
            DeclarationContext variable => variable.name,
            InputContext input => input.name,
            AliasContext alias => alias.name,
            _ => null,
        };
        if (name is not null)
            global.Excuse(name);
    }

    public DataType TypeOf(TypeContext type, QasmScope scope)
    {
        var (word, size) = (type.word.Text, SizeOf(type.size, scope));
        if (word == "bit")
            return BitsOf(size);
        if (size is 0 or > QasmOperators.MostBits || (word == "bool" && size is not null))
            throw new QasmFault(Errors.QasmNoValue(type.Span(), $"there is no `{word}` of this width"));
        var sort = word switch
        {
            "int" => TypeKind.Int,
            "uint" => TypeKind.Uint,
            "angle" => TypeKind.Angle,
            "float" => TypeKind.Float,
            "duration" or "stretch" => TypeKind.Duration,
            _ => TypeKind.Bit,
        };
        return sort == TypeKind.Bit ? DataType.Bit : new(sort, size ?? DataType.DefaultWidth);
    }

    public void DeclareQubits(IToken name, WidthContext? width, QasmScope scope)
    {
        var size = SizeOf(width, scope);
        run.Buffer.CountRepetitions(size ?? 1);
        scope.Declare(name, run.Registers.DeclareQubits(name, size));
    }

    public void DeclareOldBits(OldRegisterContext register, QasmScope scope) =>
        Declare(register.name, BitsOf(SizeOf(register.size, scope)), isBits: true, scope);

    public void Declare(DeclarationContext declaration, QasmScope scope)
    {
        var (type, source) = (TypeOf(declaration.type(), scope), declaration.value);
        if (declaration.qualifier?.Type == CONST)
        {
            if (source is null)
                throw new QasmFault(Errors.QasmNoValue(declaration.name.Span(), "a constant needs `=` and a value"));
            var value = run.Casts.Convert(run.Expressions.Evaluate(source, scope), type, source.Span(), isCast: false);
            if (value is not (QasmReal or QasmDuration or QasmWord { IsKnown: true }))
                throw new QasmFault(Errors.QasmNotConstant(source.Span()));
            scope.Declare(declaration.name, value);
            return;
        }
        var before = scope.Inner();
        var variable = Declare(declaration.name, type, declaration.type().word.Text == "bit", scope);
        if (source is not null)
        {
            var span = source.Span();
            run.Control.UnlessLeft(() => run.Casts.Store(variable, run.Expressions.Evaluate(source, before), span, span));
        }
    }

    /// <summary>While the call's arguments are not known, whatever reads an input is skipped without an error.</summary>
    public void Declare(InputContext input, QasmScope scope)
    {
        var type = TypeOf(input.type(), scope);
        if (run.Inputs.Take(input, type) is not { } value)
        {
            scope.Declare(input.name, null);
            return;
        }
        var variable = Declare(input.name, type, isBits: false, scope);
        run.Casts.Store(variable, value, input.name.Span(), input.name.Span());
    }

    /// <summary>A variable that starts with a copy of the value: a loop's, or a parameter.</summary>
    public void DeclareCopy(IToken name, DataType type, QasmValue value, TextSpan source, QasmScope scope) =>
        run.Casts.Store(Declare(name, type, type.Sort == TypeKind.Bits, scope), value, name.Span(), source);

    /// <summary>Qubits are passed as they are, and classical values as copies.</summary>
    public void Pass(ParameterContext parameter, QasmValue argument, TextSpan span, QasmScope scope)
    {
        var size = SizeOf(parameter.size, scope);
        if (parameter.kind?.Type is not (QUBIT or QREG))
        {
            DeclareCopy(
                parameter.name, parameter.kind is null ? TypeOf(parameter.type(), scope) : BitsOf(size), argument, span, scope);
            return;
        }
        scope.Declare(parameter.name, run.Forks.Each(argument, value =>
        {
            var qubits = QasmOperands.AsQubits(value, span);
            return qubits.Members.Length == (size ?? 1)
                ? qubits with { IsRegister = size is not null }
                : throw new QasmFault(Errors.QasmSizes(span, size ?? 1, qubits.Members.Length, "qubit"));
        }));
    }

    private static DataType BitsOf(int? size) => size is { } width ? new(TypeKind.Bits, width) : DataType.Bit;

    /// <param name="isBits">Whether it is a <c>bit</c> or a <c>creg</c>. The global ones are the macro's parameters.</param>
    private QasmValue Declare(IToken name, DataType type, bool isBits, QasmScope scope)
    {
        if (!isBits)
        {
            var contents = new VariableReference(run.Forks.NewVariable(type));
            scope.Declare(name, contents);
            return contents;
        }
        run.Buffer.CountRepetitions(type.Width);
        var bits = Enumerable.Range(0, type.Width).Select(_ => new BitLocation(run.Forks.NewVariable(DataType.Bit), 0));
        var places = new BitLocations([.. bits], type.Sort == TypeKind.Bits);
        scope.Declare(name, places);
        if (scope.IsGlobal)
            run.Registers.AddBits(name, places);
        return places;
    }

    private int? SizeOf(WidthContext? width, QasmScope scope) => width is null ? null : Size(width, scope);

    private int Size(WidthContext width, QasmScope scope) => run.Expressions.Whole(width.value, scope) switch
    {
        { Sign: < 0 } => throw new QasmFault(Errors.QasmNoValue(width.Span(), "a size is never negative")),
        var size when size > Array.MaxLength / 2 => throw new QasmFault(Errors.QasmNoValue(width.Span(), "it is too large")),
        var size => (int)size,
    };
}
