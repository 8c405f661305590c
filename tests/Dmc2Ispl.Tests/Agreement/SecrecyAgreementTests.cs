using System.Text.Json;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

public class SecrecyAgreementTests(ITestOutputHelper output)
{
    private const double Tolerance = 1e-6, Rounding = 1e-9;

    private readonly List<string> compared = [];

    [Fact]
    public void Guess_lies_within_the_twins_bounds()
    {
        OnValid(Dialect.Guess, 12, (file, query) =>
        {
            if (new TwinEnds(file.Network).Guess(query) is not var (lower, upper, blind))
            {
                file.ShouldRefuse(query);
                return "error";
            }
            var answer = file.Answers(query.Text).Single();
            var (least, most) = BoundsOf(answer);
            answer.GetProperty("withNoInformation").GetDouble().Should().BeApproximately(blind, Rounding, query.Text);
            least.Should().BeLessThan(upper + Rounding, "no measurement does better at {0}", query.Text);
            most.Should().BeGreaterThan(lower - Rounding, "the twin's measurement does that well at {0}", query.Text);
            return upper - lower > Tolerance ? "loose bounds"
                : lower > blind + 1e-3 && upper < 1 - 1e-3 ? "partly informed" : "plain";
        });

        compared.Should().Contain("partly informed");
        compared.Count(kind => kind == "loose bounds").Should().BeLessThan(compared.Count / 10, "loose bounds show little");
    }

    [Fact]
    public void Attack_is_never_below_what_she_achieves_as_written()
    {
        OnValid(Dialect.Attack, 12, (file, query) =>
        {
            var honest = new TwinEnds(file.Network).Chance(((AttackBy)query.Question).Goal);
            var answer = file.Answers(query.Text).Single();
            var (least, most) = BoundsOf(answer);
            answer.GetProperty("asWritten").GetDouble().Should().BeApproximately(honest, Rounding, query.Text);
            most.Should().BeGreaterThan(honest - Rounding, "she does that well as written at {0}", query.Text);
            least.Should().BeLessThan(1 + Rounding);
            return KindOf(least, honest);
        });

        compared.Should().Contain("gains, but may lose");
    }

    [Fact]
    public void A_classical_attack_is_the_best_of_all_strategies()
    {
        OnValid(Dialect.ClassicalAttack, 8, (file, query) =>
        {
            var attack = (AttackBy)query.Question;
            var best = TwinAttack.Best(file.Network, attack);
            var (least, most) = BoundsOf(file.Answers(query.Text).Single());
            best.Should().BeInRange(least - Rounding, most + Rounding, "that is the best strategy for {0}", query.Text);
            return KindOf(best, new TwinEnds(file.Network).Chance(attack.Goal));
        });

        compared.Should().Contain("gains, but may lose");
    }

    // This holds an attack on qubits from above too. Guess is conditional on ending, and Attack is not.
    [Fact]
    public void An_attacker_who_only_listens_names_a_secret_as_well_as_she_can_guess_it()
    {
        Trials.OnFiles(Dialect.Listening, Trials.Count(10), random =>
        {
            var file = new QueryFile(random.Text);
            var twin = new TwinEnds(file.Network);
            if (twin.Guess(file.Queries.Single(query => query.Question is GuessOf)) is not var (lower, upper, blind))
                return false;
            var (least, most) = BoundsOf(file.Answers(file.Queries.Single(query => query.Question is AttackBy).Text).Single());
            least.Should().BeLessThan((upper * twin.Ending) + Rounding);
            most.Should().BeGreaterThan((lower * twin.Ending) - Rounding);
            compared.Add(KindOf(lower, blind));
            return true;
        });

        output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));
        compared.Should().Contain("gains, but may lose");
    }

    private static string KindOf(double best, double honest) =>
        best < honest + 1e-3 ? "gains nothing" : best < 1 - 1e-3 ? "gains, but may lose" : "gains a sure win";

    private static (double Least, double Most) BoundsOf(JsonElement answer)
    {
        var bounds = answer.GetProperty("bounds");
        var (least, most) = (bounds[0].GetDouble(), bounds[1].GetDouble());
        (most - least).Should().BeInRange(0, Tolerance);
        answer.GetProperty("value").GetDouble().Should().BeInRange(least - Rounding, most + Rounding);
        return (least, most);
    }

    /// <param name="compare">Gives the kind of case that it was.</param>
    private void OnValid(Dialect dialect, int quickShare, Func<QueryFile, EndQuery, string> compare)
    {
        Trials.OnFiles(dialect, Trials.Count(quickShare), random =>
        {
            var file = new QueryFile(random.Text);
            if (random.IsRisky && TwinModel.Explore(file.Network, 1500) is not { Faults.Count: 0 })
                return false;
            compared.AddRange(file.Queries.ConvertAll(query => compare(file, query)));
            return true;
        });
        output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));
    }
}
