using Dmc2Ispl.Benchmarks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using MathNet.Numerics.LinearAlgebra;
using BitOperations = System.Numerics.BitOperations;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Tests.Quantum;

/// <summary>Whole state vectors on qubits 0 to n - 1, handled in the plainest way, to hold the engine against.</summary>
internal static class PlainStates
{
    private static readonly Complex I = Complex.ImaginaryOne;

    public static QubitId[] Ids(params IEnumerable<int> numbers) => [.. numbers.Select(number => new QubitId(number))];

    public static int QubitCount(Vector<Complex> state) => BitOperations.Log2((uint)state.Count);

    public static Vector<Complex> Unit(params Complex[] amplitudes) => Vector<Complex>.Build.Dense(amplitudes).Normalize(2);

    public static Vector<Complex> RandomState(Random random, int qubitCount) =>
        Vector<Complex>.Build.Dense(1 << qubitCount, _ => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5)).Normalize(2);

    public static Declared Declare(this QuantumEngine engine, Vector<Complex> state) =>
        engine.Declare(new AmplitudeList(QubitCount(state), [.. state]), Ids(Enumerable.Range(0, QubitCount(state))));

    public static ImmutableArray<Factor> Declare(this QuantumEngine engine, string symbols, params int[] qubits) =>
        engine.Declare(new KetSum(qubits.Length, [.. symbols.Split(' ').Select(ket => new Ket(1, ket))]), Ids(qubits)).Factors;

    /// <summary>All the factors after a gate, those that it does not touch included.</summary>
    public static ImmutableArray<Factor> Run(this QuantumEngine engine, IEnumerable<Factor> state, Gate gate, params int[] qubits)
    {
        var touched = state.Where(factor => factor.Qubits.Any(qubit => qubits.Contains(qubit.Value))).ToList();
        var changed = engine.Apply(gate, Ids(qubits), touched);
        return [.. state.Except(touched).Concat(changed).OrderBy(factor => factor.Qubits[0].Value)];
    }

    public static Budget BudgetWith(Limit limit, long value) => new(new Dictionary<Limit, long> { [limit] = value });

    public static string Shape(IEnumerable<Factor> factors) =>
        string.Join(" | ", factors.Select(factor => string.Join(' ', factor.Qubits)));

    public static Vector<Complex> Join(IEnumerable<Factor> factors) => Join([.. factors.Select(factor =>
    {
        var vector = factor.Substate.Vector;
        return (factor.Qubits.Select(qubit => qubit.Value).ToArray(), Unit(vector.Block(0, (int)vector.Length).ToArray()));
    })]);

    public static Vector<Complex> Join(params (int[] Qubits, Vector<Complex> State)[] parts)
    {
        var count = parts.Sum(part => part.Qubits.Length);
        return Vector<Complex>.Build.Dense(
            1 << count, x => parts.Aggregate(Complex.One, (product, part) => product * part.State[Pick(x, count, part.Qubits)]));
    }

    public static double Distance(Vector<Complex> a, Vector<Complex> b) =>
        (a * Complex.FromPolarCoordinates(1, a.ConjugateDotProduct(b).Phase) - b).L2Norm();

    /// <summary>The finest factorisation, from the singular values of every cut.</summary>
    public static string ShapeByEveryCut(Vector<Complex> state)
    {
        var count = QubitCount(state);
        var qubits = Enumerable.Range(0, count).ToArray();
        var cuts = Enumerable.Range(1, (1 << (count - 1)) - 1)
            .Select(bits => Array.FindAll(qubits, qubit => (bits >> qubit & 1) == 1))
            .Where(side => DistanceFromProduct(state, side) <= Tolerance.Equal)
            .ToList();
        var groups = qubits.GroupBy(qubit => string.Concat(cuts.Select(side => side.Contains(qubit))));
        return string.Join(" | ", groups.Select(group => string.Join(' ', group)));
    }

    public static int Arity(GateKind kind) => kind switch
    {
        GateKind.CCX => 3,
        GateKind.CZ or GateKind.CNOT or GateKind.SWAP => 2,
        _ => 1,
    };

    public static Vector<Complex> Apply(Vector<Complex> state, Gate gate, params int[] qubits)
    {
        if (gate.Kind != GateKind.SWAP)
            return SparseOperators.Controlled(MatrixOf(gate), QubitCount(state), qubits) * state;
        Gate not = new(GateKind.CNOT);
        return Apply(Apply(Apply(state, not, qubits), not, qubits[1], qubits[0]), not, qubits);
    }

    /// <summary>The projection on one outcome, not normalised.</summary>
    public static Vector<Complex> Project(Vector<Complex> state, Basis basis, int qubit, int outcome)
    {
        var ket = basis.Angle is { } angle ? Unit(1, Complex.Exp(I * (angle + outcome * Math.PI))) : Unit(1 - outcome, outcome);
        return SparseOperators.Controlled(ket.OuterProduct(ket.Conjugate()).ToArray(), QubitCount(state), qubit) * state;
    }

    private static double DistanceFromProduct(Vector<Complex> state, int[] side)
    {
        var count = QubitCount(state);
        int[] others = [.. Enumerable.Range(0, count).Except(side)];
        var matrix = Matrix<Complex>.Build.Dense(1 << side.Length, 1 << others.Length);
        for (var x = 0; x < state.Count; x++)
            matrix[Pick(x, count, side), Pick(x, count, others)] = state[x];
        return Math.Sqrt(matrix.Svd(computeVectors: false).S.Skip(1).Sum(value => value.Real * value.Real));
    }

    private static int Pick(int index, int count, int[] qubits)
    {
        var picked = 0;
        foreach (var qubit in qubits)
            picked = 2 * picked + (index >> (count - 1 - qubit) & 1);
        return picked;
    }

    private static Complex[,] MatrixOf(Gate gate) => gate.Kind switch
    {
        GateKind.H => new Complex[,] { { Math.Sqrt(0.5), Math.Sqrt(0.5) }, { Math.Sqrt(0.5), -Math.Sqrt(0.5) } },
        GateKind.Y => new Complex[,] { { 0, -I }, { I, 0 } },
        GateKind.Z or GateKind.CZ => new Complex[,] { { 1, 0 }, { 0, -1 } },
        GateKind.S => new Complex[,] { { 1, 0 }, { 0, I } },
        GateKind.T => new Complex[,] { { 1, 0 }, { 0, Complex.Exp(I * Math.PI / 4) } },
        GateKind.Rx => Rotation(GateKind.X, gate.Angle),
        GateKind.Ry => Rotation(GateKind.Y, gate.Angle),
        GateKind.Rz => Rotation(GateKind.Z, gate.Angle),
        _ => new Complex[,] { { 0, 1 }, { 1, 0 } },
    };

    private static Complex[,] Rotation(GateKind axis, double angle) =>
        (Math.Cos(angle / 2) * Matrix<Complex>.Build.DenseIdentity(2)
            - I * Math.Sin(angle / 2) * Matrix<Complex>.Build.DenseOfArray(MatrixOf(new(axis)))).ToArray();
}
