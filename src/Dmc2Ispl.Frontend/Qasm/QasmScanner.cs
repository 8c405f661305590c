using Antlr4.Runtime;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmLexer;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Runs the lexer, and fits its tokens to the version of the language.</summary>
internal static class QasmScanner
{
    /// <summary>All the tokens, the end of the file last. Their offsets are those of the whole source text.</summary>
    public static List<IToken> Scan(SourceFile file, Budget budget)
    {
        var lexer = new QasmLexer(new AntlrInputStream(file.Text), TextWriter.Null, TextWriter.Null);
        List<IToken> tokens = [];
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
            // A token finds its text by its offsets, so it must have it before they move.
            token.Text = token.Type == Tokens.End ? "" : file.Text[token.StartIndex..(token.StopIndex + 1)];
            token.StartIndex += file.Start;
            token.StopIndex += file.Start;
            token.Line = file.LineOf(token.StartIndex);
            tokens.Add(token);
        }
        return tokens;
    }

    /// <summary>Only version 3 may leave out its header, but files of version 2 do too, and then show it in other ways.</summary>
    public static int VersionOf(List<IToken> tokens)
    {
        if (tokens is [{ Type: OPENQASM }, var number, ..])
            return MajorVersion(number) ?? 3;
        bool Includes(string library) => tokens.Exists(token => token.Type == STRING && token.Text[1..^1] == library);
        var isOld = tokens.Exists(token => token.Type == QREG) && !tokens.Exists(token => token.Type == QUBIT);
        return !Includes("stdgates.inc") && isOld ? 2 : 3;
    }

    public static int? MajorVersion(IToken number) => number.Text.Split('.')[0] switch { "2" => 2, "3" => 3, _ => null };

    /// <summary>In version 2 a register may be called <c>input</c> or <c>ctrl</c>, and <c>^</c> is a power.</summary>
    public static void FitToVersion2(List<IToken> tokens)
    {
        foreach (var token in tokens.Cast<CommonToken>())
            token.Type = IsWordOfVersion3(token.Type) ? NAME : token.Type == BIT_XOR ? POWER : token.Type;
    }

    /// <summary>The type that the lexer gives to a word or a sign.</summary>
    public static int TypeOf(string text) =>
        new QasmLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null).NextToken().Type;

    public static bool IsWordOfVersion3(int type) => type is >= BREAK and <= UNSUPPORTED_WORD;
}
