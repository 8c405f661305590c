using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// Stands in for <see cref="QuantumEffect"/> where the qubits are left out: any outcome may come, and is noted.
/// </summary>
internal sealed class FreeOutcomes(ExplorationContext context, IClassicalAbstraction abstraction, ProgramPoint at)
{
    /// <summary>
    /// Whether the configurations can be counted without the qubits. Their state follows from the draws, so that is so if every
    /// draw which can go two ways stays in a register.
    /// </summary>
    public static bool AreAllSeen(Network network, IClassicalAbstraction abstraction)
    {
        var writes = new int[network.Registers.Length];
        foreach (var target in network.Events.Select(e => e.Target()).OfType<AgentRegister>())
            writes[target.Id.Value]++;
        var listed = abstraction.Draws.ToHashSet();
        return network.Registers.All(register => !register.IsInput || writes[register.Id.Value] == 0)
            && network.Agents.All(agent => agent.Instructions.Index().All(instruction =>
                instruction.Item.Event.Flatten().Index()
                    .All(e => IsSeen(e.Item, new(new(agent.Id, instruction.Index), e.Index)))));

        bool IsSeen(Event e, EventDraw draw) => e switch
        {
            Prepare prepare => Enumerable.Range(0, prepare.Qubits.Length).All(part => IsCertain(draw with { Part = part }, 2)),
            ApplyChannel channel => IsCertain(draw, 1 << (2 * channel.Qubits.Length)),
            Measure or MeasurePaulis or Flip or Choose => (e.Target() is AgentRegister target && writes[target.Id.Value] == 1)
                || IsCertain(draw, Math.Max(2, network.RangeOf(e.Target()!).Count)),
            _ => e.Branches() == Branching.None ? true : throw Footprint.Unhandled(e),
        };

        bool IsCertain(EventDraw draw, int outcomes) =>
            listed.Contains(draw) && Enumerable.Range(0, outcomes).Count(outcome => abstraction.CanGive(draw, outcome)) <= 1;
    }

    /// <summary>The outcomes of a measurement, a channel, a flip or a choice, each with its probability.</summary>
    public List<(StepBranch Branch, double Chance)> Draw(Event e, int index, double[] values, StepBranch branch)
    {
        var draw = new EventDraw(at, index);
        if (e is ApplyChannel && context.Layout.Find(draw) is null)
            return [(branch, 1)];
        var least = e is Flip or Choose ? context.Network.RangeOf(e.Target()!).Min : 0;
        var isKnown = e is Flip or ApplyChannel { Kind: not ChannelKind.Damp };
        var outcomes = e switch
        {
            Choose choose => context.Network.RangeOf(choose.Target).Values.Select(value => (Outcome: value, Chance: 1.0)),
            Measure or MeasurePaulis => [(0, double.NaN), (1, double.NaN)],
            _ => KrausOperators.Of(e, values, context.Network)
                .Select(kraus => (kraus.Outcome, isKnown ? kraus.Weight : double.NaN)),
        };
        List<(StepBranch, double)> forks = [];
        foreach (var (outcome, chance) in outcomes)
        {
            if (branch.Fork(outcome, chance) is var fork && Note(draw, outcome - least, fork))
                forks.Add((fork, chance));
        }
        return forks;
    }

    public List<StepBranch> Prepare(Prepare prepare, int index, StepBranch start)
    {
        List<StepBranch> branches = [start];
        for (var part = 0; part < prepare.Qubits.Length; part++)
        {
            var draw = new EventDraw(at, index, part);
            if (context.Layout.Find(draw) is null)
                continue;
            if (abstraction.CanGive(draw, 0) && abstraction.CanGive(draw, 1))
                branches = [.. branches.SelectMany(branch => new[] { branch.Fork(0, double.NaN), branch.Fork(1, double.NaN) })];
            else
                branches = branches.ConvertAll(branch => branch with { Outcome = abstraction.CanGive(draw, 0) ? 0 : 1 });
            branches.RemoveAll(branch => !Note(draw, branch.Outcome, branch));
            context.Budget.Require(Limit.Rules, branches.Count, "Exploring finds too many outcomes of discarding these qubits");
        }
        return branches;
    }

    // A flip that falls below its register's range has nothing to note, and is about to be an error.
    private bool Note(EventDraw draw, int outcome, StepBranch branch)
    {
        context.Budget.Tick();
        if (outcome < 0 || context.Layout.Find(draw) is not { } variable)
            return true;
        branch.Set(variable, 1 + outcome);
        return abstraction.CanGive(draw, outcome);
    }
}
