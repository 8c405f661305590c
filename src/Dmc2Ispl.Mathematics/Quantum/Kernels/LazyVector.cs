using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>
/// A vector that can be worked out one block at a time, in any order and on any thread. They nest, so that a product
/// and the gate on it take one pass over memory and no temporary.
/// </summary>
internal abstract class LazyVector(int qubitCount)
{
    public int QubitCount => qubitCount;

    public long Length => 1L << qubitCount;

    /// <summary>The stored vectors that it reads.</summary>
    public abstract IEnumerable<StateVector> Inputs { get; }

    /// <summary>
    /// Comes before any block is asked for. One that works on the whole result cannot be nested in another.
    /// </summary>
    public virtual void WorkInPlace(StateVector vector, CancellationToken cancellation)
    {
    }

    /// <summary>
    /// Writes the block at <paramref name="start"/>, whose length is <see cref="VectorBlocks.LengthFor"/> its qubits.
    /// </summary>
    public abstract void Fill(long start, Span<Complex> block);

    /// <summary>The same block, with no copy if it is stored already.</summary>
    public virtual ReadOnlySpan<Complex> Read(long start, Span<Complex> scratch)
    {
        Fill(start, scratch);
        return scratch;
    }
}

internal sealed class ScaledVector(StateVector source, double factor) : LazyVector(source.QubitCount)
{
    public override IEnumerable<StateVector> Inputs => [source];

    public override void Fill(long start, Span<Complex> block)
    {
        for (var i = 0; i < block.Length; i++)
            block[i] = source[start + i] * factor;
    }
}
