using System.Runtime.InteropServices;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary.Play;

/// <summary>Where each part of a <see cref="RunState"/> stands in its row of numbers.</summary>
internal sealed class RunLayout
{
    public RunLayout(Network network)
    {
        Qubits = [.. network.InitialStates.SelectMany(state => state.Qubits).OrderBy(qubit => qubit.Value)];
        Bits = Qubits.Index().ToDictionary(each => each.Item, each => each.Index);
        Waits = network.Agents.Length;
        Registers = 2 * network.Agents.Length;
        Names = Registers + network.Registers.Length;
        Holders = Names + network.QubitNames.Length;
    }

    public ImmutableArray<QubitId> Qubits { get; }

    /// <summary>Each qubit's bit in a <see cref="ChoiOperator"/>.</summary>
    public Dictionary<QubitId, int> Bits { get; }

    public int Waits { get; }

    public int Registers { get; }

    public int Names { get; }

    public int Holders { get; }
}

/// <summary>The classical part of a configuration. It is changed only while it is a fresh <see cref="Copy"/>.</summary>
internal sealed class RunState(RunLayout layout, int[] row) : IClassicalState, IEquatable<RunState>
{
    private const int Undefined = int.MinValue;

    // Those of the macro that is being run. They are no part of the configuration.
    private ImmutableDictionary<int, int> locals = [];

    public int Length => row.Length;

    /// <summary>The sum of the places, which every step raises but one that closes a loop.</summary>
    public long Progress => row.Take(layout.Waits).Sum(place => (long)place);

    public static RunState Initial(Network network, RunLayout layout)
    {
        var row = new int[layout.Holders + layout.Qubits.Length];
        row.AsSpan(layout.Registers).Fill(Undefined);
        var state = new RunState(layout, row);
        foreach (var agent in network.Agents)
        {
            foreach (var qubit in agent.Held)
                state.Hand(qubit, agent.Id, agent.Id);
        }
        return state;
    }

    public RunState Copy() => new(layout, [.. row]) { locals = locals };

    public ProgramPoint PointOf(AgentId agent) => new(agent, row[agent.Value]);

    /// <summary>The ticks that she has waited at her place.</summary>
    public ref int Waited(AgentId agent) => ref row[layout.Waits + agent.Value];

    public RunState Move(AgentId agent, int place)
    {
        row[agent.Value] = place;
        Waited(agent) = 0;
        locals = [];
        return this;
    }

    public void Forget(RegisterId register) => row[layout.Registers + register.Value] = Undefined;

    public void Forget(QubitNameId name) => row[layout.Names + name.Value] = Undefined;

    public AgentId? HolderOf(QubitId qubit) => Defined(layout.Holders + layout.Bits[qubit]) is { } agent ? new(agent) : null;

    public int? Read(Register register) => register is AgentRegister own ? Defined(layout.Registers + own.Id.Value)
        : locals.TryGetValue(((LocalRegister)register).Index, out var value) ? value
        : null;

    public void Write(AgentId owner, Register register, int value)
    {
        if (register is AgentRegister own)
            row[layout.Registers + own.Id.Value] = value;
        else
            locals = locals.SetItem(((LocalRegister)register).Index, value);
    }

    public QubitId? QubitNamed(QubitNameId name) => Defined(layout.Names + name.Value) is { } qubit ? new(qubit) : null;

    public void Name(AgentId owner, QubitNameId name, QubitId qubit) => row[layout.Names + name.Value] = qubit.Value;

    public bool Holds(AgentId agent, QubitId qubit) => HolderOf(qubit) == agent;

    public void Hand(QubitId qubit, AgentId sender, AgentId receiver) =>
        row[layout.Holders + layout.Bits[qubit]] = receiver.Value;

    // No question about the ends asks who knows a qubit's state.
    public void SetFlag(AgentId holder, QubitId qubit, int flag)
    {
    }

    public bool Equals(RunState? other) => other is not null && row.AsSpan().SequenceEqual(other.Row);

    public override bool Equals(object? obj) => Equals(obj as RunState);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(row.AsSpan()));
        return hash.ToHashCode();
    }

    private int[] Row => row;

    private int? Defined(int slot) => row[slot] == Undefined ? null : row[slot];
}

/// <summary>The runs that are in one classical state. The operator's trace is their weight.</summary>
internal readonly record struct RunBranch(RunState State, ChoiOperator Operator);
