using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// Ties together what a set of configurations relates although no wire does: an agent's steps, the steps that pass a qubit on,
/// and those that set the registers of one atom. The ends of a network need none of this.
/// </summary>
internal sealed class StepAdjacency(SymbolicStore store)
{
    private const int MostRegistersTied = 4;

    private readonly UnorderedCircuit unordered = store.Unordered;
    private readonly Dictionary<AgentId, int> lastSteps = [];
    private readonly Dictionary<RegisterId, int> setters = [];
    private readonly Dictionary<Wire, (int Operation, bool IsSending)> lastUses = [];
    private readonly List<Wire> sent = [];
    private int groups = store.Network.Agents.Length;
    private int first, scanned;

    public void OfInput(RegisterId input) => setters[input] = unordered.Operations.Count - 1;

    public void BeginStep() => first = unordered.Operations.Count;

    public void OfSending(Wire qubit) => sent.Add(qubit);

    public void OfStep(ProgramPoint actor, ProgramPoint? partner, Guard guard)
    {
        var e = store.Network[(partner ?? actor).Agent].Instructions[(partner ?? actor).Place].Event;
        if (unordered.Operations.Count == first
            || !(unordered.Operations[^1] is Instrument or LoadState or MpsSite || IsRunningTotal(e)))
        {
            var value = e.Target() is { } target ? store.Get(target, guard) : null;
            WireOperands read = value?.Wire is { } wire ? new([], WireRegister.Any(wire)) : new(store.Guards.TestsOf(guard));
            unordered.Add(new StepMarker(read));
        }
        var anchor = unordered.Operations.Count - 1;
        for (; scanned <= anchor; scanned++)
        {
            foreach (var qubit in unordered.Operations[scanned].Qubits())
                Use(qubit, scanned, isSending: false);
        }
        sent.ForEach(qubit => Use(qubit, anchor, isSending: true));
        sent.Clear();
        foreach (var (agent, _) in partner is { } other ? [actor, other] : new[] { actor })
        {
            if (lastSteps.TryGetValue(agent, out var last))
                unordered.Hints.Add(new(last, anchor, agent.Value));
            lastSteps[agent] = anchor;
        }
        foreach (var set in e.Flatten().Select(each => each.Target()).OfType<AgentRegister>())
            setters[set.Id] = anchor;
    }

    public void OfFormulae()
    {
        foreach (var atom in store.Network.ModelAtoms.OfType<BitAtom>())
        {
            List<int> steps =
                [.. atom.Expression.Registers().Select(each => setters.GetValueOrDefault(((AgentRegister)each).Id, -1))
                    .Distinct()];
            steps.Remove(-1);
            for (var i = 1; i < steps.Count && steps.Count <= MostRegistersTied; i++)
                unordered.Hints.Add(new(steps[i - 1], steps[i], groups++));
        }
    }

    // A marker would read it, and so fix the order of its terms.
    private bool IsRunningTotal(Event e) => e is Assign assign && store.Peek(assign.Target).Grows is not null;

    private void Use(Wire qubit, int operation, bool isSending)
    {
        // Sending waits for what came before, or a source would hand out all her qubits ahead of everything else.
        if (lastUses.TryGetValue(qubit, out var last) && (isSending || last.IsSending) && last.Operation != operation)
            unordered.Hints.Add(new(last.Operation, operation, groups++, IsOrdered: isSending));
        lastUses[qubit] = (operation, isSending);
    }
}
