using System.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>Turns a Stim circuit into the events of a macro.</summary>
/// <param name="bits">Its detectors and then its observables.</param>
/// <param name="noise">Null to leave out all noise.</param>
internal sealed class StimUnroller(StimCircuit circuit, IReadOnlyList<Register> bits, StimEvents output, StimNoise? noise)
{
    private static readonly KetSum Zero = new(1, [new(1, "0")]);

    // A misreading is done with its hidden bits at once, so all share them.
    private readonly int hidden = output.Reserve(Misreading.Locals);
    private int detectors;

    /// <summary>Where each of the bits is declared, or last added to.</summary>
    public TextSpan[] Places { get; } = new TextSpan[circuit.Bits];

    public void Run()
    {
        for (var observable = circuit.Detectors; observable < circuit.Bits; observable++)
            output.Add(new Assign(bits[observable], Literal.Of(InReference(observable))));
        Run(circuit.Instructions);
    }

    private static GateKind GateOf(char pauli) => pauli == 'X' ? GateKind.X : pauli == 'Y' ? GateKind.Y : GateKind.Z;

    private static Expression Parity(IEnumerable<RecordedBit> terms)
    {
        List<Expression> sum = [];
        var isInverted = false;
        foreach (var term in terms)
        {
            isInverted ^= term.IsInverted;
            if (term.Register is { } register)
                sum.Add(register);
        }
        if (isInverted || sum.Count == 0)
            sum.Add(Literal.Of(isInverted));
        return sum is [var only] ? only : new BitSum([.. sum]);
    }

    private bool InReference(int bit) => !circuit.Reference.IsEmpty && circuit.Reference[bit];

    // No table of sweep bits is given, and then Stim takes each as 0.
    private RecordedBit Read(StimTarget bit) => bit.Kind == StimTargetKind.Record ? output.Record[^bit.Value] : default;

    private void Run(ImmutableArray<StimInstruction> block)
    {
        for (var (first, next) = (0, 1); first < block.Length; first = next++)
        {
            output.Budget.Tick();
            output.Span = block[first].Span;
            if (block[first].Gate.Effect is not (StimEffect.Correlated or StimEffect.ElseCorrelated))
            {
                Run(block[first]);
                continue;
            }
            while (next < block.Length && block[next].Gate.Effect == StimEffect.ElseCorrelated)
                next++;
            noise?.Correlated(block.AsSpan()[first..next]);
        }
    }

    private void Run(StimInstruction instruction)
    {
        switch (instruction.Gate.Effect)
        {
            case StimEffect.Repeat:
                for (var turn = 0L; turn < instruction.Repetitions; turn++)
                    Run(instruction.Body);
                break;
            case StimEffect.Depolarize or StimEffect.PauliError or StimEffect.PauliChannel:
                noise?.Channel(instruction);
                break;
            case StimEffect.Erase or StimEffect.HeraldedChannel when noise is not null:
                noise.Heralded(instruction);
                break;
            default:
                foreach (var group in instruction.Groups)
                    Run(instruction, group);
                break;
        }
    }

