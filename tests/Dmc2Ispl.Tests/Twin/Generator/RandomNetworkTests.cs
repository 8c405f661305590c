using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Agreement on random networks proves little if they are all alike, so these measure what they hold.</summary>
public class RandomNetworkTests(ITestOutputHelper output)
{
    private static readonly string[] OnlyRich =
        [nameof(MeasurePaulis), nameof(ApplyChannel), nameof(AddToTally), nameof(Conditional)];

    private static readonly string[] Timed = [nameof(Wait), nameof(Select), nameof(Halt), nameof(ElapsedTime)];

    // Time, LTL and Stim's channels have generators of their own, and a named result stands only in a Value.
    private static readonly string[] Elsewhere =
        [.. Timed, nameof(OnAllRuns), nameof(PathPrefix), nameof(PathUntil), nameof(ChannelKind.Correlated), nameof(NamedResult)];

    private static readonly string[] OutsideThePaper =
        [nameof(Prepare), nameof(Assign), nameof(Choose), nameof(Flip), nameof(Test), .. OnlyRich, .. Timed];

    [Theory]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void A_dialect_has_everything_in_a_fair_share_of_networks(Dialect dialect)
    {
        var shares = Shares(dialect, Trials.Count(dialect.IsRich ? 100 : 60));
        string[] expected =
        [
            .. Kinds<Event>(), .. Kinds<Formula>(), .. Enum.GetNames<TemporalOperator>(), .. Enum.GetNames<GroupOperator>(),
            "cycle", "cycle with communication", "deadlock", "split", "entanglement", "true verdict", "false verdict",
            "value between 0 and 1", "value between 0 and 1 with a cycle", "Pmin below Pmax", "knowledge weaker than truth",
        ];
        string[] rich =
        [
            .. Kinds<Expression>(), .. Enum.GetNames<BinaryOperator>(), .. Enum.GetNames<ChannelKind>(),
            "integer input", "variable angle", "added control", "Prep of several qubits", "noise with several outcomes",
        ];
        (dialect.IsRich ? expected.Concat(rich) : expected.Except(OnlyRich)).Except(Elsewhere)
            .Where(feature => shares.GetValueOrDefault(feature) < 0.03).Should().BeEmpty();
        shares["true verdict"].Should().BeGreaterThan(0.8);
        shares["false verdict"].Should().BeGreaterThan(0.8);
    }

    [Fact]
    public void The_papers_dialect_keeps_to_the_papers_events() =>
        Shares(Dialect.Paper, Trials.Count(40)).Keys.Should().NotContain(OutsideThePaper)
            .And.Contain(Kinds<Event>().Except(OutsideThePaper));

    [Theory]
    [InlineData(Dialect.Risky)]
    [InlineData(Dialect.RichRisky)]
    internal void Some_risky_networks_have_errors_and_some_have_none(Dialect dialect) =>
        Shares(dialect, Trials.Count(30))["error"].Should().BeInRange(0.2, 0.8);

    // The twin reads what the front end made, so by itself it cannot notice a wrong precedence or order of events.
    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void Lists_and_precedence_mean_what_blocks_and_parentheses_mean(Dialect dialect)
    {
        var compared = 0;
        for (var seed = 0; seed < Trials.Count(15); seed++)
        {
            var terse = RandomNetwork.Generate(seed, dialect);
            if (terse.IsRisky)
                continue;
            var meaning = Meaning(terse).ToList();
            meaning.Should().Equal(Meaning(RandomNetwork.Generate(seed, dialect, spelledOut: true)), terse.Text);
            compared += meaning.Count > 0 ? 1 : 0;
        }
        compared.Should().BeGreaterThan(Trials.Count(15) / 3, "a network that is too large for the twin shows nothing");

        static IEnumerable<string> Meaning(RandomNetwork file)
        {
            if (TwinModel.Explore(Pipeline.Bind(file.Text), 300) is not { } twin)
                return [];
            var checker = new TwinChecker(twin);
            return twin.Network.Formulae
                .Select(property => string.Concat(checker.Truth(property.Formula).Select(truth => truth ? 'T' : 'F')));
        }
    }

