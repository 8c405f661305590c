using System.Globalization;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>Holds the twin of the end queries against results from elsewhere.</summary>
public class TwinEndsTests
{
    // The tables give nine places.
    private const double Tolerance = 1e-9;

    public static TheoryData<string> Cases =>
    [
        .. KnownCase.In("noise", "secrecy", "large")
            .Where(known => Pipeline.Bind(known.Text).Properties.Any(each => each is EndQuery { Question: not AttackBy }))
            .Select(known => known.Path),
    ];

    [Theory, MemberData(nameof(Cases))]
    public void Gives_the_known_values(string path)
    {
        var known = KnownCase.At(path);
        var network = Pipeline.Bind(known.Text);
        var twin = new TwinEnds(network);

        foreach (var (property, result) in network.Properties.Zip(known.Results))
        {
            if (property is not EndQuery { Question: not AttackBy } query)
                continue;
            var value = double.Parse(result, CultureInfo.InvariantCulture);
            if (query.Question is GuessOf)
            {
                var (lower, upper, _) = twin.Guess(query)!.Value;
                lower.Should().BeInRange(value - 1e-6, value + Tolerance, query.Text);
                upper.Should().BeInRange(value - Tolerance, value + 1e-6, query.Text);
            }
            else
            {
                twin.Answer(query).Should().BeApproximately(value, Tolerance, query.Text);
            }
        }
    }

    // A channel of entanglement fidelity f on d dimensions has the mean fidelity (d f + 1)/(d + 1).
    [Fact]
    public void Takes_the_mean_over_the_states_of_two_qubits()
    {
        var network = Pipeline.Bind("A: {1, 2}, {}, {}, do { Dephase(1, 0.25); }; 1, 2: ?; Fidelity=? [{1, 2 = init(1, 2)}];");

        new TwinEnds(network).Answer((EndQuery)network.Properties[0]).Should().BeApproximately(((4 * 0.75) + 1) / 5, 1e-12);
    }

    [Theory]
    [InlineData("P=? [{done}]", 0.75)]
    [InlineData("Mean=? [a]", 0.0)]
    [InlineData("Mean=? [b]", null)]
    [InlineData("P=? [true given {a = 1}]", null)]
    public void Leaves_out_the_runs_that_never_end(string query, double? value)
    {
        var network = Pipeline.Bind($"A: {{}}, {{}}, {{}}, do {{ flip(a, 1/4); while a {{ flip(b); }} }}; {query};");

        new TwinEnds(network).Answer((EndQuery)network.Properties[0]).Should().BeApproximately(value, 1e-12);
    }

    // She hears the product of two fair bits. Where it is 0, so is the first bit two times in three.
    [Theory]
    [InlineData("c?(Alice, hint); c!(Alice, 1);", "c!(Eve, a * b); c?(Eve, guess);", 0.75)]
    [InlineData("c!(Alice, 1); c?(Alice, hint);", "c?(Eve, guess); c!(Eve, a * b);", 0.5)]
    public void A_strategy_uses_just_what_she_has_heard(string hers, string others, double best)
    {
        var network = Pipeline.Bind($$"""
            Alice: {}, {}, {a, b}, do { {{others}} };
            Eve: {}, {}, {}, do { {{hers}} };
            Attack=? [Eve, {guess = a}];
            """);

        TwinAttack.Best(network, (AttackBy)((EndQuery)network.Properties[0]).Question).Should().BeApproximately(best, 1e-12);
    }
}
