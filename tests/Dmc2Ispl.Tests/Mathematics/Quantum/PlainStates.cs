using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Twin;
using MathNet.Numerics.LinearAlgebra;
using BitOperations = System.Numerics.BitOperations;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

/// <summary>Whole state vectors on qubits 0 to n - 1, handled in the plainest way, to hold the engine against.</summary>
internal static class PlainStates
{
    public static QubitId[] Ids(params IEnumerable<int> numbers) => [.. numbers.Select(number => new QubitId(number))];

    public static int QubitCount(Vector<Complex> state) => BitOperations.Log2((uint)state.Count);

    public static Vector<Complex> Unit(params Complex[] amplitudes) => Vector<Complex>.Build.Dense(amplitudes).Normalize(2);

    public static Vector<Complex> RandomState(Random random, int qubitCount) =>
        Vector<Complex>.Build.Dense(1 << qubitCount, _ => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5)).Normalize(2);

    public static DeclaredState Declare(this PureStateSimulator engine, Vector<Complex> state) =>
        engine.Declare(new AmplitudeList(QubitCount(state), [.. state]), Ids(Enumerable.Range(0, QubitCount(state))));

    public static ImmutableArray<Factor> Declare(this PureStateSimulator engine, string symbols, params int[] qubits) =>
        engine.Declare(new KetSum(qubits.Length, [.. symbols.Split(' ').Select(ket => new Ket(1, ket))]), Ids(qubits)).Factors;

    /// <summary>All the factors after a gate, those that it does not touch included.</summary>
    public static ImmutableArray<Factor> Run(
        this PureStateSimulator engine, IEnumerable<Factor> state, Gate gate, params int[] qubits)
    {
        var touched = state.Where(factor => factor.Qubits.Any(qubit => qubits.Contains(qubit.Value))).ToList();
        var changed = engine.Apply(gate, Ids(qubits), touched);
        return [.. state.Except(touched).Concat(changed).OrderBy(factor => factor.Qubits[0].Value)];
    }

    public static Budget BudgetWith(Limit limit, long value) => new(new Dictionary<Limit, long> { [limit] = value });

    public static string Shape(IEnumerable<Factor> factors) =>
        string.Join(" | ", factors.Select(factor => string.Join(' ', factor.Qubits)));

    public static Vector<Complex> Join(IEnumerable<Factor> factors) => Join(
        [.. factors.Select(factor => (factor.Qubits.Select(qubit => qubit.Value).ToArray(), PlainVectors.Of(factor.Substate)))]);

    public static Vector<Complex> Join(params (int[] Qubits, Vector<Complex> State)[] parts) =>
        PlainVectors.Join(parts, parts.Sum(part => part.Qubits.Length));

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

    public static Vector<Complex> Apply(Vector<Complex> state, Gate gate, params int[] qubits) =>
        PaperMatrices.Widen(PaperMatrices.Of(gate), qubits, QubitCount(state)) * state;

    /// <summary>The projection on one outcome, not normalised.</summary>
    public static Vector<Complex> Project(Vector<Complex> state, Basis basis, int qubit, int outcome) =>
        PaperMatrices.Widen(PaperMatrices.Projector(basis.Angle, outcome == 1), [qubit], QubitCount(state)) * state;

    private static double DistanceFromProduct(Vector<Complex> state, int[] side)
    {
        var count = QubitCount(state);
        var others = Indices.Except(side, count);
        var matrix = Matrix<Complex>.Build.Dense(1 << side.Length, 1 << others.Length);
        for (var x = 0; x < state.Count; x++)
            matrix[Indices.Gather(x, side, count), Indices.Gather(x, others, count)] = state[x];
        return Math.Sqrt(matrix.Svd(computeVectors: false).S.Skip(1).Sum(value => value.Real * value.Real));
    }
}
