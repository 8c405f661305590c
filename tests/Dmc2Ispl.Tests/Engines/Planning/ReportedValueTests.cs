using System.Globalization;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Cli;

namespace Dmc2Ispl.Tests.Engines.Planning;

/// <summary>Values near 0 and 1 keep their digits, in what is printed and in what an <c>expect</c> is held to.</summary>
public class ReportedValueTests : CommandTest
{
    private const string Eve = "Eve: {}, {}, {}, {}; ";
    private const string Rare = Eve + "A: {}, {}, {}, {flip(x, 1e-10)};";
    private const string Rarer = Eve + "A: {}, {}, {}, {flip(x, 1e-20)};";
    private const string Noisy = "A: {1}, {}, {}, {Depolarize(1, 1.5e-11)}; 1: |+>;";
    private const string Coins = Eve + "A: {}, {}, {}, do { x := 1; for i in 1..1100 { flip(c); x := x * c; } };";
    private const string Bet = """
        A: {}, {}, {}, do {
          over := 0;
          while !over { choose(bold); if bold { flip(x, 2e-20); } else { flip(x, 1e-20); } flip(over); if x { over := 1; } }
        };
        """;

    [Theory]
    [InlineData(Rare, "P=? [{x = 1}] expect <= 2^-64", Fulfilment.Missed)]
    [InlineData(Rare, "P=? [{x = 1}] expect <= 2^-2000", Fulfilment.Missed)]
    [InlineData(Rare, "P=? [{x = 1}] expect <= 0.9995e-10", Fulfilment.Met)]
    [InlineData(Rare, "P=? [{x = 1}] expect <= 0.998e-10", Fulfilment.Missed)]
    [InlineData(Rare, "P=? [{x = 1}] expect 0.7e-10", Fulfilment.Met)]
    [InlineData(Rare, "P=? [{x = 1}] expect 0.6e-10", Fulfilment.Missed)]
    [InlineData(Rare, "P=? [{x = 1}] expect 0", Fulfilment.Met)]
    [InlineData(Rare, "P=? [{x = 1}] expect <= sin(pi)", Fulfilment.Met)]
    [InlineData(Rare, "P=? [{x = 0}] expect >= 0.7 + 0.2 + 0.1", Fulfilment.Met)]
    [InlineData(Rare, "P=? [{x = 0}] expect >= 1 - 1e-12", Fulfilment.Missed)]
    [InlineData(Rare, "P=? [{x = 0}] expect >= 1 - 2^-64", Fulfilment.Missed)]
    [InlineData(Rare, "P=? [{x = 0}] expect >= 1 - 1e-10", Fulfilment.Met)]
    [InlineData(Rare, "Mean=? [x] expect <= 1e-12", Fulfilment.Missed)]
    [InlineData(Rare, "Pmax=? [F {x = 1}] expect 1e-12", Fulfilment.Missed)]
    [InlineData(Rare, "Pmin=? [F {x = 0}] expect >= 1 - 1e-12", Fulfilment.Missed)]
    [InlineData(Rare, "Attack=? [Eve, {x = 1}] expect >= 1e-7", Fulfilment.Missed)]
    [InlineData(Rare, "Guess=? [Eve, x] expect <= 1 - 1e-7", Fulfilment.Missed)]
    [InlineData(Rarer, "Pmin=? [F {x = 0}] expect >= 1 - 2^-80", Fulfilment.Undecided)]
    [InlineData(Rarer, "Guess=? [Eve, x] expect >= 1 - 1e-13", Fulfilment.Undecided)]
    [InlineData(Noisy, "Fidelity=? [{1 = |+>}] expect >= 1 - 1e-12", Fulfilment.Missed)]
    [InlineData(Noisy, "Fidelity=? [{1 = |+>}] expect >= 1 - 1e-11", Fulfilment.Met)]
    [InlineData(Coins, "P=? [{x = 1}] expect <= 2^-1000", Fulfilment.Met)]
    [InlineData(Coins, "P=? [{x = 1}] expect >= 2^-1000", Fulfilment.Missed)]
    [InlineData(Coins, "P=? [{x = 1}] expect <= 2^-2000", Fulfilment.Undecided)]
    [InlineData(Bet, "Pmax=? [F {x = 1}] expect <= 3e-20", Fulfilment.Missed)]
    [InlineData(Bet, "Pmax=? [F {x = 1}] expect <= 4e-20", Fulfilment.Met)]
    [InlineData(Bet, "Pmin=? [F {x = 1}] expect >= 3e-20", Fulfilment.Missed)]
    [InlineData(Bet, "Pmin=? [F {x = 1}] expect >= 2e-20", Fulfilment.Met)]
    internal void The_tolerance_of_an_expect_shrinks_near_0_and_1(string network, string query, Fulfilment fulfilment)
    {
        var printed = Here.Run("check", Here.Write("a.dmc", $"{network} {query};"));

        printed.Status.Should().Be(fulfilment == Fulfilment.Missed ? 1 : 0, printed.Output + printed.Error);
        printed.Error.Contains("note DMC0461").Should().Be(fulfilment == Fulfilment.Undecided, printed.Error);
    }

