using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The editor's end of the language server's two streams. It shares no code with the server.</summary>
internal sealed class EditorClient(Stream toServer, Stream fromServer)
{
    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    public void Send(string json)
    {
        var body = Encoding.UTF8.GetBytes(json);
        SendBytes([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
    }

    public void SendBytes(byte[] bytes)
    {
        toServer.Write(bytes);
        toServer.Flush();
    }

    public void Notify(string method, string parameters) =>
        Send($$"""{"jsonrpc": "2.0", "method": "{{method}}", "params": {{parameters}} }""");

    public void Ask(int id, string method, string parameters) =>
        Send($$"""{"jsonrpc": "2.0", "id": {{id}}, "method": "{{method}}", "params": {{parameters}} }""");

    public void Open(string uri, string text, int version = 1) => Notify(
        "textDocument/didOpen", $$"""{"textDocument": {"uri": "{{uri}}", "version": {{version}}, "text": {{Quote(text)}} } }""");

    public void Change(string uri, string text, int version) => Notify("textDocument/didChange", $$"""
        {"textDocument": {"uri": "{{uri}}", "version": {{version}} }, "contentChanges": [{"text": {{Quote(text)}} }]}
        """);

    /// <summary>Null once the server has closed its output.</summary>
    public JsonElement? Receive()
    {
        var header = "";
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            if (fromServer.ReadByte() is not (>= 0 and var next))
                return null;
            header += (char)next;
        }
        var body = new byte[int.Parse(header["Content-Length:".Length..], CultureInfo.InvariantCulture)];
        fromServer.ReadExactly(body);
        return JsonElement.Parse(body);
    }
}
