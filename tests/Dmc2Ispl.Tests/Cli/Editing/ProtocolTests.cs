using System.Text;
using System.Text.Json;

namespace Dmc2Ispl.Tests.Cli.Editing;

public class ProtocolTests
{
    [Theory]
    [InlineData(true, true, 0)]
    [InlineData(true, false, 0)]
    [InlineData(false, true, 1)]
    [InlineData(false, false, 1)]
    public void The_status_says_whether_it_was_shut_down(bool shutsDown, bool exits, int status)
    {
        using var session = new Session("{}", "--stdio");
        if (shutsDown)
            session.Ask("shutdown").GetProperty("result").ValueKind.Should().Be(JsonValueKind.Null);
        if (exits)
            session.Client.Notify("exit", "null");
        else
            session.EndInput();

        session.Status.Should().Be(status);
        session.Log.Should().BeEmpty();
    }

    [Fact]
    public void Requests_out_of_turn_are_refused()
    {
        using var session = new Session(capabilities: null);

        CodeOf(session.Ask("textDocument/hover")).Should().Be(-32002);
        session.Ask("initialize").GetProperty("result").GetProperty("serverInfo").GetProperty("name").GetString()
            .Should().Be("dmc2ispl");
        CodeOf(session.Ask("initialize")).Should().Be(-32600);
        CodeOf(session.Ask("textDocument/rename")).Should().Be(-32601);
        CodeOf(session.Ask("textDocument/hover", session.About("a.dmc", """, "position": 3"""))).Should().Be(-32602);
        session.Ask("shutdown");
        CodeOf(session.Ask("textDocument/hover")).Should().Be(-32600);
    }

    [Theory]
    [InlineData("Content-Length: 5\r\n\r\n{\"a\":", -32700)]
    [InlineData("Content-Length: 0\r\n\r\n", -32700)]
    [InlineData("Content-Length: many\r\n\r\n{}", -32700)]
    [InlineData("Content-Length: -4\r\n\r\n", -32700)]
    [InlineData("Content-Length: 99999999999999\r\n\r\n", -32700)]
    [InlineData("Content-Type: text\r\n\r\n{\"id\": 1}", -32700)]
    [InlineData("content-length:2\nContent-Type: x\n\n[]", -32600)]
    [InlineData("Content-Length: 19\r\n\r\n{\"id\":7,\"method\":3}", -32600)]
    public void A_malformed_message_gets_an_error_and_the_next_is_read(string bytes, int code)
    {
        using var session = new Session();

        session.Client.SendBytes(Encoding.UTF8.GetBytes(bytes));

        CodeOf(session.Next(_ => true)).Should().Be(code);
        session.AtMark("hover", "const n$ = 3;").ValueKind.Should().Be(JsonValueKind.Object);
    }

    [Fact]
    public void A_malformed_notification_is_logged_and_an_unknown_one_ignored()
    {
        using var session = new Session();

        session.Client.Notify("$/cancelRequest", """{"id": 1}""");
        session.Client.Send("""{"jsonrpc": "2.0", "id": 1, "result": null}""");
        session.Client.Notify("textDocument/didOpen", session.About("a.dmc"));
        session.Client.Send("""{"jsonrpc": "2.0", "id": "é", "method": "shutdown"}""");

        session.Next(_ => true).GetProperty("id").GetString().Should().Be("é");
        session.Log.Should()
            .Be("dmc2ispl: error DMC1503: The editor's message was dropped. `text` is missing, or has the wrong type.\n");
    }

    [Fact]
    public void An_edit_counts_even_with_half_a_surrogate_pair_or_as_a_range()
    {
        using var session = new Session();
        session.Open("a.dmc", "const n = 3;");

        session.Client.Notify("textDocument/didChange", session.About("a.dmc", """
            , "contentChanges": [{"text": "-- \ud83d \"\\\nconst n = 4;"},
              {"range": {"start": {"line": 1, "character": 10}, "end": {"line": 1, "character": 11}}, "text": "5 * 5"}]
            """));

        $"{session.At("hover", "a.dmc", 1, 6)}".Should().Contain("A constant: 25.");
    }

    [Fact]
    public void A_file_that_is_not_open_and_a_place_outside_the_text_have_no_answer()
    {
        using var session = new Session();
        session.Open("a.dmc", "const n = 3;");

        session.At("hover", "b.dmc", 0, 6).ValueKind.Should().Be(JsonValueKind.Null);
        session.At("hover", "a.dmc", 99, 99).ValueKind.Should().Be(JsonValueKind.Null);
        session.At("definition", "a.dmc", -1, -1).ValueKind.Should().Be(JsonValueKind.Null);
    }

    private static int CodeOf(JsonElement response) => response.GetProperty("error").GetProperty("code").GetInt32();
}
