using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public class KnowledgeNotesTests
{
    // Eve gets m under a pad that is nearly always 0 unless Alice is careful, and a qubit that holds k unless it is 0.
    private const string Leaky = """
        Alice: {1}, {}, {m, careful, k: 0..2}, do {
          flip(pad, 0.001 + 0.499*careful); c!(Eve, m + pad); c!(Bob, pad);
          Ry(1, k); qc!(Eve, 1);
        };
        Eve: {}, {}, {}, do { c?(Alice, x); qc?(Alice, 1); };
        Bob: {}, {}, {}, do { c?(Alice, pad); };
        Spies = {Eve}; 1: |0>;
        """;

    [Fact]
    public void A_message_in_the_clear_gets_the_note()
    {
        var note = NotesOn(Repository.Read("tests/cases/faults/in-the-clear.dmc")).Should().ContainSingle().Which;
        note.Severity.Should().Be(Severity.Note);
        note.Message.Should().Contain("Eve can guess m with probability 1, against 0.5");
    }

    [Theory]
    [InlineData("!EF K(Eve, {m = 0})", "Guess=? [Eve, m]")]
    [InlineData("EF K(Eve, {m = 0}) expect false", "Guess=? [Eve, m]")]
    [InlineData("AG ({m = 1} -> !DK(Spies, {m = 1}))", "Guess=? [Spies, m]")]
    [InlineData("AG ({m=0} -> !K(Eve, {m = 1}))", "Guess=? [Eve, m]")]
    [InlineData("AG (!{k=0} or !K(Eve, {k = 0}))", "Guess=? [Eve, k = 0]")]
    [InlineData("AG ({careful = 0} and {m = 0} -> !K(Eve, {m = 0}))", "Guess=? [Eve, m given {careful = 0}]")]
    [InlineData("EG !K(Eve, {m = 0})", "Guess=? [Eve, m]")]
    [InlineData("AF K(Eve, {m = 0}) expect false", "Guess=? [Eve, m]")]
    [InlineData("!E(true U K(Eve, {m = 0}))", "Guess=? [Eve, m]")]
    [InlineData("A(!K(Eve, {m = 0}) U {done})", "Guess=? [Eve, m]")]
    [InlineData("!EF GK(Spies, {m = 0})", "Guess=? [Spies, m]")]
    [InlineData("AF ({done} and !K(Eve, {m = 0}))", "Guess=? [Eve, m]")]
    [InlineData("{careful = 0} -> !EF K(Eve, {m = 0})", "Guess=? [Eve, m given {careful = 0}]")]
    [InlineData("all(v in 0..2, !EF K(Eve, {k = v}))", "Guess=? [Eve, k]")]
    [InlineData("!EF K(Eve, {m = 1} and {k > 0})", "Guess=? [Eve, m = 1 and k > 0]")]
    [InlineData("!EF K(Bob, {careful = 0}); !EF K(Bob, {careful = 1})", "Guess=? [Bob, careful]")]
    public void The_note_offers_a_query_that_gives_its_number(string formula, string query)
    {
        var note = NotesOn($"{Leaky} {formula};").Should().ContainSingle().Which;
        note.Hint.Should().EndWith($" {query};");
        var value = Asking.Ask($"{Leaky} {query};").Value.Value;
        note.Message.Should().Contain(FormattableString.Invariant($"probability {value:0.######},"));
    }

    [Theory]
    [InlineData("{careful = 1} -> !EF K(Eve, {m = 0})")]
    [InlineData("!EF ({careful = 1} and K(Eve, {m = 0}))")]
    [InlineData("!EF K(Bob, {m = 0})")]
    [InlineData("!K(Eve, {m = 0})")]
    [InlineData("AF K(Eve, {m = 0})")]
    [InlineData("!EF K(Eve, {x = 0})")]
    [InlineData("!EF K(Eve, {m = 0}); Guess=? [Eve, m]")]
    [InlineData("!EF K(Eve, {m = 0}); EF K(Eve, {m = 1})")]
    [InlineData("!EF any(v in 0..2, K(Eve, {k = v})); EF K(Eve, {1 = |0>})")]
    [InlineData("AG (AF {careful = 1} -> !K(Eve, {m = 0}))")]
    public void There_is_no_note_where_it_would_be_noise(string formula) => NotesOn($"{Leaky} {formula};").Should().BeEmpty();

    [Theory]
    [InlineData("Pmax=? [F K(Eve, {m = 0})]", 0, 1)]
    [InlineData("Pmax=? [F K(Eve, {m = 0})] expect <= 0.25", 0.1, 1)]
    [InlineData("Pmax=? [F K(Eve, {m = 0})]", 0.1, 0)]
    [InlineData("Pmin=? [F K(Eve, {m = 0})]", 0, 0)]
    public void A_small_Pmax_of_knowing_gets_the_note(string query, double value, int count)
    {
        var network = Pipeline.Bind($"{Leaky} {query};");
        new KnowledgeNotes(network, new(), effort: 0).For((ReachabilityQuery)network.Properties[0], value).Should()
            .HaveCount(count);
    }

    [Fact]
    public void A_guess_that_is_costly_or_has_no_value_gives_no_note_and_no_error()
    {
        NotesOn("""
            Alice: {1..9}, {}, {m}, do { for i in 1..9 { Ry(i, m); } qc!(Eve, 1..9); };
            Eve: {}, {}, {}, do { qc?(Alice, 1..9); };
            for i in 1..9 { i: |0>; }
            !EF K(Eve, {m = 0});
            """).Should().BeEmpty();
        NotesOn("""
            Alice: {1}, {}, {}, do { choose(m); cX(1, m); qc!(Eve, 1); };
            Eve: {}, {}, {}, do { qc?(Alice, 1); };
            1: |0>;
            !EF K(Eve, {m = 0});
            """).Should().BeEmpty();
    }

    private static List<Diagnostic> NotesOn(string text)
    {
        var model = Pipeline.ModelOf(text);
        var (checker, notes) = (new FormulaChecker(model), new KnowledgeNotes(model.Network, new(), effort: 0));
        return [.. model.Network.Properties.OfType<Claim>().SelectMany(claim => notes.For(claim, checker.Holds(claim.Formula)))];
    }
}
