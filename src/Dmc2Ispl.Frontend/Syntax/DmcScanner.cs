using System.Text;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcLexer;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>Runs the lexer. A comment in another language's style is reported and skipped, so that it is one error.</summary>
internal sealed class DmcScanner(SourceFile file, AccentNormalisation spellings, DiagnosticLog log, Budget budget)
{
    private readonly string text = file.Text;
    private readonly DmcLexer lexer = new(new AntlrInputStream(file.Text), TextWriter.Null, TextWriter.Null);
    private readonly List<IToken> tokens = [];
    private int openParentheses;

    /// <summary>Whether the text is one value, as after <c>-D</c>, which may begin with a minus.</summary>
    public bool IsExpression { get; init; }

    /// <summary>All the tokens, the end of the file last. Their indices are offsets in the whole text.</summary>
    public List<IToken> Scan()
    {
        IToken token;
        do
        {
            budget.Tick();
            token = lexer.NextToken();
            Take((CommonToken)token);
        }
        while (token.Type != Tokens.End);

        foreach (var each in file.Start == 0 ? [] : tokens.Cast<CommonToken>())
            (each.Text, each.StartIndex, each.StopIndex) = (each.Text, each.StartIndex + file.Start, each.StopIndex + file.Start);
        return tokens;
    }

    private int Previous => tokens.Count == 0 ? SEMICOLON : tokens[^1].Type;

    private void Take(CommonToken token)
    {
        switch (token.Type)
        {
            case NUMBER_AND_RANGE:
                tokens.Add(new CommonToken(token) { Type = NUMBER, StopIndex = token.StopIndex - 2, Text = token.Text[..^2] });
                token = new CommonToken(token) { Type = RANGE, StartIndex = token.StopIndex - 1, Text = ".." };
                break;
            case NAME when !Ascii.IsValid(text.AsSpan(token.StartIndex..(token.StopIndex + 1))):
                token.Text = spellings.First(token.Text);
                break;
            case NUMBER when IsDotBeforeName(token):
                token = new CommonToken(token) { Type = DOT, StopIndex = token.StartIndex, Text = "." };
                lexer.InputStream.Seek(token.StopIndex + 1);
                break;
            case FOREIGN_COMMENT:
            case STRAY when token.Text == "%" && MayStartComment(token):
                log.Add(Errors.ForeignComment(SpanOf(token), token.Text));
                SkipComment(token);
                return;
            case DASH when openParentheses == 0 && MayStartComment(token):
            case MINUS when IsHyphenBeforeProse(token):
                log.Add(Errors.DashForComment(SpanOf(token), token.Text));
                SkipComment(token);
                return;
            case DASH:
                log.Add(Errors.DashForMinus(SpanOf(token), token.Text));
                token.Type = MINUS;
                if (text.AsSpan(token.StopIndex + 1).StartsWith('>'))
                {
                    token.Type = IMPLIES;
                    lexer.InputStream.Seek(++token.StopIndex + 1);
                }
                break;

            // No statement begins with it, so the whole block would be dropped. After a name it spoils only one.
            case STRAY when Previous is SEMICOLON or OPEN_BRACE or CLOSE_BRACE && StrayCharacterHints.IsLetter(token.Text):
                tokens.Add(new CommonToken(token) { Type = NAME });
                break;
            case OPEN_PAREN:
                openParentheses++;
                break;
            case CLOSE_PAREN:
                openParentheses = Math.Max(0, openParentheses - 1);
                break;
            case SEMICOLON:
                openParentheses = 0;
                break;
        }
        tokens.Add(token);
    }

    /// <summary>A name may start with a digit, so <c>Alice.2nd</c> holds no number <c>.2</c>.</summary>
    private bool IsDotBeforeName(CommonToken token) => text[token.StartIndex] == '.'
        && (Previous == CLOSE_BRACKET || (tokens is [.., var last] && last.IsWord() && last.StopIndex + 1 == token.StartIndex))
        && text.AsSpan(token.StopIndex + 1) is [var next, ..] && (char.IsLetter(next) || next == '_');

    private bool MayStartComment(CommonToken token) =>
        Previous is SEMICOLON or COMMA or OPEN_BRACE
            || (Previous == CLOSE_BRACE && text.AsSpan(token.StopIndex + 1) is not ['>', ..])
        || EndOfLine(tokens[^1].StopIndex + 1, token.StartIndex) < token.StartIndex;

    /// <summary>Only an initial state can begin with a minus, and its line has a colon and a semicolon.</summary>
    private bool IsHyphenBeforeProse(CommonToken token)
    {
        if (Previous != SEMICOLON || IsExpression)
            return false;
        var line = text.AsSpan((token.StopIndex + 1)..EndOfLine(token.StartIndex, text.Length));
        return line is not [>= '0' and <= '9', ..] && !(line.Contains(':') && line.Contains(';'));
    }

    private void SkipComment(CommonToken opener)
    {
        var closer = opener.Text == "/*" ? text.IndexOf("*/", opener.StopIndex + 1, StringComparison.Ordinal) : -1;
        var end = opener.Text == "/*" ? text.Length : EndOfLine(opener.StartIndex, text.Length);
        lexer.InputStream.Seek(closer >= 0 ? closer + 2 : end);
    }

    private int EndOfLine(int from, int atMost) => from + Quoting.LineLength(text.AsSpan(from..atMost));

    private TextSpan SpanOf(CommonToken token) => token.Span() with { Start = file.Start + token.StartIndex };
}
