using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Tests.Mathematics.Sdp;

public class BlockSolverTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory, InlineData(5), InlineData(7), InlineData(41)]
    public void Finds_the_Lovasz_number_of_an_odd_cycle(int n)
    {
        var all = Enumerable.Range(0, n).ToList();
        LinearEquation[] equations =
            [new(Form([.. all.Select(i => (i, i, 1.0))]), 1), .. all.Select(
                i => new LinearEquation(Form((i, (i + 1) % n, 1)), 0))];
        var sum = Form([.. all.SelectMany(i => all.Select(j => (i, j, 1.0)))]);
        ShouldBe(Solve(new([new(n, 1)], [.. equations]), sum), n * Math.Cos(Math.PI / n) / (1 + Math.Cos(Math.PI / n)), 1e-8);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Finds_a_planted_optimum(int seed)
    {
        var (program, objective, value) = Planted(seed, hasInterior: true);
        ShouldBe(Solve(program, objective), value, 1e-7);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Finds_a_planted_optimum_on_a_face_that_no_single_equation_shows(int seed)
    {
        var (program, objective, value) = Planted(seed, hasInterior: false);
        var solution = Solve(program, objective);
        ShouldBe(solution, value, 1e-5);
        solution.Reached.Should().BeApproximately(value, 1e-7);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Is_not_troubled_by_scales_from_1e_minus_30_to_1e30(int seed)
    {
        var (program, objective, value) = Planted(seed, hasInterior: true);
        var random = new Random(seed);
        double[] scales = [.. program.Blocks.Select(_ => Scale())];
        var scaled = new BlockProgram(
            [.. program.Blocks.Select((block, i) => block with { MostTrace = block.MostTrace * scales[i] })],
            [.. program.Equations.Select(equation => (equation with { Form = Rescaled(equation.Form) }).Times(Scale()))]);
        var factor = Scale();
        ShouldBe(Solve(scaled, Rescaled(objective).Times(factor)), value * factor, 1e-7 * factor);

        double Scale() => Math.Pow(10, random.Next(-30, 31));

        LinearForm Rescaled(LinearForm form) => LinearForm.Of(form.Parts.Select(part => part.Times(1 / scales[part.Block])));
    }

    [Theory, InlineData(0), InlineData(1e-14), InlineData(1e-10), InlineData(1e-6)]
    public void A_corner_that_is_nearly_0_allows_its_root_beside_it(double corner) => ShouldBe(
        Solve(new([new(2, 2)], [new(Form((0, 0, 1)), corner), new(Form((1, 1, 1)), 1)]), Form((0, 1, 1))), Math.Sqrt(corner),
        3e-7);

    [Fact]
    public void Follows_one_zero_to_the_next()
    {
        // X00 = 0 clears X02, and then X11 = X02 clears the middle row.
        var program = new BlockProgram(
            [new(3, 1)],
            [new(Form((0, 0, 1)), 0), new(Form((1, 1, 1), (0, 2, -1)), 0), new(Form((0, 0, 1), (1, 1, 1), (2, 2, 1)), 1)]);
        ShouldBe(Solve(program, Form((1, 1, 5), (2, 2, 1))), 1, 1e-6);
    }

    [Theory, InlineData(1.001), InlineData(1.000001), InlineData(50)]
    public void Proves_that_a_correlation_above_1_has_no_solution(double correlation) => Solve(
        new([new(2, 2)], [new(Form((0, 0, 1)), 1), new(Form((1, 1, 1)), 1), new(Form((0, 1, 1)), correlation)]), Form((0, 0, 1)))
        .IsInfeasible.Should().BeTrue();

    [Fact]
    public void Proves_that_equations_contradict_each_other() => Solve(
        new([new(2, 2)], [new(Form((0, 0, 1)), 1), new(Form((1, 1, 1)), 1), new(Form((0, 0, 1), (1, 1, 1)), 1.9)]),
        Form((0, 1, 1)))
        .IsInfeasible.Should().BeTrue();

    [Fact]
    public void Proves_that_a_face_has_no_solution() => Solve(
        new([new(2, 1)], [new(Form((0, 0, 1)), 0), new(Form((1, 1, 1)), 1), new(Form((0, 1, 1)), 0.01)]), Form((0, 1, 1)))
        .IsInfeasible.Should().BeTrue();

    [Theory, MemberData(nameof(Seeds))]
    public void No_multipliers_prove_less_than_the_maximum(int seed)
    {
        var (program, objective, value) = Planted(seed, hasInterior: seed % 3 == 0);
        var random = new Random(seed);
        double[] multipliers = [.. program.Equations.Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, (seed % 8) - 4))];
        DualBound.Of(program, objective, multipliers, new()).Should().BeGreaterThanOrEqualTo(value);
    }

    [Fact]
    public void Stops_at_the_limit_on_work()
    {
        var (program, objective, _) = Planted(5, hasInterior: false);
        var solver = new BlockSolver(new(new(new Dictionary<Limit, long> { [Limit.Work] = -1 }), "Too large"));
        FluentActions.Invoking(() => solver.Maximise(program, objective)).Should().Throw<LimitException>();
    }

    private static BlockSolution Solve(BlockProgram program, LinearForm objective) =>
        new BlockSolver(new(new(), "")).Maximise(program, objective);

    private static LinearForm Form(params (int Row, int Column, double Factor)[] terms) =>
        LinearForm.Of(terms.Select(term => (0, term.Row, term.Column, (Complex)term.Factor)));

    private static void ShouldBe(BlockSolution solution, double value, double within)
    {
        solution.Upper.Should().BeInRange(value - (1e-6 * within), value + within);
        solution.Reached.Should().BeApproximately(value, within);
    }

    // In a random basis of each block, the best X fills the first directions and its slack the next two. Without an interior, a
    // mixture of two equations rules out the last direction, which the objective would gain from.
    private static (BlockProgram Program, LinearForm Objective, double Value) Planted(int seed, bool hasInterior)
    {
        var random = new Random(seed);
        int[] sides = [.. Enumerable.Range(0, 1 + (seed % 3)).Select(_ => random.Next(4, 8))];
        ComplexMatrix[] bases = [.. Noise().Select(each => Spectrum.Of(each, new()).Vectors)];
        var best = Diagonal(fromEnd => fromEnd > 2 ? 0.2 + random.NextDouble() : 0);
        var slack = Diagonal(fromEnd => fromEnd > 2 ? 0 : 0.2 + random.NextDouble());
        List<ComplexMatrix[]> matrices = [Diagonal(_ => 1), .. Enumerable.Range(0, 4).Select(_ => Noise())];
        matrices.Add(BlockDiagonal.Moved(matrices[1], 2, matrices[2]));
        var objective = matrices.Aggregate(
            BlockDiagonal.Moved(slack, -2, slack), (sum, each) => BlockDiagonal.Moved(sum, random.NextDouble() - 0.5, each));
        if (!hasInterior)
        {
            var last = Diagonal(fromEnd => fromEnd == 0 ? 1 : 0);
            matrices.Add(BlockDiagonal.Moved(matrices[3], 1, last));
            objective = BlockDiagonal.Moved(objective, 1, [.. last.Zip(Noise(), (a, b) => (a * b).Symmetrise())]);
        }
        var program = new BlockProgram(
            [.. sides.Select(side => new ProgramBlock(side, best.Sum(block => block.Trace)))],
            [.. matrices.Select(each => new LinearEquation(LinearForm.Of(each), BlockDiagonal.Dot(each, best)))]);
        return (program, LinearForm.Of(objective), BlockDiagonal.Dot(objective, best));

        ComplexMatrix[] Noise() => [.. sides.Select(side => ComplexMatrix.Of(side, side, (_, _) =>
            new(random.NextDouble() - 0.5, seed % 2 == 0 ? 0 : random.NextDouble() - 0.5)).Symmetrise())];

        ComplexMatrix[] Diagonal(Func<int, double> entry) => [.. bases.Select(basis =>
            new Spectrum([.. Enumerable.Range(0, basis.Rows).Select(entry)], basis).Map(value => value))];
    }
}
