using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary.Play;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Sdp;
using Dmc2Ispl.Mathematics.Sdp.Entropy;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>Answers any question about an attacker's strategies on her game tree.</summary>
internal sealed class GameTreeSolver
{
    // More than all the runs that any number of loops can drop as vanishing.
    private const double LostShare = 1e20 * HonestRuns.Vanishing;

    private readonly Network network;
    private readonly EndQuery query;
    private readonly AttackQuestion attack;
    private readonly LeafReader reader;
    private readonly WorkMeter meter;
    private readonly string name;

    public GameTreeSolver(Network network, EndQuery query, Budget budget)
    {
        (this.network, this.query, attack) = (network, query, (AttackQuestion)query.Question);
        name = network[attack.Attacker].Name;
        reader = new(network, attack, query.Given);
        meter = new(budget) { Cause = Errors.GameTooLarge(name) };
    }

    private Result<EndAnswer> Impossible =>
        new(null, [query.Given is { } given ? Errors.ConditionCannotHold(given.Span) : Errors.NoRunEnds(query.Span)]);

    /// <param name="isEager">See <see cref="AttackerMoves"/>.</param>
    public Result<EndAnswer> Solve(bool isEager = false)
    {
        List<RunBranch>? written = null;
        try
        {
            written = attack.Kept.IsEmpty ? [] : AsWritten();
            var tree = new GameTreeBuilder(network, attack, reader, isEager, query.Span, meter);
            var result = !attack.Kept.IsEmpty ? Keeping(tree, written) : query.Given is null ? Free(tree) : Given(tree);
            return tree.WouldLearnFromClock && result.Value is { } answer && answer.Value != (attack is AttackBy ? 1 : 0)
                ? result with { Value = answer with { Remarks = answer.Remarks.Add(AttackerWording.WithoutClock(name)) } }
                : result;
        }
        catch (RunErrorException error)
        {
            var found = error.Diagnostic;
            var isAsWritten = written is null || found.Span == query.Span;
            return new(null, [isAsWritten ? found : found with { Notes = found.Notes.Insert(0, Errors.UnderAttack(name)) }]);
        }
    }

    /// <summary>The value of an <c>Attack</c>'s goal when she acts as written; null if it has none.</summary>
    public double? ChanceAsWritten()
    {
        try
        {
            var ends = AsWritten().Where(end => reader.Read(end.State).IsGiven).ToList();
            var total = query.Given is null ? 1 : Weight(ends);
            return total > 0 ? Weight(ends.Where(end => reader.Read(end.State).IsWon)) / total : null;
        }
        catch (RunErrorException)
        {
            return null;
        }
    }

    private static double Entropy(IEnumerable<IEnumerable<RunBranch>> groups, double total) =>
        -groups.Select(group => Weight(group) / total).Sum(share => share * Math.Log2(share));

    private static double Weight(IEnumerable<RunBranch> ends) => ends.Sum(end => end.Operator.Trace);

    private List<RunBranch> AsWritten()
    {
        var runs = new HonestRuns(network, null, reader.Registers, meter);
        return runs.Settle(runs.Start([]));
    }

    private Result<EndAnswer> Free(GameTreeBuilder tree)
    {
        var root = tree.Build();
        if (TreeProgram.Game(root) is not { } game)
        {
            var none = tree.MayMissEnds
                ? BoundedAnswers.Of(new(0, LostShare), query.Span) with { Floor = LostShare }
                : BoundedAnswers.Impossible with { Explanation = [$"{name} cannot make it true."] };
            return new(none, []);
        }
        var play = new ClassicalPlay(meter);
        var bounds = root.IsClassical
            ? ValueBounds.Exactly(play.MostWon(root))
            : new GameSolver(meter.Budget).Value(game, meter.Cause!);
        return Explained(BoundedAnswers.Of(bounds, query.Span), root, move => play.Takes(move) ? 1 : 0);
    }

    private Result<EndAnswer> Given(GameTreeBuilder tree)
    {
        var (root, play) = (tree.Build(), new ClassicalPlay(meter));
        var answer = !root.IsClassical ? Ratio(new(root, meter), tree.RarestRun) : play.MostWonGiven(root) switch
        {
            null => null,
            0 => BoundedAnswers.Impossible,
            { } ratio => BoundedAnswers.Of(ValueBounds.Exactly(ratio), query.Span),
        };
        // She may make the condition so rare that only the runs which were dropped meet it.
        if (tree.MayMissEnds && answer is not { Value: 1 })
            throw Unknown(answer?.Bounds?.Lower ?? 0);
        return answer is null ? Impossible : Explained(answer, root, move => play.Takes(move) ? 1 : 0);
    }

