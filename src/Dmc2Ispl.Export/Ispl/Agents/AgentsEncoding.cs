using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Export.Ispl.Agents;

/// <summary>Section 3 of the paper: an ISPL agent for each DMC agent, and the quantum state in the Environment.</summary>
internal sealed class AgentsEncoding : IStorage
{
    private readonly Model model;
    private readonly VariableLayout layout;
    private readonly ModelPrinter printer;
    private readonly LocalStates locals;
    private readonly QuantumVariables quantum;
    private readonly EnvironmentAgent environment;
    private readonly ILookup<AgentId, (ProgramPoint At, JointStep Step)> stepsOf;
    private readonly ImmutableArray<JointStep> guarded;

    public AgentsEncoding(Model model, Budget budget)
    {
        (this.model, layout, printer, locals, quantum) = (model, model.Layout, new(model), new(model), new(model));
        var (names, turns) = (new ActionNames(model, locals), IsplNames.NewScope());
        ImmutableArray<JointStep> steps =
            [.. model.Steps.Select(step => new JointStep(step, model, locals, names, turns, budget))];
        environment = new(model, locals, quantum, steps);
        guarded = [.. steps.Where(step => step.IsTheEnvironments)];
        stepsOf = steps.Where(step => !step.IsTheEnvironments)
            .SelectMany(step => step.Step.Positions, (step, at) => (At: at, Step: step))
            .OrderBy(each => each.At.Place)
            .ToLookup(each => each.At.Agent);
    }

    public IsplFile Encode()
    {
        var network = model.Network;
        var nobody = network.Agents.IsEmpty ? IsplAgent.Observer("Nobody", "MCMAS demands an agent.", []) : null;
        var anyVariable = nobody?.Vars[0] ?? locals[layout.PlaceOf(network.Agents[0].Id)];
        var agents = nobody is null ? network.Agents.Select(Encode) : [nobody];
        return new IsplSpecification(model, this, locals.AgentNames, anyVariable, network.Groups)
            .Complete(Heading(), agents.Prepend(environment.Encode()), Initially());
    }

    public IsplExpression Test(VariableId variable, IReadOnlyList<int> values) => layout[variable] is QubitVariable
        ? IsplExpression.Any(values.Select(value => quantum.Is(new(variable, value))))
        : locals.Test(variable, values);

    public IsplVariable IntegerOf(VariableId register) => locals[register];

    private IEnumerable<string> Heading()
    {
        yield return "Written by dmc2ispl, in the agents encoding. It follows section 3 of Belardinelli, Gonzalez and Lomuscio,";
        yield return "\"Automated Verification of Quantum Protocols using MCMAS\" (QAPL 2012).";
        yield return "";
        yield return "An agent has her bits, a flag qN for each qubit she can hold (the paper's 0, 1, 2 are absent, held, known)";
        yield return "and the counter pc. The Environment has a variable for each qubit (qN) and each entangled system (e_N_M),";
        yield return "which names its substate or is undef. Its action picks who moves:";
        yield return "Alice_2_out1 would be Alice's event 2 with outcome 1, and Alice_4_Bob_1 a rendez-vous.";
        if (!guarded.IsEmpty)
            yield return "Ticks, halts, waits and arms are the Environment's actions alone. An agent counts her ticks in waited.";
        if (model.Substates.All.Count > 0)
            yield return "";
        foreach (var line in ExportComments.OnSubstates(model))
            yield return line;
    }

    private IsplExpression Initially()
    {
        var values = model.Space.Initial.Values();
        var own = model.Network.Agents.SelectMany(agent => locals.Of(agent.Id))
            .Where(variable => values[variable.Value].Length < locals[variable].Type.Size)
            .Select(variable => locals.IsOneOf(variable, values[variable.Value]));
        return IsplExpression.All([.. environment.Initially(values), .. own]);
    }

    private Budget Budget => model.Space.Forest.Budget;

