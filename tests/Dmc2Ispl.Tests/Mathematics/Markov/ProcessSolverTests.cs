using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Markov;
using MathNet.Numerics.LinearAlgebra;
using static Dmc2Ispl.Mathematics.Markov.DecisionProcess;

namespace Dmc2Ispl.Tests.Mathematics.Markov;

public class ProcessSolverTests
{
    [Fact]
    public void Finds_the_best_of_all_policies_and_a_policy_that_attains_it()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var count = random.Next(1, 7);
            var process = Build(
                count, _ => [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => RandomMove(random, Sinks + count))]);
            var all = Policies(process).Select(policy => Evaluate(process, policy)).ToList();
            foreach (var extreme in new[] { Extreme.Min, Extreme.Max })
            {
                var solution = ProcessSolver.Solve(process, extreme, mayLoop: true, new Budget());
                var best = all.Aggregate((a, b) => extreme == Extreme.Max ? a.PointwiseMaximum(b) : a.PointwiseMinimum(b));
                solution.Values.Should().Equal(best, Close, "seed {0} has these values for {1}", seed, extreme);
                Evaluate(process, solution.Policy)
                    .Should().Equal(best, Close, "the policy of seed {0} attains {1}", seed, extreme);
            }
        }
    }

    [Fact]
    public void A_cancellation_stops_the_search_for_safe_moves()
    {
        var process = Gambler(20_000, 0.5, 0.6);
        var cancelled = new Budget(cancellation: new(canceled: true));

        FluentActions.Invoking(() => new SafeMoves(process, cancelled, Missed)).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void The_tables_for_a_large_loop_ask_for_their_memory_first()
    {
        var process = Gambler(TableGrowth.LeastLarge + 10, 0.5, 0.6);
        var full = new Budget(new Dictionary<Limit, long> { [Limit.Memory] = 1 });

        FluentActions.Invoking(() => new PolicyIteration<BigFloat>(process, 1e-10, full)).Should().Throw<LimitException>();
        FluentActions.Invoking(() => new StateElimination<BigFloat>(process, [], full)).Should().Throw<LimitException>();
        FluentActions.Invoking(() => new GaussSeidel<BigFloat>(process, [], 0, full)).Should().Throw<LimitException>();
    }

    [Fact]
    public void Solves_a_long_walk_in_which_every_state_has_a_choice()
    {
        const int Length = 20_000;
        const double Good = 0.50001;
        var process = Gambler(Length, 0.5, Good);
        var odds = (1 - Good) / Good;
        ValueAt(process, Length / 4 - 1, Extreme.Min).Should().BeApproximately(0.25, 1e-10);
        ValueAt(process, Length / 4 - 1, Extreme.Max)
            .Should().BeApproximately((1 - Math.Pow(odds, Length / 4)) / (1 - Math.Pow(odds, Length)), 1e-10);
    }

    [Fact]
    public void Solves_a_long_walk_in_which_a_scheduler_could_loiter_for_ages()
    {
        ValueAt(Gambler(3000, 0.1, 0.75), 0, Extreme.Max).Should().BeApproximately(2.0 / 3, 1e-10);
    }

    [Theory, InlineData(0.1), InlineData(1e-7), InlineData(1e-13)]
    public void Solves_a_slow_loop_that_elimination_would_fill_in(double exit)
    {
        // A shift register takes in coins of a chosen bias. On leaving, its oldest bit decides.
        const int Bits = 12;
        var process = Build(1 << Bits, i => [Shift(i, 0.3), Shift(i, 0.6)]);
        var filled = Math.Pow(1 - exit, Bits);
        ValueAt(process, 0, Extreme.Min).Should().BeApproximately(0.3 * filled, 1e-10);
        ValueAt(process, 0, Extreme.Max).Should().BeApproximately(0.6 * filled, 1e-10);

        (int, double)[] Shift(int i, double p) =>
        [
            (Sinks + (2 * i % (1 << Bits)), (1 - exit) * (1 - p)),
            (Sinks + (2 * i % (1 << Bits)) + 1, (1 - exit) * p),
            (i >> (Bits - 1) == 1 ? Reached : Missed, exit),
        ];
    }

    [Theory, InlineData(1e-7), InlineData(1e-25), InlineData(1e-200)]
    public void A_loop_may_be_left_very_seldom(double exit)
    {
        ValueAt(TwoStateLoop(exit), 0, Extreme.Max).Should().BeApproximately(0.5, 1e-10);
        ValueAt(TwoStateLoop(exit), 0, Extreme.Min).Should().BeApproximately(0.25, 1e-10);
    }

    [Fact]
    public void Refuses_a_loop_that_is_too_slow_to_bound() => TwoStateLoop(1e-250).Invoking(loop => ValueAt(loop, 0, Extreme.Max))
        .Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be("DMC0501");

    private static DecisionProcess TwoStateLoop(double exit) => Build(2, i =>
    [
        [(Sinks + 1 - i, 1), (Reached, exit), (Missed, 2 * exit)],
        [(Sinks + 1 - i, 1), (Reached, exit), (Missed, exit)],
        [(Sinks + 1 - i, 1), (Reached, exit), (Missed, 3 * exit)],
    ]);

    private static bool Close(double a, double b) => Math.Abs(a - b) <= 1e-10;

    private static double ValueAt(DecisionProcess process, int index, Extreme extreme) =>
        ProcessSolver.Solve(process, extreme, mayLoop: true, new Budget()).Values[Sinks + index];

    // She has one coin more than the state's index, bets one at a time in any of the games, and stops at none or at the goal.
    private static DecisionProcess Gambler(int goal, params double[] games) => Build(goal - 1, i => Array.ConvertAll(
        games, p => new[] { (i == goal - 2 ? Reached : Sinks + i + 1, p), (i == 0 ? Missed : Sinks + i - 1, 1 - p) }));

    private static (int, double)[] RandomMove(Random random, int stateCount)
    {
        var p = random.Next(1, 10) / 10.0;
        return random.Next(3) == 0
            ? [(random.Next(Sinks, stateCount), 1)]
            : [(random.Next(stateCount), p), (random.Next(stateCount), 1 - p)];
    }

    private static DecisionProcess Build(int count, Func<int, (int Target, double Weight)[][]> movesOf)
    {
        var process = new DecisionProcess(new Budget());
        for (var index = 0; index < count; index++)
        {
            foreach (var move in movesOf(index))
            {
                foreach (var (target, weight) in move)
                    process.AddArc(target, weight);
                process.EndMove();
            }
            process.EndState();
        }
        return process;
    }

    private static List<int> StatesOf(DecisionProcess process) => [.. Enumerable.Range(Sinks, process.StateCount - Sinks)];

    private static IEnumerable<int[]> Policies(DecisionProcess process) => StatesOf(process).Aggregate(
        (IEnumerable<int[]>)[new int[Sinks]],
        (shorter, state) => from policy in shorter
                            from move in Enumerable.Range(process.FirstMove(state), process.MoveCountOf(state))
                            select policy.Append(move).ToArray());

    // Solves x = Px by MathNet on the states that can come to Reached.
    private static Vector<double> Evaluate(DecisionProcess process, int[] policy)
    {
        var states = StatesOf(process);
        HashSet<int> hopeful = [Reached];
        foreach (var _ in states)
            hopeful.UnionWith(states.FindAll(state => hopeful.Overlaps(process.Targets(policy[state]).ToArray())));
        var matrix = Matrix<double>.Build.DenseIdentity(process.StateCount);
        foreach (var state in states.Where(hopeful.Contains))
        {
            for (var i = 0; i < process.Targets(policy[state]).Length; i++)
                matrix[state, process.Targets(policy[state])[i]] -= process.Weights(policy[state])[i];
        }
        return matrix.Solve(Vector<double>.Build.Dense(process.StateCount, state => state == Reached ? 1 : 0));
    }
}
