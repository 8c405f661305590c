using Dmc2Ispl.Checking;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Exploration;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Probability.Solving;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Probability;

/// <summary>Answers <c>Pmin</c> and <c>Pmax</c>.</summary>
internal sealed class QuerySolver(Model model, Checker checker, Budget budget)
{
    private const int OtherUnknownSeed = 1;

    private Lazy<QuerySolver?>? withOtherUnknowns;

    /// <summary>Up to this many open configurations, plain listing is cheaper than looking for those that can be merged.</summary>
    public long FewConfigurations { get; init; } = Math.Min(1 << 21, budget[Limit.Solved]);

    public QueryAnswer Solve(Query query) => DeepStack.Run(() =>
    {
        try
        {
            var strategy = Optimise(query);
            return new QueryAnswer(model, query, strategy, CompareUnknowns(query, strategy.Probability));
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }
    });

    private Strategy Optimise(Query query)
    {
        var regions = new Regions(model, checker, checker.Satisfying(query.Formula));
        var initial = model.Space.Initial;
        var ideal = initial & (query.Extreme == Extreme.Max ? regions.Always : regions.Never);
        var starts = initial & regions.Open;
        if (!ideal.IsEmpty || starts.IsEmpty)
            return Settled(regions, (ideal.IsEmpty ? initial : ideal).States().First());

        var forgetting = new Forgetting(model, regions, isOn: regions.Open.Count() > FewConfigurations);
        var unfolding = new Unfolding(model, new(model, regions, query.Extreme), forgetting, budget);
        unfolding.ListFrom(starts);
        var solution = ProcessSolver.Solve(unfolding.Process, query.Extreme, model.Space.HasLoops, budget);
        var sign = query.Extreme == Extreme.Max ? 1 : -1;
        var best = starts.States().MaxBy(start => sign * solution.Values[unfolding.StateOf(start)]);
        return new StrategyReader(model, regions, unfolding, solution, query.Extreme).From(best);
    }

    private static Strategy Settled(Regions regions, ImmutableArray<int> start) => regions.Never.Contains(start.AsSpan())
        ? new(0, new(start, []), Ending.OutOfReach)
        : new(1, new(start, []), regions.Target.Contains(start.AsSpan()) ? Ending.AtTarget : Ending.SureToReach);

    private ImmutableArray<Diagnostic> CompareUnknowns(Query query, double probability)
    {
        withOtherUnknowns ??= new(ExploreWithOtherUnknowns);
        return withOtherUnknowns.Value?.Optimise(query).Probability is { } other && Math.Abs(other - probability) > QueryAnswer.Tolerance
            ? [Warnings.DependsOnUnknown(query.Span, ProbabilityText.Decimal(probability), ProbabilityText.Decimal(other))]
            : [];
    }

    private QuerySolver? ExploreWithOtherUnknowns() =>
        HasUnknown(model.Network) && Explorer.Explore(model.Network, budget, OtherUnknownSeed).Value is { } other
            ? new(other, new(other), budget) { FewConfigurations = FewConfigurations }
            : null;

    private static bool HasUnknown(Network network) =>
        network.InitialStates.Any(initial => initial.State is UnknownState)
        || network.Agents.SelectMany(agent => agent.Instructions).Any(instruction => PreparesUnknown(instruction.Event));

    private static bool PreparesUnknown(Event each) =>
        each is Prepare { State: UnknownState } || (each is MacroCall call && call.Events.Any(PreparesUnknown));
}
