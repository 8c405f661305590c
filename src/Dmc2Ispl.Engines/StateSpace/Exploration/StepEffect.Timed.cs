using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

// The steps that depend on more than their agents' places, and the amounts that Rmin and Rmax add up.
internal sealed partial class StepEffect
{
    private IEnumerable<Agent> Unfinished =>
        context.Network.Agents.Where(agent => agent.End > 0 && values.Peek(layout.PlaceOf(agent.Id)) < agent.End);

    private List<StepBranch> Begin(StepBranch start)
    {
        if (step.Kind is StepKind.Tick or StepKind.Halt)
            values.ReadAll();
        return step.Kind switch
        {
            StepKind.Tick => LetTimePass(start),
            StepKind.Halt => FinishAll(start),
            StepKind.Plain => Try(step.Instruction.Event, 0, start),
            _ => IsReady(start) ? Try(step.Instruction.Event, 0, start) : [],
        };
    }

    // Whether the guards of a wait or an arm let it be taken. If so, those who take it stop counting ticks.
    private bool IsReady(StepBranch start)
    {
        var network = context.Network;
        try
        {
            foreach (var point in step.Positions)
            {
                var interpreter = new StepInterpreter<BranchState>(network, new(layout, values, start), point, null);
                if (!interpreter.IsOpen(network.GuardOf(point)))
                    return false;
                if (network[point].Event is Wait wait && values.Read(TimerOf(point)) < interpreter.TicksOf(wait))
                    return false;
            }
        }
        catch (RunErrorException)
        {
            // StandstillDiscovery reports it, since it does not depend on a partner.
            return false;
        }
        foreach (var at in step.Places.Where(network.HasTimerAt))
            start.Set(TimerOf(at), 0);
        return true;
    }

    private VariableId TimerOf(ProgramPoint at) => layout.TimerOf(at.Agent)!.Value;

    private ProgramPoint PlaceOf(Agent agent) => new(agent.Id, values.Peek(layout.PlaceOf(agent.Id)));

    private List<StepBranch> FinishAll(StepBranch start)
    {
        foreach (var agent in Unfinished)
        {
            start.Set(layout.PlaceOf(agent.Id), agent.End);
            if (context.Network.HasTimerAt(PlaceOf(agent)))
                start.Set(TimerOf(PlaceOf(agent)), 0);
        }
        return [start];
    }

    private List<StepBranch> LetTimePass(StepBranch start)
    {
        foreach (var agent in Unfinished)
            Age(agent, start);
        List<StepBranch> branches = [start];
        foreach (var e in context.Network.Tick.Events)
        {
            branches = StepBranch.Merge([.. branches.SelectMany(branch => ActInTick(e, branch))]);
            context.Budget.Require(Limit.Rules, branches.Count, "Exploring finds too many outcomes of one tick");
        }
        return branches;
    }

    private void Age(Agent agent, StepBranch branch)
    {
        var at = PlaceOf(agent);
        var state = new BranchState(layout, values, branch);
        List<Offer> offers = [];
        Offers.Add(context.Network, state, at, offers);
        if (offers.Exists(offer => offer.Delay is not null))
            branch.Set(TimerOf(at), values.Peek(TimerOf(at)) + 1);
        foreach (var clock in context.Network.Registers.Where(register => register.IsClock && register.Owner == agent.Id))
        {
            var register = new AgentRegister(clock.Id);
            if (state.Read(register) is { } value && value < clock.Range.Max)
                state.Write(agent.Id, register, value + 1);
        }
    }

    // One gate or channel of a tick, as if the holders of its qubits did it.
    private List<StepBranch> ActInTick(Event e, StepBranch branch)
    {
        var (qubits, numbers) = (Tick.QubitsOf(e), Tick.ArgumentsOf(e));
        var state = new BranchState(layout, values, branch);
        foreach (var qubit in qubits)
        {
            if (KrausOperators.FlagAfter(e) is { } flag
                && context.Network.Agents.FirstOrDefault(agent => state.Holds(agent.Id, qubit)) is { } holder)
                state.SetFlag(holder.Id, qubit, flag);
        }
        if (e is ApplyChannel)
            return Record(e, Quantum.Draw(e, numbers, qubits, branch));
        Quantum.Apply(KrausOperators.GateOf(e, numbers), qubits, branch);
        Quantum.Flush(branch);
        return [branch];
    }

    private void AddAmount(TallyId tally, double amount, StepBranch branch)
    {
        if (!context.Rewarded.Contains(tally))
            return;
        var network = context.Network;
        if (amount < 0)
        {
            throw new RunErrorException(
                Errors.NegativeReward(step.Instruction.Span, network.Tallies[tally.Value], amount), step.Actor.Agent);
        }
        double[] amounts = [.. branch.Amounts ?? new double[network.Tallies.Length]];
        amounts[tally.Value] += amount;
        branch.Amounts = amounts;
    }
}
