using System.Diagnostics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// Propagates Pauli frames from the end of a circuit to its start, keeping the effect that each flip would have if it happened
/// at that point. Randomness comes from gauges: a Pauli that was just measured or prepared leaves the state alone, so it may be
/// applied on the toss of a coin, and that makes exactly the right later results random.
/// </summary>
internal sealed class BackwardFrames
{
    private readonly WorkMeter work;
    private readonly SparseBits[] xs;
    private readonly SparseBits[] zs;
    private readonly SparseBits[] bits;
    private readonly List<SparseBits> coins = [];
    private readonly List<NoiseSource> channels = [];
    private readonly Dictionary<int, SparseBits> inputs = [];

    private BackwardFrames(CliffordCircuit circuit, WorkMeter work)
    {
        this.work = work;
        xs = new SparseBits[circuit.Qubits];
        zs = new SparseBits[circuit.Qubits];
        bits = new SparseBits[circuit.Bits];
    }

    /// <param name="wanted">Bits, as they are at the end, each with the coordinate that stands for it in an effect.</param>
    public static ParitySources Sources(CliffordCircuit circuit, IEnumerable<(int Bit, int Coordinate)> wanted, WorkMeter work)
    {
        var frames = new BackwardFrames(circuit, work);
        foreach (var (bit, coordinate) in wanted)
            frames.Add(ref frames.bits[bit], SparseBits.Unit(coordinate));
        for (var i = circuit.Operations.Count - 1; i >= 0; i--)
            frames.Undo(circuit.Operations[i]);
        foreach (var gauge in frames.zs)
            frames.AddCoin(gauge);
        frames.channels.Reverse();
        return new([.. frames.coins], [.. frames.channels], frames.inputs);
    }

    private void Undo(CliffordOperation operation)
    {
        switch (operation)
        {
            case CliffordUnitary gate:
                UndoGate(gate.Gate, gate.First, gate.Second);
                break;
            case PauliNoise noise:
                var effects = ImmutableArray.CreateRange(noise.Flips, static (flip, frames) => frames.EffectOf(flip), this);
                if (noise.Model.Identity == 0 || effects.Any(effect => !effect.IsZero))
                    channels.Add(new(effects, noise.Model, noise.Label));
                work.Add(64 + (8 * effects.Length));
                break;
            case ProductMeasurement measure:
                UndoMeasurement(measure.Product, bits[measure.Bit]);
                break;
            case QubitReset reset:
                AddCoin(zs[reset.Qubit]);
                xs[reset.Qubit] = default;
                zs[reset.Qubit] = default;
                break;
            case ControlledFlips feedback:
                foreach (var flip in feedback.Flips)
                    Add(ref bits[feedback.Control], EffectOf(flip));
                break;
            case FairCoin coin:
                AddCoin(bits[coin.Bit]);
                break;
            case OutsideInput input:
                inputs.Add(input.Bit, bits[input.Bit]);
                break;
            default:
                throw new UnreachableException($"Unhandled operation {operation}");
        }
    }

    private void UndoGate(CliffordGate gate, int first, int second)
    {
        switch (gate)
        {
            case CliffordGate.X or CliffordGate.Z:
                break;
            case CliffordGate.H:
                (xs[first], zs[first]) = (zs[first], xs[first]);
                break;
            case CliffordGate.S or CliffordGate.Sdg:
                Add(ref xs[first], zs[first]);
                break;
            case CliffordGate.CX:
                Add(ref xs[first], xs[second]);
                Add(ref zs[second], zs[first]);
                break;
            case CliffordGate.CZ:
                Add(ref xs[first], zs[second]);
                Add(ref xs[second], zs[first]);
                break;
            default:
                throw new UnreachableException($"Unhandled gate {gate}");
        }
    }

    private void UndoMeasurement(ImmutableArray<QubitPauli> product, SparseBits result)
    {
        var gauge = default(SparseBits);
        foreach (var (qubit, hasX, hasZ) in product)
        {
            Add(ref gauge, (hasX ? xs[qubit] : default) ^ (hasZ ? zs[qubit] : default));
            if (hasX)
                Add(ref zs[qubit], result);
            if (hasZ)
                Add(ref xs[qubit], result);
        }
        AddCoin(gauge);
    }

    private SparseBits EffectOf(FrameFlip flip) => flip.Kind switch
    {
        FrameFlipKind.X => xs[flip.Index],
        FrameFlipKind.Z => zs[flip.Index],
        _ => bits[flip.Index],
    };

    private void Add(ref SparseBits sum, SparseBits term)
    {
        work.Add(16 + 4 * (sum.Size + term.Size));
        sum ^= term;
    }

    private void AddCoin(SparseBits effect)
    {
        if (!effect.IsZero)
            coins.Add(effect);
    }
}
