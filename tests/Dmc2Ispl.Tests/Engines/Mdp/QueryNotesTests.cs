using Dmc2Ispl.Core.Diagnostics;

namespace Dmc2Ispl.Tests.Engines.Mdp;

public class QueryNotesTests
{
    [Theory]
    [InlineData("A: {}, {}, {}, {flip(s)}; E: {}, {}, {}, {choose(g)}; Pmax=? [F {g = s}];", "s")]
    [InlineData(
        "A: {}, {}, {m}, do { flip(k); c!(E, m + k); }; E: {}, {}, {}, do { c?(A, c); choose(g); }; Pmax=? [F {g = m}];", "m")]
    [InlineData("A: {1}, {}, {}, {Mz(1, s)}; E: {}, {}, {}, {choose(g)}; 1: |+>; Pmax=? [F {done} and {g != s}];", "s")]
    [InlineData("""
        A: {}, {}, {}, do { flip(s); c?(E, told); if told = s { won := 1; } };
        E: {}, {}, {}, do { choose(g); c!(A, g); };
        Pmax=? [F {won = 1}];
        """, "s")]
    [InlineData("""
        A: {}, {}, {}, do { for i in 1..3 { flip(s[i]); } };
        E: {}, {}, {}, do { for i in 1..3 { choose(g[i]); } };
        Pmax=? [F all(i in 1..3, {g[i] = s[i]})];
        """, "s[1]")]
    [InlineData(
        "A: {}, {}, {}, do { var s: -2..5; flip(s); }; E: {}, {}, {}, do { var g: -2..5; choose(g); }; Pmax=? [F {g = s}];", "s")]
    [InlineData(
        "A: {}, {}, {}, do { choose(a); flip(s); }; E: {}, {}, {}, {choose(g)}; Pmax=? [F {g = a + s}];", "s")]
    [InlineData(
        "A: {}, {}, {}, do { flip(k); if k { s := 0; } else { s := 1; } }; E: {}, {}, {}, {choose(g)}; Pmax=? [F {g = s}];", "s")]
    public void A_choice_that_sees_what_it_is_compared_with_gets_a_note(string text, string seen) =>
        NotesOf(text).Should().ContainSingle().Which.Should()
            .Match<Diagnostic>(note => note.Code == "DMC0572" && note.Hint.Contains($"Guess=? [E, {seen}]"));

    [Theory]
    // She chooses before the coin falls.
    [InlineData("A: {}, {}, {}, do { c?(E, go); flip(s); }; E: {}, {}, {}, do { choose(g); c!(A, 1); }; Pmax=? [F {g = s}];")]
    // She has been told, in two shares.
    [InlineData("""
        A: {}, {}, {}, do { flip(s); flip(k); c!(E, k); c!(E, s + k); };
        E: {}, {}, {}, do { c?(A, x); c?(A, y); choose(g); };
        Pmax=? [F {g = s}];
        """)]
    // The bit is always the same.
    [InlineData("A: {}, {}, {}, do { s := 1; }; E: {}, {}, {}, {choose(g)}; Pmax=? [F {g = s}];")]
    // One choice is best whatever the bit is.
    [InlineData("""
        A: {}, {}, {}, do { flip(s); c?(E, e); got := s + e; };
        E: {}, {}, {}, do { choose(g); c!(A, g); };
        Pmax=? [F {got != s}];
        """)]
    [InlineData("A: {}, {}, {}, {flip(s)}; E: {}, {}, {}, {choose(g)}; Pmin=? [F {g = s}];")]
    // The players need only agree, and both choose before the question is drawn.
    [InlineData("""
        A: {}, {}, {}, do { choose(a); c!(R, a); };
        E: {}, {}, {}, do { choose(g); c!(R, g); };
        R: {}, {}, {}, do { c?(A, p); c?(E, q); flip(x); if x { won := p = q; } else { won := p = q; } };
        Pmax=? [F {won = 1}];
        """)]
    // The register that holds a choice is used again for a coin, once both have chosen.
    [InlineData("""
        A: {}, {}, {}, do { choose(a); c?(E, q); won := a = q; flip(a); };
        E: {}, {}, {}, do { choose(g); c!(A, g); };
        Pmax=? [F {won = 1}];
        """)]
    // A coin has fallen, but it has no bearing on what they agree on.
    [InlineData("A: {}, {}, {}, {choose(a)}; E: {}, {}, {}, {choose(g)}; R: {}, {}, {}, {flip(x)}; Pmax=? [F {g = a}];")]
    public void A_choice_that_gains_nothing_by_seeing_gets_none(string text) => NotesOf(text).Should().BeEmpty();

    [Theory]
    [InlineData("Dephase(1, 0.1)", "Pmin=? [F {done} and {1 = |+>}]", true)]
    [InlineData("Noisy(1)", "Pmax=? [F {done} and {1 = init(1)}]", true)]
    [InlineData("Z(1)", "Pmin=? [F {done} and {1 = |+>}]", false)]
    [InlineData("Dephase(1, 0.1)", "Pmin=? [F {done}]", false)]
    public void A_state_after_noise_gets_a_note_that_it_is_no_fidelity(string step, string query, bool isNoted) =>
        NotesOf($"A: {{1}}, {{}}, {{}}, {{{step}}}; Noisy(q) = {{Damp(q, 0.1)}}; 1: |+>; {query};").Select(note => note.Code)
            .Should().Equal(isNoted ? ["DMC0571"] : []);

    private static ImmutableArray<Diagnostic> NotesOf(string text) => Queries.Answer(text).Diagnostics;
}
