using Antlr4.Runtime;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Syntax.DmcLexer;

namespace Dmc2Ispl.Syntax;

/// <summary>From text to syntax trees.</summary>
internal static class Reader
{
    /// <summary>The declarations without a syntax error; the others are in the log.</summary>
    public static FileSyntax ReadFile(string text, DiagnosticLog log, Budget budget)
    {
        var (scanLog, gaps) = (new DiagnosticLog(), new Gaps());
        var tokens = new Scanner(text, scanLog, budget).Scan();
        if (OtherLanguage(tokens) is { } mistake)
        {
            log.Add(mistake);
            return new([], gaps);
        }
        foreach (var diagnostic in scanLog.Sorted())
            log.Add(diagnostic);
        if (tokens.Count == 1 && !log.HasErrors)
            log.Add(Errors.EmptyFile(hasComments: text.Contains("--", StringComparison.Ordinal)));

        Brackets.RequireShallow(tokens, budget);
        var parser = new DmcParser(tokens, new Recovery(text, tokens, log, gaps), budget);
        var builder = new DeclarationBuilder(new ExpressionBuilder(text, budget));
        var declarations = ImmutableArray.CreateBuilder<DeclarationSyntax>();
        while (parser.CurrentToken.Type != Tokens.End && !log.IsFull)
        {
            if (builder.Declaration(parser.declaration()) is { } declaration)
                declarations.Add(declaration);
        }
        return new(declarations.DrainToImmutable(), gaps);
    }

    /// <summary>Null if the text is not one expression. Its spans are in that text, and not in the file.</summary>
    public static ExpressionSyntax? ReadExpression(string text, Budget budget)
    {
        var log = new DiagnosticLog();
        var tokens = new Scanner(text, log, budget).Scan();
        try
        {
            Brackets.RequireShallow(tokens, budget);
        }
        catch (LimitException limit)
        {
            throw new LimitException(limit.Diagnostic with { Span = null });
        }
        var tree = new DmcParser(tokens, new Recovery(text, tokens, log, new Gaps()), budget).definedValue();
        return log.HasErrors ? null : new ExpressionBuilder(text, budget).Expression(tree.expression());
    }

    /// <summary>Each of these openings is a syntax error in DMC, so a valid file is never taken for another language.</summary>
    private static Diagnostic? OtherLanguage(List<IToken> tokens)
    {
        if (tokens is not [var first, var second, var third, ..])
            return null;
        var isIspl = first.Text switch
        {
            "Agent" => second.IsWord() && third.Type != COLON,
            "Semantics" => second.Type == EQUAL && third.IsWord(),
            _ => false,
        };
        var isQasm = first.Text switch
        {
            "OPENQASM" => second.Type == NUMBER,
            "include" => second.Text == "\"",
            "qreg" or "creg" => second.IsWord(),
            "qubit" => second.IsWord() || (second.Type == OPEN_BRACKET && tokens.Count > 4 && tokens[4].IsWord()),
            _ => false,
        };
        return isIspl ? Errors.OtherLanguage(first.Span(), "ISPL", "ISPL is what dmc2ispl writes. Give this file to MCMAS.")
            : isQasm ? Errors.OtherLanguage(first.Span(), "OpenQASM", "In DMC, gates stand in an agent's `do` block.")
            : null;
    }
}
