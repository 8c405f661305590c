using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// The network with the attacker replaced by one who stores all that she gets, sends a uniform number for each number, and half
/// of a Bell pair for each qubit. What she holds where the goal is true, times the sizes of all that she sent, is what any
/// strategy wins. Her numbers and pairs are there from the start, so those that a deadlock keeps from being sent stay uniform.
/// </summary>
internal sealed class ChoiConstruction
{
    // What a density operator keeps for each outcome of a coin, roughly.
    private const long BytesPerOutcome = 500;

    // A partner may send her, under attack, what her own variable could not have held.
    private static readonly ValueRange AnyNumber = new(-(1 << 30) + 1, (1 << 30) - 1);

    private readonly Agent attacker;
    private readonly List<RegisterDeclaration> registers;
    private readonly List<QubitNameDeclaration> names;
    private readonly List<InitialState> states;
    private readonly List<Instruction> steps = [];
    private readonly List<QubitId> added = [];
    private readonly HashSet<QubitId> taken;
    private readonly Dictionary<QubitNameId, QubitNameId> renamed = [];
    private readonly Dictionary<string, int> uses = [];
    private int time, nextQubit;

    public ChoiConstruction(Network network, AttackBy question, Budget budget)
    {
        attacker = network[question.Attacker];
        (registers, names, states) = ([.. network.Registers], [.. network.QubitNames], [.. network.InitialStates]);
        taken = [.. states.SelectMany(state => state.Qubits)];
        foreach (var input in network.Registers.Where(each => each.IsInput && each.Owner == attacker.Id))
        {
            var slot = new GameRegister(time++, IsSent: false, $"her input {input.Name}") { Name = Numbered(input.Name) };
            Numbers.Add((slot, new AgentRegister(input.Id), 1));
        }
        foreach (var qubit in SharedQubits(network, attacker))
            Store(new NumberedQubit(qubit), $"her qubit {qubit.Value}", attacker.Span);
        var listeners = new MessageAlphabets(network, attacker, budget);
        foreach (var (place, instruction) in attacker.Instructions.Index())
        {
            budget.Tick();
            Replace(instruction, listeners.AlphabetAt(place), budget);
        }

        List<Register> misfits = [];
        ImmutableArray<Agent> agents = [.. network.Agents.Select(agent => agent.Id == attacker.Id
            ? agent with { Held = agent.Held.AddRange(added), Instructions = [.. steps] }
            : listeners.Guarded(agent, (name, range) => Declare(agent.Id, name, range), misfits))];
        Network = network with
        {
            Agents = agents,
            Registers = [.. registers],
            QubitNames = [.. names],
            InitialStates = [.. states],
            Properties = [],
        };
        var span = question.Goal.Span;
        var fits = misfits.Select(each => new Not(new BitAtom(each) { Text = "", Span = span }) { Span = span });
        Goal = new And([question.Goal, .. fits]) { Span = span };
    }

    public Network Network { get; }

    public Formula Goal { get; }

    /// <summary>Her inputs and messages. The size is that of the alphabet if she sends it, and otherwise 1.</summary>
    public List<(GameRegister Slot, Expression Value, int Size)> Numbers { get; } = [];

    /// <summary>Which qubit she gets is news to her too.</summary>
    public List<(GameRegister Slot, QubitNameId Name)> Names { get; } = [];

    /// <summary>Those that she has stored, and her halves of the pairs.</summary>
    public List<(GameRegister Slot, QubitId Qubit)> Qubits { get; } = [];

    /// <summary>
    /// Her starting qubits that may be entangled with another agent's. She could make any other herself: the mean of a <c>?</c>
    /// is a product, so even that tells her nothing.
    /// </summary>
    public static IEnumerable<QubitId> SharedQubits(Network network, Agent attacker)
    {
        HashSet<QubitId> own = [.. attacker.Held], held = [.. network.Agents.SelectMany(agent => agent.Held)];

        // A tick may pass on the state of a qubit that nobody holds.
        held.UnionWith(network.Tick.Couplings.SelectMany(qubits => qubits));
        return network.InitialStates
            .Where(state => state.State is not (UnknownState or KetSum { Kets.Length: 1 }))
            .Where(state => state.Qubits.Any(qubit => held.Contains(qubit) && !own.Contains(qubit)))
            .SelectMany(state => state.Qubits.Where(own.Contains));
    }

