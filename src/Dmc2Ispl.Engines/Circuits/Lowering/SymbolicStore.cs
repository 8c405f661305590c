using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>What each register, qubit name and qubit is, in every run, after the steps that have been lowered so far.</summary>
internal sealed class SymbolicStore
{
    private readonly IReadOnlySet<AgentId> observers;
    private readonly Dictionary<QubitId, Wire> qubits = [];

    // One instruction may be lowered under several guards, which its agent cannot tell apart. So what it sets is joined first.
    private readonly Dictionary<BranchPoint, SymbolicValue> seen = [];

    public SymbolicStore(Network network, UnorderedCircuit unordered, IReadOnlySet<AgentId> observers)
    {
        Network = network;
        Unordered = unordered;
        this.observers = observers;
        Guards = new(unordered);
        Numbers = new(unordered, Guards);
        Arithmetic = new(unordered, Guards);
        States = new(unordered.Budget);
        var undefined = SymbolicValue.Undefined();
        Registers = [.. network.Registers.Select(_ => undefined)];
        Names = [.. network.QubitNames.Select(_ => undefined)];
        foreach (var qubit in network.InitialStates.SelectMany(initial => initial.Qubits))
        {
            qubits[qubit] = unordered.NewQubit();
            Holders[qubit] = SymbolicValue.Of(-1);
        }
        foreach (var agent in network.Agents)
        {
            foreach (var qubit in agent.Held)
                Holders[qubit] = SymbolicValue.Of(agent.Id.Value);
        }
    }

    public Network Network { get; }

    public UnorderedCircuit Unordered { get; }

    public GuardDiagrams Guards { get; }

    public SymbolicValues Numbers { get; }

    public ExpressionLowering Arithmetic { get; }

    public LiteralFactors States { get; }

    public SymbolicValue[] Registers { get; }

    /// <summary>Those of the macro that is being lowered.</summary>
    public Dictionary<int, SymbolicValue> Locals { get; } = [];

    public SymbolicValue[] Names { get; }

    /// <summary>The index of the agent, or -1.</summary>
    public Dictionary<QubitId, SymbolicValue> Holders { get; } = [];

    public IEnumerable<SymbolicValue> Seen => seen.Values;

    public Wire WireOf(QubitId qubit) => qubits[qubit];

    public bool Observes(AgentId agent) => observers.Contains(agent);

    /// <summary>For a reader, who may keep the wire; so it no longer grows in place.</summary>
    public SymbolicValue Get(Register register, Guard guard)
    {
        var number = Peek(register);
        number.Grows = null;
        return Numbers.Under(guard, number);
    }

    public SymbolicValue Peek(Register register) => register is LocalRegister local
        ? Locals.GetValueOrDefault(local.Index) ?? SymbolicValue.Undefined()
        : Registers[((AgentRegister)register).Id.Value];

    public void Set(Register register, SymbolicValue value, Guard guard)
    {
        value = Numbers.Choose(guard, value, Get(register, Guard.Always));
        if (register is LocalRegister local)
            Locals[local.Index] = value;
        else
            Registers[((AgentRegister)register).Id.Value] = value;
    }

    public void Show(AgentId agent, BranchPoint where, SymbolicValue value, Guard guard)
    {
        if (Observes(agent))
            seen[where] = Numbers.Choose(guard, value, seen.GetValueOrDefault(where) ?? SymbolicValue.Undefined());
    }

    /// <summary>
    /// Whether an observer sets something in a step that some runs take inside a block and others outside it. A block keeps its
    /// own record of what she sees, so she would learn which runs are which.
    /// </summary>
    public bool ShowsAStepTwice()
    {
        HashSet<ProgramPoint?> shown = [.. seen.Keys.Select(fork => fork.At)];
        var members = Unordered.Operations.OfType<LoopBlock>().SelectMany(block => block.Members);
        return members.Where(member => Observes(member.Agent))
            .SelectMany(member => Enumerable.Range(member.First, member.Exit - member.First),
                (member, place) => new ProgramPoint(member.Agent, place))
            .Any(site => Network[site.Agent].Instructions[site.Place].Event.Flatten().Any(Sets) && !shown.Add(site));

        static bool Sets(Event e) => e.Target() is not null || e is ReceiveQubit { Qubit: NamedQubit };
    }
}
