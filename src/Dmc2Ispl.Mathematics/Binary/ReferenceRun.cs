using System.Diagnostics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// The run of a circuit without noise in which every coin, every input and every random result is 0. It can follow a circuit that
/// is still growing.
/// </summary>
internal sealed class ReferenceRun
{
    // A copy makes its own tableau only if it comes to need one.
    private readonly Func<InverseTableau> start;
    private bool[] bits = [];
    private int done;

    public ReferenceRun(int qubits, WorkMeter work) => start = () => new(qubits, work);

    private ReferenceRun(Func<InverseTableau> start) => this.start = start;

    public InverseTableau State => field ??= start();

    public bool this[int bit] => bits[bit];

    /// <summary>This run must not go on afterwards.</summary>
    public ReferenceRun Copy(WorkMeter work) => new(() => State.Copy(work)) { bits = [.. bits], done = done };

    /// <summary>Runs the operations that it has not run yet.</summary>
    public ReferenceRun Follow(CliffordCircuit circuit)
    {
        if (bits.Length < circuit.Bits)
            Array.Resize(ref bits, 2 * circuit.Bits);
        for (; done < circuit.Operations.Count; done++)
            Perform(circuit.Operations[done]);
        return this;
    }

    private void Perform(CliffordOperation operation)
    {
        switch (operation)
        {
            case CliffordUnitary gate:
                State.Apply(gate.Gate, gate.First, gate.Second);
                break;
            case PauliNoise or FairCoin or OutsideInput:
                break;
            case ProductMeasurement measure:
                bits[measure.Bit] ^= State.Measure(measure.Product.AsSpan());
                break;
            case QubitReset reset:
                if (State.Measure([new(reset.Qubit, HasX: false, HasZ: true)]))
                    State.Apply(CliffordGate.X, reset.Qubit);
                break;
            case ControlledFlips feedback:
                foreach (var (kind, index) in bits[feedback.Control] ? feedback.Flips : [])
                {
                    if (kind == FrameFlipKind.Bit)
                        bits[index] ^= true;
                    else
                        State.Apply(kind == FrameFlipKind.X ? CliffordGate.X : CliffordGate.Z, index);
                }
                break;
            default:
                throw new UnreachableException($"Unhandled operation {operation}");
        }
    }
}
