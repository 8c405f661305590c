using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>What the qubits mean to a model that has none: which draws can occur together, and where each atom is true.</summary>
internal sealed class ClassicalAbstraction : IClassicalAbstraction
{
    private const double SuspiciousChance = 1e-8;

    private readonly Network network;
    private readonly OutcomePlan plan;
    private readonly Circuit circuit;
    private readonly OutcomeSearch search;
    private readonly HashSet<DrawVariable> measured;
    private readonly HashSet<(DrawVariable, int)> possible;

    public ClassicalAbstraction(Network network, Budget budget)
    {
        this.network = network;
        budget.Progress = () => "following the qubits";
        plan = new(network, budget);
        circuit = plan.Outcomes();
        search = new(network, plan.States, budget);
        search.Run(circuit);
        Draws = ImmutableArray.CreateRange(plan.Forks, VariableOf);
        possible = [.. search.Seen.Select(each => (VariableOf(each.Fork), each.Value - 1))];
        measured = [.. possible.Select(each => each.Item1)];
    }

    public ImmutableArray<DrawVariable> Draws { get; }

    public IEnumerable<Diagnostic> Diagnostics => search.LeastChances
        .Where(each => each.Value < SuspiciousChance)
        .Select(each => (Step: network[each.Key.Agent].Instructions[each.Key.Place], Chance: each.Value))
        .Select(each => Warnings.UnlikelyOutcome(each.Step.Span, each.Chance, KrausOperators.HasStatedChances(each.Step.Event)))
        .Concat(network.InitialStates
            .Where(initial => plan.States.IsNearlyProduct(initial.State))
            .Select(initial => Warnings.NearlyProductState(initial.Span)));

    private InitialFactors Initial => field ??= new(network, plan.States);

    public static DrawVariable VariableOf(BranchPoint fork) => fork.At is not var (agent, place) ? new InputDraw(new(fork.Index))
        : fork.Index == OutcomePlan.Taken ? new StepDraw(new(agent, place))
        : new EventDraw(new(agent, place), fork.Index, fork.Part);

    /// <summary>The variables of a circuit's draws, in its order.</summary>
    public static ImmutableArray<VariableId> Over(Circuit circuit, VariableLayout layout) =>
        [.. OutcomePlan.LastOfEach(circuit.Operations).Select(fork => layout.Of(VariableOf(fork)))];

    public static Condition Among(ImmutableArray<VariableId> over, StateSet combinations) =>
        combinations.IsEmpty ? Condition.False : over.IsEmpty ? Condition.True : new Among(over, combinations);

    public bool CanGive(DrawVariable draw, int outcome) =>
        !measured.Contains(draw) || possible.Contains((draw, outcome));

    public Condition Possible(VariableLayout layout, Forest forest) => Among(Over(circuit, layout), search.Diagram(forest));

    public Condition Label(Atom atom, Model model)
    {
        var (qubits, parts) = atom switch
        {
            StateAtom state => (state.Qubits, LiteralFactors.Split(state.State)),
            InitAtom init => (init.Qubits, Initial.Of(init.Initial)),
            _ => throw new UnreachableException($"The flow method cannot take {atom}"),
        };
        if (atom is StateAtom written && plan.States.IsNearlyProduct(written.State))
            model.LateWarnings.Add(Warnings.NearlyProductSide(atom.Span));
        if (parts is null)
            return Condition.False;
        var tests = parts.ConvertAll(
            part => new StateTest(plan, model, atom, [.. part.Columns.Select(column => qubits[column])], part.State));
        return new Deferred(set => tests.Aggregate(set, (passed, test) => test.Passing(passed)));
    }
}
