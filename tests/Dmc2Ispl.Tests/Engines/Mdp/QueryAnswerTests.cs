using System.Text.Json;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Mdp;

public class QueryAnswerTests
{
    private const string Peeking = """
        Alice: {}, {}, {hard}, do { if hard { flip(coin, 0.1); } else { flip(coin); } };
        Bob: {}, {}, {}, do { choose(guess); flip(heard, 3/4); };
        Pmax=? [F {guess != coin} and {heard = 1} and {hard = 1}];
        """;

    [Fact]
    public void Names_the_inputs_and_the_bit_that_a_choice_follows() =>
        Queries.Answer(Peeking).ExplanationLines().Take(2).Should().Equal(
            "The probability is greatest with the inputs hard = 1.",
            "Bob: choose(guess) on line 2 picks the opposite of coin.");

    [Theory]
    [InlineData("{g = s}", "the value of s")]
    [InlineData("{g = s - 1}", "the value of s minus 1")]
    [InlineData("{g = -2}", "-2")]
    [InlineData("{g = -s}", "a value that depends on the configuration")]
    public void Says_what_a_choice_of_an_integer_follows(string atom, string picks) => Queries.Answer($$"""
        A: {}, {}, {}, do { var s: -1..2; flip(s); c!(B, 1); };
        B: {}, {}, {}, do { var g: -3..3; c?(A, go); choose(g); };
        Pmax=? [F {{atom}}];
        """).ExplanationLines().First().Should().Be($"B: choose(g) on line 2 picks {picks}.");

    [Fact]
    public void Gives_the_same_as_data()
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
            Queries.Answer(Peeking).WriteExplanation(writer);
        using var json = JsonDocument.Parse(stream.ToArray());
        var root = json.RootElement;
        root.GetProperty("start").GetProperty("agents").GetProperty("Alice").GetProperty("bits").GetProperty("hard")
            .GetInt32().Should().Be(1);
        root.GetProperty("choices")[0].GetProperty("picks").GetString().Should().Be("the opposite of coin");
        root.GetProperty("run").GetProperty("steps").EnumerateArray().Select(step => step.GetProperty("event").GetString())
            .Should().Equal("if hard", "flip(coin, 0.1)", "choose(guess)", "flip(heard, 3/4)");
    }

    [Fact]
    public void A_scheduler_for_Pmax_leaves_a_loop_in_which_all_moves_tie()
    {
        var answer =
            Queries.Answer("A: {}, {}, {}, do { go := 0; while !go { choose(go); } flip(r, 0.3); }; Pmax=? [F {r = 1}];");
        answer.ExplanationLines()
            .Should().StartWith("A: choose(go) on line 1 picks 1.").And.EndWith("The formula is true there.");
    }

    [Fact]
    public void A_scheduler_for_Pmin_may_stall()
    {
        var answer =
            Queries.Answer("A: {}, {}, {}, do { go := 0; while !go { choose(go); } flip(r, 0.3); }; Pmin=? [F {r = 1}];");
        answer.ExplanationLines().Should().StartWith("A: choose(go) on line 1 picks 0.")
            .And.Contain("  Then back to step 2, for ever.");
    }

    [Fact]
    public void Says_where_the_order_matters() => Queries.Answer("""
        A: {}, {}, {}, do { flip(a, 0.3); a := 0; };
        B: {}, {}, {}, do { flip(b); };
        Pmin=? [F {a = 1} and {b = 1}];
        """).ExplanationLines().Should().Contain(
            "The order matters at step 1: the probability from there is 0, but 0.15 if B: flip(b) goes first.");

    [Fact]
    public void The_diagrams_give_the_best_inputs_and_a_run_too() =>
        Pipeline.ModelOf(Peeking).Answers(Method.Diagrams).Single().ExplanationLines()
            .Should().StartWith("The probability is greatest with the inputs hard = 1.")
            .And.EndWith("The formula is true there.");
}
