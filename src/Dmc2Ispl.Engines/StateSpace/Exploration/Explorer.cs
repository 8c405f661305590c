using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Engines.StateSpace.Ordering;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>Finds the reachable configurations of a network, and the rules that lead between them.</summary>
internal static class Explorer
{
    /// <param name="unknownSeed">Picks what stands for <c>?</c>.</param>
    public static Result<Model> Explore(Network network, Budget budget, int unknownSeed = 0) =>
        Explore(network, budget, new Forest(budget), unknownSeed);

    public static Result<Model> Explore(Network network, Budget budget, Forest forest, int unknownSeed = 0) =>
        DeepStack.Run(() => Explore(network, forest, new PureStateSimulator(budget, unknownSeed), null));

    /// <summary>Leaves the qubits out.</summary>
    public static Result<Model> Explore(
        Network network, Budget budget, IClassicalAbstraction abstraction, Forest? forest = null) =>
        DeepStack.Run(() => Explore(network, forest ?? new(budget), new PureStateSimulator(budget, 0), abstraction));

    private static Result<Model> Explore(
        Network network, Forest forest, PureStateSimulator engine, IClassicalAbstraction? abstraction)
    {
        var holdings = new PossibleHoldings(network, forest.Budget);
        var turns = CausalOrder.Of(network, forest.Budget);
        var layout = VariableOrder.Of(network, holdings, turns, abstraction?.Draws, forest.Nearby, forest.Budget);
        var context = new ExplorationContext(layout, new(layout, holdings.Touched), engine, forest, abstraction);
        List<Diagnostic> diagnostics = [];
        var initialFactors = abstraction is null ? InitialConfigurations.Declare(context, diagnostics) : [];
        var remarks = new ExplorationLog(context);
        var (steps, space) = Saturate(context, InitialConfigurations.Configurations(context, initialFactors), turns, remarks);
        var possible = abstraction?.Possible(layout, forest);

        Dictionary<Atom, Condition> labels = new(ReferenceEqualityComparer.Instance);
        var model = new Model(
            network, layout, context.Factors, initialFactors, steps, possible is null ? space : space.Narrow(possible), labels)
        {
            HasSubstates = abstraction is null,
            CountIsExact = abstraction is null || FreeOutcomes.AreAllSeen(network, abstraction),
        };
        diagnostics.AddRange(remarks.Diagnostics);
        if (remarks.Drift.Warning(steps, layout) is { } drift)
            diagnostics.Add(drift);
        if (RunReports.OfFaults(model, remarks.RunErrors, possible) is { Count: > 0 } errors)
            return Finish(null, diagnostics.Concat(errors));

        var labeller = new AtomLabeller(model, new(context, space, initialFactors), diagnostics);
        foreach (var atom in network.ModelAtoms)
        {
            forest.Budget.Poll();
            labels[atom] = abstraction is not null && atom is InitAtom or StateAtom or SameStateAtom
                ? abstraction.Label(atom, model)
                : labeller.Label(atom);
        }
        if (!labels.Keys.Any(atom => atom is DeadlockAtom) && RunReports.OfDeadlock(model) is { } deadlock)
            diagnostics.Add(deadlock);
        return Finish(model, diagnostics);
    }

    private static (ImmutableArray<Step> Steps, ConfigurationSpace Space) Saturate(
        ExplorationContext context, StateSet initial, List<OrderedInstruction> turns, ExplorationLog remarks)
    {
        var (forest, depth) = (context.Forest, context.Layout.Coding.Depth);
        var (relation, probes) = (new TransitionRelation(forest, depth), new ProjectionProbes(forest, depth));
        var learner = new RuleLearner(context, relation, probes, remarks);
        context.Budget.Progress = () =>
            $"exploring: {context.Engine.SubstateCount} substates, {remarks.RuleCount} rules, {forest.Nodes.Count} nodes";
        learner.Start();
        var forwards = new Saturation(forest, relation);
        var reachable = forwards.Explore(initial, probes);
        var steps = InOrder(learner.Steps, turns);
        return (steps, new(context.Layout, steps, initial, reachable, forwards));
    }

    private static Result<Model> Finish(Model? model, IEnumerable<Diagnostic> diagnostics) =>
        new(model, [.. diagnostics.DistinctBy(each => $"{each.Code} {each.Span?.Start}").OrderBy(each => each.Span?.Start ?? 0)]);

    private static ImmutableArray<Step> InOrder(List<Step> steps, List<OrderedInstruction> turns)
    {
        Dictionary<ProgramPoint, int> rank = [];
        foreach (var turn in turns)
            rank[turn.Actor] = rank[turn.Partner ?? turn.Actor] = rank.Count;
        return [.. steps.OrderBy(step => step.Positions.Max(at => rank[at])).ThenBy(step => step.Positions.Min(at => rank[at]))];
    }
}
