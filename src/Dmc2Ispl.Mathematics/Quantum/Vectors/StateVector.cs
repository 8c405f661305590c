using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dmc2Ispl.Mathematics.Quantum.Kernels;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>
/// The amplitudes of a state. They need not have unit length: <see cref="Norm"/> is measured whenever a vector is made, which
/// saves a pass after each measurement and leaves no length to drift. A large vector may be read only while the
/// <see cref="VectorStore"/> holds it.
/// </summary>
internal sealed unsafe class StateVector : LazyVector
{
    /// <summary>Vectors of more qubits live outside the managed heap.</summary>
    public const int MostManagedQubits = 14;

    private readonly Complex[]? managed;

    public StateVector(int qubitCount) : base(qubitCount) =>
        managed = qubitCount <= MostManagedQubits ? GC.AllocateUninitializedArray<Complex>(1 << qubitCount) : null;

    public double Norm { get; private set; }

    /// <inheritdoc cref="VectorSummary.Pivot"/>
    public long Pivot { get; private set; }

    /// <inheritdoc cref="VectorSummary.Fingerprint"/>
    public double Fingerprint { get; private set; }

    /// <summary>Null for a small vector.</summary>
    public VectorResidency? Residency { get; init; }

    public override IEnumerable<StateVector> Inputs => [this];

    public ref Complex First =>
        ref managed is null ? ref *(Complex*)Residency!.Buffer!.Start : ref MemoryMarshal.GetArrayDataReference(managed);

    public ref Complex this[long index] => ref Unsafe.Add(ref First, (nint)index);

    public Span<Complex> Block(long start, int length) => MemoryMarshal.CreateSpan(ref this[start], length);

    public override void Fill(long start, Span<Complex> block) => Block(start, block.Length).CopyTo(block);

    public override ReadOnlySpan<Complex> Read(long start, Span<Complex> scratch) => Block(start, scratch.Length);

    public void Record(in VectorSummary survey) =>
        (Norm, Pivot, Fingerprint) = (Math.Sqrt(survey.SquaredNorm), survey.Pivot, survey.Fingerprint(Length));
}
