using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Engines.Time.PauliStrings;

namespace Dmc2Ispl.Engines.Time;

/// <summary>Takes observables backwards along the edges of a <see cref="TimedGraph"/>, and through the initial states.</summary>
internal sealed class AdjointMaps
{
    // A little more than a sum can lose. Mixing in so much white noise brings back each outcome that cancelled.
    private const double Whitening = 3e-28;

    private readonly Network network;
    private readonly TimedGraph graph;
    private readonly WorkCounter work;
    private readonly bool isPerturbed;
    private readonly SuperoperatorCache transfers;
    private readonly Dictionary<QubitId, int> columns;
    private readonly AdjointMap[]?[] ofOperations;
    private readonly AdjointMap[] ofTick, ofStart;
    private double rarestChannel;

    // At each index, the images under that power of 2 of ticks.
    private readonly List<Dictionary<int[], List<WeightedPauli>>> tickPowers = [];

    /// <param name="network">That of the graph, but it may have further qubits, which no event touches.</param>
    public AdjointMaps(Network network, TimedGraph graph, WorkCounter work, bool isPerturbed)
    {
        this.network = network;
        this.graph = graph;
        this.work = work;
        this.isPerturbed = isPerturbed;
        transfers = new(work, isPerturbed);
        columns = new(graph.Recorder.QubitColumns);
        var count = graph.Recorder.Columns;
        foreach (var qubit in network.InitialStates.SelectMany(initial => initial.Qubits))
            count += columns.TryAdd(qubit, count) ? 1 : 0;
        Width = WidthFor(count);
        ofOperations = new AdjointMap[]?[graph.Recorder.Operations.Count];
        ofStart = [.. network.InitialStates.SelectMany(initial => Preparation(initial.State, ColumnsOf(initial.Qubits)))];
        ofTick =
        [
            .. network.Tick.Events.Reverse()
                .SelectMany(e => Of(new(EdgeOperationKind.Whole, e, Tick.ArgumentsOf(e), ColumnsOf(Tick.QubitsOf(e))))),
        ];
    }

    /// <summary>Of a row of <see cref="PauliStrings"/>.</summary>
    public int Width { get; }

    public int[] ColumnsOf(IEnumerable<QubitId> qubits) => [.. qubits.Select(qubit => columns[qubit])];

    /// <summary>The projector onto a state, on some columns.</summary>
    public LocalPauli[] Projector(StateLiteral state) => Expand(EntriesOf(state), state.QubitCount, work);

    /// <summary>Replaces an observable at the end of an edge by the one at its start.</summary>
    public void PullBack(TimedEdge edge, List<WeightedPauli> sum)
    {
        for (var i = 0; isPerturbed && i < sum.Count; i++)
        {
            if (sum[i].Paulis.ContainsAnyExcept(0))
                sum[i] = sum[i] with { Weight = sum[i].Weight * (ExtendedComplex.One - Whitening) };
        }
        var operations = graph.OperationsOf(edge);
        for (var i = operations.Length - 1; i >= 0 && sum.Count > 0; i--)
            Apply(ofOperations[operations[i]] ??= Of(graph.Recorder.Operations[operations[i]]), sum);
        for (var power = 0; edge.Ticks >> power > 0 && ofTick.Length > 0; power++)
        {
            if ((edge.Ticks >> power) % 2 == 1)
                PullThroughTicks(power, sum);
        }
    }

    /// <summary>The mean of a product in the initial state.</summary>
    public ExtendedComplex AtStart(ReadOnlySpan<int> paulis)
    {
        List<WeightedPauli> sum = [new([.. paulis], ExtendedComplex.One)];
        Apply(ofStart, sum);
        return sum is [var only] ? only.Weight : ExtendedComplex.Zero;
    }

    private static void RequireFew(int qubits)
    {
        if (qubits > MostLocalColumns)
            throw TooWide(qubits);
    }

    private static LimitException TooWide(int qubits) => new(Errors.EventTooWide(qubits, MostLocalColumns));

    private static LocalPauli[] Just(ulong pattern) => [new(pattern, ExtendedComplex.One)];

    private void Apply(AdjointMap[] maps, List<WeightedPauli> sum)
    {
        foreach (var map in maps)
            map.Apply(sum, work);
    }

    // By repeated squaring, so a long wait costs its logarithm.
    private void PullThroughTicks(int power, List<WeightedPauli> sum)
    {
        if (power == 0)
        {
            Apply(ofTick, sum);
            return;
        }
        while (tickPowers.Count <= power)
            tickPowers.Add(new(ByValue));
        WeightedPauli[] after = [.. sum];
        sum.Clear();
        foreach (var (paulis, weight) in after)
        {
            if (!tickPowers[power].TryGetValue(paulis, out var image))
            {
                tickPowers[power][paulis] = image = [new([.. paulis], ExtendedComplex.One)];
                PullThroughTicks(power - 1, image);
                PullThroughTicks(power - 1, image);
            }
            work.Reserve(sum.Count + image.Count, 96L * image.Count);
            sum.AddRange(image.Select(term => new WeightedPauli([.. term.Paulis], term.Weight * weight)));
        }
        AdjointMap.Gather(sum, work);

        // Each squaring doubles the rounding of the angles.
        work.Risks.HasSlowLoop |= power > CycleSolver.BitsOfASlowLoop;
    }

