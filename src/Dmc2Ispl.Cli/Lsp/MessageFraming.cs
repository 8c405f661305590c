using System.Globalization;
using System.Text;
using System.Text.Json;
using Dmc2Ispl.Cli.Files;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>The protocol's envelope: header lines, an empty one, and as many bytes of JSON as the header says.</summary>
internal static class MessageFraming
{
    private const string LengthHeader = "Content-Length:";
    private const int LongestHeader = 1 << 10, LargestBody = 1 << 28;

    /// <summary>Up to the end of the input. A message that cannot be read is undefined, and the next is looked for.</summary>
    public static IEnumerable<JsonElement> Read(Stream input)
    {
        int? length = null;
        var hasHeader = false;
        while (ReadLine(input) is { } line)
        {
            if (line.Length > 0)
            {
                // The rest of a faulty message may stand before it, on the same line.
                if (line.LastIndexOf(LengthHeader, StringComparison.OrdinalIgnoreCase) is >= 0 and var at)
                {
                    var isNumber = int.TryParse(line[(at + LengthHeader.Length)..], CultureInfo.InvariantCulture, out var size);
                    length = isNumber && size is >= 0 and <= LargestBody ? size : null;
                }
                hasHeader = true;
            }
            else if (hasHeader)
            {
                var body = new byte[length ?? 0];
                if (input.ReadAtLeast(body, body.Length, throwOnEndOfStream: false) < body.Length)
                    yield break;
                yield return Parse(body);
                (length, hasHeader) = (null, false);
            }
        }
    }

    public static void Write(Stream output, Action<Utf8JsonWriter> writeFields)
    {
        var body = BufferedOutput.OfJson(json =>
        {
            json.WriteString("jsonrpc", "2.0");
            writeFields(json);
        });
        output.Write(Encoding.ASCII.GetBytes($"{LengthHeader} {body.Length}\r\n\r\n"));
        body.WriteTo(output);
        output.Flush();
    }

    // An editor may pass on a buffer's bytes even where they are no UTF-8. Decoding first replaces them.
    private static JsonElement Parse(byte[] body)
    {
        try
        {
            return JsonElement.Parse(Encoding.UTF8.GetString(body));
        }
        catch (JsonException)
        {
            return default;
        }
    }

    // Only the end of a long line is kept.
    private static string? ReadLine(Stream input)
    {
        var line = new StringBuilder();
        for (int next; (next = input.ReadByte()) != '\n'; line.Append((char)next))
        {
            if (next < 0)
                return null;
            if (line.Length == 2 * LongestHeader)
                line.Remove(0, LongestHeader);
        }
        return line.ToString().TrimEnd('\r');
    }
}
