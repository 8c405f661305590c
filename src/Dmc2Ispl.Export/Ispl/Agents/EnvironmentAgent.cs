using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Ispl.Agents;

/// <summary>
/// Holds the quantum state, and picks each step and its outcome. ISPL lets it read no agent's variables, so it keeps copies of
/// those that it needs, and follows them by the agents' actions.
/// </summary>
internal sealed class EnvironmentAgent
{
    private const string Idle = "idle";

    private readonly Model model;
    private readonly LocalStates locals;
    private readonly QuantumVariables quantum;
    private readonly ImmutableArray<JointStep> steps;
    private readonly ModelPrinter printer;
    private readonly IsplVariable? counter;
    private readonly Dictionary<VariableId, IsplVariable> copies = [];

    public EnvironmentAgent(Model model, LocalStates locals, QuantumVariables quantum, ImmutableArray<JointStep> steps)
    {
        (this.model, this.locals, this.quantum, this.steps, printer) = (model, locals, quantum, steps, new(model));

        // With control flow or time, runs of different lengths can meet in one configuration, and a counter would split it.
        if (model.Network.FirstTimed is null && !model.Network.Events.Any(e => e is Test))
            counter = new(IsplAgent.Environment, "gc", Interval.Covering(1, steps.Length + 1), "the global counter");

        var needed = steps.SelectMany(step => step.Schedule).SelectMany(each => each.Reads.Items).Select(read => read.Variable)
            .Concat(steps.SelectMany(step => step.Step.Positions).Select(at => model.Layout.PlaceOf(at.Agent)))
            .ToHashSet();
        var scope = IsplNames.NewScope(quantum.Variables.Select(variable => variable.Name));
        foreach (var id in model.Network.Agents.SelectMany(agent => locals.Of(agent.Id)).Where(needed.Contains))
        {
            var (owner, name) = (locals[id].Owner, locals[id].Name);
            copies[id] = new(IsplAgent.Environment, scope.Take($"{owner}_{name}"), locals[id].Type, $"a copy of {owner}.{name}");
        }
    }

    public IsplVariable Action { get; } = IsplVariable.ActionOf(IsplAgent.Environment);

    public IsplAgent Encode() => new(
        IsplAgent.Environment,
        "The quantum state, and the scheduler.",
        [],
        [.. Counter, .. copies.Values, .. quantum.Variables],
        [.. steps.SelectMany(step => step.Turns), Idle],
        [.. steps.SelectMany(Protocol), new CommentLine("With no step left, the state repeats."), new ProtocolLine(null, Idle)],
        steps.SelectMany(Evolution));

    public IEnumerable<IsplExpression> Initially(ImmutableArray<ImmutableArray<int>> values) =>
    [
        .. quantum.Initially,
        .. Counter.Select(counter => counter.Is(1)),
        .. copies.Select(copy => values[copy.Key.Value] is [var value]
            ? Is(new(copy.Key, value))
            : (IsplExpression)new IsplComparison(new IsplReference(copy.Value), "=", new IsplReference(locals[copy.Key]))),
    ];

    private IEnumerable<IsplVariable> Counter => counter is null ? [] : [counter];

    private Budget Budget => model.Space.Forest.Budget;

    private bool IsQubit(FactorAssignment test) => model.Layout[test.Variable] is QubitVariable;

    private IsplEquality Is(FactorAssignment test) =>
        IsQubit(test) ? quantum.Is(test) : copies[test.Variable].Is(locals.Is(test).Value);

    private IEnumerable<IsplLine> Protocol(JointStep step)
    {
        yield return new CommentLine(printer.Describe(step.Step));
        var enabled = IsplExpression.All(step.Step.Places.Select(at => Is(new(model.Layout.PlaceOf(at.Agent), at.Place))));
        var choices = step.Schedule.Polled(Budget)
            .GroupBy(each => each.Reads, each => each.Result)
            .Polled(Budget)
            .GroupBy(turns => turns.ToRow(), turns => turns.Key.Items.Select(Is).Distinct().ToRow());
        foreach (var choice in choices)
            yield return new ProtocolLine(IsplExpression.All(enabled, IsplExpression.Cover(choice, Budget)), choice.Key.Items);
    }

    private IEnumerable<IsplLine> Evolution(JointStep step)
    {
        yield return new CommentLine(printer.Describe(step.Step));
        var action = locals.ActionOf(step.Step.Actor.Agent);

        // As in the paper, a line shows the substates that it starts from, unless the action leaves every substate alone.
        var quantumActions = step.Rules.Where(rule => quantum.Writes(rule.Rule).Any()).Select(rule => rule.Action).ToHashSet();
        foreach (var effect in step.Rules.Polled(Budget).GroupBy(Writes, Guard))
            yield return new EvolutionLine(effect.Key.Items, IsplExpression.Cover(effect, Budget));

        SequenceKey<IsplEquality> Guard(JointRule rule) => new(
        [
            .. quantumActions.Contains(rule.Action) ? rule.Reads.Items.Where(IsQubit).Select(quantum.Is).Distinct() : [],
            .. rule.Action is { } own ? [action.Is(own)] : Array.Empty<IsplEquality>(),
            Action.Is(rule.Turn),
        ]);
    }

    private SequenceKey<IsplEquality> Writes(JointRule rule) => new(
    [
        .. Counter.Select(counter => counter.Is($"{counter.Name} + 1")),
        .. quantum.Writes(rule.Rule),
        .. rule.Writes.Items.Where(write => copies.ContainsKey(write.Variable)).Select(Is),
    ]);
}
