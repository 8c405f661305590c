using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Amplitudes = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>
/// What a scheduler can pick, with the probability of each configuration that may follow. The actor is the sender.
/// </summary>
internal sealed record TwinMove(AgentId Actor, AgentId? Partner, IReadOnlyDictionary<int, double> Successors);

/// <summary>A step that is enabled in a reachable configuration and cannot be carried out. No run goes on through it.</summary>
internal sealed record TwinFault(FaultKind Kind, int Configuration, AgentId Actor, AgentId? Partner);

/// <summary>
/// The plain twin of the explorer: one state vector for all qubits, and a list of every reachable configuration, which are
/// known by their indices in it. It shares nothing with the explorer but the network and the vectors that stand for <c>?</c>.
/// </summary>
internal sealed class TwinModel
{
    private const int MostQubits = 12;
    private readonly TwinEvents events;
    private readonly List<TwinConfiguration> configurations = [];
    private readonly Dictionary<string, int> indices = [];
    private readonly List<List<TwinMove>> moves = [];
    private readonly List<TwinFault> faults = [];

    private TwinModel(Network network)
    {
        (Network, States) = (network, new(network));
        events = new(States);
    }

    public Network Network { get; }

    public WholeStates States { get; }

    public IReadOnlyList<TwinConfiguration> Configurations => configurations;

    public IEnumerable<int> All => Enumerable.Range(0, configurations.Count);

    public ImmutableArray<int> Initial { get; private set; }

    /// <summary>For each configuration; none where it has no step.</summary>
    public IReadOnlyList<IReadOnlyList<TwinMove>> Moves => moves;

    /// <summary>The network is valid only if there are none.</summary>
    public IReadOnlyList<TwinFault> Faults => faults;

    /// <summary>Null if the network is too large to list.</summary>
    public static TwinModel? Explore(Network network, int mostConfigurations = 5000)
    {
        if (network.InitialStates.Sum(initial => initial.Qubits.Length) > MostQubits)
            return null;
        var twin = new TwinModel(network);
        twin.Initial = [.. twin.Starts().Select(twin.Add)];
        for (var next = 0; next < twin.configurations.Count; next++)
        {
            if (twin.configurations.Count > mostConfigurations)
                return null;
            twin.moves.Add([.. network.Agents.SelectMany(agent => twin.MovesOf(agent.Id, next))]);
        }
        return twin;
    }

    /// <summary>-1 if it is not reachable.</summary>
    public int IndexOf(TwinConfiguration configuration) => indices.GetValueOrDefault(configuration.ToString(), -1);

    /// <summary>A configuration with no step follows itself.</summary>
    public IEnumerable<int> Successors(int index) =>
        moves[index].Count == 0 ? [index] : moves[index].SelectMany(move => move.Successors.Keys).Distinct();

    public bool IsDone(int index) => Network.Agents.All(agent => configurations[index][agent.Id].Place == agent.End);

    public bool IsDeadlock(int index) => moves[index].Count == 0 && !IsDone(index);

    /// <summary>The different vectors among the finest factors of the reachable configurations.</summary>
    public List<Amplitudes> Substates()
    {
        List<Amplitudes> found = [];
        var reached = configurations.Select(configuration => configuration.State).Distinct();
        foreach (var (_, factor) in reached.SelectMany(state => PlainVectors.Factors(States[state])))
        {
            if (!found.Exists(known => PlainVectors.Same(known, factor)))
                found.Add(factor);
        }
        return found;
    }

    /// <summary>What she does next; null if she has finished.</summary>
    public Instruction? InstructionOf(AgentId agent, int index) =>
        Network[agent].Instructions.ElementAtOrDefault(configurations[index][agent].Place);

    private IEnumerable<TwinConfiguration> Starts()
    {
        var inputs = Network.Registers.Where(bit => bit.IsInput).ToList();
        return Enumerable.Range(0, 1 << inputs.Count).Select(values => new TwinConfiguration(WholeStates.Initial, [
            .. Network.Agents.Select(agent => new LocalState(
                0,
                inputs.Where(input => input.Owner == agent.Id).ToImmutableDictionary(
                    Register (input) => new AgentRegister(input.Id), input => ((values >> inputs.IndexOf(input)) & 1) == 1),
                agent.Held.ToImmutableDictionary(
                    qubit => qubit, qubit => agent.Known.Contains(qubit) ? LocalState.Known : LocalState.Held),
                []))]));
    }

    private int Add(TwinConfiguration configuration)
    {
        var key = configuration.ToString();
        if (indices.TryAdd(key, configurations.Count))
            configurations.Add(configuration);
        return indices[key];
    }

    private TwinMove[] MovesOf(AgentId agent, int index)
    {
        if (InstructionOf(agent, index) is not { } instruction)
            return [];
        AgentId? partner = instruction.Event switch { Send send => send.To, SendQubit send => send.To, _ => null };
        var here = configurations[index];
        var own = Advance(agent, index);
        try
        {
            return (instruction.Event, partner is { } other ? InstructionOf(other, index)?.Event : null) switch
            {
                (Send send, Receive receive) when receive.From == agent =>
                    [Meet(own, Advance(send.To, index).Set(receive.Target, own.Read(send.Value)))],
                (SendQubit send, ReceiveQubit receive) when receive.From == agent =>
                    [Pass(own.Touch(send.Qubit), Advance(send.To, index), receive.Qubit)],
                (Send or SendQubit or Receive or ReceiveQubit, _) => [],
                (Choose choose, _) => [Alone(own.Set(choose.Target, false)), Alone(own.Set(choose.Target, true))],
                (Test test, _) =>
                    [Alone(own.Read(test.Condition) ? own : own with { Local = own.Local with { Place = test.Else } })],
                _ => [Alone(events.Run(instruction.Event, own))],
            };
        }
        catch (TwinFaultException fault)
        {
            faults.Add(new(fault.Kind, index, agent, partner));
            return [];
        }

        TwinMove Alone(params IEnumerable<Branch> branches) => new(agent, null, branches
            .GroupBy(branch => Add(here.With(agent, branch.Local) with { State = branch.State }))
            .ToDictionary(same => same.Key, same => same.Sum(branch => branch.Probability)));

        TwinMove Meet(Branch sender, Branch receiver) => new(agent, partner, new Dictionary<int, double>
        {
            [Add(here.With(agent, sender.Local).With(partner!.Value, receiver.Local))] = 1,
        });

        TwinMove Pass(QubitId qubit, Branch receiver, QubitOperand target)
        {
            if (target is NamedQubit named)
                receiver =
                    receiver with { Local = receiver.Local with { Names = receiver.Local.Names.SetItem(named.Name, qubit) } };
            else if (target != new NumberedQubit(qubit))
                throw new TwinFaultException(FaultKind.WrongQubit);
            var sender = own with { Local = own.Local with { Flags = own.Local.Flags.Remove(qubit) } };
            return Meet(sender, receiver.Flag(qubit, LocalState.Held));
        }
    }

    private Branch Advance(AgentId agent, int index) =>
        new(configurations[index].State, configurations[index][agent] with { Place = InstructionOf(agent, index)!.Next });
}
