using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;

namespace Dmc2Ispl.Tests.Export.Common;

public class GuardMinimiserTests
{
    private const int Width = 5, Size = 3;

    private static readonly IsplVariable[] Variables =
        [.. Enumerable.Range(0, Width).Select(i => new IsplVariable("A", $"x{i}", new Enumeration(["0", "1", "2"])))];

    private static readonly int[][] States =
    [
        .. Enumerable.Range(0, (int)Math.Pow(Size, Width))
            .Select(n => Enumerable.Range(0, Width).Select(i => n / (int)Math.Pow(Size, i) % Size).ToArray()),
    ];

    [Fact]
    public void A_cover_holds_exactly_where_some_row_does()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var rows = Enumerable.Range(0, random.Next(1, 40))
                .Select(_ => Variables.Where(_ => random.Next(5) > 0).Select(variable => variable.Is(random.Next(Size))).ToRow())
                .ToList();
            var cover = IsplExpression.Cover(rows, new());
            States.Select(state => Holds(cover, state)).Should()
                .Equal(States.Select(state => rows.Exists(row => row.Items.All(test => Holds(test, state)))),
                    "the seed is {0}", seed);
        }
    }

    [Fact]
    public void Pruning_keeps_the_results_of_every_state_that_matches_a_case()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var decisive = random.Next(Width);
            var cases = Tree([], 0).ToList();
            var pruned = GuardMinimiser.Prune(cases, _ => true, new());
            var reachable = States.Where(state => Results(cases, state).Length > 0).ToList();
            reachable.Select(state => Results(pruned, state)).Should()
                .Equal(reachable.Select(state => Results(cases, state)), "the seed is {0}", seed);

            // Like a step's rules: a decision tree that may pass over a variable, and lacks the unreachable branches.
            IEnumerable<GuardCase<int>> Tree(ImmutableArray<FactorAssignment> reads, int next) =>
                next == Width ? [new(new(reads), reads.FirstOrDefault(read => read.Variable.Value == decisive).Value + Noise())]
                : seed % 2 == 0 && random.Next(4) == 0 ? Tree(reads, next + 1)
                : Enumerable.Range(0, Size).Where(_ => random.Next(3) > 0)
                    .SelectMany(value => Tree(reads.Add(new(new(next), value)), next + 1));

            int Noise() => random.Next(30) == 0 ? 1 : 0;
        }
    }

    [Fact]
    public void Pruning_drops_what_makes_no_difference()
    {
        var cases =
            States.Select(
                state => new GuardCase<int>(state.Select((value, i) => new FactorAssignment(new(i), value)).ToRow(), state[3]));
        GuardMinimiser.Prune(cases, variable => variable.Value != 0, new()).SelectMany(each => each.Reads.Items)
            .Select(read => read.Variable.Value)
            .Distinct().Should().Equal(0, 3);
    }

    private static string Results(List<GuardCase<int>> cases, int[] state) => string.Join(
        ',',
        cases.Where(each => each.Reads.Items.All(read => state[read.Variable.Value] == read.Value))
            .Select(each => each.Result).Distinct().Order());

    private static bool Holds(IsplExpression expression, int[] state) => expression switch
    {
        IsplEquality test => test.Value[0] - '0' == state[Array.IndexOf(Variables, test.Variable)],
        IsplInfix { Operator: "and" } all => all.Operands.All(operand => Holds(operand, state)),
        IsplInfix { Operator: "or" } any => any.Operands.Any(operand => Holds(operand, state)),
        _ => throw new ArgumentException($"A cover has no {expression}"),
    };
}
