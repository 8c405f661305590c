using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Dmc2Ispl.Cli.Files;

/// <summary>Holds a result until it is complete, so that a run that fails has written nothing. It never copies to grow.</summary>
internal sealed class BufferedOutput : WriteOnlyStream
{
    private const int FirstBlock = 1 << 12, LargestBlock = 1 << 20;
    private readonly List<byte[]> full = [];
    private byte[] block = new byte[FirstBlock];
    private int used;

    public override long Length => full.Sum(each => (long)each.Length) + used;

    /// <summary>All our text is UTF-8 with no byte-order mark, which MCMAS rejects, and its lines end in LF.</summary>
    public static BufferedOutput OfText(Action<TextWriter> write)
    {
        var spool = new BufferedOutput();
        using var writer = new StreamWriter(spool, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
        return spool;
    }

    /// <summary>One object on one line. It is for no web page, so <c>&gt;</c>, <c>+</c> and accents stay readable.</summary>
    public static BufferedOutput OfJson(Action<Utf8JsonWriter> writeFields)
    {
        var spool = new BufferedOutput();
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, MaxDepth = int.MaxValue };
        using (var json = new Utf8JsonWriter(spool, options))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        spool.Write("\n"u8);
        return spool;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (used == block.Length)
            {
                full.Add(block);
                (block, used) = (GC.AllocateUninitializedArray<byte>(Math.Min(2 * used, LargestBlock)), 0);
            }
            var count = Math.Min(buffer.Length, block.Length - used);
            buffer[..count].CopyTo(block.AsSpan(used));
            used += count;
            buffer = buffer[count..];
        }
    }

    public void WriteTo(Stream target)
    {
        foreach (var each in full)
            target.Write(each);
        target.Write(block.AsSpan(0, used));
    }
}
