using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>Answers <c>Pmin</c>, <c>Pmax</c>, <c>Rmin</c> and <c>Rmax</c>.</summary>
/// <param name="exploreWithSeed">
/// Gives the network's model with another seed for what stands for <c>?</c>. Without it, no second state is tried.
/// </param>
internal sealed class QuerySolver(Model model, FormulaChecker checker, Budget budget, Func<int, Model?>? exploreWithSeed = null)
{
    private const int OtherUnknownSeed = 1;

    // A value near 0 or 1 is solved again for its digits, where that takes little work.
    private const double FineTolerance = 1e-26;
    private const long SolvedFinely = 200_000;

    private Lazy<QuerySolver?>? withOtherUnknowns;

    /// <summary>
    /// Up to this many open configurations, plain listing is cheaper than looking for those that can be merged.
    /// </summary>
    public long FewConfigurations { get; init; } = Math.Min(1 << 21, budget[Limit.Solved]);

    /// <summary>In a large network without loops, the diagrams take over from a listing that grows past this.</summary>
    public long ListedBeforeDiagrams { get; init; } = Math.Min(1 << 17, budget[Limit.Solved]);

    private QuerySolver? WithOtherUnknowns => (withOtherUnknowns ??= new(ExploreWithOtherUnknowns)).Value;

    public QueryAnswer Solve(ReachabilityQuery query) => DeepStack.Run(() =>
    {
        try
        {
            var regions = RegionsOf(query);
            var strategy = Optimise(query, regions);
            var notes = QueryNotes.For(query, model, regions);
            return new QueryAnswer(model, query, strategy, [.. CompareUnknowns(query, strategy.Probability), .. notes]);
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }
    });

    public RewardAnswer Solve(RewardQuery query) => DeepStack.Run(() =>
    {
        try
        {
            var answer = Optimise(query);
            var value = answer.Estimate.Value;
            var other = WithOtherUnknowns?.Optimise(query).Estimate.Value ?? value;
            return other == value || Math.Abs(other - value) <= QueryAnswer.Tolerance * Math.Max(1, Math.Min(other, value))
                ? answer
                : answer with { Diagnostics = [Warnings.DependsOnUnknown(query.Span, Words(value), Words(other))] };
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }

        static string Words(double mean) => double.IsFinite(mean) ? Quoting.Number(mean) : "inf";
    });

    // Near 1 a double has no more than 13 to give.
    private static bool LacksDigits(SchedulerSummary found) => found.Error > (found.Probability < 0.5
        ? Math.Max(1e-6 * found.Probability, FineTolerance)
        : Math.Max(1e-6 * (1 - found.Probability), 1e-13));

    private QualitativeRegions RegionsOf(ReachabilityQuery query) =>
        new(model, checker.ForQueries, checker.ForQueries.Satisfying(query.Formula));

    private RewardAnswer Optimise(RewardQuery query) => new RewardOptimiser(model, query, FewConfigurations, budget)
        .Solve(checker.ForQueries.ExistsUntil(model.Space.Reachable, model.Space.Terminal));

    private SchedulerSummary Optimise(ReachabilityQuery query, QualitativeRegions regions)
    {
        var initial = model.Space.Initial;
        var ideal = initial & (query.Extreme == Extreme.Max ? regions.Always : regions.Never);
        var starts = initial & regions.Open;
        if (!ideal.IsEmpty || starts.IsEmpty)
        {
            var idle = new Run((ideal.IsEmpty ? initial : ideal).States().First(), []);
            var ending = regions.EndingOf(idle);
            return new(ending == RunEnding.OutOfReach ? 0 : 1, idle, ending);
        }

        var isLarge = regions.Open.Count() > FewConfigurations;
        var mdpBuilder = new ExplicitMdpBuilder(
            model, new PartialOrderReduction(model, regions, query.Extreme).Narrow,
            new(model, regions.Open, regions.Always, isLarge), starts, budget);
        // The diagrams' solver takes a step to be enabled wherever its agents are in place.
        if (isLarge && !model.Space.HasLoops && model.Network.FirstTimed is null && !mdpBuilder.TryList(ListedBeforeDiagrams)
            && new SymbolicValueIteration(model, regions, query.Extreme, budget).TrySolve(starts) is { } strategy)
        {
            return strategy;
        }
        mdpBuilder.List();

        var found = Read(ProcessSolver.Solve(mdpBuilder.Process, query.Extreme, model.Space.HasLoops, budget));
        if (!model.Space.HasLoops || !LacksDigits(found))
            return found;
        try
        {
            var modest = budget.Another((Limit.Solved, SolvedFinely));
            return Read(ProcessSolver.Solve(mdpBuilder.Process, query.Extreme, mayLoop: true, modest, FineTolerance));
        }
        catch (LimitException)
        {
            // The first value is as good as is promised, and says how far it may be off.
            return found;
        }

        SchedulerSummary Read(ProcessSolution solution)
        {
            var sign = query.Extreme == Extreme.Max ? 1 : -1;
            var best = starts.States().MaxBy(start => sign * solution.Values[mdpBuilder.StateOf(start)]);
            var opposite = query.Extreme == Extreme.Max ? Extreme.Min : Extreme.Max;
            var tabulator = new PolicyTabulator(
                model, mdpBuilder, solution, rest => ProcessSolver.Solve(rest, opposite, mayLoop: true, budget), budget);
            return new SchedulerReader(model, regions, mdpBuilder, solution, query.Extreme).From(best) with
            {
                Policy = tabulator.From(mdpBuilder.StateOf(best)),
            };
        }
    }

    private ImmutableArray<Diagnostic> CompareUnknowns(ReachabilityQuery query, double probability)
    {
        var other = WithOtherUnknowns is { } solver
            ? solver.Optimise(query, solver.RegionsOf(query)).Probability
            : probability;
        return Math.Abs(other - probability) > QueryAnswer.Tolerance
            ? [Warnings.DependsOnUnknown(query.Span, ProbabilityText.Decimal(probability), ProbabilityText.Decimal(other))]
            : [];
    }

    private QuerySolver? ExploreWithOtherUnknowns() =>
        HasUnknown(model.Network) && exploreWithSeed?.Invoke(OtherUnknownSeed) is { } other
            ? new(other, new(other), budget)
            : null;

    private static bool HasUnknown(Network network) =>
        network.InitialStates.Any(initial => initial.State is UnknownState)
        || network.Events.Any(each => each is Prepare { State: UnknownState });
}
