using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Exploration;

/// <summary>
/// Orders the variables so that those of one step, or of one initial system, stand close together. That decides whether the
/// diagrams grow with the size of a network or with its exponential.
/// </summary>
internal sealed class VariableOrder
{
    private const int MostUsers = 6;

    private readonly Network network;
    private readonly Dictionary<Variable, int> numbers = [];
    private readonly List<Variable> variables = [];
    private readonly List<int[]> clusters = [];
    private readonly Dictionary<int, List<AgentId>> users = [];
    private readonly QubitId?[] likelyNamed;
    private readonly HashSet<Variable> flags;
    private readonly Expression?[][] guards;

    private VariableOrder(Network network, Holdings holdings)
    {
        this.network = network;
        guards = [.. network.Agents.Select(Guards)];
        likelyNamed = new QubitId?[network.QubitNames.Length];
        flags = [.. network.Agents.SelectMany(
            agent => holdings.HoldableBy(agent.Id), (agent, qubit) => new FlagVariable(agent.Id, qubit))];
    }

    public static ImmutableArray<Variable> Of(Network network, Holdings holdings, List<Turn> turns) =>
        new VariableOrder(network, holdings).Arrange(turns);

    private ImmutableArray<Variable> Arrange(List<Turn> turns)
    {
        var steps = turns.ConvertAll(turn => VariablesOf(turn).Distinct().ToArray());
        Hubs.Unravel(variables.Count, steps).ForEach(AddCluster);
        foreach (var initial in network.InitialStates.Where(initial => initial.State is not KetSum { Kets.Length: 1 }))
            AddCluster(initial.Qubits.Select(qubit => Number(new QubitVariable(qubit))));
        // A flag that the guessed run misses belongs with its qubit, if that can be sent at all.
        foreach (var flag in flags.OfType<FlagVariable>().Where(flag => !numbers.ContainsKey(flag)))
        {
            if (!network[flag.Agent].Held.Contains(flag.Qubit))
                AddCluster([Number(flag), Number(new QubitVariable(flag.Qubit))]);
        }

        var order = new List<Variable>();
        var placed = new bool[network.Agents.Length];
        foreach (var number in Sweep.Order(variables.Count, clusters))
        {
            // A qubit that passes through many hands would pull all their places away from their own bits.
            foreach (var agent in users.TryGetValue(number, out var agents) && agents.Count <= MostUsers ? agents : [])
            {
                if (!placed[agent.Value])
                    order.Add(new PlaceVariable(agent));
                placed[agent.Value] = true;
            }
            order.Add(variables[number]);
        }

        // What is left never changes with the rest, and costs least at the bottom, where all states share it.
        IEnumerable<Variable> all =
        [
            .. network.Registers.Select(register => new RegisterVariable(register)),
            .. network.QubitNames.Select(name => new NameVariable(name.Id)),
            .. network.InitialStates.SelectMany(initial => initial.Qubits, (_, qubit) => new QubitVariable(qubit)),
            .. flags,
        ];
        PlaceTheRest(order, placed);
        return [.. order, .. all.Where(variable => !numbers.ContainsKey(variable))];
    }

    // An agent with no variable of her own, one who only sends constants say, stands just above her first peer.
    private void PlaceTheRest(List<Variable> order, bool[] placed)
    {
        foreach (var agent in network.Agents.Where(agent => !placed[agent.Id.Value]))
        {
            var peer = agent.Instructions.Select(each => each.Event.Peer()).FirstOrDefault(peer => peer is { } id && placed[id.Value]);
            order.Insert(peer is { } id ? order.IndexOf(new PlaceVariable(id)) : order.Count, new PlaceVariable(agent.Id));
        }
    }

    private List<int> VariablesOf(Turn turn)
    {
        List<int> touched = [];
        QubitId? sent = null;
        foreach (var (agent, place) in turn.Partner is { } partner ? new[] { turn.Actor, partner } : [turn.Actor])
        {
            var e = network[agent].Instructions[place].Event;
            if (e is ReceiveQubit { Qubit: NamedQubit target })
                likelyNamed[target.Name.Value] = sent;
            foreach (var operand in e is ReceiveQubit receive ? [receive.Qubit] : e.Qubits())
            {
                if (operand is NamedQubit named)
                    Touch(agent, new NameVariable(named.Name));
                sent = operand is NamedQubit { Name: var name } ? likelyNamed[name.Value] : ((NumberedQubit)operand).Qubit;
                if (sent is not { } qubit)
                    continue;
                Touch(agent, new QubitVariable(qubit));
                if (flags.Contains(new FlagVariable(agent, qubit)))
                    Touch(agent, new FlagVariable(agent, qubit));
            }
            foreach (var bit in e.Registers().Concat(guards[agent.Value][place]?.Registers() ?? []).OfType<AgentRegister>())
                Touch(agent, new RegisterVariable(network[bit.Id]));
        }
        return touched;

        void Touch(AgentId agent, Variable variable)
        {
            var number = Number(variable);
            touched.Add(number);
            users.TryAdd(number, []);
            if (users[number].Count <= MostUsers && !users[number].Contains(agent))
                users[number].Add(agent);
        }
    }

    // For each instruction, the condition of the innermost `if` or `while` around it: what it does depends on those bits too.
    private static Expression?[] Guards(Agent agent)
    {
        var guards = new Expression?[agent.End];
        Stack<(Expression Condition, int End)> open = [];
        for (var place = 0; place < agent.End; place++)
        {
            while (open.Count > 0 && open.Peek().End <= place)
                open.Pop();
            guards[place] = open.Count > 0 ? open.Peek().Condition : null;
            if (agent.Instructions[place].Event is Test test && test.Else > place)
                open.Push((test.Condition, Math.Max(test.Else, agent.Instructions[test.Else - 1].Next)));
        }
        return guards;
    }

    private void AddCluster(IEnumerable<int> members)
    {
        if (members.Distinct().ToArray() is { Length: > 1 } cluster)
            clusters.Add(cluster);
    }

    private int Number(Variable variable)
    {
        if (numbers.TryAdd(variable, variables.Count))
            variables.Add(variable);
        return numbers[variable];
    }
}
