using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcLexer;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>
/// From text to syntax trees, with the declarations of each included file in place of its first <c>include</c>.
/// </summary>
internal sealed class SyntaxReader(SourceLoader loader, DiagnosticLog log, Budget budget)
{
    private readonly ImmutableArray<DeclarationSyntax>.Builder declarations = ImmutableArray.CreateBuilder<DeclarationSyntax>();
    private readonly UnreadDeclarations gaps = new();
    private readonly AccentNormalisation spellings = new();
    private readonly HashSet<SourceFile> included = [];
    private readonly List<SourceFile> open = [];

    /// <summary>Null if the text is not one expression. Its spans are in that text, and not in the file.</summary>
    public static ExpressionSyntax? ReadExpression(string text, Budget budget)
    {
        var (file, log) = (new SourceFile("", text, 0), new DiagnosticLog());
        var tokens = new DmcScanner(file, new(), log, budget) { IsExpression = true }.Scan();
        try
        {
            BracketCheck.RequireShallow(tokens, budget);
        }
        catch (LimitException limit)
        {
            throw new LimitException(limit.Diagnostic with { Span = null });
        }
        var tree = new DmcParser(tokens, new ErrorRecovery(file, tokens, log, new UnreadDeclarations()), budget).definedValue();
        return log.HasErrors ? null : new ExpressionBuilder(file, budget).Expression(tree.expression());
    }

    /// <summary>The declarations without a syntax error; the others are in the log.</summary>
    public FileSyntax ReadAll(SourceFile main)
    {
        Read(main);
        return new(declarations.DrainToImmutable(), gaps);
    }

    private void Read(SourceFile file)
    {
        var scanLog = new DiagnosticLog();
        var tokens = new DmcScanner(file, spellings, scanLog, budget).Scan();
        if (OtherLanguage(tokens) is { } mistake)
        {
            log.Add(mistake);
            (gaps.MayHideStates, gaps.MayHideAnyName) = (true, true);
            return;
        }
        foreach (var diagnostic in scanLog.Sorted())
            log.Add(diagnostic);
        if (tokens.Count == 1 && open.Count == 0 && !log.HasErrors)
            log.Add(Errors.EmptyFile(hasComments: file.Text.Contains("--", StringComparison.Ordinal)));

        BracketCheck.RequireShallow(tokens, budget);
        var parser = new DmcParser(tokens, new ErrorRecovery(file, tokens, log, gaps), budget);
        var builder = new DeclarationBuilder(new ExpressionBuilder(file, budget));
        open.Add(file);
        while (parser.CurrentToken.Type != Tokens.End && !log.IsFull)
        {
            var declaration = builder.Declaration(parser.declaration());
            if (declaration is IncludeSyntax include)
                Include(include.File);
            else if (declaration is not null)
                declarations.Add(declaration);
        }
        open.RemoveAt(open.Count - 1);
    }

    private void Include(PathSyntax path)
    {
        budget.Require(Limit.Nesting, open.Count, "Files include each other too deeply here", path.Span);
        if (loader.Open(path.Path, path.Span) is not { } file)
            (gaps.MayHideStates, gaps.MayHideAnyName) = (true, true);
        else if (open.IndexOf(file) is >= 0 and var first)
            log.Add(Errors.IncludeCycle(path.Span, open[first..].ConvertAll(each => each.Name)));
        else if (included.Add(file))
            Read(file);
    }

    /// <summary>None of these openings begins a DMC file, so a valid one is never taken for another language.</summary>
    private static Diagnostic? OtherLanguage(List<IToken> tokens)
    {
        if (tokens is not [var first, var second, var third, ..])
            return null;
        var isIspl = first.Text switch
        {
            "Agent" => IsNoOperator(second) && third.Type != COLON,
            "Semantics" => second.Type == EQUAL && third.IsWord() && third.Type is not (QASM or STIM),
            _ => false,
        };
        var isQasm = first.Text switch
        {
            "OPENQASM" => second.Type == NUMBER,
            "include" => second.Text is "\"qelib1.inc\"" or "\"stdgates.inc\"",
            "qreg" or "creg" => IsNoOperator(second),
            "qubit" => IsNoOperator(second) || (second.Type == OPEN_BRACKET && tokens.Count > 4 && IsNoOperator(tokens[4])),
            _ => false,
        };
        return isIspl ? Errors.OtherLanguage(first.Span(), "ISPL", "ISPL is what dmc2ispl writes. Give this file to MCMAS.")
            : isQasm ? Errors.OtherLanguage(first.Span(), "OpenQASM", "Make it a macro in DMC: `Name = qasm \"file.qasm\";`.")
            : null;

        static bool IsNoOperator(IToken token) => token.IsWord() && token.Type is not (DIV or MOD);
    }
}
