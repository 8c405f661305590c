using System.Collections.Concurrent;
using System.IO.Pipes;
using System.Text;
using System.Text.Json;
using Dmc2Ispl.Benchmarks;
using Dmc2Ispl.Cli;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli.Editing;

/// <summary>A diagnostic that the server has published. Its place is <c>line:character-line:character</c>.</summary>
internal sealed record Shown(string Place, int Severity, string Code, string Message);

/// <summary>An editor, with a server that runs in the test's process. Files are named as in its folder.</summary>
internal sealed class Session : IDisposable
{
    public const string Modern = """
        {"workspace": {"inlayHint": {"refreshSupport": true}}, "textDocument": {"inlayHint": {},
         "hover": {"contentFormat": ["markdown"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private readonly AnonymousPipeServerStream toServer = new(PipeDirection.Out);
    private readonly BlockingCollection<JsonElement> received = [];
    private readonly Dictionary<string, JsonElement> published = [];
    private readonly Dictionary<string, int> versions = [];
    private readonly MemoryStream log = new();
    private readonly Task<ExitStatus> server;
    private int requests;

    /// <param name="capabilities">Null to leave the server uninitialised.</param>
    public Session(string capabilities = "{}", params string[] options)
    {
        var fromServer = new AnonymousPipeServerStream(PipeDirection.In);
        var output = new AnonymousPipeClientStream(PipeDirection.Out, fromServer.ClientSafePipeHandle);
        var input = new AnonymousPipeClientStream(PipeDirection.In, toServer.ClientSafePipeHandle);
        Client = new(toServer, fromServer);

        // The other tests share this process's memory and processors.
        string[] time = options.Contains("--max-seconds") ? [] : ["--max-seconds", "600"];
        server = Start(() =>
        {
            var host = new Host(output, log) { OpenInput = () => input };
            using (output)
                return Application.Run(["lsp", "--max-memory", "1e6", .. time, .. options], host);
        });
        Start(() =>
        {
            using (fromServer)
            {
                while (Client.Receive() is { } message)
                    received.Add(message);
            }
            received.CompleteAdding();
            return true;
        });
        if (capabilities is not null)
            Ask("initialize", $$"""{"capabilities": {{capabilities}} }""");
    }

    public Workspace Here { get; } = new();

    public EditorClient Client { get; }

    /// <summary>How often the server has asked for the hints to be fetched again.</summary>
    public int Refreshes { get; private set; }

    public string Log => Encoding.UTF8.GetString(log.ToArray());

    public int Status => server.Wait(Patience) ? (int)server.Result : throw new TimeoutException("The server did not end.");

    public static string PlaceOf(JsonElement range) =>
        $"{PointOf(range.GetProperty("start"))}-{PointOf(range.GetProperty("end"))}";

    public static string PointOf(JsonElement position) => $"{position.GetProperty("line")}:{position.GetProperty("character")}";

    public string UriOf(string name) => name.Contains(':', StringComparison.Ordinal)
        ? name
        : $"{new Uri(Here.Folder).AbsoluteUri}/{string.Join('/', name.Split('/').Select(Uri.EscapeDataString))}";

    public string About(string name, string more = "") => $$"""{"textDocument": {"uri": "{{UriOf(name)}}"}{{more}} }""";

    public void Open(string name, string text) => Client.Open(UriOf(name), text, versions[name] = 1);

    public void Change(string name, string text) => Client.Change(UriOf(name), text, ++versions[name]);

    public void Save(string name) => Client.Notify("textDocument/didSave", About(name));

    public void Close(string name)
    {
        versions.Remove(name);
        Client.Notify("textDocument/didClose", About(name));
    }

    /// <summary>The whole response.</summary>
    public JsonElement Ask(string method, string parameters = "{}")
    {
        Client.Ask(++requests, method, parameters);
        return Next(message => !message.TryGetProperty("method", out _) && $"{message.GetProperty("id")}" == $"{requests}");
    }

    public JsonElement At(string feature, string name, int line, int character) =>
        Result(feature, About(name, $$""", "position": {"line": {{line}}, "character": {{character}} }"""));

    /// <summary>Opens a text in which <c>$</c> marks the cursor, and asks there.</summary>
    public JsonElement AtMark(string feature, string marked, string name = "a.dmc")
    {
        var lines = marked[..marked.IndexOf('$', StringComparison.Ordinal)].Split('\n');
        Open(name, marked.Replace("$", "", StringComparison.Ordinal));
        return At(feature, name, lines.Length - 1, lines[^1].Length);
    }

    public JsonElement Result(string feature, string parameters)
    {
        var response = Ask($"textDocument/{feature}", parameters);
        return response.TryGetProperty("result", out var result) ? result : throw new InvalidOperationException($"{response}");
    }

    /// <summary>Waits for diagnostics of the file's present version that meet the condition.</summary>
    public Shown[] Diagnostics(string name, Func<Shown[], bool> until = null)
    {
        while (!published.TryGetValue(UriOf(name), out var last) || !IsCurrent(last) || until?.Invoke(Read(last)) == false)
            Next(_ => true);
        return Read(published[UriOf(name)]);

        bool IsCurrent(JsonElement last) =>
            !last.TryGetProperty("version", out var version) || version.GetInt32() == versions.GetValueOrDefault(name);
    }

    public JsonElement Next(Func<JsonElement, bool> wanted)
    {
        while (received.TryTake(out var message, Patience))
        {
            if (message.TryGetProperty("params", out var parameters))
                published[parameters.GetProperty("uri").GetString()] = parameters;
            else if (message.TryGetProperty("method", out var method) && method.ValueEquals("workspace/inlayHint/refresh"))
                Refreshes++;
            if (wanted(message))
                return message;
        }
        throw new TimeoutException($"The server said no more. {Log} {string.Join('\n', published.Values)}");
    }

    public void EndInput() => toServer.Dispose();

    public void Dispose()
    {
        EndInput();
        server.Wait(Patience);
        Here.Dispose();
    }

    private static Shown[] Read(JsonElement published) =>
    [
        .. published.GetProperty("diagnostics").EnumerateArray().Select(each => new Shown(
            PlaceOf(each.GetProperty("range")),
            each.GetProperty("severity").GetInt32(),
            each.TryGetProperty("code", out var code) ? code.GetString() : null,
            each.GetProperty("message").GetString())),
    ];

    private static Task<T> Start<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
