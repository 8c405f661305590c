namespace Dmc2Ispl.Tests.Cli;

public class NoteTests : CommandTest
{
    private const string Discarding = "Alice: {1}, {}, {}, do { Prep(1, |0>); };\n1, 2: ghz;\nAF {1 = |0>};\n";

    [Fact]
    public void A_note_changes_no_status_even_when_strict()
    {
        var printed = Here.Run("check", "--strict", Here.Write("a.dmc", Discarding));

        printed.Status.Should().Be(0);
        printed.Error.Should().StartWith("a.dmc:1:26: note DMC0357: ");
        Here.Run("a.dmc", "--strict", "-o", "a.ispl").Status.Should().Be(0);
    }

    [Fact]
    public void In_json_notes_stand_apart_from_diagnostics()
    {
        var report = Here.Run("check", "--json", Here.Write("a.dmc", Discarding)).Json.Single();

        report.GetProperty("diagnostics").EnumerateArray().Should().BeEmpty();
        report.GetProperty("notes").EnumerateArray().Single().GetProperty("code").GetString().Should().Be("DMC0357");
    }

    [Fact]
    public void A_Pmax_of_knowing_that_is_0_gets_the_note_on_guessing()
    {
        var file = Here.Write("a.dmc", """
            Alice: {1}, {}, {m}, do { cX(1, m); qc!(Eve, 1); };
            Eve: {}, {}, {}, do { qc?(Alice, 1); };
            1: |0>;
            Pmax=? [F K(Eve, {m = 0})];
            """);

        Here.Run("check", file).Error.Should().Contain("note DMC1181").And.Contain("Guess=? [Eve, m]");
        Here.Run("check", "--no-notes", file).Error.Should().BeEmpty();
    }

    [Fact]
    public void No_notes_silences_them()
    {
        var printed = Here.Run("check", "--json", "--no-notes", Here.Write("a.dmc", Discarding));

        printed.Error.Should().BeEmpty();
        printed.Json.Single().GetProperty("notes").EnumerateArray().Should().BeEmpty();
    }
}
