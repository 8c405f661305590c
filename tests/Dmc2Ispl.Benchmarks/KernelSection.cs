using System.Diagnostics;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Kernels;
using Dmc2Ispl.Mathematics.Quantum.Splitting;
using Dmc2Ispl.Mathematics.Quantum.Vectors;
using MathNet.Numerics.LinearAlgebra;
using static Dmc2Ispl.Benchmarks.Report;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Benchmarks;

/// <summary>
/// The kernels as the engine runs them: on all cores, and finding the result's length, pivot and fingerprint on the way.
/// A position is a bit of the index, so low positions are neighbours in memory.
/// </summary>
internal static class KernelSection
{
    public const string InThisProcess = "--kernels-in-this-process";
    private const int Rounds = 15;

    /// <summary>The JIT uses instructions that the native build may not assume, so a native copy does the measuring.</summary>
    public static void RunNatively(Bench bench)
    {
        var copy = bench.Publish("tests/Dmc2Ispl.Benchmarks", "Dmc2Ispl.Benchmarks");
        var run = new Command(copy, InThisProcess).Execute(Timeout.InfiniteTimeSpan);
        Console.Write(run.Status == 0 ? run.Output : $"\nKernels: {bench.Fault(run.Failure)}\n");
    }

    public static void Measure()
    {
        AgainstCopy(24);
        AgainstMatrices(20);
    }

    private static string Build => RuntimeFeature.IsDynamicCodeSupported ? "under the JIT" : "native build";

    private static void AgainstCopy(int count)
    {
        var store = new VectorStore(new Budget());
        var source = Unknown(store, count);
        var copy = Unknown(store, count);
        // These are read past the store, which would otherwise drop them.
        using PinnedVectors sourceHold = store.Hold(source), copyHold = store.Hold(copy);
        var length = (int)source.Length;
        Table($"Kernels on {count} qubits against a plain copy, into memory already mapped ({Build})",
            "operation", "time", "copy", "ratio", "within 1.5×", "ratio to a copy on all cores");
        foreach (var operation in Operations(source))
        {
            var results = store.Make(operation.LazyVectors);
            Compare(operation.Name, () => store.Fill(results, operation.LazyVectors), judged: true);
            Array.ForEach(results, store.Drop);
        }
        Compare("comparison", () => store.Distance(source, copy, source.Norm, Tolerance.Equal), judged: false);
        var product = store.Make(new TensorProduct(count, (Unknown(store, 1), 1), (Unknown(store, count - 1), length - 2)));
        Compare("proving a split", () => new PivotSearch(product, Tolerance.Equal, default).Run(1e-12), judged: false);

        void Compare(string name, Action work, bool judged)
        {
            var times = SideBySide(
                () => source.Fill(0, copy.Block(0, length)),
                () => Parallel.For(0, length / VectorBlocks.ChunkLength, i =>
                    source.Fill(
                        i * VectorBlocks.ChunkLength, copy.Block(i * VectorBlocks.ChunkLength, VectorBlocks.ChunkLength))),
                work);
            var ratio = times[2] / times[0];
            var verdict = judged ? Target(ratio <= 1.5) : "-";
            Row(name, Time(times[2]), Time(times[0]), Times(ratio), verdict, Times(times[2] / times[1]));
        }
    }

    private static void AgainstMatrices(int count)
    {
        var store = new VectorStore(new Budget());
        var source = Unknown(store, count);
        var plain = InMathNet(source);
        Table(
            $"Kernels on {count} qubits against building and applying a sparse matrix in MathNet, allocation included ({Build})",
            "operation", "kernel", "matrix", "ratio", "20×");
        foreach (var (name, lazyVectors, matrices) in Operations(source))
        {
            foreach (var (result, matrix) in store.Make(lazyVectors).Zip(matrices()))
            {
                if ((matrix * plain - InMathNet(result)).InfinityNorm() > 1e-12)
                    throw new InvalidOperationException($"The kernel and the matrix differ for {name}.");
                store.Drop(result);
            }
            var times = SideBySide(
                () => Array.ForEach(store.Make(lazyVectors), store.Drop),
                () => Array.ForEach(matrices(), matrix => matrix.Multiply(plain)));
            Row(name, Time(times[0]), Time(times[1]), Times(times[1] / times[0]), Target(times[1] / times[0] >= 20));
        }
    }

    private static IEnumerable<Operation> Operations(StateVector source)
    {
        var count = source.QubitCount;
        var top = count - 1;
        foreach (var (a, b) in ((int, int)[])[(0, 1), (0, top), (top - 1, top)])
        {
            yield return new(
                $"`En` at {a} and {b}",
                [new ControlledGate(source, GateMatrices.OnTarget(new(GateKind.CZ)), 1L << a, 1L << b)],
                () => [SparseOperators.Controlled(new Complex[,] { { 1, 0 }, { 0, -1 } }, count, top - a, top - b)]);
        }
        foreach (var bit in (int[])[0, top])
        {
            yield return new(
                $"`cX` at {bit}",
                [new ControlledGate(source, GateMatrices.OnTarget(new(GateKind.X)), 0, 1L << bit)],
                () => [SparseOperators.Controlled(new Complex[,] { { 0, 1 }, { 1, 0 } }, count, top - bit)]);
        }
        var basis = new Basis(1);
        (Complex Zero, Complex One)[] states = [GateMatrices.BasisState(basis, 0), GateMatrices.BasisState(basis, 1)];
        foreach (var bit in (int[])[0, top])
        {
            yield return new(
                $"`Me` at {bit}, both projections",
                [new QubitProjection(source, 1L << bit, basis, 0), new QubitProjection(source, 1L << bit, basis, 1)],
                () => [.. states.Select(state => SparseOperators.Bra(state.Zero, state.One, count, top - bit))]);
        }
    }

    private static Vector<Complex> InMathNet(StateVector vector) =>
        Vector<Complex>.Build.Dense(vector.Block(0, (int)vector.Length).ToArray());

    private static StateVector Unknown(VectorStore store, int count) =>
        store.Make(new GeneralPosition(new(count, 0), 0, IndexMap.Spread(IndexMap.All(count))));

    /// <summary>The median time of each, in seconds, when they take turns.</summary>
    private static double[] SideBySide(params Action[] works)
    {
        var times = Array.ConvertAll(works, _ => new List<double>());
        for (var turn = 0; turn < Rounds * works.Length; turn++)
        {
            var start = Stopwatch.GetTimestamp();
            works[turn % works.Length]();
            times[turn % works.Length].Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        return Array.ConvertAll(times, Bench.Median);
    }

    private sealed record Operation(string Name, LazyVector[] LazyVectors, Func<Matrix<Complex>[]> Matrices);
}
