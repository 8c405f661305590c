using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>
/// Runs a Stim circuit from |0...0> without its noise, to find what its detectors and observables are compared with.
/// </summary>
internal sealed class NoiselessRun
{
    private readonly Dictionary<GateKind, ImmutableArray<CliffordUnitary>> words = [];
    private readonly List<CliffordOperation> operations = [];
    private readonly bool[] isInverted;

    private NoiselessRun(int bits) => isInverted = new bool[bits];

    /// <summary>The parity of each detector and then of each observable. Null after an error, which is in the log.</summary>
    public static ImmutableArray<bool>? Parities(StimCircuit circuit, DiagnosticLog log, Budget budget)
    {
        var qubits = circuit.QubitNumbers.Select(QubitOperand (_, index) => new NumberedQubit(new(index)));
        var output = new StimEvents(circuit, [.. qubits], circuit.Bits, budget);
        var bits = Enumerable.Range(0, circuit.Bits).Select(index => new LocalRegister(index, "", ValueRange.Bit));
        var unroller = new StimUnroller(circuit, [.. bits], output, noise: null);
        unroller.Run();
        if (circuit.Bits == 0)
            return [];

        var run = new NoiselessRun(circuit.Bits);
        output.Events.ForEach(run.Add);
        var clifford = new CliffordCircuit(circuit.Qubits, output.NextLocal, run.operations);
        var work = new WorkMeter(budget);
        var coins = BackwardFrames.Sources(clifford, Enumerable.Range(0, circuit.Bits).Select(bit => (bit, bit)), work).Coins;
        if (coins.Where(coin => !coin.IsZero).Select(coin => (int?)coin.First).Min() is { } random)
        {
            // The Paulis of an observable are really measured here, which Stim only imagines, so they must disturb nothing.
            var tracked = circuit.Written().FirstOrDefault(each =>
                each.Gate.Effect == StimEffect.Observable && each.Groups[0].Any(target => !target.IsBit));
            var name = random < circuit.Detectors ? $"detector {random}" : $"observable {random - circuit.Detectors}";
            log.Add(tracked is null
                ? Warnings.RandomDetector(unroller.Places[random], name)
                : Errors.UnmeasurableObservable(tracked.Span, name));
            if (tracked is not null)
                return null;
        }
        var reference = new ReferenceRun(circuit.Qubits, work).Follow(clifford);
        return [.. run.isInverted.Select((isInverted, bit) => isInverted ^ reference[bit])];
    }

    private static int Index(QubitOperand qubit) => ((NumberedQubit)qubit).Qubit.Value;

    private static int Index(Expression bit) => ((LocalRegister)bit).Index;

    private static QubitPauli Factor(QubitOperand qubit, GateKind pauli) =>
        new(Index(qubit), HasX: pauli != GateKind.Z, HasZ: pauli != GateKind.X);

    private static IEnumerable<Expression> Terms(Expression parity) =>
        (parity is BitSum sum ? sum.Terms : [parity]).Where(term => term != Literal.Zero);

    // Every bit starts as 0 and is only ever added to.
    private void Add(Event e)
    {
        switch (e)
        {
            case ApplyGate { Kind: var kind, Qubits: var qubits }:
                if (!words.TryGetValue(kind, out var word))
                    words[kind] = word = CliffordGates.Of(new(kind), qubits.Length)!.Value;
                foreach (var (gate, first, second) in word)
                    operations.Add(new CliffordUnitary(gate, Index(qubits[first]), second < 0 ? second : Index(qubits[second])));
                break;
            case Prepare reset:
                operations.Add(new QubitReset(Index(reset.Qubits[0])));
                break;
            case Measure measure:
                operations.Add(new ProductMeasurement([Factor(measure.Qubit, GateKind.Z)], Index(measure.Outcome)));
                break;
            case MeasurePaulis measure:
                operations.Add(new ProductMeasurement([.. measure.Qubits.Zip(measure.Paulis, Factor)], Index(measure.Outcome)));
                break;
            case Correct { Qubit: var qubit } correct:
                var pauli = correct.Pauli == GateKind.X ? CliffordGate.X : CliffordGate.Z;
                var flip = correct.Pauli == GateKind.X ? FrameFlip.X(Index(qubit)) : FrameFlip.Z(Index(qubit));
                foreach (var term in Terms(correct.Signal))
                    operations.Add(
                        term is Literal ? new CliffordUnitary(pauli, Index(qubit)) : new ControlledFlips([flip], Index(term)));
                break;
            case Assign { Target: var target } assign:
                foreach (var term in Terms(assign.Value).Where(term => term != target))
                {
                    if (term is Literal)
                        isInverted[Index(target)] ^= true;
                    else
                        operations.Add(new ControlledFlips([FrameFlip.Bit(Index(target))], Index(term)));
                }
                break;
            default:
                throw new UnreachableException($"A noiseless circuit holds no {e}");
        }
    }
}
