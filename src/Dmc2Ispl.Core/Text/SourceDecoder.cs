using System.Text;
using System.Text.Unicode;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;

namespace Dmc2Ispl.Core.Text;

/// <summary>Turns a file's bytes into text, whichever of the usual encodings an editor saved it in.</summary>
internal static class SourceDecoder
{
    private const int WindowsWestern = 1252;
    private const int SampledBytes = 4096;

    public static Result<SourceText> Decode(string name, ReadOnlySpan<byte> bytes)
    {
        var text = bytes switch
        {
            [0xEF, 0xBB, 0xBF, .. var rest] => Encoding.UTF8.GetString(rest),
            [0xFF, 0xFE, 0, 0, .. var rest] => Encoding.UTF32.GetString(rest),
            [0, 0, 0xFE, 0xFF, .. var rest] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(rest),
            [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
            [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
            _ => Guess(bytes).GetString(bytes),
        };
        return IsBinary(text) ? new(null, [Errors.BinaryFile()]) : new(new SourceText(name, text), []);
    }

    private static Encoding Guess(ReadOnlySpan<byte> bytes)
    {
        // DMC is mostly ASCII, which UTF-16 pads with a zero on one side.
        var sample = bytes[..Math.Min(bytes.Length, SampledBytes)];
        var (even, odd) = (0, 0);
        for (var i = 0; i + 1 < sample.Length; i += 2)
        {
            even += sample[i] == 0 ? 1 : 0;
            odd += sample[i + 1] == 0 ? 1 : 0;
        }
        if (Math.Abs(even - odd) > sample.Length / 16 && Math.Min(even, odd) <= Math.Max(even, odd) / 8)
            return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(WindowsWestern)!;
    }

    /// <summary>A few control characters get an error each, with its place. One in ten random bytes is one.</summary>
    private static bool IsBinary(string text)
    {
        var controls = 0;
        foreach (var character in text)
        {
            if (character == '\0')
                return true;
            if (character is < '\t' or (> '\r' and < ' '))
                controls++;
        }
        return controls > 2 && controls > text.Length / 25;
    }
}
