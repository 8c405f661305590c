using System.Globalization;
using System.Text.Json;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Adversary;

/// <summary><c>given</c>, <c>keeping</c>, <c>Entropy</c> and <c>KeyRate</c>, against closed forms.</summary>
public sealed class KeyTests : IDisposable
{
    private readonly Workspace here = new();

    public static TheoryData<string> Cases => KnownCase.Paths("attackers", "keys");

    [Theory, MemberData(nameof(Cases))]
    public void A_case_has_its_known_values(string path)
    {
        var known = KnownCase.At(path);

        var results = Check(known.Text);

        results.Should().HaveSameCount(known.Results);
        foreach (var (result, wanted, query) in results.Zip(known.Results, Pipeline.Bind(known.Text).Properties.Cast<EndQuery>()))
        {
            var value = double.Parse(wanted, CultureInfo.InvariantCulture);
            result.GetProperty("value").GetDouble().Should().BeApproximately(value, query.Tolerance, query.Text);
            if (query.Question is not ChanceOf)
                ShouldEnclose(result, value, query.Tolerance, slack: 1e-9);
        }
    }

    [Theory, InlineData(0), InlineData(1e-12), InlineData(1e-9), InlineData(1e-5), InlineData(0.11), InlineData(0.1101),
        InlineData(0.5)]
    public void The_rate_of_BB84_is_that_of_Shor_and_Preskill(double e) =>
        ShouldEnclose(Example("bb84-key-rate", $"e={e}")[^1], (1 - (2 * H2(e))) / 2, e is 0 or > 1e-10 ? 1e-6 : 1e-5);

    [Theory, InlineData(0), InlineData(1e-9), InlineData(0.1261), InlineData(0.1262), InlineData(2.0 / 3)]
    public void The_rate_of_six_states_is_that_of_a_depolarising_line(double e) =>
        ShouldEnclose(Example("six-state-key-rate", $"e={e}")[^1], (1 - H2(1.5 * e) - (1.5 * e * Math.Log2(3))) / 3, 1e-6);

    // The photons that she lets through must arrive unchanged. So the overlap 1/√2 of the two states is at most the loss, plus
    // the rest times that of her two probes, and her best is to make the probes as different as that allows.
    [Theory, InlineData(0), InlineData(0.1), InlineData(0.5), InlineData(0.7), InlineData(0.75), InlineData(0.999999)]
    public void Without_noise_B92_has_a_key_until_she_can_pass_only_what_she_knows(double loss)
    {
        var overlap = Math.Max(0, ((Math.Sqrt(0.5) - loss) / (1 - loss)) / Math.Sqrt(0.5));

        var results = Example("b92-loss", $"loss={loss}");

        ShouldEnclose(results[0], 1, 1e-6);
        ShouldEnclose(results[1], (1 - loss) / 4 * (1 - H2((1 + overlap) / 2)), 2e-6);
    }

    [Fact]
    public void A_key_rate_says_what_it_assumes()
    {
        here.Run("check", Repository.PathOf("examples/bb84-key-rate.dmc")).Output.Split('\n')
            .Should().ContainSingle(line => line.Contains("KeyRate")).Which.Should()
            .Contain("many rounds that are attacked alike");
        Example("bb84-key-rate", $"e=0.05")[^1].GetProperty("assumes").GetString().Should().Contain("attacked alike");
    }

