using System.Diagnostics;
using Dmc2Ispl.Diagrams;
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

    public static Result<Model> Explore(Network network, Budget budget, Forest forest, int unknownSeed = 0) => DeepStack.Run(() =>
    {
        var holdings = new Holdings(network);
        var turns = CausalOrder.Of(network);
        var layout = new Layout(network, VariableOrder.Of(network, holdings, turns), holdings.Nameable);
        var setting = new Setting(network, layout, new(layout, holdings.Touched), new(budget, unknownSeed), budget);
        List<Diagnostic> diagnostics = [];
        ImmutableArray<Factor> initialFactors = [.. network.InitialStates.SelectMany(state => Declare(state, setting, diagnostics))];
        var initial = forest.Product(InitialValues(setting, initialFactors));

        var (relation, probes) = (new Relation(forest, layout.Count), new Probes(forest, layout.Count));
        var learner = new RuleLearner(setting, relation, probes);
        budget.Progress = () =>
            $"exploring: {setting.Engine.SubstateCount} substates, {learner.RuleCount} rules, {forest.Nodes.Count} nodes";
        learner.Start();
        var forwards = new Stepper(forest, relation);
        var reachable = forwards.Explore(initial, probes);
        var steps = InOrder(learner.Steps, turns);
        var space = new StateSpace(layout, steps, initial, reachable, forwards);

        Dictionary<Atom, Condition> labels = new(ReferenceEqualityComparer.Instance);
        var model = new Model(network, layout, setting.Factors, initialFactors, steps, space, labels);
        diagnostics.AddRange(learner.Warnings);
        if (learner.Drift.Warning(steps, layout) is { } drift)
            diagnostics.Add(drift);
        if (learner.Faults.Count > 0)
            return Finish(null, diagnostics.Concat(learner.Faults.Select(fault => RunReports.OfFault(model, fault))));

        var labeller = new Labeller(model, new(setting, space, initialFactors), diagnostics);
        foreach (var atom in network.Formulae.SelectMany(property => property.Formula.Atoms()))
            labels[atom] = labeller.Label(atom);
        if (!labels.Keys.Any(atom => atom is DeadlockAtom) && RunReports.OfDeadlock(model) is { } deadlock)
            diagnostics.Add(deadlock);
        return Finish(model, diagnostics);
    });

    private static Result<Model> Finish(Model? model, IEnumerable<Diagnostic> diagnostics) =>
        new(model, [.. diagnostics.DistinctBy(each => $"{each.Code} {each.Span?.Start}").OrderBy(each => each.Span?.Start ?? 0)]);

    private static ImmutableArray<Factor> Declare(InitialState initial, Setting setting, List<Diagnostic> diagnostics)
    {
        try
        {
            var declared = setting.Engine.Declare(initial.State, initial.Qubits);
            if (declared.NearlyProduct)
                diagnostics.Add(Warnings.NearlyProductState(initial.Span));
            return declared.Factors;
        }
        catch (LimitException limit)
        {
            throw limit.At(initial.Span);
        }
    }

    private static ImmutableArray<ImmutableArray<int>> InitialValues(Setting setting, ImmutableArray<Factor> factors)
    {
        var (network, layout) = (setting.Network, setting.Layout);
        var values = new int[layout.Count];
        foreach (var (variable, value) in factors.SelectMany(factor => setting.Factors.ValuesFor(factor)))
            values[variable.Value] = value;
        foreach (var agent in network.Agents)
        {
            foreach (var qubit in agent.Held)
                values[layout.FlagOf(agent.Id, qubit)!.Value.Value] = FlagVariable.Held;
            foreach (var qubit in agent.Known)
                values[layout.FlagOf(agent.Id, qubit)!.Value.Value] = FlagVariable.Known;
        }
        return
        [
            .. layout.Variables.Select(ImmutableArray<int> (variable, level) => variable switch
            {
                RegisterVariable bit => network[bit.Register].IsInput ? [.. Enumerable.Range(0, bit.Range.Count)] : [bit.Undefined],
                PlaceVariable => [0],
                NameVariable => [NameVariable.Unset],
                FlagVariable or QubitVariable => [values[level]],
                _ => throw new UnreachableException($"Unhandled variable {variable}"),
            }),
        ];
    }

    private static ImmutableArray<Step> InOrder(List<Step> steps, List<Turn> turns)
    {
        Dictionary<Position, int> rank = [];
        foreach (var turn in turns)
            rank[turn.Actor] = rank[turn.Partner ?? turn.Actor] = rank.Count;
        return [.. steps.OrderBy(step => step.Positions.Max(at => rank[at])).ThenBy(step => step.Positions.Min(at => rank[at]))];
    }
}
