using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Exploration.Ordering;

/// <summary>Which variables, places apart, each turn of a guessed run uses. They are numbered as they first come up.</summary>
internal sealed class Usage
{
    public const int MostUsers = 6;

    // A step with more variables than this says little about which of them belong together, but its parts do.
    private const int MostInPlainStep = 12;

    private readonly Network network;
    private readonly Dictionary<Variable, int> numbers = [];
    private readonly Dictionary<int, List<AgentId>> users = [];
    private readonly QubitId?[] likelyNamed;
    private readonly AgentRegister[]?[][] guards;
    private readonly ILookup<Position, DrawVariable> draws;

    public Usage(Network network, Holdings holdings, List<Turn> turns, ImmutableArray<DrawVariable> draws)
    {
        (this.network, Turns) = (network, turns);
        this.draws = draws.Where(draw => draw is not InputDraw).ToLookup(draw => draw is StepDraw step ? step.At : ((EventDraw)draw).At);
        guards = [.. network.Agents.Select(Guards)];
        likelyNamed = new QubitId?[network.QubitNames.Length];
        Flags = [.. network.Agents.SelectMany(
            agent => holdings.HoldableBy(agent.Id), (agent, qubit) => new FlagVariable(agent.Id, qubit))];
        foreach (var turn in turns)
        {
            Steps.Add([.. VariablesOf(turn).Distinct()]);
            Parts.Add(Steps[^1]);
            if (Steps[^1].Length > MostInPlainStep)
                Parts.AddRange(PartsOf(turn.Actor));
        }
    }

    public List<Turn> Turns { get; }

    public List<Variable> Variables { get; } = [];

    public HashSet<Variable> Flags { get; }

    /// <summary>One for each turn.</summary>
    public List<int[]> Steps { get; } = [];

    /// <summary>The steps, each large one followed by its events and the terms of its expressions.</summary>
    public List<int[]> Parts { get; } = [];

    public bool Has(Variable variable) => numbers.ContainsKey(variable);

    /// <summary>The agents who use it; none if they are many.</summary>
    public List<AgentId> UsersOf(int number) => users.TryGetValue(number, out var agents) && agents.Count <= MostUsers ? agents : [];

    /// <summary>The register that a turn's event, or its partner's, sets itself.</summary>
    public RegisterId? TargetOf(Turn turn) => (turn.Partner ?? turn.Actor) is var at
        && network[at.Agent].Instructions[at.Place].Event.Target() is AgentRegister target ? target.Id : null;

    public int Number(Variable variable)
    {
        if (numbers.TryAdd(variable, Variables.Count))
            Variables.Add(variable);
        return numbers[variable];
    }

    public int Number(AgentRegister register) => Number(new RegisterVariable(network[register.Id]));

    private List<int> VariablesOf(Turn turn)
    {
        List<int> touched = [];
        QubitId? sent = null;
        foreach (var at in turn.Partner is { } partner ? new[] { turn.Actor, partner } : [turn.Actor])
        {
            var e = network[at.Agent].Instructions[at.Place].Event;
            if (e is ReceiveQubit { Qubit: NamedQubit target })
                likelyNamed[target.Name.Value] = sent;
            AddQubits(at.Agent, e, touched, ref sent);
            foreach (var register in e.Registers().OfType<AgentRegister>().Concat(guards[at.Agent.Value][at.Place] ?? []))
                touched.Add(Use(at.Agent, new RegisterVariable(network[register.Id])));
            foreach (var draw in draws[at])
                touched.Add(Use(at.Agent, draw));
        }
        return touched;
    }

    private IEnumerable<int[]> PartsOf(Position at)
    {
        var own = draws[at].OfType<EventDraw>().ToLookup(draw => draw.Index, draw => Number(draw));
        foreach (var (index, e) in network[at.Agent].Instructions[at.Place].Event.Flatten().Index())
        {
            foreach (var tie in e.Expressions().SelectMany(expression => Ties.In(expression, network)))
                yield return [.. tie.Select(Number)];
            List<int> touched = [.. e is MacroCall ? [] : e.Registers().OfType<AgentRegister>().Select(Number), .. own[index]];
            QubitId? sent = null;
            if (touched.Count is 0 or > MostInPlainStep)
                continue;
            AddQubits(at.Agent, e, touched, ref sent);
            yield return [.. touched.Distinct()];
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

    private int Use(AgentId agent, Variable variable)
    {
        var number = Number(variable);
        users.TryAdd(number, []);
        if (users[number].Count <= MostUsers && !users[number].Contains(agent))
            users[number].Add(agent);
        return number;
    }

    // For each instruction, the registers in the test of the innermost `if` or `while` around it: what it does depends on them too.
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
                open.Push(([.. test.Registers().OfType<AgentRegister>()], Math.Max(test.Else, agent.Instructions[test.Else - 1].Next)));
        }
        return guards;
    }
}
