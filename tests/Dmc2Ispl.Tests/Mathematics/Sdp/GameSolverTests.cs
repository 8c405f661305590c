using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;
using static Dmc2Ispl.Tests.Mathematics.Sdp.Games;

namespace Dmc2Ispl.Tests.Mathematics.Sdp;

public class GameSolverTests
{
    private static readonly double Half = Math.Sqrt(0.5);
    private static readonly Complex[][] FourStates = [[1, 0], [0, 1], [Half, Half], [Half, -Half]];
    private static readonly Complex[][] SixStates = [.. FourStates, [Half, new(0, Half)], [Half, new(0, -Half)]];

    private static int Count => int.TryParse(Environment.GetEnvironmentVariable("DMC2ISPL_NETWORKS"), out var count) ? count : 30;

    // Molina, Vidick and Watrous, arXiv 1202.4010.
    [Theory]
    [InlineData(1)]
    [InlineData(1e-100)]
    [InlineData(1e100)]
    public void Finds_the_best_forgery_at_any_scale(double scale)
    {
        ShouldBe(Forgery(FourStates, scale), 0.75 * scale);
        ShouldBe(Forgery(SixStates, scale), 2.0 / 3 * scale);
    }

    [Fact]
    public void Finds_Tsirelsons_bound_against_a_fixed_partner()
    {
        // She holds half of a Bell pair, is told x, and answers a. Her partner measures at ±π/4 by y.
        ComplexMatrix Wins(int x, int a) => Enumerable.Range(0, 2)
            .Select(y => ((1 - (2 * y)) * Math.PI / 8) + ((a ^ (x & y)) * Math.PI / 2))
            .Aggregate(new ComplexMatrix(2, 2), (sum, angle) => sum.Add(1, Pure(1.0 / 8, Math.Cos(angle), Math.Sin(angle))));
        GameTurn Told(int x) => new(1, 1, [new(Wins(x, 0), []), new(Wins(x, 1), [])]);
        ShouldBe(new(2, 1, [new(null, [Told(0), Told(1)])]), Math.Pow(Math.Cos(Math.PI / 8), 2));
    }

    [Theory]
    [InlineData(0.5, 0.7)]
    [InlineData(0.5, 1e-7)]
    [InlineData(1e-9, 0.3)]
    [InlineData(0.3, 0)]
    public void Two_pure_states_give_Helstroms_value_with_and_without_the_shortcut(double prior, double angle)
    {
        var game = TellingApart(Pure(prior, 1, 0, 0, 0), Pure(1 - prior, Math.Cos(angle), 0, new(0, Math.Sin(angle)), 0));
        var value = (1 + Math.Sqrt(Math.Pow(1 - (2 * prior), 2) + (4 * prior * (1 - prior) * Math.Pow(Math.Sin(angle), 2)))) / 2;
        ShouldBe(game, value);
        ShouldBe(PutOff(game), value);
    }

