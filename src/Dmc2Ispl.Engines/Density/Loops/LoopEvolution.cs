using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Density.Runs;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Takes a mixed state through a block. Inside it, each classical state has a table whose keys hold the block's qubits, then the
/// moment, the view, and the wires that only look on.
/// </summary>
/// <param name="dead">The wires that nothing uses after the block.</param>
internal sealed class LoopEvolution(DensityEvolution evolution, LoopBlock block, IReadOnlySet<Wire> dead)
{
    // Fewer are cheaper to multiply out than to keep track of.
    private const int FewestUntouched = 3;

    private readonly FactoredDensity density = evolution.Density;
    private readonly WorkCounter work = evolution.Density.Work;
    private readonly ClassicalLayout slots = new(
        evolution.Network,
        [.. block.Members.Select(member => new FlatProgram(evolution.Network[member.Agent], member.First, member.Exit))],
        block.Registers.Keys,
        block.Names.Keys,
        block.Qubits.Keys,
        evolution.Goal.Observers);

    private IEnumerable<(Wire Wire, int Slot)> Numbers =>
    [
        .. block.Members.Select((member, index) => (member.Place, index)),
        .. block.Registers.Select(each => (each.Value, slots.Registers[each.Key])),
        .. block.Names.Select(each => (each.Value, slots.Names[each.Key])),
        .. block.Qubits.Select(each => (each.Value.Holder, slots.Holders[each.Key])),
    ];

    public void Run()
    {
        Wire[] touched = [.. block.Qubits()];
        var independent = Independent(touched);
        List<Wire> qubits = [.. touched.Union(independent.SelectMany(part => part.Wires))];
        var untouched = independent.ConvertAll(part => TakeOut(part, qubits));
        var entry = density.Join([.. qubits, DensityFactor.Moment, DensityFactor.View], block.Inputs.AsSpan());
        Wire[] wires = [.. qubits.Concat([DensityFactor.Moment, DensityFactor.View]).Union(entry.Wires.Except(block.Inputs))];

        var kept = Numbers.Where(number => !dead.Contains(number.Wire)).ToList();
        var stepper = new LoopStepper(evolution, slots, kept.Select(number => number.Slot).ToHashSet());
        var columns = block.Qubits.Where(each => each.Value.State is not null)
            .ToDictionary(each => each.Key, each => qubits.IndexOf(each.Value.State!.Value));
        var graph = new ControlGraph(evolution, stepper, columns, untouched);
        work.Subject = () => $"this loop, which has at least {graph.Count} classical states and acts on {qubits.Count} qubits";
        var entered = Enter(entry, wires, stepper.Machine, graph);
        graph.Complete();
        var components = new ControlComponents(graph, work);
        var live =
            new LiveQubits(
                graph, components, [.. qubits.Select(wire => !dead.Contains(wire))], evolution.Goal.KeepsEndless, work);
        foreach (var state in entered.Keys.ToList())
            entered[state] = Traced(entered[state], live.DeadAt(state));

        var exits = new LoopExits(evolution, graph, slots, wires, [.. kept.DistinctBy(number => number.Wire)], dead);
        if (evolution.Goal.Traces)
            new LoopRunSearch(evolution, graph, exits, wires).Run(entered);
        else
            new LoopPropagation(evolution, graph, components, exits, qubits.Count).Run(entered);
        density.Forget(entry);
        density.Put(evolution.Goal.Traces ? density.Thinned(exits.Part) : exits.Part);
    }

    // The n pairs of a switch would otherwise multiply into 4^n entries before any is used.
    private List<DensityFactor> Independent(Wire[] touched)
    {
        List<DensityFactor> parts =
        [
            .. touched.Select(density.PartOf).OfType<DensityFactor>().Distinct()
                .Where(part => part.Wires.Length <= Superoperator.MostQubits && Array.TrueForAll(part.Wires, density.IsQubit)),
        ];
        return parts.Count < FewestUntouched || evolution.Goal.KeepsEndless ? [] : parts;
    }

    private UntouchedQubits TakeOut(DensityFactor part, List<Wire> qubits)
    {
        var (trace, all) = (density.Trace(part), density.QubitColumns(part));
        List<OperatorEntry> terms = [];
        foreach (var (key, value) in part.Table)
            terms.Add(evolution.Superoperators.Identity.Of(key, all)[0] with { Value = trace.IsZero ? trace : value / trace });
        density.Forget(part);
        density.Scale(trace);
        return new(Array.ConvertAll(part.Wires, wire => qubits.IndexOf(wire)), Superoperator.Loading([.. terms]));
    }

    private Dictionary<int, SparseDensity> Enter(
        DensityFactor entry, Wire[] wires, RowMachine machine, ControlGraph graph)
    {
        var numbers = Numbers.ToList();
        var reader = new WireReader(density, entry, [.. numbers.Select(number => number.Wire)]);
        var others = Array.ConvertAll(wires, entry.ColumnOf);
        var cases = new RowInterner(numbers.Count, work);
        var inside = new int[wires.Length];
        List<SparseDensity> byCase = [];
        Dictionary<int, SparseDensity> entered = [];
        foreach (var (key, value) in entry.Table)
        {
            var values = reader.Of(key);
            var number = cases.Add(values);
            if (number == byCase.Count)
            {
                Array.Clear(machine.State);
                foreach (var (index, (_, slot)) in numbers.Index())
                    machine.State[slot] = slot < slots.Programs.Length
                        ? slots.Programs[slot].LineAt(values[index])
                        : values[index];
                var state = graph.Enter();
                entered.TryAdd(state, new(wires.Length, work));
                byCase.Add(entered[state]);
            }
            for (var i = 0; i < inside.Length; i++)
                inside[i] = key[others[i]];
            byCase[number].Add(inside, value);
        }
        return entered;
    }

    private SparseDensity Traced(SparseDensity table, int[] columns)
    {
        var traced = new SparseDensity(table.Width, work, table.Count);
        var changed = new int[table.Width];
        foreach (var (key, value) in table)
        {
            key.CopyTo(changed);
            if (LiveQubits.Trace(changed, columns))
                traced.Add(changed, value);
        }
        return traced;
    }
}
