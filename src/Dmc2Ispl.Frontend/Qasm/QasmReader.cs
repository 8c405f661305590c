using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Gates;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// From an OpenQASM file, and those that it includes, to a program. It runs each statement as soon as it is read.
/// </summary>
/// <param name="arguments">The values of its inputs. Without them, a program that has some gives only the form of a call.</param>
internal sealed class QasmReader(
    SourceText source, SourceLoader loader, DiagnosticLog log, Budget budget, IReadOnlyList<double>? arguments)
{
    private readonly HashSet<SourceFile> open = [];
    private QasmInterpreter? interpreter;
    private bool hasErrors;

    /// <summary>Text that could not be read may declare any name, so after it only the syntax is checked.</summary>
    private bool hasGap;

    /// <summary>A statement has read an input that has no value. Its variables, and so any later error, may be wrong.</summary>
    private bool hasSkipped;

    public QasmInputs Inputs { get; } = new(arguments);

    public bool HasWhile { get; private set; }

    /// <summary>Null after errors, which are in the log.</summary>
    /// <param name="at">Where the DMC file names the path.</param>
    public QasmProgram? Read(string path, TextSpan at) => DeepStack.Run(() => Program(path, at));

    private QasmProgram? Program(string path, TextSpan at)
    {
        ReadFile(path, at);
        if (hasErrors || hasGap)
            return null;
        try
        {
            var program = interpreter!.Finish();
            if (program.Qubits + program.Bits > 0)
                return program;
        }
        catch (LimitException limit)
        {
            throw limit.At(at);
        }
        log.Add(Errors.QasmNoRegisters(at, path));
        return null;
    }

    private void ReadFile(string path, TextSpan at)
    {
        if (loader.Open(path, at) is not { } file)
        {
            hasGap = true;
            return;
        }
        if (!open.Add(file))
            throw new QasmFault(Errors.QasmIncludesItself(at, path));
        budget.Require(Limit.Nesting, open.Count, "Files include each other too deeply here", at);

        var tokens = QasmScanner.Scan(file, interpreter?.Version, budget, out var directives);
        interpreter ??= Start(tokens);
        interpreter.Buffer.CountFile(file);
        if (interpreter.Version == 2)
            QasmScanner.FitToVersion2(tokens);
        HasWhile |= tokens.Exists(token => token.Type == WHILE);
        directives.ForEach(directive => ReadDirective(directive, interpreter));
        var parser = new QasmParser(tokens, budget);
        while (!parser.IsAtEnd && !log.IsFull)
        {
            if (parser.Next(interpreter.Version, log) is not { } statement)
                hasGap = true;
            else if (!hasGap)
                Run(statement, interpreter);
        }
        hasErrors |= !parser.IsAtEnd;
        open.Remove(file);
    }

    private QasmInterpreter Start(List<IToken> tokens)
    {
        var program = new QasmInterpreter(QasmScanner.VersionOf(tokens), Inputs, log, budget);
        if (program.Version == 2)
            return program;
        if (!tokens.Exists(token => token.Type == INCLUDE))
            program.Offer(BraketGates.All());

        // Which physical qubits a run comes to may depend on the inputs, and the form of a call must not.
        if (tokens.Exists(token => token.Type == INPUT))
            program.Registers.Reserve(tokens.Where(token => token.Type == PHYSICAL));
        return program;
    }

    // Braket writes noise and matrices as pragmas. To pass over those would change the circuit.
    private void ReadDirective(IToken directive, QasmInterpreter program)
    {
        if (directive.Text.Split(
            [' ', '\t', '('], StringSplitOptions.RemoveEmptyEntries) is [_, "braket", "noise" or "unitary", ..])
        {
            const string Remedy = "It changes the state. Write it with gates, or as a channel in the DMC file.";
            log.Add(Errors.QasmUnsupported(directive.Span(), "This pragma", Remedy));
            hasErrors = true;
        }
        else
        {
            program.NoteNoEffect(directive.Span());
        }
    }

    private void Include(string path, TextSpan at, QasmInterpreter program)
    {
        // A user who has such a header of her own means that one.
        var isQuantinuum = QuantinuumGates.Files.Contains(path);
        program.IsQuantinuum |= isQuantinuum;
        if ((isQuantinuum && !loader.Exists(path, at) ? QuantinuumGates.Header(path) : StandardGates.Library(path)) is { } gates)
            program.Offer(gates);
        else
            ReadFile(path, at);
    }

    private void Run(StatementContext statement, QasmInterpreter program)
    {
        var span = statement.Span();
        try
        {
            if (statement is HeaderContext header && header.Start.TokenIndex == 0)
                CheckHeader(header, program.Version);
            else if (statement is not InclusionContext inclusion)
                program.RunGlobal(statement);
            else
                Include(inclusion.path.Text[1..^1], inclusion.path.Span(), program);
        }
        catch (QasmFault fault) when (arguments is null && Inputs.Count > 0 && !hasErrors
            && (hasSkipped || fault.Diagnostic is null))
        {
            hasSkipped = true;
            if (statement is QubitDeclarationContext or OldRegisterContext)
            {
                log.Add(fault.Diagnostic ?? Errors.QasmSizeFromInput(span));
                hasErrors = true;
            }
        }
        catch (QasmFault fault)
        {
            hasErrors = true;
            if (fault.Diagnostic is { Span.Start: var start } diagnostic)
            {
                var isInside = start >= span.Start && start < span.End;
                log.Add(isInside ? diagnostic : diagnostic with { Notes = [$"in a call from {source.PlaceOf(span.Start)}"] });
            }
        }
        catch (LimitException limit)
        {
            throw limit.At(span);
        }
    }

    private void CheckHeader(HeaderContext header, int version)
    {
        var (span, stated) = (header.version.Span(), QasmScanner.MajorVersion(header.version));
        if (stated == version)
            return;
        log.Add(stated is null
            ? Errors.QasmVersion(span, header.version.Text)
            : Errors.QasmMixedVersions(span, stated.Value, version));
        hasGap = true;
    }
}