    [Fact]
    public void The_shortcuts_agree_with_the_interior_point_method()
    {
        for (var seed = 0; seed < Count; seed++)
        {
            var random = new Random(seed);
            var (side, rank) = (random.Next(2, 9), random.Next(1, 3));
            var game =
                TellingApart([.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => State(random, side, rank, seed % 2 == 0))]);
            ShouldBe(game, Solve(PutOff(game)).Lower, $"seed {seed}", slack: 1e-7);
        }
    }

    [Fact]
    public void Equal_states_and_weights_near_the_smallest_double_have_bounds()
    {
        ShouldBe(TellingApart(Pure(0.25, 1, new(0, 1)).Shift(1), Pure(0.25, 1, new(0, 1)).Shift(1)), 2.5);
        Solve(Forgery(SixStates, 1e-310)).Upper.Should().BeInRange(0.6e-310, 1e-300);
    }

    [Fact]
    public void Sending_one_state_wins_the_largest_eigenvalue()
    {
        var payoff = State(new(3), 9, 4, isComplex: true);
        var plain = MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.Dense(9, 9, (i, j) => payoff[i, j]);
        ShouldBe(new(1, 9, [new(payoff, [])]), plain.Evd().EigenValues.Max(value => value.Real));
    }

    [Fact]
    public void A_game_in_which_every_strategy_is_best_or_nothing_is_won_has_its_value()
    {
        ShouldBe(new(3, 2, [new(ComplexMatrix.Identity(6, 0.25), []), new(ComplexMatrix.Identity(6, 0.25), [])]), 0.75);
        Solve(new(2, 2, [new(new(4, 4), []), new(null, [])])).Should().Be(ValueBounds.Exactly(0));
    }

    [Theory]
    [InlineData(9, 0, 0)]
    [InlineData(1, 0, 0)]
    [InlineData(2, 8, 0)]
    [InlineData(1, 0, 14)]
    [InlineData(1, 5, 8)]
    public void The_bounds_meet_on_singular_and_badly_scaled_games(int rank, double withinBlocks, double betweenBlocks)
    {
        for (var seed = 0; seed < Count; seed++)
        {
            var random = new Random(seed);
            var bounds = Solve(Any(random, 1 + (seed % 3), side =>
                State(random, side, rank, seed % 2 == 0, withinBlocks)
                    .Times(Math.Pow(10, -betweenBlocks * random.NextDouble()))));
            (bounds.Gap / bounds.Lower).Should().BeInRange(0, 1e-7, "seed {0} has the bounds {1}", seed, bounds);
        }
    }

    [Fact]
    public void States_of_low_rank_in_a_large_space_need_no_large_program()
    {
        var random = new Random(5);
        var small = Enumerable.Range(0, 3).Select(_ => State(random, 3, 1, isComplex: true)).ToArray();
        var padding = State(random, 50, 1, isComplex: true);
        var large = TellingApart([.. small.Select(state => Product(state, padding.Times(1 / padding.Trace)))]);
        ShouldBe(large, Solve(TellingApart(small)).Lower, slack: 1e-7);
    }

    [Fact]
    public void Many_numbers_after_one_move_cost_in_proportion()
    {
        var told = new GameTurn(1, 1, [new(Pure(0.001, 1, 0), []), new(Pure(0.001, Half, Half), [])]);
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.Program] = 200_000 });
        Solve(new(2, 1, [new(null, [.. Enumerable.Repeat(told, 500)])]), budget).Lower.Should()
            .BeApproximately((1 + Half) / 2, 1e-7);
    }

    [Fact]
    public void A_program_past_a_limit_is_refused_with_the_cause()
    {
        foreach (var limit in new[] { Limit.Program, Limit.Work })
        {
            var budget = new Budget(new Dictionary<Limit, long> { [limit] = 10 });
            FluentActions.Invoking(() => Solve(new(8, 8, [new(ComplexMatrix.Identity(64), [])]), budget))
                .Should().Throw<LimitException>().WithMessage("Too large: *").Which.Diagnostic.Code.Should().Be(limit.Code);
        }
    }

    [Fact]
    public void The_certificate_refuses_what_is_not_feasible()
    {
        var program = new StrategyProgram(TellingApart(Pure(0.5, 1, 0), Pure(0.5, Half, Half)));
        ValueBounds Judge(ComplexMatrix first, ComplexMatrix second, double cover) =>
            DualityCertificate.Of(program, new([first, second], [ComplexMatrix.Identity(2, cover)]));
        Judge(ComplexMatrix.Identity(2, 0.5), ComplexMatrix.Identity(2, 0.5), 0.6).Should()
            .Match<ValueBounds>(b => Math.Abs(b.Lower - 0.5) < 1e-15 && b.Upper == 1.2);
        Judge(ComplexMatrix.Identity(2, 0.5), ComplexMatrix.Identity(2, 0.5 + 1e-9), 0.5 - 1e-9).Should()
            .Be(new ValueBounds(0, double.PositiveInfinity));
        Judge(ComplexMatrix.Identity(2, 1 + 1e-9), ComplexMatrix.Identity(2, -1e-9), double.NaN).Should()
            .Be(new ValueBounds(0, double.PositiveInfinity));
    }

    [Fact]
    public void Rounding_makes_true_bounds_of_anything()
    {
        var program = new StrategyProgram(Forgery(SixStates, 1));
        for (var seed = 0; seed < Count; seed++)
        {
            var random = new Random(seed);
            var nonsense = new PrimalDualPoint([Noise(random, 8, 8, true)], [Noise(random, 2, 2, true)]);
            var bounds = DualityCertificate.Of(program, FeasibleRounding.Feasible(program, nonsense));
            bounds.Lower.Should().BeInRange(1e-3, 2.0 / 3);
            bounds.Upper.Should().BeInRange(2.0 / 3, 100);
        }
    }

    private static GameTurn Forgery(Complex[][] states, double scale)
    {
        var payoff = new ComplexMatrix(8, 8);
        foreach (var state in states)
            payoff.Add(scale / states.Length, Product(
                Pure(1, [.. state.Select(Complex.Conjugate)]), Product(Pure(1, state), Pure(1, state))));
        return new(2, 4, [new(payoff, [])]);
    }

    // The same game with the answer a turn later, which no shortcut takes.
    private static GameTurn PutOff(GameTurn game) => new(game.Received, 1, [new(null, [game with { Received = 1 }])]);

    private static ValueBounds Solve(GameTurn game, Budget budget = null) =>
        new GameSolver(budget ?? new()).Value(new(null, [game]), "Too large");

    private static void ShouldBe(GameTurn game, double value, string because = "", double slack = 1e-14)
    {
        var bounds = Solve(game);
        (bounds.Lower / value).Should().BeInRange(1 - 1e-7, 1 + slack, because);
        (bounds.Upper / value).Should().BeInRange(1 - slack, 1 + 1e-7, because);
    }
}
