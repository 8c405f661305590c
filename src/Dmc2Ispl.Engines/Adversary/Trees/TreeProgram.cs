using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;
using Dmc2Ispl.Mathematics.Sdp.Entropy;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>
/// The strategies of a game tree as a <see cref="BlockProgram"/>, with the equations of <see cref="StrategyProgram"/>. Each move
/// has a block, and the first, of the side 1, is the root's.
/// </summary>
internal sealed class TreeProgram
{
    private readonly List<TreeMove> moves = [];
    private readonly List<ProgramBlock> blocks = [];
    private readonly List<LinearForm> balances = [];
    private readonly WorkMeter meter;

    public TreeProgram(TreeMove root, WorkMeter meter)
    {
        this.meter = meter;
        Add(root, new(1, 1), IsReal(root));
    }

    /// <summary>In the order of their blocks.</summary>
    public IReadOnlyList<TreeMove> Moves => moves;

    /// <summary>These are 0 at each strategy and its multiples.</summary>
    public ImmutableArray<LinearForm> Balances => [.. balances];

    /// <summary>For the solver of trees, which is much faster where there are no further equations.</summary>
    public static GameMove? Game(TreeMove move)
    {
        ImmutableArray<GameTurn> next = [.. move.Choices.Select(Turn).OfType<GameTurn>()];
        return move.Payoff(outcome => outcome.IsWon) is var payoff && payoff is null && next.IsEmpty ? null : new(payoff, next);
    }

    /// <summary>The strategies under which each statistic has the probability that is given, and the others have 0.</summary>
    public BlockProgram Keeping(Dictionary<int, double> statistics)
    {
        var parts = moves.SelectMany((move, block) => move.Endings
            .SelectMany(ending => ending.Operators.Select(each => (each.Key.Statistic, ending.Late, Payoff: each.Value)))
            .GroupBy(each => each.Statistic).Select(group => (group.Key, Part: SparseBlock.Of(block, group.Aggregate(
                new ComplexMatrix(blocks[block].Side, blocks[block].Side), (sum, each) => sum.AddTraced(1, each.Payoff))))))
            .Polled(meter.Budget).ToLookup(each => each.Key, each => each.Part);
        return new([.. blocks],
        [
            new(LinearForm.Of([(0, 0, 0, 1)]), 1),
            .. balances.Select(form => new LinearEquation(form, 0)),
            .. parts.Select(group => group.Key).Union(statistics.Keys)
                .Select(
                    statistic => new LinearEquation(LinearForm.Of(parts[statistic]), statistics.GetValueOrDefault(statistic))),
        ]);
    }

    /// <summary>For each block, its <see cref="TreeMove.Payoff"/>.</summary>
    public ComplexMatrix[] Payoffs(Func<EndOutcome, bool> test) =>
        [.. moves.Select((move, block) => move.Payoff(test) ?? new(blocks[block].Side, blocks[block].Side))];

    /// <summary>Their sum is the entropy of the secret, given the condition and all that she knows.</summary>
    /// <param name="chance">That of the condition.</param>
    public List<EntropyTerm> EntropyTerms(double chance)
    {
        List<EntropyTerm> terms = [];
        foreach (var (block, move) in moves.Index())
        {
            foreach (var (late, operators) in move.Endings)
            {
                var side = late * blocks[block].Side;
                var bySecret = operators.Where(each => each.Key.IsGiven).GroupBy(each => each.Key.Secret, each => each.Value)
                    .Select(group => group.Aggregate(new ComplexMatrix(side, side), (sum, each) => sum.Add(1 / chance, each)))
                    .ToList();
                if (bySecret.Count > 1)
                    terms.Add(new(block, late, bySecret, meter));
            }
        }
        return terms;
    }

    // All moves of a turn send as much, so the others are reached through a turn of their own.
    private static GameTurn? Turn(TreeChoice choice)
    {
        var bySent = choice.Moves.Select(move => (move.Sent, Game: Game(move))).Where(each => each.Game is not null)
            .GroupBy(each => each.Sent, each => each.Game!).ToList();
        return bySent switch
        {
            [] => null,
            [var only] => new(choice.Received, only.Key, [.. only]),
            _ => new(choice.Received, 1, [.. bySent.SelectMany(group =>
                group.Key == 1 ? group.AsEnumerable() : [new GameMove(null, [new(1, group.Key, [.. group])])])]),
        };
    }

    // The real part of a best strategy is then as good.
    private static bool IsReal(TreeMove move) => move.Choices.All(choice => choice.Moves.All(IsReal))
        && move.Endings.All(ending => ending.Operators.Values.All(payoff => payoff.Imaginary is null));

    private int Add(TreeMove move, ProgramBlock block, bool isReal)
    {
        var index = moves.Count;
        moves.Add(move);
        blocks.Add(block);
        foreach (var (_, received, options) in move.Choices)
        {
            var side = block.Side * received;
            meter.RequireSize(Math.Pow(balances.Count + (side * (isReal ? (side + 1) / 2.0 : side)), 2));
            var next = options.Select(option =>
                (option.Sent, Block: Add(option, new(side * option.Sent, block.MostTrace * received), isReal))).ToList();
            foreach (var (i, j, factor) in new HermitianCoordinates(side, isReal).Basis)
            {
                meter.Add(300.0 * next.Sum(each => each.Sent));
                var sent = next.SelectMany(each => Enumerable.Range(0, each.Sent)
                    .Select(t => (each.Block, (i * each.Sent) + t, (j * each.Sent) + t, factor)));
                (int, int, int, Complex)[] before = i % received == j % received
                    ? [(index, i / received, j / received, -factor)]
                    : [];
                balances.Add(LinearForm.Of(sent.Concat(before)));
            }
        }
        return index;
    }
}