    private IsplAgent Encode(Agent agent)
    {
        var places = stepsOf[agent.Id].GroupBy(each => each.At, each => each.Step).ToList();
        var protocol = places.SelectMany(place => Protocol(place.Key, place).Prepend(Describe(place.Key))).ToList();
        protocol.Add(new ProtocolLine(null, ActionNames.Wait));
        var start = locals.IsAt(new(agent.Id, 0));
        List<IsplLine> evolution =
        [
            .. places.SelectMany(place => Evolution(place.Key, place).Prepend(Describe(place.Key))),
            .. guarded.SelectMany(step => Evolution(agent.Id, step)),
        ];
        return new(
            locals.AgentNames[agent.Id.Value],
            $"{agent.Name}, from line {model.Network.Source.LineOf(agent.Span.Start)}.",
            [],
            [.. locals.Of(agent.Id).Select(variable => locals[variable])],
            protocol.OfType<ProtocolLine>().SelectMany(line => line.Actions).Distinct(),
            protocol,
            evolution.Count == 0
                ? [new CommentLine("She takes no step, and MCMAS demands a line."), new EvolutionLine([start], start)]
                : evolution);
    }

    private CommentLine Describe(ProgramPoint at) => new($"{LocalStates.CounterAt(at.Place)}. {printer.InstructionAt(at).Text}");

    private IEnumerable<IsplLine> Protocol(ProgramPoint at, IEnumerable<JointStep> steps) => steps
        .SelectMany(step => step.Step.Actor == at
            ? step.Rules.Select(rule => (Action: rule.Action!, Reads: rule.Own))
            : [(step.ReceiverActions[at], new SequenceKey<FactorAssignment>([]))])
        .Polled(Budget)
        .Distinct()
        .GroupBy(each => each.Action, each => each.Reads.Items.Select(locals.Is).ToRow())
        .Select(action =>
            new ProtocolLine(IsplExpression.All(locals.IsAt(at), IsplExpression.Cover(action, Budget)), action.Key));

    // Her action tells all that the step reads of her state, and the Environment's tells the step and the outcome.
    private IEnumerable<IsplLine> Evolution(ProgramPoint at, IEnumerable<JointStep> steps) => steps
        .SelectMany(step => step.Rules, (step, rule) => (Writes: WritesOf(at.Agent, rule), Guard: JointAction(step, rule)))
        .Polled(Budget)
        .GroupBy(each => each.Writes, each => each.Guard)
        .Select(effect => new EvolutionLine(effect.Key.Items, IsplExpression.Cover(effect, Budget)));

    private IEnumerable<IsplLine> Evolution(AgentId agent, JointStep step)
    {
        List<IsplLine> lines =
        [
            .. step.Rules.Polled(Budget)
                .GroupBy(rule => WritesOf(agent, rule), rule => new SequenceKey<IsplEquality>([environment.Action.Is(rule.Turn)]))
                .Where(effect => !effect.Key.Items.IsEmpty)
                .Select(effect => new EvolutionLine(effect.Key.Items, IsplExpression.Cover(effect, Budget))),
        ];
        return lines.Count == 0 ? [] : lines.Prepend(new CommentLine(printer.Describe(step.Step)));
    }

    private SequenceKey<IsplEquality> WritesOf(AgentId agent, JointRule rule) => rule.Writes.Items
        .Where(write => layout.OwnerOf(write.Variable) == agent)
        .OrderBy(write => layout[write.Variable] switch { PlaceVariable => 0, FlagVariable => 2, _ => 1 })
        .Select(locals.Is)
        .ToRow();

    private SequenceKey<IsplEquality> JointAction(JointStep step, JointRule rule)
    {
        var (actor, turn) = (locals.ActionOf(step.Step.Actor.Agent).Is(rule.Action!), environment.Action.Is(rule.Turn));
        return new(
            step.Step.Partner is { } at ? [actor, locals.ActionOf(at.Agent).Is(step.ReceiverActions[at]), turn] : [actor, turn]);
    }
}
