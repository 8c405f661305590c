using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Density.Runs;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Takes an ensemble through a block. Inside it, each classical state has a table whose keys hold the block's qubits, then the
/// moment, the view, and the wires that only look on.
/// </summary>
/// <param name="dead">The wires that nothing uses after the block.</param>
internal sealed class LoopEvolution(DensityEvolution walk, LoopBlock block, IReadOnlySet<Wire> dead)
{
    // Fewer are cheaper to multiply out than to keep track of.
    private const int FewestSleepers = 3;

    private readonly FactoredDensity ensemble = walk.Ensemble;
    private readonly WorkCounter work = walk.Ensemble.Work;
    private readonly ClassicalLayout slots = new(
        walk.Network,
        [.. block.Members.Select(member => new FlatProgram(walk.Network[member.Agent], member.First, member.Exit))],
        block.Registers.Keys,
        block.Names.Keys,
        block.Qubits.Keys,
        walk.Purpose.Observers);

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
        var asleep = Asleep(touched);
        List<Wire> qubits = [.. touched.Union(asleep.SelectMany(part => part.Wires))];
        var sleepers = asleep.ConvertAll(part => Sleeper(part, qubits));
        var entry = ensemble.Join([.. qubits, DensityFactor.Moment, DensityFactor.View], block.Inputs.AsSpan());
        Wire[] wires = [.. qubits.Concat([DensityFactor.Moment, DensityFactor.View]).Union(entry.Wires.Except(block.Inputs))];

        var kept = Numbers.Where(number => !dead.Contains(number.Wire)).ToList();
        var stepper = new LoopStepper(walk, slots, kept.Select(number => number.Slot).ToHashSet());
        var columns = block.Qubits.Where(each => each.Value.State is not null)
            .ToDictionary(each => each.Key, each => qubits.IndexOf(each.Value.State!.Value));
        var chart = new ControlGraph(walk, stepper, columns, sleepers);
        work.Subject = () => $"this loop, which has at least {chart.Count} classical states and acts on {qubits.Count} qubits";
        var entered = Enter(entry, wires, stepper.Machine, chart);
        chart.Complete();
        var stages = new ControlComponents(chart, work);
        var live =
            new LiveQubits(chart, stages, [.. qubits.Select(wire => !dead.Contains(wire))], walk.Purpose.KeepsEndless, work);
        foreach (var state in entered.Keys.ToList())
            entered[state] = Traced(entered[state], live.DeadAt(state));

        var exits = new LoopExits(walk, chart, slots, wires, [.. kept.DistinctBy(number => number.Wire)], dead);
        if (walk.Purpose.Traces)
            new LoopRunSearch(walk, chart, exits, wires).Run(entered);
        else
            new LoopPropagation(walk, chart, stages, exits, qubits.Count).Run(entered);
        ensemble.Forget(entry);
        ensemble.Put(walk.Purpose.Traces ? ensemble.Thinned(exits.Part) : exits.Part);
    }

    // A switch's pairs would multiply into 4^n entries before the first link is up.
    private List<DensityFactor> Asleep(Wire[] touched)
    {
        List<DensityFactor> parts =
        [
            .. touched.Select(ensemble.PartOf).OfType<DensityFactor>().Distinct()
                .Where(part => part.Wires.Length <= Superoperator.MostQubits && Array.TrueForAll(part.Wires, ensemble.IsQubit)),
        ];
        return parts.Count < FewestSleepers || walk.Purpose.KeepsEndless ? [] : parts;
    }

    private UntouchedQubits Sleeper(DensityFactor part, List<Wire> qubits)
    {
        var (trace, all) = (ensemble.Trace(part), ensemble.QubitColumns(part));
        List<OperatorEntry> terms = [];
        foreach (var (key, value) in part.Table)
            terms.Add(walk.Transfers.Identity.Of(key, all)[0] with { Value = trace.IsZero ? trace : value / trace });
        ensemble.Forget(part);
        ensemble.Scale(trace);
        return new(Array.ConvertAll(part.Wires, wire => qubits.IndexOf(wire)), Superoperator.Loading([.. terms]));
    }

    private Dictionary<int, SparseDensity> Enter(
        DensityFactor entry, Wire[] wires, RowMachine machine, ControlGraph chart)
    {
        var numbers = Numbers.ToList();
        var reader = new WireReader(ensemble, entry, [.. numbers.Select(number => number.Wire)]);
        var others = Array.ConvertAll(wires, entry.ColumnOf);
        var (cases, inside) = (new RowInterner(numbers.Count, work), new int[wires.Length]);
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
                    machine.State[slot] = slot < slots.Scripts.Length ? slots.Scripts[slot].LineAt(values[index]) : values[index];
                var state = chart.Enter();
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
        var (traced, changed) = (new SparseDensity(table.Width, work, table.Count), new int[table.Width]);
        foreach (var (key, value) in table)
        {
            key.CopyTo(changed);
            if (LiveQubits.Trace(changed, columns))
                traced.Add(changed, value);
        }
        return traced;
    }
}