    private void Run(StimInstruction instruction, ImmutableArray<StimTarget> group)
    {
        var gate = instruction.Gate;
        var misreading = noise is not null && instruction.Arguments is [var p] ? p : 0;
        switch (gate.Effect)
        {
            case StimEffect.Unitary when group[0].IsBit || group[^1].IsBit:
                Feedback(gate, group);
                break;
            case StimEffect.Unitary:
                foreach (var (kind, positions) in gate.Factors)
                {
                    output.Apply(kind, positions is [var first, var second]
                        ? [output.On(group[first].Value)[0], output.On(group[second].Value)[0]]
                        : output.On(group[positions[0]].Value));
                }
                break;
            case StimEffect.PhaseProduct or StimEffect.InversePhaseProduct:
                Phase(StimProduct.Of(group, 'I'), gate.Effect == StimEffect.InversePhaseProduct);
                break;
            case StimEffect.Measure or StimEffect.MeasureAndReset or StimEffect.Reset:
                if (gate.IsMeasurement)
                    output.Record.Add(Measure(StimProduct.Of(group, gate.Basis), misreading));
                if (gate.Effect == StimEffect.Measure)
                    break;
                output.Add(new Prepare(output.On(group), Zero, IsReset: true));
                FromZ(gate.Basis, group[0].Value);
                break;
            case StimEffect.Pad:
                output.Record.Add(Measure(new([], "", 2 * group[0].Value), misreading));
                break;
            case StimEffect.Erase or StimEffect.HeraldedChannel:
                output.Record.Add(default);
                break;
            case StimEffect.Detector:
                Set(detectors, group.Select(Read).Append(new(null, InReference(detectors))));
                detectors++;
                break;
            case StimEffect.Observable:
                var index = circuit.Detectors + (int)instruction.Arguments[0];
                var measured = Measure(StimProduct.Of(group, 'I'), misreading: 0);
                Set(index, [new(bits[index], false), measured, .. group.Where(target => target.IsBit).Select(Read)]);
                break;
            default:
                throw new UnreachableException($"Unhandled instruction {gate.Name}");
        }
    }

    private void Set(int bit, IEnumerable<RecordedBit> terms)
    {
        Places[bit] = output.Span;
        output.Add(new Assign(bits[bit], Parity(terms)));
    }

    private RecordedBit Measure(StimProduct product, double misreading)
    {
        if (product.Qubits.IsEmpty && misreading == 0)
            return new(null, product.IsNegated);
        var (outcome, qubits) = (output.NewRecord(), output.On(product.Qubits));
        Event measurement = product.Paulis switch
        {
            "" => new Flip(outcome, new Literal(misreading)) { Site = new(output.Span, IsMisreading: true, []) },
            "Z" => new Measure(qubits[0], null, null, null, outcome),
            _ => new MeasurePaulis([.. product.Paulis.Select(GateOf)], qubits, outcome),
        };
        var isExact = misreading == 0 || measurement is Flip;
        foreach (var e in isExact ? [measurement] : Misreading.Of(measurement, new Literal(misreading), output.Span, hidden))
            output.Add(e);
        return new(outcome, product.IsNegated);
    }

    private void Feedback(StimGate gate, ImmutableArray<StimTarget> pair)
    {
        var control = pair[0].IsBit ? 0 : 1;
        var (pauli, signal) = (gate.PauliUnderBit(control), Parity([Read(pair[control])]));
        if (pair[1 - control].IsBit || signal == Literal.Zero)
            return;
        var qubit = output.On(pair[1 - control].Value)[0];
        if (pauli != 'Z')
            output.Add(new Correct(GateKind.X, qubit, signal));
        if (pauli != 'X')
            output.Add(new Correct(GateKind.Z, qubit, signal));
    }

    // Turns the product into Z on its first qubit, applies S there, and turns it back.
    private void Phase(StimProduct product, bool isInverse)
    {
        if (product.Qubits.IsEmpty)
            return;
        var first = output.Events.Count;
        foreach (var (qubit, pauli) in product.Qubits.Zip(product.Paulis))
        {
            if (pauli == 'Y')
                output.Apply(GateKind.Sdg, output.On(qubit));
            if (pauli != 'Z')
                output.Apply(GateKind.H, output.On(qubit));
            if (qubit != product.Qubits[0])
                output.Apply(GateKind.CNOT, output.On([qubit, product.Qubits[0]]));
        }
        var last = output.Events.Count - 1;
        output.Apply(isInverse == product.IsNegated ? GateKind.S : GateKind.Sdg, output.On(product.Qubits[0]));
        for (; last >= first; last--)
            output.Add(((ApplyGate)output.Events[last]).Inverse());
    }

    // Takes |0> to the +1 eigenstate of the Pauli.
    private void FromZ(char pauli, int qubit)
    {
        if (pauli != 'Z')
            output.Apply(GateKind.H, output.On(qubit));
        if (pauli == 'Y')
            output.Apply(GateKind.S, output.On(qubit));
    }
}
