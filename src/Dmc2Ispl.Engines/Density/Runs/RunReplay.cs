using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density.Runs;

/// <summary>One step of a run, and what came of it.</summary>
internal sealed record TakenStep(ProgramPoint Actor, ProgramPoint? Partner)
{
    public List<string> Results { get; } = [];

    /// <summary>Of a macro with several outcomes, a number that stands for them all.</summary>
    public int Outcome { get; set; }

    /// <summary>NaN if it rests on the qubits.</summary>
    public double Probability { get; set; } = 1;
}

/// <summary>Takes the network's own steps, with the outcomes that a walk has found. That needs no qubits.</summary>
internal sealed class RunReplay
{
    private readonly Network network;
    private readonly Dictionary<(ProgramPoint? At, int Index), Stack<int>> outcomes;
    private readonly WorkCounter work;
    private readonly ClassicalInterpreter machine;
    private readonly bool[] isStuck;

    public RunReplay(Network network, Dictionary<(ProgramPoint? At, int Index), Stack<int>> outcomes, WorkCounter work)
    {
        (this.network, this.outcomes, this.work, isStuck) = (network, outcomes, work, new bool[network.Agents.Length]);
        var slots = new ClassicalLayout(
            network,
            [.. network.Agents.Select(agent => new FlatProgram(agent, 0, agent.End))],
            network.Registers.Select(register => register.Id),
            network.QubitNames.Select(name => name.Id),
            network.InitialStates.SelectMany(initial => initial.Qubits),
            new HashSet<AgentId>());
        machine = new(network, slots, (_, name, value) => Steps[^1].Results.Add($"{name} = {value}"));
        Array.Fill(machine.State, Wire.Undefined);
        foreach (var (member, script) in slots.Scripts.Index())
        {
            machine.State[member] = script.LineAt(0);
            foreach (var qubit in script.Agent.Held)
                machine.State[slots.Holders[qubit]] = member;
        }
        foreach (var input in network.Registers.Where(register => register.IsInput))
            Inputs.Add((input, machine.State[slots.Registers[input.Id]] = Next(null, input.Id.Value) ?? input.Range.Min));
    }

    public List<(RegisterDeclaration Register, int Value)> Inputs { get; } = [];

    public List<TakenStep> Steps { get; } = [];

    /// <summary>The error that has ended the run. Its step is not among the steps.</summary>
    public Diagnostic? Error => machine.Fault?.Diagnostic;

    /// <summary>Null once she has finished.</summary>
    public Instruction? NextOf(Agent agent) =>
        machine.LineOf(agent.Id.Value) is { } line ? agent.Instructions[line.Site.Place] : null;

    /// <summary>Takes her as far as she can go, and the others only as far as she needs them.</summary>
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
            else if (machine.PartnerOf(member) >= 0)
            {
                _ = line.Event is Send or SendQubit ? Take(member, peer) : Take(peer, member);
                if (waiting.Count > 1 && waiting.ElementAt(1) == peer)
                    isWaiting.Remove(waiting.Pop());
            }
            else if (!isStuck[peer] && isWaiting.Add(peer))
            {
                waiting.Push(peer);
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
    private bool Take(int member, int? partner)
    {
        var first = machine.LineOf(member)!;
        Steps.Add(new(first.Site, partner is null ? null : machine.LineOf(partner.Value)!.Site));
        do
        {
            if (machine.Begin(member) is not { } act)
                continue;
            var choices = act.Line.Event.Target() is null ? [] : KrausOperators.Of(act.Line.Event, act.Values, network);
            var drawn = choices switch { [] => 0, [var only] => only.Outcome, _ => Next(act.Line.Site, act.Line.Index) };
            if (drawn is not { } outcome)
            {
                Steps.RemoveAt(Steps.Count - 1);
                return false;
            }
            if (choices.Length > 1)
            {
                Steps[^1].Outcome = unchecked((31 * Steps[^1].Outcome) + outcome);
                Steps[^1].Probability *=
                    act.Line.Event is Flip ? choices.First(choice => choice.Outcome == outcome).Weight : double.NaN;
            }
            machine.Finish(act, outcome);
        }
        while (machine.Fault is null && machine.LineOf(member) is { Index: > 0 });
        if (machine.Fault is not null)
            Steps.RemoveAt(Steps.Count - 1);
        else if (first.Event is Test && first.Next != first.Else)
            Steps[^1].Results.Add(machine.State[member] == first.Next ? "true" : "false");
        return true;
    }
}