    private static IEnumerable<string> Kinds<T>() =>
        typeof(T).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract)
            .Select(type => type.Name);

    private static IEnumerable<string> Features(Trial trial)
    {
        var twin = trial.Twin;
        if (twin.Faults.Count > 0)
            return ["error", .. twin.Faults.Select(fault => $"error {fault.Kind}")];
        var steps = (from index in twin.All from move in twin.Moves[index] select (Index: index, Move: move)).ToList();
        var events = steps
            .SelectMany(step => new[] { step.Move.Actor, step.Move.Partner ?? step.Move.Actor }
                .Select(agent => twin.InstructionOf(agent, step.Index)!))
            .Distinct()
            .SelectMany(instruction => instruction.Event.Flatten())
            .ToList();
        var formulae = trial.Formulae.SelectMany(TwinChecker.Subformulae).ToList();
        var looping = Looping(twin);
        var factors = twin.Configurations.Select(each => each.State).Distinct()
            .ToDictionary(state => state, state => PlainVectors.Factors(twin.States[state]).Count());
        var goals = trial.Network.Properties.OfType<ReachabilityQuery>().Select(query => (
            Least: TwinSolver.Solve(twin, trial.TwinChecker, query with { Extreme = Extreme.Min }),
            Most: TwinSolver.Solve(twin, trial.TwinChecker, query with { Extreme = Extreme.Max }),
            Asked: TwinSolver.Solve(twin, trial.TwinChecker, query))).ToList();
        var isBetween = goals.Exists(goal => goal.Asked is > 1e-6 and < 1 - 1e-6);
        (string Name, bool IsThere)[] features =
        [
            ("cycle", looping.Count > 0),
            ("cycle with communication", steps.Exists(step => step.Move.Partner is not null && IsInLoop(step.Index, step.Move))),
            ("deadlock", twin.All.Any(twin.IsDeadlock)),
            ("entanglement", factors.Values.Min() < twin.States.Qubits.Length),
            ("split", steps.Exists(step => step.Move.Successors.Keys.Any(next => FactorsAt(next) > FactorsAt(step.Index)))),
            ("value between 0 and 1", isBetween),
            ("value between 0 and 1 with a cycle", isBetween && looping.Count > 0),
            ("Pmin below Pmax", goals.Exists(goal => goal.Least < goal.Most - 1e-6)),
            ("knowledge weaker than truth", formulae.OfType<Knows>().Any(
                knows => !trial.TwinChecker.Truth(knows).SequenceEqual(trial.TwinChecker.Truth(knows.Operand)))),
            ("integer input", twin.Network.Registers.Any(register => register.IsInput && register.Range != ValueRange.Bit)),
            ("variable angle", events.OfType<ApplyGate>().Any(gate => gate.Angles.Any(angle => angle.Registers().Any()))),
            ("added control", events.Exists(each => each is ApplyGate { Angles.Length: > 0, Qubits.Length: > 1 })),
            ("Prep of several qubits", events.Exists(each => each is Prepare { Qubits.Length: > 1 })),
            ("noise with several outcomes", steps.Exists(
                step => step.Move.Successors.Count > 1
                    && twin.InstructionOf(step.Move.Actor, step.Index)!.Event is ApplyChannel)),
            ("over 100 configurations", twin.Configurations.Count > 100),
        ];
        return
        [
            .. features.Where(feature => feature.IsThere).Select(feature => feature.Name),
            .. events.Select(each => each.GetType().Name),
            .. events.OfType<ApplyChannel>().Select(channel => $"{channel.Kind}"),
            .. events.SelectMany(each => each.Expressions()).SelectMany(NamesOf),
            .. trial.Network.Properties.OfType<Claim>()
                .Select(claim => trial.TwinChecker.Holds(claim.Formula) ? "true verdict" : "false verdict"),

            // An operator or atom counts only where it tells some configurations from others.
            .. formulae.Where(formula => formula is Truth || trial.TwinChecker.Truth(formula).Distinct().Count() == 2)
                .SelectMany(NamesOf),
        ];

        int FactorsAt(int index) => factors[twin.Configurations[index].State];

        bool IsInLoop(int index, TwinMove move) => looping.Contains(index) && twin.InstructionOf(move.Actor, index)!.InLoop;
    }

    private static string[] NamesOf(Formula formula) => formula switch
    {
        Temporal temporal => [nameof(Temporal), $"{temporal.Operator}"],
        GroupKnows knows => [nameof(GroupKnows), $"{knows.Operator}"],
        _ => [formula.GetType().Name],
    };

    private static IEnumerable<string> NamesOf(Expression expression) =>
        [expression.GetType().Name, $"{(expression as Binary)?.Operator}", .. expression.Operands().SelectMany(NamesOf)];

    /// <summary>The configurations from which steps can go on for ever.</summary>
    private static HashSet<int> Looping(TwinModel twin)
    {
        var left = twin.All.Where(index => twin.Moves[index].Count > 0).ToHashSet();
        for (var before = -1; before != left.Count;)
        {
            before = left.Count;
            left.ExceptWith([.. left.Where(index => !twin.Successors(index).Any(left.Contains))]);
        }
        return left;
    }

    /// <summary>For each feature, the share of the networks that have it.</summary>
    private Dictionary<string, double> Shares(Dialect dialect, int count)
    {
        List<string> found = [];
        Trials.OnAny(dialect, count, trial => found.AddRange(Features(trial).Distinct()));
        var shares = found.CountBy(feature => feature).ToDictionary(each => each.Key, each => (double)each.Value / count);
        foreach (var (feature, share) in shares.OrderBy(each => each.Value))
            output.WriteLine($"{share,7:P1} {feature}");
        return shares;
    }
}
