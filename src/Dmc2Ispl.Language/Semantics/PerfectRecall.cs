using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>
/// Gives an agent without loops a register for each thing that she would otherwise forget. She takes each step once at most, and
/// can work out her tests and assignments again from what she was told, so only that is kept. Her local state then stands for
/// exactly one sequence of earlier ones. A register is named after its event: <c>x@3</c> is what her third event gave x.
/// </summary>
internal sealed class PerfectRecall
{
    private static readonly ValueRange Flags = new(0, 2);

    private readonly Network network;
    private readonly Agent agent;
    private readonly List<RegisterDeclaration> registers;
    private readonly Budget budget;
    private readonly bool mayBeHalted;
    private readonly Dictionary<Register, int> writesLeft;
    private readonly HashSet<QubitNameId> named = [];
    private readonly Dictionary<string, int> namesakes = [];
    private int place;

    private PerfectRecall(Network network, Agent agent, List<RegisterDeclaration> registers, Budget budget)
    {
        this.network = network;
        this.agent = agent;
        this.registers = registers;
        this.budget = budget;
        mayBeHalted = network.FirstTimed is not null && network.Events.Any(e => e is Halt);
        writesLeft = agent.Instructions.SelectMany(each => each.Event.Flatten()).Select(e => e.Target()).OfType<Register>()
            .CountBy(register => register).ToDictionary();
    }

    private List<RegisterDeclaration> Own => field ??= [.. network.Registers.Where(register => register.Owner == agent.Id)];

    /// <param name="recalling">None has a <c>while</c>, and none waits for ticks in a network with <c>halt</c>.</param>
    public static Network Add(Network network, ImmutableArray<AgentId> recalling, Budget budget)
    {
        if (recalling.IsEmpty)
            return network;
        List<RegisterDeclaration> registers = [.. network.Registers];
        var agents = network.Agents.ToBuilder();
        foreach (var id in recalling)
            agents[id.Value] = new PerfectRecall(network, network[id], registers, budget).Remembering();
        return network with { Agents = agents.ToImmutable(), Registers = [.. registers], Recalling = recalling };
    }

    private Agent Remembering()
    {
        ImmutableArray<Snapshot> inputs =
        [
            .. Own.Where(register => register.IsInput && writesLeft.ContainsKey(new AgentRegister(register.Id)))
                .Select(input => new RegisterSnapshot(Declare(input.Name, input.Range, number: 0), input.Id)),
        ];
        var instructions = agent.Instructions.ToBuilder();
        for (place = 0; place < agent.End; place++)
        {
            budget.Tick();
            var step = instructions[place];
            if (step.Event is Select or Halt or Send { IsRepeat: true })
                continue;
            var (e, after) = step.Event is MacroCall ? (Inside(step.Event), []) : (step.Event, Noted(step.Event));
            if (step.ArmOf is not null || (mayBeHalted && e.MayBlock()))
                after = [.. after, new(Declare("taken", ValueRange.Bit), Literal.One)];
            ImmutableArray<Snapshot> before = [.. (step.ArmOf ?? place) == 0 ? inputs : [], .. Snapshots(step)];
            instructions[place] = step with { Event = e, Recollection = new(before, [.. after]) };
        }
        return agent with { Instructions = instructions.ToImmutable() };
    }

    private Event Inside(Event e) => e switch
    {
        MacroCall call => call with { Events = Inside(call.Events) },
        Conditional conditional => conditional with { Then = Inside(conditional.Then), Else = Inside(conditional.Else) },
        _ => e,
    };

    private ImmutableArray<Event> Inside(ImmutableArray<Event> events) =>
        [.. events.SelectMany(e => Noted(e).Prepend(Inside(e)))];

    // A value that is news to her needs a copy, unless its register keeps it to the end.
    private Assign[] Noted(Event e)
    {
        budget.Tick();
        if (e.Target() is not { } target)
            return [];
        var isLost = --writesLeft[target] > 0 || target is LocalRegister || IsClock(target);
        return isLost && e.Informs() ? [new(Declare(network.NameOf(target), network.RangeOf(target)), target)] : [];
    }

    private bool IsClock(Register register) => register is AgentRegister own && network[own.Id].IsClock;

    // Ticks come only while she is blocked. They change her timer, her clocks and her flags.
    private IEnumerable<Snapshot> Snapshots(Instruction step)
    {
        if (step.Event is ReceiveQubit { Qubit: NamedQubit { Name: var name } } && !named.Add(name))
            yield return new NameSnapshot(Declare(network[name].Name, new(0, network.InitialStates.Sum(Size))), name);
        if (network.FirstTimed is null || !step.Event.MayBlock())
            yield break;
        var at = network.PlaceOf(new(agent.Id, place));
        if (step.ArmOf is not null && network.HasTimerAt(at))
            yield return new TimerSnapshot(Declare("waited", new(0, LongestWait(at))));
        foreach (var clock in Own.Where(register => register.IsClock))
            yield return new RegisterSnapshot(Declare(clock.Name, clock.Range), clock.Id);
        var disturbed = network.Tick.Events.Where(e => KrausOperators.FlagAfter(e) is not null).SelectMany(e => Tick.QubitsOf(e));
        foreach (var qubit in disturbed.Distinct())
            yield return new FlagSnapshot(Declare($"flag{qubit}", Flags), qubit);

        static int Size(InitialState state) => state.Qubits.Length;
    }

    private int LongestWait(ProgramPoint at) => network.OptionsAt(at).Select(arm => network[arm].Event).OfType<Wait>()
        .Max(wait => wait.Ticks is Literal ticks ? (int)Math.Clamp(Math.Round(ticks.Value), 0, Wait.MostTicks) : Wait.MostTicks);

    private AgentRegister Declare(string name, ValueRange range, int? number = null)
    {
        name = $"{name}@{number ?? place + 1}";
        var copy = namesakes[name] = namesakes.GetValueOrDefault(name) + 1;
        registers.Add(new(new(registers.Count), agent.Id, copy > 1 ? $"{name}.{copy}" : name, IsInput: false, range)
        {
            IsMemory = true,
        });
        return new(registers[^1].Id);
    }
}
