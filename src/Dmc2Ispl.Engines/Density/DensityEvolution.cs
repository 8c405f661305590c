using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.LowRank;
using Dmc2Ispl.Engines.Density.Runs;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Density;

/// <summary>An error that some run meets, and the agent whose step it is.</summary>
internal sealed record ReachedError(Diagnostic Diagnostic, AgentId? Agent);

/// <summary>A function of the values of some wires.</summary>
internal delegate T Reading<out T>(ReadOnlySpan<int> inputs);

/// <summary>What one evolution is for.</summary>
internal sealed record EvolutionGoal
{
    /// <summary>The tally that loops add to.</summary>
    public TallyId? Tally { get; init; }

    /// <summary>Wires that must be 1. The other runs are left out as soon as these are set.</summary>
    public IReadOnlySet<Wire> Required { get; init; } = new HashSet<Wire>();

    public IReadOnlySet<AgentId> Observers { get; init; } = new HashSet<AgentId>();

    /// <summary>By the last operation on it, each qubit that is kept to the end, where it may well stand alone.</summary>
    public ILookup<Operation, Wire>? Finished { get; init; }

    /// <summary>
    /// Whether runs that never leave a loop come out of it too, with its agents stuck, so that the errors of other agents show.
    /// Weights then only tell what is possible.
    /// </summary>
    public bool KeepsEndless { get; init; }

    /// <summary>
    /// Whether views are the outcomes of single runs. After an error, the evolution then goes on with the runs that met it.
    /// </summary>
    public bool Traces { get; init; }

    /// <summary>Whether it is a <see cref="PerturbedEvolution"/>.</summary>
    public bool IsPerturbed { get; init; }
}

/// <summary>Takes a mixed state through a circuit, one operation after another.</summary>
internal sealed class DensityEvolution
{
    private readonly Circuit circuit;
    private readonly WorkCounter work;
    private readonly LowRankMixtures mixtures;

    public DensityEvolution(Network network, Circuit circuit, EvolutionGoal goal, Budget budget)
    {
        Network = network;
        this.circuit = circuit;
        Goal = goal;
        work = new(budget);
        Density = new(circuit.IsQubit, work, goal.Traces ? SpanningRuns.Thin : ViewMerging.Merge);
        Superoperators = new(work, goal.IsPerturbed);
        mixtures = new(Density);
    }

    public Network Network { get; }

    public EvolutionGoal Goal { get; }

    public FactoredDensity Density { get; }

    public SuperoperatorCache Superoperators { get; }

    public RoundingRisks Risks => work.Risks;

    /// <summary>The most qubits that have been held as vectors together.</summary>
    public int WidestVector => mixtures.Widest;

    public ReachedError? Fault { get; set; }

    /// <summary>Whether some loop may have kept runs for ever.</summary>
    public bool HasEndless { get; set; }

    /// <summary>The probability of getting to where a loop has no way out. It is only right while it is small.</summary>
    public ExtendedComplex Trapped { get; set; }

    public DensityEvolution Run()
    {
        var operations = circuit.Operations;
        Func<string> subject = Describe;
        HashSet<Wire> dead = [];
        var next = 0;
        var outer = work.Budget.Progress;
        work.Budget.Progress = () => $"operation {next} of {operations.Length}";
        while (next < operations.Length && !Density.IsEmpty && (Fault is null || Goal.Traces))
        {
            var operation = operations[next++];
            dead.Clear();
            for (; next < operations.Length && operations[next] is DropWire drop; next++)
                dead.Add(drop.Wire);
            try
            {
                work.Subject = subject;
                Perform(operation, dead);
                mixtures.Drop(dead);
                Density.Drop(dead);
                foreach (var qubit in Goal.Finished?[operation] ?? [])
                    QubitFactoring.SplitAround(Density, qubit);
            }
            catch (LimitException limit) when (operation.At is { } at)
            {
                throw limit.At(Network[at.Agent].Instructions[at.Place].Span);
            }
        }
        work.Budget.Progress = outer;
        if (Fault is null)
            mixtures.ReleaseAll();
        return this;
    }

    /// <summary>Keeps the runs in which the wires have values that pass the test.</summary>
    public void Filter(ImmutableArray<Wire> wires, Reading<bool> passes)
    {
        var (part, reader) = Open([], wires);
        var table = new SparseDensity(part.Wires.Length, work, part.Table.Count);
        foreach (var (key, value) in part.Table)
        {
            work.Spend(key.Length);
            if (passes(reader.Of(key)))
                table.Add(key, value);
        }
        Density.Put(part with { Table = table });
    }

    private void Perform(Operation operation, HashSet<Wire> dead)
    {
        work.SpendEntries(1);
        switch (operation)
        {
            case Computation compute:
                Set(compute.Target, compute.Inputs, (_, inputs) => compute.Value(inputs));
                if (Goal.Required.Contains(compute.Target))
                    Filter([compute.Target], inputs => inputs[0] == 1);
                break;
            case Instrument wide when !Goal.IsPerturbed && mixtures.TryApply(wide, Goal.Traces ? wide.Fork : null):
            case LoadState dense when !Goal.IsPerturbed && mixtures.TryLoad(dense):
                break;
            case Instrument instrument:
                Apply(instrument.Qubits, instrument.Target, Goal.Traces ? instrument.Fork : null, instrument.Inputs,
                    inputs => Superoperators.Of(instrument.Outcomes(inputs), areSeen: instrument.Target is not null));
                break;
            case LoadState load:
                Apply(load.Qubits, null, null, load.Inputs,
                    inputs =>
                        [new(0, load.Operands.IsActive(inputs) ? Superoperators.Loading(load.State) : Superoperators.Identity)]);
                break;
            case TallyAddition addition:
                Add(addition);
                break;
            case ErrorCheck check:
                Look(check);
                break;
            case Observation { Seen: var seen }:
                if (!Goal.Traces && Density.PartOf(seen) is not null)
                    Set(DensityFactor.View, [seen], (view, inputs) => Density.Histories.After(view, inputs[0]));
                break;
            case LoopBlock block:
                mixtures.Release(block.Qubits());
                new LoopEvolution(this, block, dead).Run();
                break;
            default:
                throw new UnreachableException($"Unhandled operation {operation}");
        }
    }