    private void Replace(Instruction instruction, Alphabet alphabet, Budget budget)
    {
        var (text, span) = (instruction.Text, instruction.Span);
        switch (instruction.Event)
        {
            case Send { IsRepeat: true } send:
                Step(send with { Value = Numbers[^1].Value }, text, span);
                break;
            case Send send:
                var indices = alphabet.Indices;
                budget.RequireMemory(indices.Count * BytesPerOutcome, $"the {indices.Count} numbers that {text} may send");
                var number = alphabet.NumberAt(Declare(attacker.Id, text, indices, isInput: true));
                Numbers.Add((new(time++, IsSent: true, Numbered(text)), number, indices.Count));
                Step(send with { Value = number }, text, span);
                break;
            case Receive receive:
                var called = registers[((AgentRegister)receive.Target).Id.Value].Name;
                var heard = Declare(attacker.Id, called, AnyNumber);
                Numbers.Add((new(time++, IsSent: false, Numbered(text)) { Name = Numbered(called) }, heard, 1));
                Step(receive with { Target = heard }, text, span);
                break;
            case SendQubit send:
                var sent = send.Qubit is NamedQubit named
                    ? new NamedQubit(renamed.GetValueOrDefault(named.Name, named.Name))
                    : send.Qubit;
                var pair = NewQubits(new KetSum(2, [new(1, "00"), new(1, "11")]));
                Qubits.Add((new(time++, IsSent: true, text), pair[0]));
                Step(Swap(sent, pair[1]), text, span);
                Step(send with { Qubit = sent }, text, span);
                break;
            case ReceiveQubit receive:
                var received = receive.Qubit is NamedQubit { Name: var name } ? Rename(name, text) : receive.Qubit;
                Step(receive with { Qubit = received }, text, span);
                Store(received, text, span);
                break;
            case var other when other.Peer() is not null:
                throw Footprint.Unhandled(other);
        }
    }

    private static ApplyGate Swap(QubitOperand qubit, QubitId other) => new(GateKind.SWAP, [], [qubit, new NumberedQubit(other)]);

    // A table must tell apart two messages that read alike.
    private string Numbered(string text) =>
        (uses[text] = uses.GetValueOrDefault(text) + 1) is > 1 and var count ? $"{text} #{count}" : text;

    private void Step(Event e, string text, TextSpan span) => steps.Add(new(e, steps.Count + 1, text, span, InLoop: false));

    private void Store(QubitOperand qubit, string text, TextSpan span)
    {
        var store = NewQubits(new KetSum(1, [new(1, "0")]))[0];
        Qubits.Add((new(time++, IsSent: false, text), store));
        Step(Swap(qubit, store), text, span);
    }

    private NamedQubit Rename(QubitNameId name, string text)
    {
        var fresh = renamed[name] = new(names.Count);
        names.Add(names[name.Value] with { Id = fresh });
        Names.Add((new(time, IsSent: false, text), fresh));
        return new(fresh);
    }

    private AgentRegister Declare(AgentId owner, string name, ValueRange range, bool isInput = false)
    {
        registers.Add(new(new(registers.Count), owner, name, isInput, range));
        return new(registers[^1].Id);
    }

    private ImmutableArray<QubitId> NewQubits(StateLiteral state)
    {
        for (var left = state.QubitCount; left > 0; nextQubit++)
        {
            if (!taken.Add(new(nextQubit)))
                continue;
            added.Add(new(nextQubit));
            left--;
        }
        states.Add(new([.. added[^state.QubitCount..]], state, attacker.Span));
        return states[^1].Qubits;
    }
}
