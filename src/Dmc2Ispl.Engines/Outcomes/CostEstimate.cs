using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>Guesses, in linear time, the logarithm of what each method would cost. It only ever picks a method.</summary>
internal sealed class CostEstimate
{
    // These two are fitted, so that the full method's reach ends near 28 for parties as it does for qubits.
    private const double PerBitOfCases = 1.1, PerFurtherQubit = 0.5;

    // Past these, a party's gates and outcomes often bring back states that she has made before.
    private const int MostGatesCounted = 2, MostMeasurementsCounted = 2;

    private readonly Network network;
    private readonly int[] places;
    private readonly QubitId?[] named;
    private readonly Dictionary<QubitId, int> members = [];
    private readonly DisjointSets systems = new();

    // For the member that stands for a system, how many of its qubits have not been measured since.
    private readonly List<int> sizes = [];
    private readonly Stack<Agent> ready;
    private readonly SortedSet<int> measuring = [];
    private double most;

    private CostEstimate(Network network)
    {
        this.network = network;
        places = new int[network.Agents.Length];
        named = new QubitId?[network.QubitNames.Length];
        ready = new(network.Agents);
        foreach (var initial in network.InitialStates)
            Prepare(initial.Qubits, initial.State);
    }

    /// <summary>
    /// The largest system, or the most parties on one, in a run that puts off each measurement as long as it can.
    /// </summary>
    public static double OfFull(Network network) => new CostEstimate(network).Run();

    /// <summary>The most qubits that the flow method would have in use at once. The network must be one that it takes.</summary>
    public static double OfFlow(Network network, Budget budget) => DeepStack.Run(() =>
    {
        var circuit = new OutcomePlan(network, budget).Whole();
        HashSet<Wire> alive = [];
        var most = 0;
        foreach (var operation in circuit.Operations)
        {
            budget.Tick();
            alive.UnionWith(operation.Qubits());
            most = Math.Max(most, alive.Count);
            if (operation is DropWire drop)
                alive.Remove(drop.Wire);
        }
        return most;
    });

    // Both arms of an `if` are taken, one after the other, and whoever is left waiting goes on alone.
    private double Run()
    {
        for (var unfinished = 0; ;)
        {
            while (ready.TryPop(out var agent))
                Advance(agent);
            var parties = measuring.Select(agent => network.Agents[agent])
                .SelectMany(agent => QubitsOf(NextOf(agent)!).Select(SystemOf).Distinct(), (agent, system) => (agent, system))
                .GroupBy(each => each.system, each => WeightOf(each.agent));
            most = parties.Select(weights => weights.Sum()).Append(most).Max();
            if (measuring.Count == 0)
            {
                while (unfinished < places.Length && NextOf(network.Agents[unfinished]) is null)
                    unfinished++;
                if (unfinished == places.Length)
                    return most;
                measuring.Add(unfinished);
            }
            foreach (var index in measuring)
            {
                Take(network.Agents[index]);
                ready.Push(network.Agents[index]);
            }
            measuring.Clear();
        }
    }

    // By how many different things she may have done to her system so far: nothing, some gates, or these and some outcomes.
    private double WeightOf(Agent agent)
    {
        var (instructions, place) = (agent.Instructions, places[agent.Id.Value]);
        var gates = instructions[Math.Max(0, place - MostGatesCounted)..place].Count(each => each.Event is ApplyGate or Correct);
        var measurements = instructions.Skip(place).Take(MostMeasurementsCounted).Count(each => each.Event.Flatten().Any(Frees));
        return (PerBitOfCases * Math.Log2(gates + (2 << measurements) - 1)) + (PerFurtherQubit * (measurements - 1));
    }

    private void Advance(Agent agent)
    {
        for (; NextOf(agent) is { } mine; Take(agent))
        {
            if (mine.Flatten().Any(Frees))
            {
                measuring.Add(agent.Id.Value);
                return;
            }
            if (mine.Peer() is not { } peerId)
                continue;
            var peer = network[peerId];
            if (Rendezvous.Between(network, At(agent), At(peer)) is not var (sender, receiver))
                return;
            if (network[receiver].Event is ReceiveQubit { Qubit: NamedQubit target })
                named[target.Name.Value] = QubitsOf(network[sender].Event).Cast<QubitId?>().FirstOrDefault();
            Take(peer);
            ready.Push(peer);
        }
    }

    private static bool Frees(Event e) => e is Measure or Language.Networks.Prepare or MeasurePaulis { Qubits.Length: 1 };

    private ProgramPoint At(Agent agent) => new(agent.Id, places[agent.Id.Value]);

    private Event? NextOf(Agent agent) =>
        places[agent.Id.Value] < agent.End ? agent.Instructions[places[agent.Id.Value]].Event : null;

    private void Take(Agent agent)
    {
        foreach (var e in agent.Instructions[places[agent.Id.Value]++].Event.Flatten())
        {
            if (Frees(e))
            {
                var qubits = QubitsOf(e);
                foreach (var qubit in qubits)
                    sizes[SystemOf(qubit)]--;
                Prepare(qubits, e is Prepare prepare && prepare.Qubits.Length == qubits.Length ? prepare.State : null);
            }
            else if (e is ApplyGate { Kind: GateKind.SWAP } && QubitsOf(e) is [var first, var second])
            {
                (members[first], members[second]) = (members[second], members[first]);
            }
            else if (e is ApplyGate or MeasurePaulis)
            {
                Join(QubitsOf(e));
            }
        }
    }

    private void Prepare(ImmutableArray<QubitId> qubits, StateLiteral? state)
    {
        foreach (var qubit in qubits)
        {
            members[qubit] = systems.Add();
            sizes.Add(1);
        }
        foreach (var part in state is null ? [] : LiteralFactors.Split(state))
            Join(ImmutableArray.CreateRange(part.Columns, column => qubits[column]));
    }

    private void Join(ImmutableArray<QubitId> qubits)
    {
        foreach (var qubit in qubits)
        {
            var (system, other) = (SystemOf(qubits[0]), SystemOf(qubit));
            if (systems.Join(system, other))
                sizes[systems.Find(system)] = sizes[system] + sizes[other];
            most = Math.Max(most, sizes[systems.Find(system)]);
        }
    }

    private int SystemOf(QubitId qubit) => systems.Find(members[qubit]);

    private ImmutableArray<QubitId> QubitsOf(Event e) =>
        [.. e.Qubits().Select(operand => operand is NamedQubit name ? named[name.Name.Value] : ((NumberedQubit)operand).Qubit)
            .OfType<QubitId>()];
}
