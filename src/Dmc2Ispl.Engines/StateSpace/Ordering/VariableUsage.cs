using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>The variables of a step, or of one event or term in it.</summary>
/// <param name="Written">The registers, names and qubits that it may change.</param>
/// <param name="Replaced">Those of them whose old value does not matter.</param>
internal sealed record VariableGroup(OrderedInstruction Turn, int[] Variables, int[] Written, int[] Replaced);

/// <summary>Which variables, places apart, each turn of a guessed run uses. They are numbered as they first come up.</summary>
internal sealed class VariableUsage
{
    public const int MostUsers = 6;

    // A step with more variables than this says little about which of them belong together, but its parts do.
    private const int MostInPlainStep = 12;

    private readonly Network network;
    private readonly Budget budget;
    private readonly Dictionary<StateVariable, int> numbers = [];
    private readonly Dictionary<int, List<AgentId>> users = [];
    private readonly QubitId?[] likelyNamed;
    private readonly AgentRegister[]?[][] guards;
    private readonly ILookup<ProgramPoint, DrawVariable> draws;

    public VariableUsage(Network network, PossibleHoldings holdings, List<OrderedInstruction> turns,
        ImmutableArray<DrawVariable> draws, Budget budget)
    {
        this.budget = budget;
        this.network = network;
        Turns = turns;
        this.draws =
            draws.Where(draw => draw is not InputDraw).ToLookup(draw => draw is StepDraw step ? step.At : ((EventDraw)draw).At);
        guards = [.. network.Agents.Select(Guards)];
        likelyNamed = new QubitId?[network.QubitNames.Length];
        foreach (var agent in network.Agents)
        {
            budget.Poll();
            Flags.UnionWith(holdings.HoldableBy(agent.Id).Select(qubit => new FlagVariable(agent.Id, qubit)));
        }
        foreach (var turn in turns)
        {
            Parts.AddRange(CopiedIn(turn));
            Steps.Add(
                PartOf(turn, EventAt(turn.Actor), turn.Partner is { } partner ? EventAt(partner) : null, VariablesOf(turn)));
            Parts.Add(Steps[^1]);
            if (Steps[^1].Variables.Length > MostInPlainStep)
                Parts.AddRange(PartsOf(turn));
        }
        FindEchoes();
    }

    public List<OrderedInstruction> Turns { get; }

    public List<StateVariable> Variables { get; } = [];

    public HashSet<StateVariable> Flags { get; } = [];

    /// <summary>One for each turn.</summary>
    public List<VariableGroup> Steps { get; } = [];

    /// <summary>The steps, each large one followed by its events and the terms of its expressions.</summary>
    public List<VariableGroup> Parts { get; } = [];

    /// <summary>
    /// The registers that only ever get the value of one announcement, each with the register of its first listener. They are
    /// equal, and so are ordered as one.
    /// </summary>
    public Dictionary<int, int> Echoes { get; } = [];

    public bool Has(StateVariable variable) => numbers.ContainsKey(variable);

    /// <summary>The agents who use it; none if they are many.</summary>
    public List<AgentId> UsersOf(int number) =>
        users.TryGetValue(number, out var agents) && agents.Count <= MostUsers ? agents : [];

    public int Number(StateVariable variable)
    {
        budget.Poll();
        if (numbers.TryAdd(variable, Variables.Count))
            Variables.Add(variable);
        return numbers[variable];
    }

    public int Number(AgentRegister register) => Number(new RegisterVariable(network[register.Id]));

    private void FindEchoes()
    {
        var writes = Steps.SelectMany(step => step.Written).CountBy(variable => variable).ToDictionary();
        Dictionary<AgentId, int?> firstHeard = [];
        foreach (var (turn, _, written, _) in Steps)
        {
            int? heard = written is [var only] && writes[only] == 1 ? only : null;
            if (EventAt(turn.Actor) is Send { Audience.IsEmpty: false })
                firstHeard[turn.Actor.Agent] = heard;
            else if (EventAt(turn.Actor) is Send { IsRepeat: true }
                && (heard, firstHeard[turn.Actor.Agent]) is ({ } echo, { } first))
                Echoes[echo] = first;
        }
    }

    private List<int> VariablesOf(OrderedInstruction turn)
    {
        List<int> touched = [];
        QubitId? sent = null;
        foreach (var at in turn.Partner is { } partner ? new[] { turn.Actor, partner } : [turn.Actor])
        {
            var e = EventAt(at);
            if (e is ReceiveQubit { Qubit: NamedQubit target })
                likelyNamed[target.Name.Value] = sent;
            AddQubits(at.Agent, e, touched, ref sent);
            foreach (var register in e.Registers().OfType<AgentRegister>().Concat(guards[at.Agent.Value][at.Place] ?? []))
                touched.Add(Use(at.Agent, new RegisterVariable(network[register.Id])));
            var (before, after) = network[at].Recollection;
            foreach (var memory in before.Select(each => each.Into).Concat(after.Select(each => (AgentRegister)each.Target)))
                touched.Add(Use(at.Agent, new RegisterVariable(network[memory.Id])));
            foreach (var draw in draws[at])
                touched.Add(Use(at.Agent, draw));
        }
        return touched;
    }