    // Helstrom's measurement is the only one that is right so often. No statistic is 0, and yet there is no interior.
    [Fact]
    public void A_statistic_at_its_extreme_pins_her_down() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { if a { H(1); } qc!(Eve, 1); c?(Eve, guess); };
        Eve: {}, {}, {}, do { qc?(Alice, 1); Ry(1, pi/4); Mz(1, m); c!(Alice, m); };
        1: |0>;
        Attack=? [Eve, {guess = 1} keeping guess = a] expect 1/2;
        Entropy=? [Eve, a keeping guess = a] expect h2(cos(pi/8)^2);
        """);

    // The statistics show that the line only turns the qubit, and none of them is 0.
    [Fact]
    public void A_misaligned_line_without_noise_leaves_her_nothing() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { if a { H(1); } qc!(Eve, 1); };
        Bob: {}, {}, {}, do { qc?(Eve, 1); flip(y); if y { H(1); } Mz(1, b); };
        Eve: {}, {}, {}, do { qc?(Alice, 1); Ry(1, 0.3); qc!(Bob, 1); };
        1: |0>;
        Entropy=? [Eve, a keeping y, a, b] expect 1;
        """);

    // Her many orders of messages give many dependent equations.
    [Fact]
    public void A_condition_that_reveals_the_secret_leaves_no_entropy() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { c?(Eve, first); c?(Eve, last); };
        Bob: {2}, {}, {b}, do { if b { H(2); } Ry(2, pi/4); c?(Eve, u); c?(Eve, v); Mz(2, m); c!(Eve, m); };
        Eve: {3}, {}, {e}, do { announce(All, e); c!(Bob, 0); c?(Bob, heard); c!(Alice, 0); };
        1, 3: ghz; 2: |+>;
        All = {Alice, Bob, Eve};
        Entropy=? [rushing Eve, a given {done} and {last = a} and {last != first} keeping first != last] expect 0;
        """);

    // If her last qubit is never taken, she still has it.
    [Fact]
    public void She_keeps_a_qubit_that_nobody_takes() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { cX(1, a); qc!(Eve, 1); flip(t); if t { qc?(Eve, 1); Mz(1, back); } };
        Eve: {}, {}, {}, do { qc?(Alice, 1); qc!(Alice, 1); };
        1: |0>;
        Entropy=? [Eve, a given {t = 0} keeping t] expect 0;
        Entropy=? [Eve, t keeping t] expect 0;
        """);

    [Fact]
    public void A_qubit_that_comes_after_her_last_move_counts() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { c?(Eve, go); if a*go { H(1); } qc!(Eve, 1); };
        Eve: {}, {}, {}, do { flip(m, 1/4); c!(Alice, m); qc?(Alice, 1); };
        1: |0>;
        Entropy=? [Eve, a keeping go] expect 1 - h2(cos(pi/8)^2)/4;
        """);

    [Theory, InlineData("1e-3"), InlineData("1e-12"), InlineData("1e-60")]
    public void A_rare_way_to_meet_the_condition_is_not_hidden_by_a_common_one(string chance) => ShouldBeAsExpected($$"""
        Alice: {}, {}, {a}, do { c?(Eve, bold); flip(lucky, {{chance}}); c!(Eve, a*bold); c?(Eve, guess); };
        Eve: {}, {}, {}, do { c!(Alice, 0); c?(Alice, hint); c!(Alice, 0); };
        Attack=? [Eve, {guess = a} given {bold} -> {lucky}] expect 1;
        """);

    // The less she disturbs the qubit, the more rarely Bob objects, and the ratio is only approached.
    [Fact]
    public void A_condition_that_she_can_avoid_is_met_by_the_least_deviation() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { if a { H(1); } qc!(Eve, 1); qc?(Eve, 1); if a { H(1); } Mz(1, wrong); };
        Eve: {}, {}, {}, do { qc?(Alice, 1); qc!(Alice, 1); };
        1: |0>;
        Attack=? [Eve, {a} given {wrong}] expect 1;
        Attack=? [Eve, {a} given {!wrong}] expect 1;
        """);

    [Fact]
    public void A_condition_that_she_cannot_touch_only_divides() => ShouldBeAsExpected("""
        Alice: {1}, {}, {a}, do { flip(rare, 1e-30); if a { H(1); } qc!(Eve, 1); c?(Eve, guess); };
        Eve: {}, {}, {}, do { qc?(Alice, 1); c!(Alice, 0); };
        1: |0>;
        Attack=? [Eve, {guess = a} given {rare}] expect cos(pi/8)^2;
        """);

    [Theory]
    [InlineData("Attack=? [Eve, {a} given {a} and {!a}];", "DMC1001")]
    [InlineData("Attack=? [Eve, {a} given {told} keeping a];", "DMC1001")]
    [InlineData("Entropy=? [Eve, late keeping a];", "DMC1101")]
    public void A_query_without_a_value_is_an_error(string query, string code) => here.Feed($$"""
        Alice: {1}, {}, {a}, do { qc!(Eve, 1); c?(Eve, told); if a { late := 1; } };
        Eve: {}, {}, {}, do { qc?(Alice, 1); c!(Alice, 0); };
        1: |0>;
        {{query}}
        """, "check", "-").Error.Should().Contain($"error {code}");

    [Fact]
    public void The_least_entropy_says_if_rushing_lowers_it()
    {
        var text = Repository.Read("tests/cases/keys/bb84-rate.dmc")
            .Replace("c?(Bob, theirs); c!(Eve, x, theirs);", "c!(Eve, x); c?(Bob, theirs); c!(Eve, theirs);",
                StringComparison.Ordinal);

        var results = Check(text);

        results[1].GetProperty("rushing").GetDouble().Should().BeApproximately(0, 1e-5);
        results[2].GetProperty("rushing").GetDouble().Should().BeApproximately(-H2(0.05) / 2, 1e-5);
    }

    public void Dispose() => here.Dispose();

    private static double H2(double p) => p is <= 0 or >= 1 ? 0 : -(p * Math.Log2(p)) - ((1 - p) * Math.Log2(1 - p));

    private static void ShouldEnclose(JsonElement result, double value, double width, double slack = 1e-11)
    {
        var (lower, upper) = (result.GetProperty("bounds")[0].GetDouble(), result.GetProperty("bounds")[1].GetDouble());
        value.Should().BeInRange(lower - slack, upper + slack, result.GetProperty("text").GetString());
        (upper - lower).Should().BeLessThanOrEqualTo(width);
    }

    private void ShouldBeAsExpected(string text) =>
        Check(text).Should().NotBeEmpty().And.OnlyContain(result => result.GetProperty("asExpected").GetBoolean());

    private List<JsonElement> Check(string text, params string[] options)
    {
        var printed = here.Feed(text, ["check", "-", "--json", .. options]);
        printed.Status.Should().BeLessThan(2, printed.Output + printed.Error);
        return [.. printed.Json.Single().GetProperty("formulae").EnumerateArray()];
    }

    private List<JsonElement> Example(string name, FormattableString constant) =>
        Check(Repository.Read($"examples/{name}.dmc"), "-D", FormattableString.Invariant(constant));
}
