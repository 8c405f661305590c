using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Engines.Adversary.Trees;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary><c>rushing</c>, <c>given</c>, <c>keeping</c> and <c>Entropy</c> on random networks.</summary>
public class AttackerAgreementTests(ITestOutputHelper output)
{
    private const double Rounding = 1e-9, Tolerance = 1e-6, WithKeeping = 1e-5;

    private readonly List<string> compared = [];

    [Fact]
    public void Rushing_is_never_below_plain_and_no_shortcut_changes_either()
    {
        OnDuels(seed => seed % 4 > 0, 16, Queries, (network, queries) =>
        {
            var (plain, rushing) = (Solve(network, queries[0]), Solve(network, queries[1]));
            if (plain.Value is null || rushing.Value is null)
                return null;
            rushing.Value.Value.Should().BeGreaterThan(plain.Value.Value - Tolerance);
            foreach (var (query, answer) in queries.Zip([plain.Value, rushing.Value]))
                new GameTreeSolver(network, query, new()).Solve().Value.Value.Should()
                    .BeApproximately(answer.Value, Tolerance, query.Text);
            var gains = rushing.Value.Value > plain.Value.Value + Tolerance;
            if (gains && plain.Value.Remarks is not [{ Field: "rushingUnknown" }])
                plain.Value.Remarks.Should().ContainSingle().Which.Value.Should().BeApproximately(rushing.Value.Value, Tolerance);
            var order = new RushingOrder(network, new(2), new());
            var goal = ((AttackBy)queries[0].Question).Goal;
            var way = !order.IsEagerFor(goal) ? "whole tree" : order.Best(goal) is null ? "eager tree" : "one order";
            return $"{(gains ? "gains" : "gains nothing")} ({way})";
        });

        compared.Should().Contain(kind => kind.StartsWith("gains (", StringComparison.Ordinal));

        static string Queries(RandomDuel duel)
        {
            var goal = duel.Formula();
            return $"Attack=? [Eve, {goal}]; Attack=? [rushing Eve, {goal}];";
        }
    }

    [Fact]
    public void Classical_rushing_is_the_value_of_the_game_tree()
    {
        OnDuels(_ => false, 20, Queries, (network, queries) =>
        {
            var twin = new TwinRushing(network, new(2));
            var best = twin.Best(((AttackBy)queries[0].Question).Goal);
            Solve(network, queries[0]).Value.Value.Should().BeApproximately(best, Rounding);

            // A ratio is the greatest if no strategy gains at a price just above it, and one does at a price just below.
            var (goal, given) = (((AttackBy)queries[1].Question).Goal, queries[1].Given);
            if (Solve(network, queries[1]).Value is not { Value: var ratio })
            {
                twin.Best(goal, given, price: -1).Should().Be(0);
                return "no condition";
            }
            twin.Best(goal, given, ratio + Rounding).Should().BeLessThanOrEqualTo(0);
            twin.Best(goal, given, ratio - Rounding).Should().BePositive();
            return best is > 1e-3 and < 1 - 1e-3 ? "may lose" : "sure";
        });

        compared.Should().Contain("may lose");

        static string Queries(RandomDuel duel) =>
            $"Attack=? [rushing Eve, {duel.Formula()}]; Attack=? [rushing Eve, {duel.Formula()} given {duel.Formula()}];";
    }

    [Fact]
    public void Keeping_lies_between_the_value_as_written_and_the_free_one()
    {
        OnDuels(seed => seed % 4 > 0, 12, Queries, (network, queries) =>
        {
            var written = new TwinEnds(network).Answer(queries[0]);
            var (kept, free) = (Solve(network, queries[1]), Solve(network, queries[2]));
            if (written is null)
                kept.Value.Should().BeNull();
            if (written is null || free.Value is null)
                return null;
            kept.Value.Bounds.Value.Upper.Should().BeGreaterThan(written.Value - Rounding);
            kept.Value.Value.Should().BeLessThan(free.Value.Value + WithKeeping);
            return kept.Value.Value > written + 1e-3 && kept.Value.Value < free.Value.Value - 1e-3
                ? "strictly between"
                : "at an end";
        });

        compared.Should().Contain("strictly between");

        static string Queries(RandomDuel duel)
        {
            var (asked, who) = (duel.Formula() + (duel.Text.Length % 2 == 0 ? "" : $" given {duel.Formula()}"), Attacker(duel));
            return $"P=? [{asked}]; Attack=? [{who}, {asked} keeping {duel.Statistics}]; Attack=? [{who}, {asked}];";
        }
    }

