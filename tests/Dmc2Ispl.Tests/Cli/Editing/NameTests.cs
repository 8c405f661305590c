using System.Text.Json;

namespace Dmc2Ispl.Tests.Cli.Editing;

public sealed class NameTests : IDisposable
{
    private const string Start = """
        const n = 2 * 3;   -- how many
        -- Flips twice.
        Twice(q) = do { X(q); X(q); };
        Bob: {}, {}, {k: 0..n}, do { c?(Alice, got); };
        Both = {Alice, Bob}; 1: |0>;

        """;

    private const string Alice = Start + "Alice: {1}, {}, {mine}, do { ";

    private readonly Session session = new(Session.Modern);

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData(Alice + "Rx(1, $n); };", "const n = 2 * 3;   -- how many", "A constant: 6.")]
    [InlineData(Alice + "Twice$(1); };", "-- Flips twice.\nTwice(q) = do { X(q); X(q); };", "A macro. A call is one step.")]
    [InlineData(Alice + "if 0 { Tw$ice(1); } };",
        "-- Flips twice.\nTwice(q) = do { X(q); X(q); };", "A macro. A call is one step.")]
    [InlineData(Alice + "m$z(1, r); };", "Mz(qubit, outcome)", "Measures in the basis |0>, |1>.")]
    [InlineData(Alice + "q$c!(Bob, ", "qc!(agent, qubit, ...)", "Hands qubits to an agent, one message each.")]
    [InlineData(Alice + "}; AG GK(B$oth, true);", "Both = {Alice, Bob};\n-- Alice, Bob", "A group.")]
    [InlineData("A$F true;", "AF f", "On every run, f is true at some time.")]
    [InlineData("H(q) = {X(q)}; A: {1}, {}, {}, {$H(1)};", "H(q) = {X(q)};", "A macro. A call is one step.")]
    [InlineData("for i in 1..3 { const m$ = 2 * i; }", "const m = 2 * i;", "A constant: 2 in the first turn of its loop.")]
    public void Hover_shows_what_the_binder_found(string marked, string code, string prose) =>
        TextOf(session.AtMark("hover", marked)).Should().Be($"```dmc\n{code}\n```\n{prose}");

    [Theory]
    [InlineData("-- cons$t")]
    [InlineData(Alice + "if 0 { Mz(1, $h); } };")]
    [InlineData(Alice + "qc?(Bob, $af); };")]
    public void A_word_that_only_looks_built_in_has_no_hover(string marked) =>
        session.AtMark("hover", marked).ValueKind.Should().Be(JsonValueKind.Null);

    [Fact]
    public void Users_text_stays_text()
    {
        const string Marked = "-- ```` [a](b) <img> \u202E\nconst n$ = 1; -- \u001B*x*";
        const string Code = "-- ```` [a](b) <img> \uFFFD\nconst n = 1; -- \uFFFD*x*";
        using var plain = new Session();

        TextOf(session.AtMark("hover", Marked)).Should().Be($"`````dmc\n{Code}\n`````\nA constant: 1.");
        var hover = plain.AtMark("hover", Marked);
        (hover.GetProperty("contents").GetProperty("kind").GetString(), TextOf(hover))
            .Should().Be(("plaintext", $"{Code}\n\nA constant: 1."));
    }

    [Theory]
    [InlineData(Alice + "Twice($n); };", "0:6-0:7")]
    [InlineData(Alice + "c!(B$ob, 1); };", "3:0-3:3")]
    [InlineData(Alice + "}; AF {Bob.g$ot};", "3:39-3:42")]
    [InlineData("const q = 1; M(q) = {X($q)};", "0:15-0:16")]
    [InlineData("for i in 1..2 { A[i]: {}, {}, {}, {}; $i: |0>; }", "0:4-0:5")]
    public void A_definition_is_where_the_name_was_declared(string marked, string place) =>
        Session.PlaceOf(session.AtMark("definition", marked).GetProperty("range")).Should().Be(place);

    [Theory]
    [InlineData("include \"../my lib/50%.dmc\"; const m = $n;", "1:6-1:7")]
    [InlineData("include \"../my l$ib/50%.dmc\";", "0:0-0:0")]
    public void A_definition_may_be_in_another_file(string marked, string place)
    {
        session.Here.Write("my lib/50%.dmc", "\r\nconst n = 1;");
        session.Here.Write("src/a.dmc", "");

        var found = session.AtMark("definition", marked, "src/a.dmc");

        (found.GetProperty("uri").GetString(), Session.PlaceOf(found.GetProperty("range")))
            .Should().Be((session.UriOf("my lib/50%.dmc"), place));
    }

    [Fact]
    public void A_library_finds_the_names_of_the_open_file_that_includes_it()
    {
        session.Open("a.dmc", "include \"lib.dmc\"; const angle = pi;");

        var found = session.AtMark("definition", "Turn(q) = {Rx(q, an$gle)};", "lib.dmc");

        found.GetProperty("uri").GetString().Should().Be(session.UriOf("a.dmc"));
    }

    [Theory]
    [InlineData(Alice + "$ };", "Twice CNOT c! while mine", "AF const got q Bob")]
    [InlineData(Alice + "H(1); Tw$", "Twice CNOT", "AF Tw")]
    [InlineData(Alice + "H(1);\n  $", "Twice CNOT", "AF")]
    [InlineData(Alice + "c!(Bob, mi$); };", "mine n Bob sqrt", "mi CNOT got")]
    [InlineData(Alice + "inv($); };", "Twice S", "while")]
    [InlineData(Start + "Alice: {$}, {}, {}, {};", "n", "CNOT")]
    [InlineData("M(target) = {X(1), $};", "CNOT", "AF")]
    [InlineData("M(target) = {X(t$)};", "target", "CNOT t")]
    [InlineData("for i in 1..2 { M[i](q) = do { for j in 1..2 { X($); } }; } for h in 1..2 { }", "i j q", "h")]
    [InlineData(Alice + "};\nall(turn in 1..2, {$", "turn", "q")]
    [InlineData(Alice + "};\nAF K($", "Alice Both mine got done", "CNOT Twice q")]
    [InlineData(Alice + "};\nAF {Bob.$};", "got k", "mine n AF")]
    [InlineData(Alice + "};\n$", "const Pmax AG", "CNOT")]
    public void Completion_offers_what_fits_the_place(string marked, string offered, string withheld) =>
        Labels(marked).Should().Contain(offered.Split(' ')).And.NotContain(withheld.Split(' ')).And.OnlyHaveUniqueItems();

    [Theory]
    [InlineData(Start + "-- Tw$")]
    [InlineData(Start + "include \"li$b.dmc\";")]
    [InlineData(Start + "const half = 0.$")]
    public void Completion_is_silent_in_comments_paths_and_numbers(string marked) => Labels(marked).Should().BeEmpty();

    [Fact]
    public void The_outline_has_each_declaration_even_a_half_typed_one()
    {
        const string Text =
            "const n = 2;\nfor i in 1..n {\n  P[i]: {i}, {}, {}, {};\n}\n1..n: ghz;\nAF {done} expect true;\nEve: {}, {";
        using var flat = new Session();
        session.Open("a.dmc", Text);
        flat.Open("a.dmc", Text);

        var items = session.Result("documentSymbol", session.About("a.dmc")).EnumerateArray().ToList();

        items.Select(item => $"{item.GetProperty("name")} {Session.PlaceOf(item.GetProperty("range"))}").Should().Equal(
            "n 0:0-0:12", "for i in 1..n 1:0-3:1", "1..n: ghz 4:0-4:10", "AF {done} 5:0-5:22", "Eve 6:0-6:10");
        items[1].GetProperty("children")[0].GetProperty("name").GetString().Should().Be("P[i]");
        flat.Result("documentSymbol", flat.About("a.dmc")).GetArrayLength().Should().Be(6);
    }

    private static string TextOf(JsonElement hover) => hover.GetProperty("contents").GetProperty("value").GetString();

    private List<string> Labels(string marked) =>
        [.. session.AtMark("completion", marked).EnumerateArray().Select(item => item.GetProperty("label").GetString())];
}
