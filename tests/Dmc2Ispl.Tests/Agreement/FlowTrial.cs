using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Twin;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>
/// One network, explored by the flow method and by the twin. The flow model keeps draws in place of qubits, so its
/// configurations are not the twin's one for one. They are paired by kind: two are of one kind if they have the same local states
/// and true atoms, and each agent's step leads to the same kinds. No formula of the file can tell such two apart.
/// </summary>
internal sealed class FlowTrial(TwinModel twin) : Trial(twin)
{
    private readonly Dictionary<string, int> kinds = [];
    private readonly Dictionary<string, int> flowKinds = [];
    private readonly Dictionary<int, int> twinKinds = [];

    private List<Atom> Atoms => field ??= [.. Network.ModelAtoms];

    private List<StateSet> Labels => field ??= Atoms.ConvertAll(new FormulaChecker(Model).ForQueries.Satisfying);

    private Dictionary<int, int> FirstOfKind => field ??= Twin.All.DistinctBy(KindOf).ToDictionary(KindOf);

    public override int StandIn(int index) => FirstOfKind[KindOf(index)];

    public override int IndexOf(ImmutableArray<int> values)
    {
        if (FirstOfKind.TryGetValue(KindOf(values), out var index))
            return index;

        // The last configuration that has no match shows the cause.
        foreach (var (_, next) in Successors(values))
            IndexOf(next);
        var truths = Atoms.Where((_, i) => Labels[i].Contains(values.AsSpan())).Select(atom => atom.Text).Distinct();
        throw new InvalidOperationException(
            $"The twin has nothing like {string.Join(" | ", LocalsOf(values))} with {Successors(values).Count} successors, "
            + $"where just these are true: {string.Join(' ', truths)}");
    }

    protected override Result<Model> Explore(Budget budget, Forest forest) => OutcomeExplorer.Explore(Network, budget, forest);

    private int KindOf(int index) => twinKinds.TryGetValue(index, out var known) ? known : twinKinds[index] = Kind(
        Twin.Configurations[index].Agents,
        Atoms.Select(atom => TwinChecker.ForQueries.Truth(atom)[index]),
        Twin.Moves[index].SelectMany(move => move.Successors.Keys.Select(next => (move.Actor, KindOf(next)))));

    private int KindOf(ImmutableArray<int> values)
    {
        var key = string.Join(' ', values);
        return flowKinds.TryGetValue(key, out var known) ? known : flowKinds[key] = Kind(
            LocalsOf(values),
            Labels.Select(label => label.Contains(values.AsSpan())),
            Successors(values).Select(next => (next.Actor, KindOf(next.Values))));
    }

    // The rules take every measurement for a free coin, so only some of their outcomes are reachable.
    private List<(AgentId Actor, ImmutableArray<int> Values)> Successors(ImmutableArray<int> values)
    {
        List<Move> moves = [];
        Model.Moves.Find(values.AsSpan(), moves);
        return [.. moves.SelectMany(move => move.Outcomes)
            .Select(rule => (rule.Step.Actor.Agent, Values: new Run(values, [rule]).End()))
            .Where(next => Model.Space.Reachable.Contains(next.Values.AsSpan()))];
    }

    private int Kind(
        ImmutableArray<LocalState> agents, IEnumerable<bool> truths, IEnumerable<(AgentId Actor, int Kind)> successors)
    {
        var next = successors.Select(each => (each.Actor.Value, each.Kind)).Distinct().Order();
        var key = $"{string.Join('|', agents)} {string.Concat(truths.Select(truth => truth ? 'T' : 'F'))} {string.Concat(next)}";
        kinds.TryAdd(key, kinds.Count);
        return kinds[key];
    }
}
