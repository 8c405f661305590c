using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;

namespace Dmc2Ispl.Tests.Engines.Mdp;

/// <summary>
/// Networks that are thick with what could upset a reduction: choices, loops, entanglement and passing targets.
/// </summary>
public class ReductionTests
{
    [Fact]
    public void Every_method_agrees_with_the_twin_and_tells_a_true_story()
    {
        var between = 0;
        var seeds = Trials.Count(quickShare: 60);
        for (var seed = 0; seed < seeds; seed++)
        {
            var text = RandomText(new Random(seed));
            var model = Pipeline.ModelOf(text);
            if (TwinModel.Explore(model.Network) is not { } twin)
                continue;
            var checker = new TwinChecker(twin);
            var values = model.Network.Properties.OfType<ReachabilityQuery>()
                .Select(query => TwinSolver.Solve(twin, checker, query))
                .ToList();
            between += values.Count(value => value is > 1e-6 and < 1 - 1e-6);
            foreach (var method in Enum.GetValues<Method>())
            {
                foreach (var (answer, value) in model.Answers(method).Zip(values))
                {
                    answer.Probability.Should().BeApproximately(value, 1e-9, "{0} must solve\n{1}", method, text);
                    ShouldBeLegal(answer.Strategy, text);
                }
            }
        }
        between.Should().BeGreaterThan(seeds, "values of 0 and 1 test little");
    }

    private static void ShouldBeLegal(SchedulerSummary strategy, string text)
    {
        var configuration = strategy.Run.Start.ToArray();
        foreach (var rule in strategy.Run.Rules)
        {
            rule.AppliesTo(configuration).Should().BeTrue("the run must be one of\n{0}", text);
            rule.Apply(configuration);
        }
        if (strategy.Run.LoopFrom is { } from)
            configuration.Should().Equal((strategy.Run with { Rules = strategy.Run.Rules[..from] }).End());
        if (strategy.Ending is RunEnding.Looping or RunEnding.OutOfReach)
            strategy.Probability.Should().BeLessThan(1, "a run misses the target in\n{0}", text);
        else
            strategy.Probability.Should().BePositive("a run reaches the target in\n{0}", text);
    }

    private static string RandomText(Random random)
    {
        var depth = random.Next(3) == 0 ? 0 : 1;
        var (send, receive) = random.Next(2) == 0 ? ("c!(B, a);", "c?(A, d);") : ("", "");
        var queries = Enumerable.Range(0, 3).Select(_ => Target()).Select(target => $"Pmin=? [F {target}]; Pmax=? [F {target}];");
        return $$"""
            A: {1}, {}, {b}, do { flip(a, 0.4); {{Block("a", "b", 1, depth)}} {{send}} {{Block("a", "b", 1, 0)}} };
            B: {2}, {}, {}, do { d := 0; flip(c, 0.7); {{Block("c", "d", 2, 0)}} {{receive}} {{Block("c", "d", 2, depth)}} };
            1, 2: 0.6*|00> + 0.8*|11>;
            {{string.Join('\n', queries)}}
            """;

        string Pick(params string[] options) => options[random.Next(options.Length)];

        string Atom() => $"{{{Pick("a", "b", "c", "d", "a + c", "b + d", "a * d")} = {random.Next(2)}}}";

        string Target() => Pick(
            $"{{done}} and {Atom()}", $"{Atom()} and {Atom()}", $"AG {Atom()}", $"K(A, {Atom()})", $"{Atom()} and {{2 = |1>}}");

        IEnumerable<int> OneOrTwo() => Enumerable.Range(0, random.Next(1, 3));

        string Again(string bit) => Pick($"flip({bit});", $"choose({bit});", "");

        string Block(string x, string y, int qubit, int levels) => string.Join(' ', OneOrTwo().Select(_ =>
        {
            var (bit, other) = random.Next(2) == 0 ? (x, y) : (y, x);
            return levels > 0 && random.Next(3) > 0
                ? $"{Pick("while", "while", "if")} {bit} {{ {Block(x, y, qubit, levels - 1)} {Again(bit)} }}"
                : Pick(
                    $"flip({bit}, 0.{random.Next(1, 10)});", $"choose({bit});", $"{bit} := {bit} + {other};",
                    $"H({qubit});", $"Mz({qubit}, {bit});");
        }));
    }
}
