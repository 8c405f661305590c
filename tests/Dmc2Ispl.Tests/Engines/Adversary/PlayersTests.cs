using System.Text.Json;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public sealed class PlayersTests : IDisposable
{
    private const string TwoPlayers =
        "for i in 0..1 { P[i]: {}, {}, {}, do { var q: 0..9; c?(R, q); c!(R, 0); }; } G = {P[0..1]};";

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Theory]
    // The tilted CHSH game, for which single projectors are not enough.
    [InlineData("R: {}, {}, {x, y}, do { flip(t, 1/5); x := x and !t; c!(P[0], x); c!(P[1], y); c?(P[0], a); c?(P[1], b); };",
        "{t} and {!a} or {!t} and {a + b = x*y}", "4/5", "1/2 + sqrt(10)/10")]
    // Two rounds of CHSH at once are won more often than (3/4)^2.
    [InlineData("R: {}, {}, {x: 0..3, y: 0..3}, do { var a, b: 0..3; c!(P[0], x); c!(P[1], y); c?(P[0], a); c?(P[1], b); };",
        "all(k in {1, 2}, {(a div k + b div k + (x div k)*(y div k)) mod 2 = 0})", "10/16", "")]
    // The second question tells the first answer.
    [InlineData("R: {}, {}, {x}, do { c!(P[0], x); c?(P[0], a); c!(P[1], a); c?(P[1], b); };", "{b = x}", "1", "1")]
    [InlineData("R: {}, {}, {x, y}, do { c!(P[0], x); c!(P[1], y); c?(P[0], a); c?(P[1], b); };", "{b = x} and {a}", "1/2",
        "1/2")]
    [InlineData("R: {}, {}, {x, y}, do { c!(P[0], x); c!(P[1], y); c?(P[0], a); c?(P[1], b); };", "{x} and {!x}", "0", "0")]
    [InlineData("R: {}, {}, {x}, do { c!(P[0], x); c?(P[0], a); if a { c!(P[1], 0); c?(P[1], b); } };", "{b = x}", "1/2", "1/2")]
    [InlineData("R: {}, {}, {x, y}, do { flip(r, 1e-30); c!(P[0], x); c!(P[1], y); c?(P[0], a); c?(P[1], b); };",
        "{r} and {a + b = x*y}", "0.75e-30", "cos(pi/8)^2*1e-30")]
    public void A_game_has_its_values(string referee, string goal, string classical, string entangled)
    {
        var queries = $"Attack=? [classical G, {goal}] expect {classical};"
            + (entangled is "" ? "" : $"Attack=? [entangled G, {goal}] expect {entangled};");

        var printed = here.Feed(referee + TwoPlayers + queries, "check", "-");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
    }

    [Fact]
    public void Rounds_that_share_no_variable_are_still_one_game()
    {
        const string Text = """
            R: {}, {}, {x[1..2], y[1..2]}, do { c!(A, x[1..2]); c!(B, y[1..2]); c?(A, a[1..2]); c?(B, b[1..2]); };
            A: {}, {}, {}, do { c?(R, q[1..2]); c!(R, 0, 0); }; B: {}, {}, {}, do { c?(R, q[1..2]); c!(R, 0, 0); };
            G = {A, B};
            Attack=? [classical G, all(i in 1..2, {a[i] + b[i] = x[i]*y[i]})] expect 10/16;
            """;

        here.Feed(Text, "check", "-").Status.Should().Be(0);
    }

    [Fact]
    public void Three_players_win_the_game_of_Greenberger_Horne_and_Zeilinger_with_their_own_inputs_as_questions()
    {
        const string Text = """
            for i in 1..3 { P[i]: {i}, {}, {x}, {c!(R, 0)}; }
            R: {}, {}, {}, do { for i in 1..3 { c?(P[i], a[i]); } };
            1..3: ghz;
            G = {P[1..3]};
            Attack=? [classical G, {sum(i in 1..3, P[i].x) = 0} -> {sum(i in 1..3, a[i]) = (P[1].x or P[2].x)}] expect 7/8;
            Attack=? [entangled G, {sum(i in 1..3, P[i].x) = 0} -> {sum(i in 1..3, a[i]) = (P[1].x or P[2].x)}] expect 1;
            """;

        here.Feed(Text, "check", "-").Status.Should().Be(0);
    }

    [Fact]
    public void Bounds_that_do_not_meet_are_both_given()
    {
        const string Modulo3 = "R: {}, {}, {x: 0..2, y: 0..2}, do { var a, b: 0..2; "
            + "c!(P[0], x); c!(P[1], y); c?(P[0], a); c?(P[1], b); };"
            + "Attack=? [entangled G, {(a + b - x*y) mod 3 = 0}];";

        var printed = here.Feed(Modulo3 + TwoPlayers, "check", "-", "--max-program", "20000", "--max-work", "2000");

        printed.Status.Should().Be(3);
        printed.Error.Should().MatchRegex(@"DMC1753: The value is proved to lie between 0\.[67]\d* and 0\.7").And.Contain(
            "--max-program");
    }

    [Theory]
    [InlineData("c?(R, x); c!(B, x);", "talks to B")]
    [InlineData("c!(R, 0); c?(R, x);", "receives after she has sent")]
    [InlineData("qc!(R, 1);", "other than a number")]
    [InlineData("c?(R, x); if x { c!(R, 0); }", "DMC0")]
    public void Anything_but_questions_and_then_answers_is_an_error(string events, string words)
    {
        var printed = here.Feed(
            $"A: {{1}}, {{}}, {{}}, do {{ {events} }}; B: {{}}, {{}}, {{}}, {{}}; R: {{}}, {{}}, {{r}}, {{}};"
                + "1: |0>; G = {A, B}; Attack=? [entangled G, {r}];",
            "check", "-");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain(words);
    }

    [Fact]
    public void A_group_with_neither_word_is_offered_both()
    {
        var printed = here.Feed("R: {}, {}, {r}, {};" + TwoPlayers + "Attack=? [G, {r}];", "check", "-");

        printed.Error.Should().Contain("`entangled G` or `classical G`").And.Contain("one agent");
    }

    [Fact]
    public void Classical_players_do_as_well_as_the_best_of_all_tables_and_entangled_ones_no_worse()
    {
        var (nontrivial, better) = (0, 0);
        for (var seed = 0; seed < Trials.Count(12); seed++)
        {
            var game = new RandomGame(seed);
            var printed = here.Feed(game.Text, "check", "-", "--json", "--max-work", "3000");

            var results = printed.Json[0].GetProperty("formulae");
            var classical = results[0].GetProperty("value").GetDouble();
            classical.Should().BeApproximately(game.BestOfAllTables(), 1e-9, game.Text);
            nontrivial += classical < 0.999 ? 1 : 0;
            if (results[1].TryGetProperty("value", out var entangled) && entangled.ValueKind == JsonValueKind.Number)
            {
                entangled.GetDouble().Should().BeGreaterThan(classical - 1e-6, game.Text);
                better += entangled.GetDouble() > classical + 1e-5 ? 1 : 0;
            }
        }
        nontrivial.Should().BeGreaterThan(Trials.Count(12) / 2);
        better.Should().BePositive();
    }

    /// <summary>
    /// A referee who draws a row of questions, and accepts each tuple of answers with a probability from a table.
    /// </summary>
    private sealed class RandomGame
    {
        private readonly int[] answers;
        private readonly int[][] rows;
        private readonly double[][] chances;

        public RandomGame(int seed)
        {
            var random = new Random(seed);
            var isXor = seed % 2 == 0;
            answers = [.. Enumerable.Range(0, seed % 5 == 4 ? 3 : 2).Select(_ => isXor ? 2 : random.Next(2, 4))];
            var questions = answers.Length == 3 ? 2 : 3;
            rows =
                [.. Enumerable.Range(0, random.Next(4, 10)).Select(_ => answers.Select(_ => random.Next(questions)).ToArray())];
            chances = [.. rows.Select(_ => random.Next(2)).Select(parity => Tuples(answers)
                .Select(tuple => isXor ? (tuple.Sum() + parity) % 2 : Math.Max(0, random.Next(-3, 5)) / 4.0).ToArray())];
        }

        public string Text
        {
            get
            {
                var players = answers.Index().ToList();
                var index = players.Aggregate("row", (sum, player) => $"({sum})*{player.Item} + a{player.Index}");
                return $"const chance = {{{string.Join(", ", chances.SelectMany(row => row))}}};"
                    + string.Concat(players.Select(player =>
                        $"const q{player.Index} = {{{string.Join(", ", rows.Select(row => row[player.Index]))}}};"
                        + $"P[{player.Index}]: {{}}, {{}}, {{}}, do {{ var x: 0..2; c?(R, x); c!(R, 0); }};"))
                    + $"R: {{}}, {{}}, {{row: 0..{rows.Length - 1}}}, do {{"
                    + string.Concat(players.Select(player =>
                        $"var a{player.Index}: 0..{player.Item - 1}; c!(P[{player.Index}], q{player.Index}[row]); "
                        + $"c?(P[{player.Index}], a{player.Index});"))
                    + $"flip(won, chance[{index}]); }}; G = {{P[0..{answers.Length - 1}]}};"
                    + "Attack=? [classical G, {won}]; Attack=? [entangled G, {won}];";
            }
        }

        public double BestOfAllTables()
        {
            var questions = rows.Max(row => row.Max()) + 1;
            return Tuples([.. answers.SelectMany(count => Enumerable.Repeat(count, questions))])
                .Max(table => rows.Index().Average(
                row => chances[row.Index][answers.Index().Aggregate(
                    0, (at, player) => (at * player.Item) + table[(player.Index * questions) + row.Item[player.Index]])]));
        }

        private static IEnumerable<int[]> Tuples(int[] sizes) => sizes.Aggregate(
            (IEnumerable<int[]>)[[]],
            (tuples, size) => tuples.SelectMany(_ => Enumerable.Range(0, size), int[] (a, b) => [.. a, b]));
    }
}
