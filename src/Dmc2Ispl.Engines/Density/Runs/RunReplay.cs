using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density.Runs;

/// <summary>Takes the network's own steps, with the outcomes that an evolution has found. That needs no qubits.</summary>
internal sealed class RunReplay
{
    private readonly Network network;
    private readonly Dictionary<(ProgramPoint? At, int Index), Stack<int>> outcomes;
    private readonly WorkCounter work;
    private readonly RowMachine machine;
    private readonly bool[] isStuck;
    private readonly Dictionary<RegisterId, int> inputs = [];
    private readonly List<TranscriptStep> steps = [];
    private readonly List<List<string>> results = [];
    private List<string> latestResults = [];

    public RunReplay(Network network, Dictionary<(ProgramPoint? At, int Index), Stack<int>> outcomes, WorkCounter work)
    {
        this.network = network;
        this.outcomes = outcomes;
        this.work = work;
        isStuck = new bool[network.Agents.Length];
        var slots = new ClassicalLayout(
            network,
            [.. network.Agents.Select(agent => new FlatProgram(agent, 0, agent.End))],
            network.Registers.Select(register => register.Id),
            network.QubitNames.Select(name => name.Id),
            network.InitialStates.SelectMany(initial => initial.Qubits),
            new HashSet<AgentId>());
        machine = new(network, slots, (_, name, value) => latestResults.Add($"{name} = {value}"));
        Array.Fill(machine.State, Wire.Undefined);
        foreach (var (member, program) in slots.Programs.Index())
        {
            machine.State[member] = program.LineAt(0);
            foreach (var qubit in program.Agent.Held)
                machine.State[slots.Holders[qubit]] = member;
        }
        foreach (var input in network.Registers.Where(register => register.IsInput))
        {
            inputs[input.Id] = Next(null, input.Id.Value) ?? input.Range.Min;
            machine.State[slots.Registers[input.Id]] = inputs[input.Id];
        }
    }

    /// <summary>The error that has ended the run. Its step is not among the steps.</summary>
    public Diagnostic? Error => machine.Fault?.Diagnostic;

    /// <summary>The places of the agents who are at a message.</summary>
    public List<ProgramPoint> Waiting() =>
    [
        .. network.Agents.Select(agent => machine.LineOf(agent.Id.Value)).OfType<FlatInstruction>()
            .Where(line => line.Event.Peer() is not null).Select(line => line.Site),
    ];

    /// <summary>The diagnostic, with the steps so far as its notes.</summary>
    public Diagnostic Explain(Diagnostic diagnostic, Budget budget) =>
        new RunTranscript(network, steps, index => results[index], budget)
            .Explain(diagnostic, RunTranscript.DescribeInputs(network, input => inputs[input.Id]));

    /// <summary>Takes one agent as far as she can go, and the others only as far as she needs them.</summary>
    public void Advance(AgentId agent)
    {
        Stack<int> waiting = new([agent.Value]);
        HashSet<int> isWaiting = [agent.Value];
        while (machine.Fault is null && waiting.TryPeek(out var member))
        {
            work.SpendEntries(8);
            var line = isStuck[member] ? null : machine.LineOf(member);
            if (line?.Event.Peer() is not { Value: var peer })
            {
                if (line is null || !Take(member, null))
                    Stop(member);
            }
            else if (machine.MessageOf(member) is var (sender, receiver))
            {
                Take(sender.Agent.Value, receiver);
                if (waiting.Count > 1 && waiting.ElementAt(1) == peer)
                    isWaiting.Remove(waiting.Pop());
            }
            else if (isWaiting.Contains(peer) && machine.LineOf(peer) is { } call && call.Event.Audience().Contains(new(member))
                && !machine.Missing(call).Contains(new(member)))
            {
                // She is ready for an announcement, and the announcer looks for the next listener.
                isWaiting.Remove(waiting.Pop());
            }
            else if (machine.Missing(line).DefaultIfEmpty(new(peer)).First().Value is var awaited
                && !isStuck[awaited] && isWaiting.Add(awaited))
            {
                waiting.Push(awaited);
            }
            else
            {
                Stop(member);
            }
        }

        void Stop(int member)
        {
            isStuck[member] = true;
            isWaiting.Remove(waiting.Pop());
        }
    }

    private int? Next(ProgramPoint? site, int index) =>
        outcomes.TryGetValue((site, index), out var left) && left.TryPop(out var next) ? next : null;

    // False if the outcomes have run out.
    private bool Take(int member, ProgramPoint? receiver)
    {
        var first = machine.LineOf(member)!;
        var taken = new StepOutcome(network[first.Site], Outcome: 0, Probability: 1);
        latestResults = [];
        do
        {
            if (machine.Begin(member) is not { } action)
                continue;
            var e = action.Line.Event;
            var choices = e.Target() is null ? [] : KrausOperators.Of(e, action.Values, network);
            var drawn = choices switch { [] => 0, [var only] => only.Outcome, _ => Next(action.Line.Site, action.Line.Index) };
            if (drawn is not { } outcome)
                return false;
            if (choices.Length > 1)
            {
                // One number stands for all outcomes of a macro. The probability of a measurement's is not known here.
                var chance = e is Flip ? choices.First(choice => choice.Outcome == outcome).Weight : double.NaN;
                taken = new(taken.Instruction, unchecked((31 * taken.Outcome) + outcome), taken.Probability * chance);
            }
            machine.Finish(action, outcome);
        }
        while (machine.Fault is null && machine.LineOf(member) is { Index: > 0 });
        if (machine.Fault is not null)
            return true;
        if (first.Event is Test && first.Next != first.Else)
            latestResults.Add(machine.State[member] == first.Next ? "true" : "false");
        steps.Add(new(first.Site, receiver, taken));
        results.Add(latestResults);
        return true;
    }
}