    private (DensityFactor, WireReader) Open(ReadOnlySpan<Wire> changed, ImmutableArray<Wire> inputs)
    {
        var part = Density.Join(changed, inputs.AsSpan());
        return (part, new(Density, part, inputs.AsSpan()));
    }

    private void Set(Wire target, ImmutableArray<Wire> inputs, Update update)
    {
        if (target.Index >= 0 && inputs.All(wire => Density.PartOf(wire) is null))
        {
            Density.Constant(target) = update(0, [.. inputs.Select(wire => Density.Constant(wire))]);
            return;
        }
        var (part, reader) = Open([target], inputs);
        var table = new SparseDensity(part.Wires.Length, work, part.Table.Count);
        var changed = new int[part.Wires.Length];
        var column = part.ColumnOf(target);
        foreach (var (key, value) in part.Table)
        {
            key.CopyTo(changed);
            changed[column] = update(key[column], reader.Of(key));
            table.Add(changed, value);
        }
        Density.Put(part with { Table = table });
    }

    private void Apply(
        ImmutableArray<Wire> qubits, Wire? target, BranchPoint? traced, ImmutableArray<Wire> inputs,
        Reading<ChannelBranch[]> outcomesFor)
    {
        SuperoperatorCache.RequireNarrow(qubits.Length);
        var (part, reader) =
            Open(target is { } wire ? [.. qubits, wire, .. traced is null ? [] : new[] { DensityFactor.View }] : qubits.AsSpan(),
                inputs);
        int[] columns = [.. qubits.Select(part.ColumnOf)], changed = new int[part.Wires.Length];
        var targetColumn = target is null ? -1 : part.ColumnOf(target.Value);
        var view = part.ColumnOf(DensityFactor.View);
        var table = new SparseDensity(changed.Length, work, part.Table.Count);
        var cases = reader.Varies ? new RowInterner(inputs.Length, work) : null;
        List<ChannelBranch[]> byCase = [];
        foreach (var (key, value) in part.Table)
        {
            var number = cases?.Add(reader.Of(key)) ?? 0;
            if (number == byCase.Count)
                byCase.Add(outcomesFor(reader.Of(key)));
            key.CopyTo(changed);
            foreach (var (outcome, superoperator) in byCase[number])
            {
                if (targetColumn >= 0)
                    changed[targetColumn] = outcome;
                if (traced is { } fork && byCase[number].Length > 1)
                    changed[view] = Density.Histories.After(key[view], fork, outcome);
                foreach (var term in superoperator.Of(key, columns))
                {
                    term.Write(changed, columns);
                    table.Add(changed, value * term.Value);
                }
            }
        }
        Risks.Rarity += byCase.Select(outcomes => outcomes[0].Superoperator.Rarity).DefaultIfEmpty().Max();
        Risks.HasLostOutcome |= Goal.IsPerturbed && table.HasCancelledChance(Density.QubitColumns(part));
        Density.Put(part with { Table = table });
    }

    private void Add(TallyAddition addition)
    {
        var (part, reader) = Open([DensityFactor.Moment], addition.Inputs);
        var table = new SparseDensity(part.Wires.Length, work, part.Table.Count);
        var changed = new int[part.Wires.Length];
        var column = part.ColumnOf(DensityFactor.Moment);
        foreach (var (key, value) in part.Table)
        {
            table.Add(key, value);
            if (key[column] != Moments.Chance || addition.Amount(reader.Of(key)) is var amount && amount == 0)
                continue;
            key.CopyTo(changed);
            changed[column] = double.IsNaN(amount) ? Moments.Undefined : Moments.Total;
            table.Add(changed, double.IsNaN(amount) ? value : value * GateRounding.Number(amount, Goal.IsPerturbed));
        }
        Density.Put(part with { Table = table });
    }

    private void Look(ErrorCheck check)
    {
        if (Fault is not null)
            return;
        var (part, reader) = Open([], check.Inputs);
        var qubits = Density.QubitColumns(part);
        foreach (var (key, value) in part.Table)
        {
            work.SpendEntries(1);
            if (SparseDensity.IsDiagonal(key, qubits) && value.IsPossible && check.Fault(reader.Of(key)) is { } fault)
            {
                Fault = new(fault, check.At?.Agent);
                Filter(check.Inputs, inputs => check.Fault(inputs) is not null);
                return;
            }
        }
    }

    private string Describe()
    {
        var qubits = Density.Widest.Count(Density.IsQubit);
        var numbers = Density.Widest.Count(wire => wire.Index >= 0);
        return $"a mixed state in which {Quoting.Count(Math.Max(qubits, mixtures.Widest), "qubit")} and "
            + Quoting.Count(numbers - qubits, "number")
            + (Density.Widest.Contains(DensityFactor.View) ? ", and all that has been seen," : "")
            + " depend on each other at once";
    }

    private delegate int Update(int old, ReadOnlySpan<int> inputs);
}
