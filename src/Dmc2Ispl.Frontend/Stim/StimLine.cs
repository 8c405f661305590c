using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>Ends the reading of one line of a Stim circuit.</summary>
internal sealed class StimSyntaxException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public Diagnostic Diagnostic => diagnostic;
}

/// <summary>Reads the parts of one line of a Stim circuit, from left to right.</summary>
internal sealed class StimLine(SourceFile file, TextSpan line)
{
    // Stim keeps a target in 24 bits.
    private const int LargestTarget = (1 << 24) - 1;
    private const long MostRepetitions = 1_000_000_000_000_000_000;

    private readonly int end = line.End - file.Start;
    private int at = line.Start - file.Start;

    /// <summary>The offset in the whole source of what comes next.</summary>
    public int Offset => file.Start + at;

    /// <summary>The next character that is not blank, or # at the end of the line.</summary>
    public char Next
    {
        get
        {
            while (at < end && IsBlank(file.Text[at]))
                at++;
            return Here;
        }
    }

    private char Here => at < end ? file.Text[at] : '#';

    public bool Take(char sign)
    {
        var isThere = Next == sign;
        at += isThere ? 1 : 0;
        return isThere;
    }

    public StimGate Gate()
    {
        if (!char.IsAsciiLetter(Next))
            throw Unexpected("the name of an instruction");
        var start = Offset;
        while (char.IsAsciiLetterOrDigit(Here) || Here == '_')
            at++;
        var name = file.Slice(From(start)).ToString();
        return StimGate.Find(name) ?? throw new StimSyntaxException(Errors.UnknownStimGate(From(start), name, StimGate.AllNames));
    }

    /// <summary>A tag means nothing to a simulation, and may hold a #.</summary>
    public void SkipTag()
    {
        if (Here != '[')
            return;
        var length = file.Text.AsSpan(at, end - at).IndexOf(']');
        at = length < 0 ? end : at + length + 1;
        if (length < 0)
            throw Unexpected("the `]` that ends the tag");
    }

    public ImmutableArray<double> Arguments()
    {
        if (!Take('(') || Take(')'))
            return [];
        List<double> arguments = [Number()];
        while (Take(','))
            arguments.Add(Number());
        return Take(')') ? [.. arguments] : throw Unexpected("`,` or `)`");
    }

    public long Repetitions() => Next == '#' ? throw Unexpected("a number of repetitions") : Whole(1, MostRepetitions);

    public StimTarget Target()
    {
        var isInverted = Take('!');
        var start = Offset - (isInverted ? 1 : 0);
        var pauli = char.ToUpperInvariant(Here) is ('X' or 'Y' or 'Z') and var letter ? letter : 'I';
        at += pauli == 'I' ? 0 : 1;
        var kind = pauli != 'I' ? StimTargetKind.Pauli
            : TakeWord("rec[-") ? StimTargetKind.Record
            : TakeWord("sweep[") ? StimTargetKind.Sweep
            : char.IsAsciiDigit(Here) ? StimTargetKind.Qubit
            : throw Unexpected("a target, such as `3`, `X3` or `rec[-1]`");
        var value = (int)Whole(kind == StimTargetKind.Record ? 1 : 0, LargestTarget);
        if (kind is StimTargetKind.Record or StimTargetKind.Sweep && !TakeWord("]"))
            throw Unexpected("`]`");
        return IsBlank(Here) || Here is '#' or '*' or '}'
            ? new(kind, value, pauli, isInverted, From(start))
            : throw Unexpected("a space after the target");
    }

    public TextSpan From(int start) => new(start, Offset - start);

    public StimSyntaxException Unexpected(string wanted)
    {
        var length = 0;
        while (at + length < end && !IsBlank(file.Text[at + length]))
            length++;
        var found = at == end ? "the end of the line" : length == 0 ? "a space" : Quoting.Code(file.Text.Substring(at, length));
        return new(Errors.StimSyntax(new(Offset, length), wanted, found));
    }

    // A byte order mark is left in the middle where files were joined, and old tools end a file with Ctrl-Z.
    private static bool IsBlank(char character) => char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or '\u001A';

    private bool TakeWord(string word)
    {
        var isThere = file.Text.AsSpan(at, end - at).StartsWith(word, StringComparison.OrdinalIgnoreCase);
        at += isThere ? word.Length : 0;
        return isThere;
    }

    private double Number()
    {
        var start = Next == '#' ? throw Unexpected("a number") : at;
        while (char.IsAsciiDigit(Here) || Here is '.' or '+' or '-' or 'e' or 'E')
            at++;
        var digits = file.Text.AsSpan(start..at);
        if (double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value))
            return value;
        at = start;
        throw Unexpected("a number");
    }

    private long Whole(long least, long most)
    {
        var start = at;
        while (char.IsAsciiDigit(Here))
            at++;
        var digits = file.Text.AsSpan(start..at);
        if (long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= least
            && value <= most)
            return value;
        at = start;
        throw Unexpected($"a whole number from {least} to {most}");
    }
}
