using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Time;

/// <summary>Why a <see cref="TimedStepper"/> has stopped.</summary>
internal enum Pause
{
    /// <summary>An event needs more than the classical state. It waits for <see cref="RowMachine.Finish"/>.</summary>
    Action,

    /// <summary>All who can move are at a <c>while</c>. They wait for <see cref="TimedStepper.BeginRound"/>.</summary>
    Round,

    /// <summary>No step is possible until <see cref="TimedStepper.LetTimePass"/>.</summary>
    Tick,

    /// <summary>The next line is one that the caller has asked to stop at: <see cref="TimedStepper.PausesBefore"/>.</summary>
    Before,
    End,
    Fault,
}

/// <summary>
/// Takes a whole network through the one order of steps that end queries follow. Steps that are no arms commute, so any order of
/// them will do. Then come the arms by the rule for ties, then a halt, and then a tick. A member is an agent, by her number.
/// </summary>
internal sealed class TimedStepper
{
    private readonly Network network;
    private readonly WorkCounter work;
    private readonly LiveVariables[] live;
    private readonly RegisterDeclaration[] clocks;
    private readonly Readiness[][] readiness;
    private readonly List<Offer>[] offers;

    /// <param name="needed">The registers whose values matter at the end. Others are forgotten after their last use.</param>
    /// <param name="onSet">Is told of each member who sets a register or a name, and of its name and value.</param>
    public TimedStepper(Network network, IEnumerable<RegisterId> needed, WorkCounter work, Action<int, string, int> onSet)
    {
        this.network = network;
        this.work = work;
        Slots = new(
            network,
            [.. network.Agents.Select(agent => new FlatProgram(agent, 0, agent.End))],
            network.Registers.Select(register => register.Id),
            network.QubitNames.Select(name => name.Id),
            network.InitialStates.SelectMany(initial => initial.Qubits),
            new HashSet<AgentId>());
        var kept = needed.Select(id => Slots.Registers[id]).ToHashSet();
        live = [.. network.Agents.Select(agent => new LiveVariables(Slots, agent.Id.Value, kept, work))];
        clocks = [.. network.Registers.Where(register => register.IsClock)];
        readiness =
            [.. Slots.Programs.Select(program => program.Lines.Select((_, line) => ReadinessOf(program, line)).ToArray())];
        offers = [.. network.Agents.Select(_ => new List<Offer>())];
        Machine = new(network, Slots, onSet);
        Waited = new int[network.Agents.Length];
    }

    private enum Readiness { Always, InNextRound, WithReceiver, WhenDue, NotByHerself }

    public ClassicalLayout Slots { get; }

    public RowMachine Machine { get; }

    /// <summary>For each member, the ticks that she has waited at her place. With the machine's row, it is the state.</summary>
    public int[] Waited { get; }

    /// <summary>At <see cref="Pause.Tick"/>, the place of the first agent who waits for one.</summary>
    public ProgramPoint FirstWaiting =>
        network.PlaceOf(offers.SelectMany(own => own).First(offer => offer.Delay is not null).Point);

    /// <summary>Is told of each line before it runs, and for a message of the receiver too.</summary>
    public Action<FlatInstruction, FlatInstruction?>? BeforeLine { get; set; }

    /// <summary>Is asked about each line but an arm or the test of a <c>while</c>.</summary>
    public Predicate<FlatInstruction>? PausesBefore { get; init; }

    /// <summary>Puts the network at its start, but for the inputs.</summary>
    public void Start()
    {
        Array.Fill(Machine.State, Wire.Undefined);
        Array.Clear(Waited);
        Machine.Fault = null;
        foreach (var agent in network.Agents)
        {
            Machine.State[agent.Id.Value] = Slots.Programs[agent.Id.Value].LineAt(0);
            foreach (var qubit in agent.Held)
                Machine.State[Slots.Holders[qubit]] = agent.Id.Value;
        }
    }

    /// <summary>
    /// Goes on as far as the classical state is enough. Called again before the pause is over, it changes nothing.
    /// </summary>
    public Pause Advance(out QuantumAction? action)
    {
        action = null;
        try
        {
            while (action is null && Machine.Fault is null)
            {
                work.Spend(300 + (8 * Waited.Length));
                var member = NextMember();
                if (member >= 0 && PausesBefore?.Invoke(Machine.LineOf(member)!) == true)
                    return Pause.Before;
                if (member >= 0)
                    action = Take(member);
                else if (Enumerable.Range(0, Waited.Length).Any(IsAtWhile))
                    return Pause.Round;
                else if (!TakeArm() && !TryHalt())
                    return Array.Exists(offers, own => own.Exists(offer => offer.Delay is not null)) ? Pause.Tick : Pause.End;
            }
        }
        catch (RunErrorException error)
        {
            Machine.Fault = new(error.Diagnostic, error.Culprit);
        }
        return action is null ? Pause.Fault : Pause.Action;
    }

    /// <summary>They take their tests together, so that one who loops for ever keeps no other from her errors.</summary>
    public void BeginRound()
    {
        for (var member = 0; member < Waited.Length && Machine.Fault is null; member++)
        {
            if (IsAtWhile(member))
                Take(member);
        }
    }

