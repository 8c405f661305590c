using System.Buffers;
using System.Globalization;
using System.Text;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Gates;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmLexer;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Runs the lexer, and fits its tokens to the version of the language.</summary>
internal static class QasmScanner
{
    private static readonly SearchValues<char> LineBreaks = SearchValues.Create("\n\v\f\r\u0085\u2028\u2029");

    /// <summary>All the tokens, the end of the file last. Their offsets are those of the whole source text.</summary>
    /// <param name="version">That of the program, if this file is included in one.</param>
    /// <param name="directives">The pragmas and annotations, each as one token that reaches to the end of its line.</param>
    public static List<IToken> Scan(SourceFile file, int? version, Budget budget, out List<IToken> directives)
    {
        var lexer = new QasmLexer(new AntlrInputStream(WithPlainLetters(file.Text)), TextWriter.Null, TextWriter.Null);
        List<IToken> tokens = [];
        directives = [];
        while (tokens is not [.., { Type: Tokens.End }])
        {
            budget.Tick();
            var token = (CommonToken)lexer.NextToken();
            if (token.Type == BLOCK_COMMENT)
            {
                var closer = file.Text.IndexOf("*/", token.StopIndex + 1, StringComparison.Ordinal);
                lexer.InputStream.Seek(closer < 0 ? file.Text.Length : closer + 2);
                if (closer >= 0)
                    continue;
            }
            if (StartsDirective(token, tokens, ref version))
            {
                var length = file.Text.AsSpan(token.StartIndex).IndexOfAny(LineBreaks);
                token.Type = DIRECTIVE;
                token.StopIndex = (length < 0 ? file.Text.Length : token.StartIndex + length) - 1;
                lexer.InputStream.Seek(token.StopIndex + 1);
            }
            // A token finds its text by its offsets, so it must have it before they move.
            token.Text = token.Type == Tokens.End ? "" : file.Text[token.StartIndex..(token.StopIndex + 1)];
            token.StartIndex += file.Start;
            token.StopIndex += file.Start;
            token.Line = file.LineOf(token.StartIndex);
            (token.Type == DIRECTIVE ? directives : tokens).Add(token);
        }
        return tokens;
    }

    /// <summary>Only version 3 may leave out its header, but files of version 2 do too, and then show it in other ways.</summary>
    public static int VersionOf(List<IToken> tokens)
    {
        if (tokens is [{ Type: OPENQASM }, var number, ..])
            return MajorVersion(number) ?? 3;
        var isOld = tokens.Exists(token => token.Type == QREG) && !tokens.Exists(token => token.Type == QUBIT);
        return !Includes(tokens, "stdgates.inc") && isOld ? 2 : 3;
    }

    public static bool Includes(List<IToken> tokens, string library) =>
        tokens.Exists(token => token.Type == STRING && token.Text[1..^1] == library);

    public static int? MajorVersion(IToken number) => number.Text.Split('.')[0] switch { "2" => 2, "3" => 3, _ => null };

    /// <summary>In version 2 a register may be called <c>input</c> or <c>ctrl</c>, and <c>^</c> is a power.</summary>
    public static void FitToVersion2(List<IToken> tokens)
    {
        // Quantinuum's dialect adds assignments to registers. In those, and in tests, `^` is exclusive or.
        var isExtended = QuantinuumGates.Files.Any(library => Includes(tokens, library));
        var (isInTest, isInAssignment, depth) = (false, false, 0);
        foreach (var token in tokens.Cast<CommonToken>())
        {
            depth += token.Text switch { "(" => 1, ")" => -1, _ => 0 };
            isInTest = token.Type == IF || (isInTest && depth > 0);
            isInAssignment = token.Type == ASSIGN || (isInAssignment && token.Type != SEMICOLON);
            var isOnBits = isExtended && (isInTest || isInAssignment);
            token.Type = IsWordOfVersion3(token.Type) ? NAME : token.Type == BIT_XOR && !isOnBits ? POWER : token.Type;
        }
    }

    /// <summary>The type that the lexer gives to a word or a sign.</summary>
    public static int TypeOf(string text) =>
        new QasmLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null).NextToken().Type;

    public static bool IsWordOfVersion3(int type) => type is >= BREAK and <= UNSUPPORTED_WORD;

    // In version 2 a gate may be called `pragma`.
    private static bool StartsDirective(CommonToken token, List<IToken> before, ref int? version) => token.Type == DIRECTIVE
        || (before is [] or [.., { Type: SEMICOLON or OPEN_BRACE or CLOSE_BRACE }]
            && (token.Type == AT || (token is { Type: NAME, Text: "pragma" } && (version ??= VersionOf(before)) == 3)));

    // The full class of letters would take the lexer longer to load than a small file takes to read.
    private static string WithPlainLetters(string text)
    {
        if (Ascii.IsValid(text))
            return text;
        var plain = text.ToCharArray();
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] is < '\u00AA' or '\u00B5' or '\u03BC' || !Rune.TryGetRuneAt(text, i, out var rune))
                continue;
            if (Rune.IsLetter(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.LetterNumber)
                Array.Fill(plain, 'é', i, rune.Utf16SequenceLength);
        }
        return new(plain);
    }
}