    private EndAnswer? Ratio(TreeProgram program, double rarestRun)
    {
        var (wins, losses) = (program.Payoffs(end => end.IsWon), program.Payoffs(end => end.IsGiven && !end.IsWon));
        var solver = new RatioSolver(meter);
        var found = solver.Supremum(program.Balances, wins, losses);
        if (solver.MayOverlook(rarestRun, wins, losses))
            found = new(found?.Lower ?? 0, 1);
        return found is { } bounds ? Probability(bounds) : null;
    }

    private Result<EndAnswer> Keeping(GameTreeBuilder tree, List<RunBranch> written)
    {
        var ends = written.Where(end => reader.Read(end.State).IsGiven).ToList();
        if (ends.Count == 0)
            return Impossible;
        if (UndefinedKey(ends) is { } error)
            return new(null, [error]);
        var (root, chance) = (tree.Build(), query.Given is null && attack is AttackBy ? 1 : Weight(ends));
        var strategies = new TreeProgram(root, meter);
        var program = strategies.Keeping(
            written.GroupBy(end => reader.Read(end.State).Statistic).ToDictionary(group => group.Key, Weight));
        var solver = new BlockSolver(meter);
        if (attack is AttackBy)
        {
            var best = solver.Maximise(program, LinearForm.Of(strategies.Payoffs(end => end.IsWon)).Times(1 / chance));
            if (best.IsInfeasible)
                return Unmatched();
            var bounds = KeepsCondition(best.Point) ? best.Bounds : best.Bounds with { Lower = 0 };
            return Explained(Probability(bounds), root, Weights(strategies, best.Point));
        }
        var (interior, isEmpty) = solver.Interior(new(program, meter));
        if (isEmpty)
            return Unmatched();
        var (nats, point) = interior is null
            ? (new(0, double.PositiveInfinity), null)
            : new EntropyMinimiser(interior, strategies.EntropyTerms(chance), meter).Minimum();
        if (!KeepsCondition(point))
            nats = nats with { Upper = double.PositiveInfinity };
        var bits = nats * ValueBounds.Exactly(1 / Math.Log(2));
        return attack is KeyRateOf rate
            ? new(KeyRate(rate, bits, ends), [])
            : Explained(BoundedAnswers.Within(bits, query), root, Weights(strategies, point));

        // The solver meets equations to an absolute error, and a rare condition may be less likely than that.
        bool KeepsCondition(ComplexMatrix[]? found) => found is not null
            && Math.Abs(LinearForm.Of(strategies.Payoffs(end => end.IsGiven)).At(found) - Weight(ends))
            <= query.Tolerance * chance;
    }

    private static Func<TreeMove, double> Weights(TreeProgram strategies, ComplexMatrix[]? point)
    {
        var weights = strategies.Moves.Zip(point ?? [])
            .ToDictionary(
                each => each.First, each => each.Second.Trace, (IEqualityComparer<TreeMove>)ReferenceEqualityComparer.Instance);
        return move => weights.GetValueOrDefault(move);
    }

    private LimitException Unknown(double lower) => new(Errors.BoundsStayApart(query.Span, lower, 1, query.Tolerance));

    private Result<EndAnswer> Unmatched() => new(null, [Errors.NoStrategyLooksLike(query.Span, name)]);

    private EndAnswer Probability(ValueBounds bounds) => BoundedAnswers.Within(bounds.Meet(new(0, 1)), query, most: 1);

    private Diagnostic? UndefinedKey(List<RunBranch> ends) => ((attack as LeastEntropyOf)?.Secrets ?? [])
        .Concat((attack as KeyRateOf)?.Estimates ?? [])
        .FirstOrDefault(key => ends.Exists(end => double.IsNaN(LeafReader.ValueOf(key, end.State)))) is { } undefined
        ? Errors.UndefinedSecret(query.Span, undefined is Register register ? network.NameOf(register) : "A part of the key")
        : null;

    private EndAnswer KeyRate(KeyRateOf rate, ValueBounds entropy, List<RunBranch> ends)
    {
        var chance = Weight(ends);
        var leaked = Entropy(ends.GroupBy(end => reader.NumberOf([.. rate.Secrets, .. rate.Estimates], end.State)), chance)
            - Entropy(ends.GroupBy(end => reader.NumberOf(rate.Estimates, end.State)), chance);
        var bounds = new ValueBounds(chance * (entropy.Lower - leaked), chance * (entropy.Upper - leaked));
        return BoundedAnswers.Within(bounds, query, least: double.NegativeInfinity) with
        {
            Remarks = [new("assumes", "in the limit of many rounds that are attacked alike, with one-way error correction")],
            Explanation = AttackerWording.KeyRate(name, chance, Math.Max(0, entropy.Lower), Math.Max(0, leaked)),
        };
    }

    private Result<EndAnswer> Explained(EndAnswer answer, TreeMove root, Func<TreeMove, double> weight) => new(
        answer with
        {
            Explanation = root.IsClassical
                ? StrategyOutline.Lines(name, root, weight)
                : AttackerWording.Scope(name, attack.IsRushing, !attack.Kept.IsEmpty),
        },
        []);
}
