using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>What each register holds, in all the runs of one case.</summary>
internal sealed class RegisterSignals(int agentRegisters, CliffordNetwork network, CaseSplit split)
{
    // The agents' registers, and after them the local ones of the present macro.
    private readonly List<PartialSignal> slots = [.. new PartialSignal[agentRegisters]];

    // Inside an arm of an `if`: what each slot that it has set held before it.
    private Dictionary<int, PartialSignal>? overwritten;

    public PartialSignal Read(Register register)
    {
        var slot = SlotOf(register);
        return slot < slots.Count ? new(split.Known(slots[slot].Value), split.Known(slots[slot].IsDefined)) : default;
    }

    public void Write(Register register, Signal value) => Write(SlotOf(register), PartialSignal.Of(value));

    /// <summary>For the end of a macro.</summary>
    public void ForgetLocals() => slots.RemoveRange(agentRegisters, slots.Count - agentRegisters);

    /// <summary>Runs both arms. Then each register has the value from the arm that the run took.</summary>
    public void Branch(Signal test, Action then, Action otherwise)
    {
        var (first, second) = (Changes(test, then), Changes(!test, otherwise));
        test = split.Known(test);
        foreach (var slot in first.Keys.Union(second.Keys))
        {
            var (yes, no) = (first.GetValueOrDefault(slot, slots[slot]), second.GetValueOrDefault(slot, slots[slot]));
            var value = yes.IsDefined == Signal.False ? no.Value
                : no.IsDefined == Signal.False ? yes.Value
                : network.Select(test, yes.Value, no.Value);
            Write(slot, new(value, network.Select(test, yes.IsDefined, no.IsDefined)));
        }
    }

    private int SlotOf(Register register) =>
        register is LocalRegister local ? agentRegisters + local.Index : ((AgentRegister)register).Id.Value;

    private void Write(int slot, PartialSignal value)
    {
        while (slots.Count <= slot)
            slots.Add(default);
        overwritten?.TryAdd(slot, slots[slot]);
        slots[slot] = value;
    }

    // Runs the arm, and takes back what it has set. A slot that is gone by then was local to a macro inside it.
    private Dictionary<int, PartialSignal> Changes(Signal test, Action arm)
    {
        var outer = overwritten;
        overwritten = [];
        split.Under(test, arm);
        Dictionary<int, PartialSignal> changes = [];
        foreach (var (slot, before) in overwritten.Where(each => each.Key < slots.Count))
        {
            changes.Add(slot, slots[slot]);
            slots[slot] = before;
        }
        overwritten = outer;
        return changes;
    }
}