    /// <summary>Lets as many ticks pass as surely leave every agent blocked but for the last, and gives their number.</summary>
    public int LetTimePass()
    {
        var ticks = int.MaxValue;
        foreach (var offer in offers.SelectMany(own => own))
            ticks = Math.Min(ticks, offer.Delay - Waited[offer.Point.Agent.Value] ?? int.MaxValue);
        var running = Array.FindAll(clocks, IsRunning);
        if (Array.Exists(running, clock => network.DecidingAt(PlaceOf(clock.Owner.Value)).Contains(new(clock.Id))))
            ticks = 1;
        for (var member = 0; member < Waited.Length; member++)
            Waited[member] += offers[member].Exists(offer => offer.Delay is not null) ? ticks : 0;
        foreach (var clock in running)
        {
            ref var value = ref Machine.State[Slots.Registers[clock.Id]];
            value = (int)Math.Min((long)value + ticks, clock.Range.Max);
        }
        return ticks;
    }

    /// <summary>Makes undefined what nothing will read, so that states which differ only in that are one.</summary>
    public void ForgetDeadValues()
    {
        foreach (var own in live)
            own.Forget(Machine.State);
    }

    public ProgramPoint PlaceOf(int member) => new(new(member), Slots.Programs[member].PlaceOf(Machine.State[member]));

    private static Readiness ReadinessOf(FlatProgram program, int line) => program.Lines[line].Event switch
    {
        _ when program.IsHead(line) => Readiness.InNextRound,
        Send or SendQubit => Readiness.WithReceiver,
        Wait => Readiness.WhenDue,
        var e => e.MayBlock() ? Readiness.NotByHerself : Readiness.Always,
    };

    private bool IsRunning(RegisterDeclaration clock) => Machine.State[clock.Owner.Value] >= 0
        && Machine.State[Slots.Registers[clock.Id]] is not Wire.Undefined and var value && value < clock.Range.Max;

    private bool IsAtWhile(int member) => Machine.State[member] is >= 0 and var line
        && readiness[member][line] == Readiness.InNextRound;

    private int NextMember()
    {
        for (var member = 0; member < Waited.Length; member++)
        {
            var isReady = Machine.State[member] is >= 0 and var line && readiness[member][line] switch
            {
                Readiness.Always => true,
                Readiness.WithReceiver => Machine.MessageOf(member) is not null,
                Readiness.WhenDue => Waited[member] >= DelayOf(Machine.LineOf(member)!),
                _ => false,
            };
            if (isReady)
                return member;
        }
        return -1;
    }

    private int DelayOf(FlatInstruction line) => line.Event is Wait { Ticks: Literal ticks }
        ? (int)Math.Round(ticks.Value)
        : new StepInterpreter<RowMachine>(network, Machine, line.Site, null).TicksOf((Wait)line.Event);

    private QuantumAction? Take(int member)
    {
        var receiver = Machine.MessageOf(member)?.Receiver.Agent.Value;
        BeforeLine?.Invoke(Machine.LineOf(member)!, receiver is null ? null : Machine.LineOf(receiver.Value));
        Waited[member] = Waited[receiver ?? member] = 0;
        return Machine.Begin(member);
    }

    // Messages come before timeouts. Among either, the first agent at a select wins, and then her first arm.
    private bool TakeArm()
    {
        for (var member = 0; member < Waited.Length; member++)
        {
            offers[member].Clear();
            if (Machine.State[member] >= 0)
                Offers.Add(network, Machine, PlaceOf(member), offers[member]);
            work.Spend(50L * offers[member].Count);
        }
        var arms = offers.SelectMany(own => own).Where(offer => network[offer.Point].ArmOf is not null).ToList();
        foreach (var arm in arms)
        {
            foreach (var answer in network[arm.Point].Event.Peer() is { } peer ? offers[peer.Value] : [])
            {
                // An arm never hears an announcement.
                if (Rendezvous.Between(network, arm.Point, answer.Point) is not var (sender, receiver)
                    || !network[sender].Event.Audience().IsEmpty)
                    continue;
                Enter(receiver);
                Take(Enter(sender));
                return true;
            }
        }
        var due = arms.FindIndex(arm => Waited[arm.Point.Agent.Value] >= arm.Delay);
        if (due >= 0)
            Take(Enter(arms[due].Point));
        return due >= 0;
    }

    private int Enter(ProgramPoint point)
    {
        Machine.State[point.Agent.Value] = Slots.Programs[point.Agent.Value].LineAt(point.Place);
        return point.Agent.Value;
    }

    private bool TryHalt()
    {
        if (Enumerable.Range(0, Waited.Length).Select(Machine.LineOf).FirstOrDefault(line => line?.Event is Halt) is not { } halt)
            return false;
        BeforeLine?.Invoke(halt, null);
        Array.Clear(Waited);
        foreach (var agent in network.Agents)
            Enter(new(agent.Id, agent.End));
        return true;
    }
}
