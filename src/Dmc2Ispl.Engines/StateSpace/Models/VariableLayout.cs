using System.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>The variables of a network, in the order of the diagrams, and who observes which.</summary>
internal sealed class VariableLayout
{
    private readonly Network network;
    private readonly Dictionary<FlagKey, VariableId> flags = [];
    private readonly Dictionary<int, VariableId> qubits = [];
    private readonly Dictionary<AgentId, VariableId> timers = [];
    private readonly Dictionary<DrawVariable, VariableId> draws = [];
    private readonly ImmutableArray<ImmutableArray<QubitId>> nameable;
    private readonly VariableId[] places, bits, names;
    private readonly List<VariableId>[] observed;

    /// <param name="nameable">For each qubit name, the qubits that it may stand for.</param>
    public VariableLayout(
        Network network, ImmutableArray<StateVariable> variables, LevelEncoding coding,
        ImmutableArray<ImmutableArray<QubitId>> nameable)
    {
        this.network = network;
        this.nameable = nameable;
        Variables = variables;
        Coding = coding;
        observed = [.. network.Agents.Select(_ => new List<VariableId>())];
        places = new VariableId[network.Agents.Length];
        bits = new VariableId[network.Registers.Length];
        names = new VariableId[network.QubitNames.Length];
        for (VariableId id = default; id.Value < Count; id = new(id.Value + 1))
        {
            _ = this[id] switch
            {
                PlaceVariable place => places[place.Agent.Value] = id,
                TimerVariable timer => timers[timer.Agent] = id,
                RegisterVariable bit => bits[bit.Register.Value] = id,
                FlagVariable flag => flags[new(flag.Agent, flag.Qubit)] = id,
                NameVariable name => names[name.Name.Value] = id,
                QubitVariable qubit => qubits[qubit.Qubit.Value] = id,
                DrawVariable draw => draws[draw] = id,
                var other => throw new UnreachableException($"Unhandled variable {other}"),
            };
            if (OwnerOf(id) is { } owner)
                observed[owner.Value].Add(id);
        }
    }

    public ImmutableArray<StateVariable> Variables { get; }

    public Network Network => network;

    public LevelEncoding Coding { get; }

    public int Count => Variables.Length;

    public StateVariable this[VariableId id] => Variables[id.Value];

    public VariableId PlaceOf(AgentId agent) => places[agent.Value];

    /// <summary>Null if she never waits for ticks.</summary>
    public VariableId? TimerOf(AgentId agent) => timers.TryGetValue(agent, out var id) ? id : null;

    public VariableId Of(RegisterId bit) => bits[bit.Value];

    public VariableId Of(QubitId qubit) => qubits[qubit.Value];

    public VariableId Of(QubitNameId name) => names[name.Value];

    public VariableId Of(DrawVariable draw) => draws[draw];

    /// <summary>Null if the model does not keep this draw.</summary>
    public VariableId? Find(DrawVariable draw) => draws.TryGetValue(draw, out var id) ? id : null;

    /// <summary>Null if she can never hold the qubit.</summary>
    public VariableId? FlagOf(AgentId agent, QubitId qubit) => flags.TryGetValue(new(agent, qubit), out var id) ? id : null;

    /// <summary>Null for the flag of a qubit that she can never hold.</summary>
    public VariableId? SourceOf(Snapshot snapshot) => snapshot switch
    {
        RegisterSnapshot register => Of(register.Register),
        NameSnapshot name => Of(name.Name),
        FlagSnapshot flag => FlagOf(network[snapshot.Into.Id].Owner, flag.Qubit),
        TimerSnapshot => TimerOf(network[snapshot.Into.Id].Owner),
        _ => throw new UnreachableException($"Unhandled snapshot {snapshot}"),
    };

    /// <summary>The agent's local state, in ascending order.</summary>
    public IReadOnlyList<VariableId> ObservedBy(AgentId agent) => observed[agent.Value];

    /// <summary>Null for a qubit's variable or a draw, which nobody observes.</summary>
    public AgentId? OwnerOf(VariableId id) => this[id] switch
    {
        PlaceVariable place => place.Agent,
        TimerVariable timer => timer.Agent,
        RegisterVariable bit => network[bit.Register].Owner,
        FlagVariable flag => flag.Agent,
        NameVariable name => network[name.Name].Owner,
        QubitVariable or DrawVariable => null,
        var other => throw new UnreachableException($"Unhandled variable {other}"),
    };

    /// <summary>The qubit that a name stands for when its variable has this value; null before she receives into it.</summary>
    public QubitId? QubitAt(QubitNameId name, int value) => value == NameVariable.Unset ? null : nameable[name.Value][value - 1];

    public int ValueFor(QubitNameId name, QubitId qubit) => nameable[name.Value].IndexOf(qubit) + 1;

    private readonly record struct FlagKey(AgentId Agent, QubitId Qubit);
}
