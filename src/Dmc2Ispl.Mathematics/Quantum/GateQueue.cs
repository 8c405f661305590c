namespace Dmc2Ispl.Mathematics.Quantum;

internal readonly record struct PlacedGate(Gate Gate, ImmutableArray<QubitId> Qubits);

/// <summary>
/// Runs a macro's gates in batches, each of which is split and named only at its end. A batch is kept near the size of what is
/// known to be entangled, so that a macro which ties and unties many qubits never needs a vector for them all.
/// </summary>
internal sealed class GateQueue
{
    // A vector of the first size costs less than splitting after each gate. Past the second, entanglement tends to spread, and
    // vectors of the third still take only milliseconds.
    private const int Small = 8, Spreading = 13, Affordable = 22, Growth = 2;

    private readonly PureStateSimulator engine;
    private readonly long mostQubits;
    private readonly Dictionary<QubitId, Batch> batchOf = [];

    private GateQueue(PureStateSimulator engine, long mostQubits) => (this.engine, this.mostQubits) = (engine, mostQubits);

    /// <summary>What becomes of the factors, which hold all the gates' qubits.</summary>
    public static ImmutableArray<Factor> Run(
        PureStateSimulator engine, IEnumerable<PlacedGate> gates, IEnumerable<Factor> factors, long mostQubits)
    {
        var queue = new GateQueue(engine, mostQubits);
        queue.Settle(factors);
        foreach (var gate in gates)
            queue.Add(gate);
        return [.. queue.batchOf.Values.Distinct().SelectMany(batch => queue.Result(batch))];
    }

    private void Add(PlacedGate gate)
    {
        if (!Fits(BatchesOf(gate)))
        {
            foreach (var batch in BatchesOf(gate))
                Settle(Result(batch));
        }
        var batches = BatchesOf(gate);
        if (!Fits(batches))
        {
            Settle(engine.Apply(gate.Gate, gate.Qubits, [.. batches.Select(batch => batch.Factors[0])]));
            return;
        }
        // Batches share no qubit, so their gates may run in either order.
        var joined = batches.MaxBy(batch => batch.Gates.Count)!;
        foreach (var other in batches.Where(batch => batch != joined))
        {
            joined.Factors.AddRange(other.Factors);
            joined.Gates.AddRange(other.Gates);
            foreach (var qubit in other.Factors.SelectMany(factor => factor.Qubits))
                batchOf[qubit] = joined;
        }
        joined.Gates.Add(gate);
    }

    private List<Batch> BatchesOf(PlacedGate gate) => [.. gate.Qubits.Select(qubit => batchOf[qubit]).Distinct()];

    private bool Fits(List<Batch> batches)
    {
        if (batches.Count == 1)
            return true;
        List<int> sizes = [.. batches.SelectMany(batch => batch.Factors, (_, factor) => factor.Qubits.Length)];
        return sizes.Sum() <= Math.Min(mostQubits, Math.Max(sizes.Max() + Growth, sizes.Max() < Spreading ? Small : Affordable));
    }

    private ImmutableArray<Factor> Result(Batch batch) => batch.Gates switch
    {
        [] => [.. batch.Factors],
        [var only] => engine.Apply(only.Gate, only.Qubits, batch.Factors),
        _ => engine.ApplyFused(batch.Gates, batch.Factors),
    };

    private void Settle(IEnumerable<Factor> factors)
    {
        foreach (var factor in factors)
        {
            var batch = new Batch { Factors = [factor] };
            foreach (var qubit in factor.Qubits)
                batchOf[qubit] = batch;
        }
    }

    private sealed class Batch
    {
        public required List<Factor> Factors { get; init; }

        public List<PlacedGate> Gates { get; } = [];
    }
}
