using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>
/// Adds gates, measurements, preparations and noise to the circuit of one case. Qubits are those of the circuit.
/// </summary>
internal sealed class QubitEvents(CliffordNetwork network, CaseSplit split, StabilizerLiterals literals)
{
    private readonly Dictionary<(Gate, int Qubits), ImmutableArray<CliffordUnitary>?> gates = [];

    public void Apply(ApplyGate gate, double[] angles, int[] qubits)
    {
        var key = (KrausOperators.GateOf(gate, angles), qubits.Length);
        if (!gates.TryGetValue(key, out var known))
            gates[key] = known = CliffordGates.Of(key.Item1, qubits.Length);
        if (known is not { } parts)
            throw new StabilizerDecline("a gate is no Clifford gate");
        foreach (var part in parts)
        {
            if (part.IsPauli)
                network.Apply(part.Gate == CliffordGate.X ? FrameFlip.X(qubits[0]) : FrameFlip.Z(qubits[0]), split.Guard);
            else if (split.DecideGuard())
                network.Apply(part.On(qubits));
        }
    }

    public void Correct(GateKind pauli, int qubit, Signal signal) =>
        network.Apply(pauli == GateKind.X ? FrameFlip.X(qubit) : FrameFlip.Z(qubit), network.And(split.Guard, signal));

    /// <param name="operands">Those of <see cref="Footprint.Expressions"/>.</param>
    public Signal Measure(Measure measure, Signal[] operands, int qubit)
    {
        if (measure.Angle is null)
            return network.Measure([new(qubit, HasX: false, HasZ: true)]);
        // The quarter turns measure X, Y, -X and -Y. So negating the angle or adding π only inverts the result.
        var turns = CliffordGates.QuarterTurns(split.Decide(operands[0]))
            ?? throw new StabilizerDecline("a measurement is of no Pauli");
        return network.Xor(
            network.Measure([new(qubit, HasX: true, HasZ: turns % 2 == 1)]),
            Signal.Of(turns >= 2),
            measure.S is not null && turns % 2 == 1 ? operands[1] : Signal.False,
            measure.T is not null ? operands[^1] : Signal.False);
    }

    public Signal Measure(MeasurePaulis measure, int[] qubits) => network.Measure(
        [.. measure.Paulis.Select((pauli, i) => new QubitPauli(qubits[i], pauli != GateKind.Z, pauli != GateKind.X))]);

    public void Prepare(StateLiteral state, int[] qubits)
    {
        foreach (var qubit in qubits)
            network.Apply(new QubitReset(qubit));
        Initialise(state, qubits);
    }

    /// <summary>For qubits in |0>.</summary>
    public void Initialise(StateLiteral state, int[] qubits)
    {
        foreach (var gate in literals.Preparation(state))
            network.Apply(gate.On(qubits));
    }

    /// <summary>Gives the shape's bits.</summary>
    public Signal[] Draw(NoiseShape shape, int[] qubits, int label)
    {
        // Under a test the outcome is drawn in every run, and only applied where the test passed. A fault that is certain would
        // then be counted in the others too.
        var bits = shape.Bits == 0 ? [] : new Signal[shape.Bits];
        if (shape.Model.Identity == 0 && shape.Model.AreFaults && !split.DecideGuard())
            return bits;
        var (guard, paulis) = (split.Guard, shape.Paulis);
        var flips = ImmutableArray.CreateBuilder<FrameFlip>(paulis.Length + bits.Length);
        var drawn = guard == Signal.True ? [] : new Signal[paulis.Length];
        for (var i = 0; i < paulis.Length; i++)
            flips.Add(guard == Signal.True ? Placed(i) : NewBit(out drawn[i]));
        for (var i = 0; i < bits.Length; i++)
            flips.Add(NewBit(out bits[i]));
        network.Apply(new PauliNoise(flips.MoveToImmutable(), shape.Model, label));
        for (var i = 0; i < drawn.Length; i++)
            network.Apply(Placed(i), network.And(guard, drawn[i]));
        return bits;

        FrameFlip Placed(int i) => paulis[i] with { Index = qubits[paulis[i].Index] };
    }

    private FrameFlip NewBit(out Signal signal)
    {
        signal = network.NewBit(out var bit);
        return FrameFlip.Bit(bit);
    }
}