    private AdjointMap[] Of(EdgeOperation operation)
    {
        var (kind, e, _, own, _) = operation;
        if (e is Prepare prepare)
            return Preparation(prepare.State, own);
        RequireFew(own.Length);
        Func<ulong, LocalPauli[]> image = kind switch
        {
            EdgeOperationKind.ClearBit => _ => Just(0),
            EdgeOperationKind.AddBit => pattern => Just(pattern ^ ((pattern & Z) << 2)),

            // A Pauli that is done where the bit is 1 turns the sign of those that anticommute with it.
            EdgeOperationKind.DeferredCorrection => pattern =>
                Just((pattern & (((Correct)e!).Pauli == GateKind.X ? (ulong)Z : X)) == 0 ? pattern : pattern ^ (Z << 2)),
            _ when e is MeasurePaulis measure => pattern => Projected(pattern, measure, operation),
            _ => Branches(operation),
        };
        return [new(own, keepsTrace: kind != EdgeOperationKind.Outcome, image)];
    }

    // With the projector (1 ± S)/2, a product P becomes (P ± PS)/2 if it commutes with S, and otherwise nothing.
    private static LocalPauli[] Projected(ulong pattern, MeasurePaulis measure, EdgeOperation operation)
    {
        var measured = measure.Paulis.Reverse().Aggregate(
            0UL, (all, pauli) => (all << 2) | (pauli == GateKind.Z ? 0UL : X) | (pauli == GateKind.X ? 0UL : Z));
        var own = pattern & ((1UL << (2 * measure.Paulis.Length)) - 1);
        return Product(own, measured) is not { } product ? []
            : operation.Kind == EdgeOperationKind.DeferredMeasurement ? own == pattern ? Just(own) : [product]
            : [new(own, 0.5), product with { Weight = product.Weight * (operation.Outcome == 0 ? 0.5 : -0.5) }];
    }

    private Func<ulong, LocalPauli[]> Branches(EdgeOperation operation)
    {
        var (kind, e, values, own, outcome) = operation;
        var branches = transfers.Of(KrausOperators.Of(e!, values, network), areSeen: kind != EdgeOperationKind.Whole);
        var rarity = branches[0].Superoperator.Rarity;
        work.Risks.Rarity += rarity;

        // One channel may strike again and again, and leave an error on each qubit.
        if (own.Length > 0 && rarity > rarestChannel)
        {
            work.Risks.Rarity += (rarity - rarestChannel) * (graph.Recorder.QubitColumns.Count - 1);
            rarestChannel = rarity;
        }
        if (kind != EdgeOperationKind.DeferredMeasurement)
            return pattern =>
                Adjoint([(branches.First(branch => branch.Value == outcome).Superoperator, 1)], pattern, own.Length);

        // Z on the bit is -1 where the outcome is 1. The bit's old value is lost.
        var shift = 2 * (own.Length - 1);
        return pattern => Adjoint(
            [.. branches.Select(branch => (branch.Superoperator, pattern >> shift != 0 && branch.Value == 1 ? -1 : 1))],
            pattern & ((1UL << shift) - 1),
            own.Length - 1);
    }

    // The adjoint E* has the entries <c|E*(P)|r> = tr(P E(|r><c|)).
    private LocalPauli[] Adjoint((Superoperator Superoperator, int Sign)[] parts, ulong pattern, int qubits)
    {
        work.Reserve(1L << (2 * qubits), 0);
        List<OperatorEntry> entries = [];
        int[] key = new int[qubits], all = [.. Enumerable.Range(0, qubits)];
        for (ulong row = 0; row < 1UL << qubits; row++)
        {
            for (ulong column = 0; column < 1UL << qubits; column++)
            {
                work.SpendEntries(2);
                new OperatorEntry(row, column, default).Write(key, all);
                var sum = ExtendedComplex.Zero;
                foreach (var (transfer, sign) in parts)
                    sum += Trace(pattern, transfer.Of(key, all)) * sign;
                if (!sum.IsZero)
                    work.Append(entries, new(column, row, sum));
            }
        }
        return Expand(entries, qubits, work);
    }

    // A fresh state leaves of an observable its mean in that state, whatever was there before. One that is too wide
    // stands in the way only of the queries that see it.
    private AdjointMap[] Preparation(StateLiteral state, int[] own) =>
    [
        .. LiteralFactors.Split(state).SelectMany(part => part.State is UnknownState
            ? part.Columns.Select(column => new AdjointMap([own[column]], keepsTrace: true, _ => []))
            : part.Columns.Length > MostLocalColumns
            ? part.Columns.Select(
                column => new AdjointMap([own[column]], keepsTrace: true, _ => throw TooWide(part.Columns.Length)))
            : [Preparation(part, [.. part.Columns.Select(column => own[column])])]),
    ];

    private AdjointMap Preparation(LiteralFactor part, int[] own)
    {
        OperatorEntry[]? entries = null;
        return new(own, keepsTrace: true, pattern =>
        {
            entries ??= EntriesOf(part.State);
            work.SpendEntries(1 + (entries.Length / 8));
            var trace = Trace(pattern, entries);
            return (trace + trace.Conjugate) * 0.5 is { IsZero: false } mean ? [new(0, mean)] : [];
        });
    }

    private OperatorEntry[] EntriesOf(StateLiteral state)
    {
        RequireFew(state.QubitCount);
        return transfers.Loading(state).Of([], []);
    }
}
