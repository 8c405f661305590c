using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary.Play;

/// <summary>What each step that is not the attacker's does to a branch. All states that it gives are fresh copies.</summary>
internal sealed class HonestSteps(Network network, RunLayout layout, StepOrder order, WorkMeter meter)
{
    private readonly LiteralFactors literals = new(meter.Budget);

    /// <summary>The initial states, with the mean of each <c>?</c>.</summary>
    /// <param name="isNeeded">The other qubits are traced out.</param>
    public ChoiOperator Initial(Func<QubitId, bool> isNeeded)
    {
        if (layout.Qubits.Length >= ChoiOperator.MostQubits)
            throw new LimitException(Errors.DensityTooLarge($"a game on {layout.Qubits.Length} qubits"));
        return network.InitialStates.Where(initial => initial.Qubits.Any(isNeeded)).Aggregate(
            ChoiOperator.Unit(meter),
            (sofar, initial) =>
                Loaded(sofar, initial.Qubits, initial.State, Mask(initial.Qubits.Where(each => !isNeeded(each)))));
    }

    public IEnumerable<RunBranch> Take(NextStep step, RunBranch branch)
    {
        branch = branch with { State = branch.State.Copy() };
        switch (step.Kind)
        {
            case NextStepKind.Own or NextStepKind.Message:
                var instruction = network[step.Actor];
                if (instruction.Event is Test test)
                {
                    var isTrue = Interpreter(branch.State, step).Perform(test).IsTrue;
                    return [branch with { State = branch.State.Move(step.Actor.Agent, isTrue ? instruction.Next : test.Else) }];
                }
                var results = Perform(instruction.Event, step, branch);
                foreach (var (state, _) in results)
                {
                    state.Move(step.Actor.Agent, instruction.Next);
                    if (step.Receiver is { } receiver)
                        state.Move(receiver.Agent, network[receiver].Next);
                }
                return results;
            case NextStepKind.Halt:
                foreach (var agent in network.Agents)
                    branch.State.Move(agent.Id, agent.End);
                return [branch];
            case NextStepKind.Tick:
                return [Ticked(branch)];
            default:
                throw new UnreachableException($"{step.Kind} is no step of an honest agent");
        }
    }

    private StepInterpreter<RunState> Interpreter(RunState state, NextStep step) =>
        new(network, state, step.Actor, step.Receiver);

    private ulong Mask(IEnumerable<QubitId> qubits) => qubits.Aggregate(0UL, (mask, qubit) => mask | (1UL << layout.Bits[qubit]));

    private List<RunBranch> Perform(ImmutableArray<Event> events, NextStep step, RunBranch branch) =>
        events.Aggregate<Event, List<RunBranch>>([branch], (sofar, e) => [.. sofar.SelectMany(each => Perform(e, step, each))]);

    private List<RunBranch> Perform(Event e, NextStep step, RunBranch branch)
    {
        meter.Add(1000);
        if (e is MacroCall call)
            return Perform(call.Events, step, branch);
        var effect = Interpreter(branch.State, step).Perform(e);
        switch (effect.Kind)
        {
            case EffectKind.Done or EffectKind.Tally:
                return [branch];
            case EffectKind.Condition:
                return Perform(effect.IsTrue ? ((Conditional)e).Then : ((Conditional)e).Else, step, branch);
            case EffectKind.Preparation:
                var emptied = branch.Operator.TracedOver(Mask(effect.Qubits));
                return [branch with { Operator = Loaded(emptied, effect.Qubits, ((Prepare)e).State, 0) }];
            case EffectKind.Unitary or EffectKind.Draw when e.Target() is null:
                return [branch with { Operator = Channel(e, effect.Values, effect.Qubits, branch.Operator) }];
            case EffectKind.Draw:
                List<RunBranch> outcomes = [];
                int[] bits = [.. effect.Qubits.Select(qubit => layout.Bits[qubit])];
                foreach (var kraus in KrausOperators.Of(e, effect.Values, network))
                {
                    if (branch.Operator.Apply(kraus, bits) is not { Trace: > 0 } result)
                        continue;
                    outcomes.Add(new(branch.State.Copy(), result));
                    Interpreter(outcomes[^1].State, step).StoreOutcome(e, kraus.Outcome);
                }
                return outcomes;
            default:
                throw Footprint.Unhandled(e);
        }
    }

    private ChoiOperator Channel(Event e, double[] values, IEnumerable<QubitId> qubits, ChoiOperator state)
    {
        int[] bits = [.. qubits.Select(qubit => layout.Bits[qubit])];
        return ChoiOperator.Sum([.. KrausOperators.Of(e, values, network).Select(kraus => state.Apply(kraus, bits))]);
    }

    private RunBranch Ticked(RunBranch branch)
    {
        var state = branch.State;
        foreach (var agent in order.Waits(state).Select(wait => wait.Agent).Distinct().ToList())
            state.Waited(agent)++;
        foreach (var clock in network.Registers.Where(register => register.IsClock))
        {
            var register = new AgentRegister(clock.Id);
            if (state.Read(register) is { } age && age < clock.Range.Max
                && state.PointOf(clock.Owner).Place < network[clock.Owner].End)
                state.Write(clock.Owner, register, age + 1);
        }
        return new(state, network.Tick.Events.Aggregate(branch.Operator, (sofar, e) => Channel(
            e,
            [.. e.Expressions().Select(argument => ((Literal)argument).Value)],
            e.Qubits().Select(operand => ((NumberedQubit)operand).Qubit),
            sofar)));
    }

    private ChoiOperator Loaded(ChoiOperator target, ImmutableArray<QubitId> qubits, StateLiteral state, ulong traced)
    {
        if (state is UnknownState)
        {
            return qubits.Select(qubit => Mask([qubit])).Where(mask => (mask & traced) == 0)
                .Aggregate(target, (sofar, mask) => ChoiOperator.Sum([sofar, sofar.Loaded([(mask, 1)])]).Times(0.5));
        }
        foreach (var (columns, part) in LiteralFactors.Split(state))
        {
            List<(ulong, Complex)> ket = [];
            meter.Add(10 * Math.Pow(2, columns.Length));
            foreach (var (index, amplitude) in literals.Vector(part).Index().Where(each => each.Item != 0))
            {
                var ones = columns.Where((_, i) => ((index >> (columns.Length - 1 - i)) & 1) == 1);
                ket.Add((Mask(ones.Select(column => qubits[column])), amplitude));
            }
            target = target.Loaded(ket).TracedOver(traced);
        }
        return target;
    }
}
