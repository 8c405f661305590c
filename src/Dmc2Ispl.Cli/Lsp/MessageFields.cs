using System.Text;
using System.Text.Json;
using Dmc2Ispl.Cli.Editing;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>A request that gets an error for its answer.</summary>
internal sealed class ProtocolException(int code, string message) : Exception(message)
{
    public const int ParseError = -32700, InvalidRequest = -32600, MethodNotFound = -32601, InvalidParams = -32602;
    public const int InternalError = -32603, NotInitialized = -32002;

    public int Code => code;
}

/// <summary>Reads the parts of a message. One that is missing is undefined, until its value is needed.</summary>
internal static class MessageFields
{
    public static JsonElement At(this JsonElement element, params ReadOnlySpan<string> path)
    {
        foreach (var name in path)
            element = element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var inner) ? inner : default;
        return element;
    }

    public static bool Exists(this JsonElement element) =>
        element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public static bool IsTrue(this JsonElement element) => element.ValueKind == JsonValueKind.True;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    public static int? Number(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetInt32(out var number) ? number : null;

    public static string? TextOrNull(this JsonElement element)
    {
        try
        {
            return element.ValueKind == JsonValueKind.String ? element.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            return Unescape(element.GetRawText()[1..^1]);
        }
    }

    public static string Text(this JsonElement element, string name) => element.At(name).TextOrNull() ?? throw Lacks(name);

    public static string Uri(this JsonElement parameters) => parameters.At("textDocument").Text("uri");

    public static EditorPosition Position(this JsonElement element, string name) =>
        new(element.At(name, "line").Number() ?? throw Lacks(name), element.At(name, "character").Number() ?? throw Lacks(name));

    private static ProtocolException Lacks(string name) =>
        new(ProtocolException.InvalidParams, $"`{name}` is missing, or has the wrong type.");

    // The library refuses half a surrogate pair, which a buffer may hold. To drop that edit would leave us with an older text.
    private static string Unescape(string raw)
    {
        var text = new StringBuilder();
        for (var i = 0; i < raw.Length; i++)
        {
            text.Append(raw[i] != '\\' ? raw[i]
                : raw[++i] == 'u' ? (char)Convert.ToInt32(raw[(i + 1)..((i += 4) + 1)], 16)
                : "bfnrt".IndexOf(raw[i], StringComparison.Ordinal) is >= 0 and var control ? "\b\f\n\r\t"[control]
                : raw[i]);
        }
        return text.ToString();
    }
}