    [Fact]
    public void A_forgery_of_one_in_a_billion_does_not_pass_for_one_in_2_to_the_64()
    {
        var printed = Here.Run("check", Here.Copy("tests/cases/wrong/false-bound.dmc"));

        printed.Status.Should().Be(1);
        printed.Lines.Count(line => line.Contains("9.31323e-10") && line.EndsWith("<- expected <= 5.42101e-20")).Should().Be(2);
    }

    [Theory]
    [InlineData(Noisy, "Fidelity=? [{1 = |+>}]", "1 - 7.5e-12", "value", 1 - 7.5e-12)]
    [InlineData(Noisy, "Fidelity=? [{1 = |->}]", "7.5e-12", "value", 7.5e-12)]
    [InlineData(Rare, "Pmin=? [F {x = 0}]", "1 - 1e-10", "complement", 1e-10)]
    [InlineData(Rarer, "P=? [{x = 0}]", "1 - 1e-20", "complement", 1e-20)]
    [InlineData(Coins, "P=? [{x = 1}]", "7.36215e-332", "log10", -331.132995230)]
    [InlineData(Coins, "Pmax=? [F {done} and {x = 1}]", "0 (to within 1e-300)", "within", 1e-300)]
    [InlineData(Eve + "A: {}, {}, {}, do { for i in 1..12 { flip(k[i], 0.3286); } };", "Attack=? [Eve, all(i in 1..12, {k[i]})]",
        "1.58493e-6", "value", 1.5849323e-6)]
    public void Text_and_json_keep_the_digits_that_matter(string network, string query, string text, string field, double number)
    {
        Here.Write("a.dmc", $"{network} {query};");

        Here.Run("check", "a.dmc").Lines[1].Should().StartWith($"  line 1  {text} ");
        Here.Run("check", "--json", "a.dmc").Json.Single().GetProperty("formulae")[0].GetProperty(field).GetDouble()
            .Should().BeApproximately(number, 1e-5 * Math.Min(Math.Abs(number), Math.Abs(1 - number)));
    }

    [Fact]
    public void A_gain_that_rounds_away_is_shown_by_itself()
    {
        var file = Here.Copy("tests/cases/wrong/small-leak.dmc");

        Here.Run("check", file).Lines[1].Should().EndWith("(0.5 with no information; a gain of 4e-7)");
        Here.Run("check", "--json", file).Json.Single().GetProperty("formulae")[0].GetProperty("gain").GetDouble().Should()
            .Be(4e-7);
        Here.Run("check", file, "-D", "e=0").Lines[1].Should().EndWith("(0.5 with no information)");
    }

    [Theory]
    [InlineData(0, 1e-20, "0 (to within 1e-20)", Fulfilment.Undecided)]
    [InlineData(3e-18, 1.2e-20, "3e-18 (to within 2e-20)", Fulfilment.Missed)]
    [InlineData(0.25, 1e-20, "0.25 (1/4)", Fulfilment.Missed)]
    [InlineData(0, 0, "0", Fulfilment.Met)]
    internal void A_floor_is_shown_where_it_could_change_a_digit(double value, double floor, string text, Fulfilment fulfilment)
    {
        var query = new EndQuery(new ChanceOf(new Truth(true) { Span = default }), null, null, "", default);

        var figures = ReportedValue.Of(query, new EndAnswer(value) { Floor = floor });

        figures.Text.Should().Be(text);
        figures.Against(new(ExpectedRelation.AtMost, 1e-25)).Should().Be(fulfilment);
    }

    [Fact]
    public void A_sweep_keeps_the_digits_near_1_and_notes_those_that_a_cell_cannot_hold()
    {
        Here.Write("a.dmc", "const p = 0; A: {}, {}, {}, {flip(x, p)}; P=? [{x = 0}];");

        var printed = Here.Run("sweep", "a.dmc", "-D", "p=7.5e-13,1e-20");

        double.Parse(printed.Lines[1].Split(',')[1], CultureInfo.InvariantCulture).Should().Be(1 - 7.5e-13);
        printed.Error.Should().Contain("note DMC0462").And.Contain("At p=1e-20.");
    }
}
