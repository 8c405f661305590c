using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// From an OpenQASM file, and those that it includes, to a program. It runs each statement as soon as it is read.
/// </summary>
internal sealed class QasmReader(SourceText source, SourceLoader loader, DiagnosticLog log, Budget budget)
{
    private readonly HashSet<SourceFile> open = [];
    private QasmInterpreter? interpreter;
    private bool hasErrors;

    /// <summary>Text that could not be read may declare any name, so after it only the syntax is checked.</summary>
    private bool hasGap;

    /// <summary>Null after errors, which are in the log.</summary>
    /// <param name="at">Where the DMC file names the path.</param>
    /// <exception cref="LimitException">The program nests or expands past a limit.</exception>
    public static QasmProgram? Read(
        string path, TextSpan at, SourceText source, SourceLoader loader, DiagnosticLog log, Budget budget) =>
        DeepStack.Run(() => new QasmReader(source, loader, log, budget).Program(path, at));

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

        var tokens = QasmScanner.Scan(file, budget);
        interpreter ??= new QasmInterpreter(QasmScanner.VersionOf(tokens), log, budget);
        interpreter.Tape.CountFile(file);
        if (interpreter.Version == 2)
            QasmScanner.FitToVersion2(tokens);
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

    private void Run(StatementContext statement, QasmInterpreter program)
    {
        var span = statement.Span();
        try
        {
            if (statement is HeaderContext header && header.Start.TokenIndex == 0)
                CheckHeader(header, program.Version);
            else if (statement is not InclusionContext inclusion)
                program.RunGlobal(statement);
            else if (inclusion.path.Text[1..^1] is var path && !program.IncludeLibrary(path))
                ReadFile(path, inclusion.path.Span());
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
