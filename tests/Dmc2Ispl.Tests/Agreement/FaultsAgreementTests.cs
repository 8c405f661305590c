using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Faults;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

public class FaultsAgreementTests(ITestOutputHelper output)
{
    private const int GoalsOfEach = 5;

    private readonly List<string> compared = [];

    [Theory]
    [InlineData(nameof(Dialect.Rich))]
    [InlineData(nameof(Dialect.Loopless))]
    [InlineData(nameof(Dialect.Ends))]
    public void Gives_the_value_of_a_plain_search(string dialect)
    {
        Trials.OnFiles(Enum.Parse<Dialect>(dialect), Trials.Count(6), file => Compare(Noisy(file)));

        output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));
        compared.Should().Contain(["0", "1", "inf"]);
    }

    [Fact]
    public void Stabilizer_states_give_it_too_for_loops_and_unknown_states()
    {
        foreach (var seed in Enumerable.Range(Trials.FirstSeed, Trials.Count(25)))
        {
            var file = AdaptiveClifford.Generate(seed);
            FluentActions.Invoking(() => DeepStack.Run(() => Compare(file))).Should()
                .NotThrow("seed {0} gives {1}", seed, file.Text);
        }

        output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));
        compared.Count(kind => kind == nameof(QubitForm.Stabilizers)).Should()
            .Be(compared.Count(kind => kind == nameof(QubitForm.Vectors)));
        compared.Should().Contain(["0", "1", "inf", "loop"]);
    }

    [Theory]
    [InlineData(nameof(Dialect.LooplessRisky))]
    [InlineData(nameof(Dialect.RichRisky))]
    public void Meets_an_error_or_a_deadlock_just_where_some_run_does(string dialect)
    {
        Trials.OnFiles(Enum.Parse<Dialect>(dialect), Trials.Count(15), file =>
        {
            var network = Pipeline.Bind(WithoutProperties(Noisy(file).Text));
            if (TwinModel.Explore(network, Trials.MostConfigurations) is not { } twin)
                return false;

            var found = new FaultSolver(network, new Budget()).Validate();

            var errors = found.Where(each => each.IsError).Select(each => each.Code).ToList();
            errors.Should().HaveCount(Math.Min(1, twin.Faults.Count));
            errors.Should().BeSubsetOf(twin.Faults.Select(fault => Faults.CodeOf(fault.Kind)));
            if (errors.Count == 0)
                found.Any(each => each.Code == "DMC0351").Should().Be(twin.All.Any(twin.IsDeadlock));
            compared.Add(errors.Count > 0 ? "error" : "valid");
            return true;
        });

        compared.Should().Contain(["error", "valid"]);
    }

    // The twin cannot list the states of a loop that never repeats them, but a density operator can sum them.
    [Fact]
    public void Is_infinite_just_where_the_probability_is_zero()
    {
        Trials.OnFiles(Dialect.Ends, Trials.Count(10), file =>
        {
            var queries = new QueryFile(file.Text);
            if (file.IsRisky || !queries.Network.Agents.Any(agent => agent.Instructions.Any(each => each.InLoop)))
                return false;
            var asked = queries.Queries.FindAll(query => query is { Question: ChanceOf, Given: null });
            foreach (var (query, answer) in asked.Zip(queries.Answers(asked.ConvertAll(query => query.Text))))
            {
                var found = new FaultSolver(queries.Network, new Budget()).Solve(((ChanceOf)query.Question).Formula).Value;
                double.IsFinite(found.AtLeast).Should().Be(answer.GetProperty("value").GetDouble() > 0, query.Text);
                compared.Add(double.IsFinite(found.AtLeast) ? "finite" : "inf");
            }
            return true;
        });

        compared.Should().Contain(["finite", "inf"]);
    }

    private static RandomNetwork Noisy(RandomNetwork file) =>
        AddedNoise.Channels(AddedNoise.Misreadings(file, file.Text.Length), file.Text.Length + 1);

    private static string WithoutProperties(string text)
    {
        var network = Pipeline.Bind(text);
        var lines = network.Properties.Select(property => network.Source.LineOf(property.Span.Start)).ToHashSet();
        return string.Join('\n', text.Split('\n').Where((_, index) => !lines.Contains(index + 1)));
    }

    // A random formula is nearly always met without a fault, or never. So a goal describes an end, often one with many faults.
    private static string Goal(Dice dice, TwinModel twin, TwinFewestFaults plain, List<Atom> atoms)
    {
        var end = dice.Some(plain.Ends, dice.Pick(1, 4, 50)).MaxBy(each => each.Value).Key;
        var checker = new TwinChecker(twin);
        List<string> facts =
        [
            .. atoms.Select(atom => checker.Truth(atom)[end] ? atom.Text : $"!{atom.Text}"),
            .. from register in twin.Network.Registers
               let value = twin.Configurations[end][register.Owner].ValueOf(new AgentRegister(register.Id))
               where value is not null && !register.Name.Contains('.')
               select $"{{{twin.Network[register.Owner].Name}.{register.Name} = {value}}}",
        ];
        var parts = dice.Some(facts, dice.Pick(1, 2, 4, 30, 30)).Select(fact => dice.Weigh(
            (16, fact), (1, $"!{fact}"), (1, $"({fact} or !{dice.Pick(facts)})"), (1, $"({dice.Pick(facts)} -> {fact})")));
        return string.Join(" and ", parts.DefaultIfEmpty("true"));
    }

    private bool Compare(RandomNetwork file)
    {
        var original = Pipeline.Bind(file.Text);
        if (TwinModel.Explore(original, Trials.MostConfigurations) is not { Faults.Count: 0 } twin
            || new TwinFewestFaults(twin) is var plain && !plain.Ends.Values.Any(faults => faults > 0))
        {
            return false;
        }
        var dice = new Dice(file.Text.Length);
        var atoms = original.Formulae.SelectMany(each => each.Formula.Atoms()).Where(atom => atom is not KnownStateAtom).ToList();
        var goals = Enumerable.Range(0, GoalsOfEach).Select(_ => $"Faults=? [{Goal(dice, twin, plain, atoms)}]").ToList();
        var queries = new QueryFile($"{WithoutProperties(file.Text)}\n{string.Join(";\n", goals)};");

        // The atoms' `?` are numbered by their places in the file, so the twin needs the new network too.
        plain = new(TwinModel.Explore(queries.Network, Trials.MostConfigurations));
        foreach (var (query, answer) in queries.Queries.Zip(queries.Answers(goals)))
        {
            var goal = ((FaultsFor)query.Question).Goal;
            var wanted = plain.For(goal);
            var text = double.IsFinite(wanted) ? $"{wanted}" : "inf";

            foreach (var form in new[] { QubitForm.Stabilizers, QubitForm.Vectors })
            {
                var solver = new FaultSolver(queries.Network, new Budget()) { Form = form };
                var searched = solver.Solve(goal).Value;
                (searched.AtLeast, searched.AtMost).Should().Be((wanted, wanted), "{0} is that, with {1}", query.Text, form);
                compared.Add($"{solver.Form}");
            }
            answer.GetProperty("value").ToString().Should().Be(text, query.Text);
            compared.Add(text);
        }
        compared.Add("network");
        compared.AddRange(queries.Network.Events.Select(e => e.GetType().Name).Intersect([nameof(Choose), nameof(Test)]));
        if (queries.Network.Agents.Any(agent => agent.Instructions.Any(each => each.InLoop)))
            compared.Add("loop");
        return true;
    }
}
