using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Exploration.Ordering;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Exploration;

/// <summary>Finds the reachable configurations of a network, and the rules that lead between them.</summary>
internal static class Explorer
{
    /// <param name="unknownSeed">Picks what stands for <c>?</c>.</param>
    public static Result<Model> Explore(Network network, Budget budget, int unknownSeed = 0) =>
        Explore(network, budget, new Forest(budget), unknownSeed);

    public static Result<Model> Explore(Network network, Budget budget, Forest forest, int unknownSeed = 0) =>
        DeepStack.Run(() => Explore(network, forest, new QuantumEngine(budget, unknownSeed), null));

    /// <summary>Leaves the qubits out.</summary>
    public static Result<Model> Explore(Network network, Budget budget, ISkeleton skeleton, Forest? forest = null) =>
        DeepStack.Run(() => Explore(network, forest ?? new(budget), new QuantumEngine(budget, 0), skeleton));

    private static Result<Model> Explore(Network network, Forest forest, QuantumEngine engine, ISkeleton? skeleton)
    {
        var holdings = new Holdings(network, forest.Budget);
        var turns = CausalOrder.Of(network, forest.Budget);
        var layout = Arrangement.Of(network, holdings, turns, skeleton?.Draws, forest.Nearby, forest.Budget);
        var setting = new Setting(layout, new(layout, holdings.Touched), engine, forest, skeleton);
        List<Diagnostic> diagnostics = [];
        var initialFactors = skeleton is null ? Start.Declare(setting, diagnostics) : [];
        var remarks = new Remarks(setting);
        var (steps, space) = Saturate(setting, Start.Configurations(setting, initialFactors), turns, remarks);
        var possible = skeleton?.Possible(layout, forest);

        Dictionary<Atom, Condition> labels = new(ReferenceEqualityComparer.Instance);
        var model = new Model(
            network, layout, setting.Factors, initialFactors, steps, possible is null ? space : space.Narrow(possible), labels)
        {
            HasSubstates = skeleton is null,
            CountIsExact = skeleton is null || FreeOutcomes.AreAllSeen(network, skeleton),
        };
        diagnostics.AddRange(remarks.Warnings);
        if (remarks.Drift.Warning(steps, layout) is { } drift)
            diagnostics.Add(drift);
        if (RunReports.OfFaults(model, remarks.Faults, possible) is { Count: > 0 } errors)
            return Finish(null, diagnostics.Concat(errors));

        var labeller = new Labeller(model, new(setting, space, initialFactors), diagnostics);
        foreach (var atom in network.Formulae.SelectMany(property => property.Formula.Atoms()))
        {
            forest.Budget.Poll();
            labels[atom] = skeleton is not null && atom is InitAtom or StateAtom or SameStateAtom
                ? skeleton.Label(atom, model)
                : labeller.Label(atom);
        }
        if (!labels.Keys.Any(atom => atom is DeadlockAtom) && RunReports.OfDeadlock(model) is { } deadlock)
            diagnostics.Add(deadlock);
        return Finish(model, diagnostics);
    }

    private static (ImmutableArray<Step> Steps, StateSpace Space) Saturate(
        Setting setting, StateSet initial, List<Turn> turns, Remarks remarks)
    {
        var (forest, depth) = (setting.Forest, setting.Layout.Coding.Depth);
        var (relation, probes) = (new Relation(forest, depth), new Probes(forest, depth));
        var learner = new RuleLearner(setting, relation, probes, remarks);
        setting.Budget.Progress = () =>
            $"exploring: {setting.Engine.SubstateCount} substates, {remarks.RuleCount} rules, {forest.Nodes.Count} nodes";
        learner.Start();
        var forwards = new Stepper(forest, relation);
        var reachable = forwards.Explore(initial, probes);
        var steps = InOrder(learner.Steps, turns);
        return (steps, new(setting.Layout, steps, initial, reachable, forwards));
    }

    private static Result<Model> Finish(Model? model, IEnumerable<Diagnostic> diagnostics) =>
        new(model, [.. diagnostics.DistinctBy(each => $"{each.Code} {each.Span?.Start}").OrderBy(each => each.Span?.Start ?? 0)]);

    private static ImmutableArray<Step> InOrder(List<Step> steps, List<Turn> turns)
    {
        Dictionary<Position, int> rank = [];
        foreach (var turn in turns)
            rank[turn.Actor] = rank[turn.Partner ?? turn.Actor] = rank.Count;
        return [.. steps.OrderBy(step => step.Positions.Max(at => rank[at])).ThenBy(step => step.Positions.Min(at => rank[at]))];
    }
}