    private IEnumerable<VariableGroup> CopiedIn(OrderedInstruction turn) =>
        new[] { turn.Actor, turn.Partner ?? turn.Actor }.Distinct()
        .SelectMany(at => network[at].Recollection.Before.OfType<RegisterSnapshot>())
        .Select(copy => new VariableGroup(turn, [Number(new AgentRegister(copy.Register)), Number(copy.Into)], [], []));

    private Event EventAt(ProgramPoint at) => network[at.Agent].Instructions[at.Place].Event;

    private VariableGroup PartOf(OrderedInstruction turn, Event e, Event? answer, List<int> touched)
    {
        int[] variables = [.. touched.Distinct()];
        var qubits = answer is null ? Array.FindAll(variables, number => Variables[number] is QubitVariable) : [];
        if (answer is ReceiveQubit { Qubit: NamedQubit named })
            return Replacing(Number(new NameVariable(named.Name)));
        if ((answer ?? e).Target() is not AgentRegister target)
        {
            var inner = e is MacroCall ? e.Flatten().Select(each => each.Target()).OfType<AgentRegister>().Select(Number) : [];
            return new(turn, variables, [.. qubits, .. inner], e is Prepare ? qubits : []);
        }
        return e.Expressions().Any(expression => expression.Registers().Contains(target))
            ? new(turn, variables, [.. qubits, Number(target)], [])
            : Replacing(Number(target));

        VariableGroup Replacing(int number) => new(turn, variables, [.. qubits, number], [number]);
    }

    private IEnumerable<VariableGroup> PartsOf(OrderedInstruction turn)
    {
        var at = turn.Actor;
        var own = draws[at].OfType<EventDraw>().ToLookup(draw => draw.Index, draw => Number(draw));
        foreach (var (index, e) in EventAt(at).Flatten().Index())
        {
            foreach (var tie in e.Expressions().SelectMany(expression => FormulaHyperedges.In(expression, network)))
                yield return new(turn, [.. tie.Select(Number)], [], []);
            List<int> touched = [.. e is MacroCall ? [] : e.Registers().OfType<AgentRegister>().Select(Number), .. own[index]];
            QubitId? sent = null;
            if (touched.Count is 0 or > MostInPlainStep)
                continue;
            AddQubits(at.Agent, e, touched, ref sent);
            yield return PartOf(turn, e, null, touched);
        }
    }

    private void AddQubits(AgentId agent, Event e, List<int> touched, ref QubitId? last)
    {
        foreach (var operand in e is ReceiveQubit receive ? [receive.Qubit] : e.Qubits())
        {
            if (operand is NamedQubit named)
                touched.Add(Use(agent, new NameVariable(named.Name)));
            last = operand is NamedQubit { Name: var name } ? likelyNamed[name.Value] : ((NumberedQubit)operand).Qubit;
            if (last is not { } qubit)
                continue;
            touched.Add(Use(agent, new QubitVariable(qubit)));
            if (Flags.Contains(new FlagVariable(agent, qubit)))
                touched.Add(Use(agent, new FlagVariable(agent, qubit)));
        }
    }

    private int Use(AgentId agent, StateVariable variable)
    {
        var number = Number(variable);
        users.TryAdd(number, []);
        if (users[number].Count <= MostUsers && !users[number].Contains(agent))
            users[number].Add(agent);
        return number;
    }

    // For each instruction, the registers in the test of the innermost `if` or `while` around it: what it does depends on them
    // too.
    private static AgentRegister[]?[] Guards(Agent agent)
    {
        var guards = new AgentRegister[]?[agent.End];
        Stack<(AgentRegister[] Registers, int End)> open = [];
        for (var place = 0; place < agent.End; place++)
        {
            while (open.Count > 0 && open.Peek().End <= place)
                open.Pop();
            guards[place] = open.Count > 0 && open.Peek().Registers.Length <= MostInPlainStep ? open.Peek().Registers : null;
            if (agent.Instructions[place].Event is Test test && test.Else > place)
                open.Push(
                    ([.. test.Registers().OfType<AgentRegister>()], Math.Max(test.Else, agent.Instructions[test.Else - 1].Next)));
        }
        return guards;
    }
}
