using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>
/// Looks for a good entangled strategy from a random start, by improving each player's measurements and the shared state in turn.
/// It may stop at a local optimum, but what it returns is the value of a strategy.
/// </summary>
internal sealed class SeeSaw
{
    // Rounds at the start in which the state stays maximally entangled, and the ranks of the projectors fixed. Without them most
    // starts fall into a classical strategy.
    private const int EntangledRounds = 30;

    // Rounds between two looks at the progress.
    private const int Stretch = 20;

    private readonly NonlocalGame game;
    private readonly int dimension;
    private readonly Budget budget;
    private readonly int[] strides;
    private readonly ProjectiveMeasurement[][] measurements;
    private readonly Complex[] state;
    private readonly bool startsEntangled;

    public SeeSaw(NonlocalGame game, int dimension, int seed, Budget budget)
    {
        this.game = game;
        this.dimension = dimension;
        this.budget = budget;
        var random = new Random(seed);
        strides = [.. Enumerable.Range(0, game.Players).Select(player => (int)Math.Pow(dimension, player))];
        measurements = [.. game.AnswerCounts.Select(
            counts => counts.Select(count => new ProjectiveMeasurement(dimension, count, random)).ToArray())];
        state = UnitVectors.Random(strides[^1] * dimension, random);
        startsEntangled = seed % 3 != 2;
        if (!startsEntangled)
            return;
        Array.Clear(state);
        for (var level = 0; level < dimension; level++)
            state[level * strides.Sum()] = 1 / Math.Sqrt(dimension);
    }

    /// <summary>The steps of arithmetic so far.</summary>
    public long Work { get; private set; }

    /// <param name="enough">It stops at this value.</param>
    public double Run(double enough, long mostWork)
    {
        var before = 0.0;
        for (var round = 1; Work < mostWork; round++)
        {
            var isFree = !startsEntangled || round > EntangledRounds;
            for (var player = 0; player < game.Players; player++)
                ImproveMeasurements(player, isFree);
            if (isFree)
                ImproveState();
            if (round % Stretch != 0)
                continue;
            // At this pace it would need more than 10,000 further rounds.
            var value = Value();
            if (value >= enough || (isFree && (value - before) * (10_000 / Stretch) < enough - value))
                break;
            before = value;
        }
        return Value();
    }

    private double Value()
    {
        foreach (var measurement in measurements.SelectMany(each => each))
            measurement.Orthonormalise();
        UnitVectors.Normalise(state);
        return UnitVectors.Inner(state, GameOperator(state)).Real;
    }

    private void ImproveMeasurements(int player, bool mayRelabel)
    {
        foreach (var (question, images) in Images(player, state).Index())
            measurements[player][question].Improve([.. images.Select(image => Reward(image, strides[player]))], mayRelabel);
    }

    // The best state in the plane of the present one and its gradient.
    private void ImproveState()
    {
        var gradient = GameOperator(state);
        var value = UnitVectors.Inner(state, gradient).Real;
        UnitVectors.Add(gradient, -value, state);
        var slope = UnitVectors.Normalise(gradient);
        if (slope <= 1e-12 * value)
            return;
        var (keep, add) = UnitVectors.TopEigenvector(value, slope, UnitVectors.Inner(gradient, GameOperator(gradient)).Real);
        UnitVectors.Add(state, keep - 1, state);
        UnitVectors.Add(state, add, gradient);
        UnitVectors.Normalise(state);
    }

    /// <summary>Applies the operator whose mean in a state is what the measurements win.</summary>
    private Complex[] GameOperator(Complex[] vector)
    {
        var sum = new Complex[vector.Length];
        foreach (var (question, images) in Images(0, vector).Index())
        {
            foreach (var (answer, image) in images.Index())
                UnitVectors.Add(sum, 1, Project(0, question, answer, image));
        }
        return sum;
    }

    /// <summary>For each question and answer of one player, the weighted sum of the others' projections of a vector.</summary>
    private Complex[][][] Images(int player, Complex[] vector)
    {
        budget.RequireMemory(game.AnswerCounts[player].Sum(count => 16L * count * vector.Length), "the players' measurements");
        Complex[][][] images = [.. game.AnswerCounts[player].Select(
            count => Enumerable.Range(0, count).Select(_ => new Complex[vector.Length]).ToArray())];
        foreach (var (questions, wins) in game.Tuples)
        {
            foreach (var (answers, weight) in wins)
            {
                var image = vector;
                for (var other = 0; other < game.Players && image is not null; other++)
                {
                    if (other == player)
                        continue;
                    image = measurements[other][questions[other]].CanGive(answers[other])
                        ? Project(other, questions[other], answers[other], image)
                        : null;
                }
                Work += 10;
                if (image is not null)
                    UnitVectors.Add(images[questions[player]][answers[player]], weight, image);
            }
        }
        return images;
    }

    private Complex[] Project(int player, int question, int answer, Complex[] vector)
    {
        budget.Tick();
        Work += 50 + (8L * vector.Length * dimension);
        return measurements[player][question].Project(answer, vector, strides[player]);
    }

    /// <summary>The trace of |image&gt;&lt;state| over the other players.</summary>
    private Complex[,] Reward(Complex[] image, int stride)
    {
        budget.Tick();
        Work += 50 + (8L * dimension * (image.Length + (dimension * dimension)));
        var reward = new Complex[dimension, dimension];
        for (var index = 0; index < image.Length; index++)
        {
            var row = index / stride % dimension;
            for (var column = 0; column < dimension; column++)
                reward[row, column] += image[index] * Complex.Conjugate(state[index + ((column - row) * stride)]);
        }
        return reward;
    }
}
