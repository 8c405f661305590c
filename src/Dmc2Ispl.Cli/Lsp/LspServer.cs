using System.Diagnostics;
using System.Text.Json;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Editing;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>One session of the language server. Messages are handled in order, and files are read when none is waiting.</summary>
internal sealed class LspServer(EditorWorkspace workspace, MessageQueue inbox, Host host, ErrorChannel errors, int? client)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan ClientInterval = TimeSpan.FromSeconds(2);

    private (RequestHandlers Answers, DiagnosticsPublisher Publisher)? session;
    private bool isShutDown;
    private bool hasExited;

    public static ExitStatus Run(Request request, Host host, ErrorChannel errors) => DeepStack.Run(() =>
    {
        var options = new EditorOptions(request.Limits)
        {
            Seconds = request.Seconds ?? EditorOptions.DefaultSeconds,
            WantsNotes = !request.NoNotes,
            IsStrict = request.Strict,
        };
        var inbox = new MessageQueue(host.OpenInput);
        using var interruption = host.Cancellation.Register(inbox.Wake);
        using var workspace = new EditorWorkspace(options, budget => new IncludedFiles(host, budget), inbox.Wake);
        return new LspServer(workspace, inbox, host, errors, request.ClientProcess).Serve();
    });

    // The protocol asks for status 1 where the editor has not said `shutdown`.
    private ExitStatus Serve()
    {
        while (!hasExited && !inbox.IsExhausted && host.Output.CanWrite)
        {
            host.Cancellation.ThrowIfCancellationRequested();
            if (inbox.Take() is { } message)
            {
                Handle(message);
                continue;
            }
            if (session is { Publisher: var publisher } && !isShutDown)
            {
                Guard(() => inbox.WhileIdle(workspace.Refresh));
                Guard(publisher.Publish);
            }
            inbox.Wait(workspace.IsChecking ? ProgressInterval : client is null ? Timeout.InfiniteTimeSpan : ClientInterval);
            hasExited = client is { } id && !IsRunning(id);
        }
        return isShutDown ? ExitStatus.Done : ExitStatus.Unexpected;
    }

    private static bool IsRunning(int processId)
    {
        try
        {
            Process.GetProcessById(processId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private void Handle(JsonElement message)
    {
        var (id, method, parameters) = (message.At("id"), message.At("method").TextOrNull(), message.At("params"));
        var hasId = id.ValueKind is JsonValueKind.Number or JsonValueKind.String;
        if (message.ValueKind == JsonValueKind.Undefined)
            Refuse(default, new(ProtocolException.ParseError, "This is no JSON, or its length is not given."));
        else if (method is not null && hasId)
            Answer(id, method, parameters);
        else if (method is not null && !id.Exists())
            Guard(() => Notice(method, parameters));
        else if (message.At("result").ValueKind == JsonValueKind.Undefined && !message.At("error").Exists())
            Refuse(hasId ? id : default, new(ProtocolException.InvalidRequest, "This is no request and no notification."));
    }

    private void Answer(JsonElement id, string method, JsonElement parameters)
    {
        try
        {
            Reply(id, json => WriteResult(json, method, parameters));
        }
        catch (Exception fault)
        {
            Refuse(id, fault as ProtocolException ?? new(ProtocolException.InternalError, Errors.Internal(fault).Message));
        }
    }

    private void WriteResult(Utf8JsonWriter json, string method, JsonElement parameters)
    {
        switch (method)
        {
            case "initialize" when session is null:
                var answers = new RequestHandlers(workspace, parameters.At("capabilities"));
                session = (answers, new(workspace, host.Output, answers.UsesHints, answers.TakesRelatedInformation));
                answers.Initialize(json);
                break;
            case var _ when session is null:
                throw new ProtocolException(ProtocolException.NotInitialized, "`initialize` must come first.");
            case var _ when isShutDown || method == "initialize":
                throw new ProtocolException(ProtocolException.InvalidRequest, $"It is too late for `{method}`.");
            case "shutdown":
                isShutDown = true;
                workspace.Dispose();
                json.WriteNull("result");
                break;
            default:
                session.Value.Answers.Write(json, method, parameters);
                break;
        }
    }

    private void Notice(string method, JsonElement parameters)
    {
        hasExited = method == "exit";
        var item = parameters.At("textDocument");
        switch (session is null || isShutDown ? null : method)
        {
            case "textDocument/didOpen":
                var language = item.At("languageId").TextOrNull() ?? "";
                workspace.Open(parameters.Uri(), language, item.Text("text"), item.At("version").Number());
                break;
            case "textDocument/didChange" when workspace.Find(parameters.Uri()) is { } document:
                var text = parameters.At("contentChanges").Items().Aggregate(document.Text, Apply);
                workspace.Change(document, text, item.At("version").Number());
                break;
            case "textDocument/didSave" when workspace.Find(parameters.Uri()) is { } document:
                workspace.Save(document);
                break;
            case "textDocument/didClose" when workspace.Find(parameters.Uri()) is { } document:
                workspace.Close(document);
                break;
            case "workspace/didChangeWatchedFiles":
                foreach (var change in parameters.At("changes").Items())
                    workspace.Compare(change.Text("uri"));
                break;
        }
    }

    // We ask for whole texts, but a part must never be taken for one.
    private static string Apply(string text, JsonElement change)
    {
        if (change.At("range") is var range && !range.Exists())
            return change.Text("text");
        var file = new SourceFile("", text, 0);
        var (start, end) = (file.OffsetOf(range.Position("start")), file.OffsetOf(range.Position("end")));
        return string.Concat(text.AsSpan(0, start), change.Text("text"), text.AsSpan(Math.Max(start, end)));
    }

    private void Refuse(JsonElement id, ProtocolException fault) => Reply(id, json => json.Object("error", () =>
    {
        json.WriteNumber("code", fault.Code);
        json.WriteString("message", DiagnosticPrinter.Harmless(fault.Message));
    }));

    private void Reply(JsonElement id, Action<Utf8JsonWriter> write) => MessageFraming.Write(host.Output, json =>
    {
        json.WritePropertyName("id");
        json.WriteRawValue(id.Exists() ? id.GetRawText() : "null", skipInputValidation: true);
        write(json);
    });

    // Nobody waits for an answer, so a fault goes to standard error, which editors keep as the server's log.
    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception exception)
        {
            var fault = exception is ProtocolException ? Errors.BadMessage(exception.Message) : Errors.Internal(exception);
            errors.Report(fault, Application.Name);
        }
    }
}