    // The entropy is at least the min-entropy, and that is the logarithm of the best guess.
    [Fact]
    public void The_least_entropy_lies_between_that_as_written_and_the_best_guess()
    {
        OnDuels(seed => seed % 4 > 0, 12, Queries, (network, queries) =>
        {
            var (written, least) = (Solve(network, queries[0]), Solve(network, queries[1]));
            written.Value?.Value.Should().BeApproximately(new TwinEnds(network).Entropy(queries[0]).Value, Tolerance);
            if (written.Value is null || least.Value is null)
                return null;
            least.Value.Bounds.Value.Lower.Should().BeLessThan(written.Value.Value + Rounding);
            var guess = WithGuess(network, queries[1]);
            Solve(guess.Network, guess.Query).Value.Value.Should().BeGreaterThan(Math.Pow(2, -least.Value.Value) - WithKeeping);
            return least.Value.Value > 1e-3 && least.Value.Value < written.Value.Value - 1e-3 ? "strictly between" : "at an end";
        });

        compared.Should().Contain("strictly between");

        static string Queries(RandomDuel duel)
        {
            var asked = $"a given {{done}}{(duel.Text.Length % 2 == 0 ? "" : $" and {duel.Formula()}")}";
            return $"Entropy=? [Eve, {asked}]; Entropy=? [{Attacker(duel)}, {asked} keeping {duel.Statistics}];";
        }
    }

    [Fact]
    public void Entropy_as_written_is_the_twins()
    {
        Trials.OnFiles(Dialect.Guess, Trials.Count(3), random =>
        {
            var file = new QueryFile(random.Text.Replace("Guess=?", "Entropy=?", StringComparison.Ordinal));
            if (random.IsRisky && Twin.TwinModel.Explore(file.Network, Trials.MostConfigurations) is not { Faults.Count: 0 })
                return false;
            foreach (var query in file.Queries)
            {
                if (new TwinEnds(file.Network).Entropy(query) is not { } entropy)
                {
                    file.ShouldRefuse(query);
                    continue;
                }
                file.Answers(query.Text).Single().GetProperty("value").GetDouble().Should()
                    .BeApproximately(entropy, 1e-8, query.Text);
                compared.Add(Math.Abs(entropy - Math.Round(entropy)) > 1e-3 ? "a fraction of a bit" : "whole bits");
            }
            return true;
        });

        Report();
        compared.Should().Contain("a fraction of a bit");
    }

    private static string Attacker(RandomDuel duel) => duel.Text.Length % 3 == 0 ? "rushing Eve" : "Eve";

    private static Result<EndAnswer> Solve(Network network, EndQuery query) => new SecrecySolver(network, new()).Solve(query);

    // The same query about her naming Alice's input at the very end.
    private static (Network Network, EndQuery Query) WithGuess(Network network, EndQuery entropy)
    {
        var lines = network.Source.Text.Split('\n');
        lines[0] = lines[0][..^2] + "c?(Eve, named); };";
        lines[2] = lines[2][..^2] + "c!(Alice, 0); };";
        lines[^1] = entropy.Text.Replace("Entropy", "Attack", StringComparison.Ordinal)
            .Replace("Eve, a given", "Eve, {named = a} given", StringComparison.Ordinal) + ";";
        var longer = Pipeline.Bind(string.Join('\n', lines));
        return (longer, (EndQuery)longer.Properties[0]);
    }

    private void Report() => output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));

    /// <param name="compare">Gives the kind of case that it was, or null if the network does not count.</param>
    private void OnDuels(
        Func<int, bool> hasQubits, int quickShare, Func<RandomDuel, string> ask, Func<Network, List<EndQuery>, string> compare)
    {
        Trials.OnTexts(Generate, Trials.Count(quickShare), text =>
        {
            var network = Pipeline.Bind(text);
            try
            {
                if (compare(network, [.. network.Properties.Cast<EndQuery>()]) is not { } kind)
                    return false;
                compared.Add(kind);
                return true;
            }
            catch (LimitException limit) when (limit.Diagnostic.Code == "DMC1707")
            {
                compared.Add("bounds apart");
                return false;
            }
        });
        Report();
        compared.Count(kind => kind == "bounds apart").Should().BeLessThanOrEqualTo(compared.Count / 40, "that must stay rare");

        string Generate(int seed)
        {
            var duel = new RandomDuel(seed, hasQubits(seed));
            return duel.Text + ask(duel);
        }
    }
}
