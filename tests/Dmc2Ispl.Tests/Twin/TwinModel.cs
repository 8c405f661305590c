using Dmc2Ispl.Language.Networks;
using Amplitudes = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>
/// What a scheduler can pick, with the probability of each configuration that may follow. The actor is the sender.
/// </summary>
internal sealed record TwinMove(AgentId Actor, AgentId? Partner, IReadOnlyDictionary<int, double> Successors)
{
    /// <summary>All who take the step.</summary>
    public IReadOnlyList<AgentId> Agents => Partner is { } partner ? [Actor, partner, .. Listeners] : [Actor];

    public ImmutableArray<AgentId> Listeners { get; init; } = [];

    /// <summary>As in <see cref="TwinStep"/>.</summary>
    public ImmutableArray<Instruction> Taken { get; init; } = [];

    public bool IsTick { get; init; }

    /// <summary>What its outcomes add to each tally, weighted by their probabilities.</summary>
    public ILookup<TallyId, double> Amounts { get; init; }

    /// <summary>For each successor, the fewest channels and misreadings that strike on the way to it.</summary>
    public IReadOnlyDictionary<int, int> FewestFaults { get; init; } = ImmutableDictionary<int, int>.Empty;
}

/// <summary>A step that is enabled in a reachable configuration and cannot be carried out. No run goes on through it.</summary>
internal sealed record TwinFault(FaultKind Kind, int Configuration, AgentId Actor, AgentId? Partner)
{
    public ImmutableArray<Instruction> Taken { get; init; }
}

/// <summary>
/// The plain twin of the explorer: one state vector for all qubits, and a list of every reachable configuration, which are
/// known by their indices in it. It shares nothing with the explorer but the network and the vectors that stand for <c>?</c>.
/// </summary>
internal sealed class TwinModel
{
    private const int MostQubits = 12;
    private readonly List<TwinConfiguration> configurations = [];
    private readonly Dictionary<string, int> indices = [];
    private readonly List<List<TwinMove>> moves = [];
    private readonly List<TwinFault> faults = [];

    private TwinModel(Network network) => (Network, States, Steps) = (network, new(network), new(network));

    public Network Network { get; }

    public WholeStates States { get; }

    public TwinSteps Steps { get; }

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
        twin.Initial = [.. twin.Steps.Starts().Select(agents => twin.Add(new(WholeStates.Initial, agents)))];
        for (var next = 0; next < twin.configurations.Count; next++)
        {
            if (twin.configurations.Count > mostConfigurations)
                return null;
            twin.moves.Add([.. twin.MovesOf(next)]);
        }
        return twin;
    }

    /// <summary>-1 if it is not reachable.</summary>
    public int IndexOf(TwinConfiguration configuration) => indices.GetValueOrDefault(configuration.ToString(), -1);

    /// <summary>A configuration with no step follows itself.</summary>
    public IEnumerable<int> Successors(int index) =>
        moves[index].Count == 0 ? [index] : moves[index].SelectMany(move => move.Successors.Keys).Distinct();

    public bool IsDone(int index) => Steps.IsDone(configurations[index].Agents);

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
    public Instruction? InstructionOf(AgentId agent, int index) => Steps.InstructionOf(agent, configurations[index].Agents);

    private int Add(TwinConfiguration configuration)
    {
        var key = configuration.ToString();
        if (indices.TryAdd(key, configurations.Count))
            configurations.Add(configuration);
        return indices[key];
    }

    private IEnumerable<TwinMove> MovesOf(int index)
    {
        var here = configurations[index];
        foreach (var step in new TwinTime(Network).Of(here.Agents).OrderBy(step => step.Actor.Value))
        {
            var possible = step.Outcomes
                .Select(outcome => (Outcome: outcome, After: Apply(outcome, here.State)))
                .Where(each => each.After is not null)
                .ToList();
            var kinds = possible.Select(each => each.Outcome.Fault).OfType<FaultKind>().Distinct().ToList();
            faults.AddRange(kinds.Select(kind => new TwinFault(kind, index, step.Actor, step.Partner) { Taken = step.Taken }));
            if (kinds.Count > 0)
                continue;
            var ways = possible.ToLookup(each => Add(new(each.After!.Value.State, Remembering(here, step, each.Outcome))));
            var chances = ways.ToDictionary(same => same.Key, same => same.Sum(each => each.After!.Value.Probability));
            yield return new(step.Actor, step.Partner, chances)
            {
                Taken = step.Taken,
                IsTick = step.IsTick,
                Amounts = possible
                    .SelectMany(each => each.Outcome.Tallied,
                        (each, added) => (added.Tally, added.Amount * each.After!.Value.Probability))
                    .ToLookup(each => each.Tally, each => each.Item2),
                Listeners = step.Listeners,
                FewestFaults = ways.ToDictionary(same => same.Key, same => same.Min(each => each.Outcome.Strikes)),
            };
        }
    }

    // An agent with `recall` keeps her whole last local state, and all that she has seen in the step.
    private ImmutableArray<LocalState> Remembering(TwinConfiguration before, TwinStep step, Outcome outcome) =>
        Network.Recalling.Aggregate(step.AgentsAfter(outcome), (after, agent) => $"{after[agent.Value]}" == $"{before[agent]}"
            ? after
            : after.SetItem(agent.Value, after[agent.Value] with
            {
                Past = $"{before[agent]} saw {string.Join(' ', agent == step.Actor ? outcome.Seen : [])}",
            }));

    /// <summary>Null if the outcome is impossible in this state.</summary>
    private (int State, double Probability)? Apply(Outcome outcome, int state)
    {
        var probability = outcome.Weight;
        foreach (var (matrix, qubits) in outcome.Operators)
        {
            if (States.Apply(state, matrix, qubits) is not var (next, share))
                return null;
            (state, probability) = (next, probability * share);
        }
        return (state, probability);
    }
}
