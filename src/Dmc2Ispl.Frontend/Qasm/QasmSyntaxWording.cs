using System.Text;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Says why the parser stopped: at something that a macro cannot do, or at a slip.</summary>
internal sealed class QasmSyntaxWording(List<IToken> tokens, int version)
{
    public static Diagnostic Unsupported(IToken token)
    {
        var word = Quoting.Code(token.Text);
        var (what, hint) = token.Text switch
        {
            "extern" => ($"An outside function ({word})", "Write it as a `def`, or let the agent work it out in DMC."),
            "array" or "readonly" or "mutable" => ("An array", "Use a register of bits, or a set in a `for`."),
            "defcalgrammar" or "defcal" or "cal" => ($"Pulse-level control ({word})", "Define the gates with `gate`."),
            _ => ("A complex number", null),
        };
        return Errors.QasmUnsupported(token.Span(), what, hint);
    }

    public static string NeedsVersion3(IToken word) =>
        $"`{word.Text}` belongs to version 3, and this file is read as version 2. Start it with `OPENQASM 3;`.";

    public Diagnostic Describe(RecognitionException failure)
    {
        var found = failure.OffendingToken;
        var at = found.TokenIndex;
        var first = at;
        while (first > 0 && tokens[first - 1].Type is not (SEMICOLON or OPEN_BRACE or CLOSE_BRACE))
            first--;
        var opener = tokens[first];
        var openerType = opener.Type == NAME ? QasmScanner.TypeOf(opener.Text) : opener.Type;

        if (openerType is UNSUPPORTED_WORD or UNSUPPORTED)
            return Unsupported(opener);
        var previous = tokens[Math.Max(0, at - 1)];
        if (found.Text == "j" && previous.Type is INTEGER or REAL && previous.StopIndex + 1 == found.StartIndex)
        {
            const string Remedy = "Qiskit writes them for `initialize`, `unitary` and the like. Export `circuit.decompose()` "
                + "or a transpiled circuit, or give the state by `Prep` in DMC.";
            return Errors.QasmUnsupported(previous.Span().Through(found.Span()), "A complex argument", Remedy);
        }
        var isName = previous.Type is QREG or CREG or GATE or DEF or LET or TYPE or QUBIT
            || (previous.Text == "]" && opener.Type is TYPE or QUBIT);
        if (isName && (found.Type is >= OPENQASM and <= UNSUPPORTED_WORD))
            return Errors.QasmSyntax(found.Span(), $"`{found.Text}` is a word of OpenQASM {version}, so it is no name.", null);
        if (found.Type is UNSUPPORTED_WORD or UNSUPPORTED)
            return Unsupported(found);
        if (found.Type == BLOCK_COMMENT)
            return Errors.QasmSyntax(found.Span(), "This comment is never closed.", "End it with `*/`.");

        var hint = Hint(opener, openerType, found);
        if (found.Type == STRAY)
        {
            Rune.DecodeFromUtf16(found.Text, out var rune, out _);
            var message = $"The character `{found.Text}` (U+{rune.Value:X4}) has no meaning here in OpenQASM.";
            return Errors.QasmSyntax(found.Span(), message, hint);
        }

        var afterPrevious = new TextSpan(previous.StopIndex + 1, 0);
        var expected = failure is InputMismatchException ? failure.GetExpectedTokens().ToList() : [];
        var startsAnew = found.Type is Tokens.End or CLOSE_BRACE or (>= OPENQASM and <= OPAQUE) || found.Line > previous.Line;
        var mayEnd = expected.Count == 0 ? EndsOperand(previous) : expected.Contains(SEMICOLON);
        if (hint is null && at > first && startsAnew && mayEnd)
            return Errors.QasmSyntax(afterPrevious, "A `;` is missing here.", null);

        var (place, quoted) = found.Type == Tokens.End
            ? (afterPrevious, "the end of the file")
            : (found.Span(), Quoting.Code(found.Text));
        return Errors.QasmSyntax(
            place,
            expected is [var only] && Name(only) is { } wanted ? $"Expected {wanted}, but found {quoted}."
            : at == first ? $"Expected a statement, but found {quoted}."
            : $"Did not expect {quoted} after {Quoting.Code(previous.Text)}.",
            hint);
    }

    private static bool EndsOperand(IToken token) => token.Type == NAME || token.Text == "]";

    private static string? Name(int type) => type switch
    {
        NAME => "a name",
        STRING => "a path in quotes",
        _ => DefaultVocabulary.GetLiteralName(type) is { } sign ? $"`{sign.Trim('\'')}`" : null,
    };

    private static string? Hint(IToken opener, int openerType, IToken found) => found.Text switch
    {
        _ when opener.Type == NAME && QasmScanner.IsWordOfVersion3(openerType) => NeedsVersion3(opener),
        _ when opener.Type == NAME && opener.Is("OPENQASM") => "The header is in capitals: `OPENQASM`.",
        "\"" or "'" => "The quote is not closed on its line.",
        "“" or "”" or "„" or "‘" or "’" => "Write a plain quote, `\"`.",
        "–" or "—" => "Write `-` for a minus.",
        "#" or "%" or "-" when opener == found => "A comment starts with `//`.",
        "=" when opener.Type == IF => "A comparison is written `==`.",
        _ => null,
    };
}
