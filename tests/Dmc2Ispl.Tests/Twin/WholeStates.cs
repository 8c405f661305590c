using System.Numerics;
using System.Runtime.InteropServices;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;
using Amplitudes = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>Numbers the states of all of a network's qubits together, up to phase, and applies matrices to them.</summary>
internal sealed class WholeStates
{
    /// <summary>The number of the state in which the network starts.</summary>
    public const int Initial = 0;

    private readonly List<Amplitudes> vectors = [];
    private readonly Dictionary<(int State, string Operator), (int State, double Probability)?> results = [];
    private readonly Dictionary<string, Matrix<Complex>> wide = [];
    private readonly Dictionary<(int State, string Qubits), Amplitudes?> parts = [];

    public WholeStates(Network network)
    {
        Qubits = [.. network.InitialStates.SelectMany(initial => initial.Qubits).OrderBy(qubit => qubit.Value)];
        vectors.Add(Join(network.InitialStates.Select(initial => (initial.Qubits, PlainVectors.Of(initial.State)))));
    }

    /// <summary>Ascending, which is their order in every vector.</summary>
    public ImmutableArray<QubitId> Qubits { get; }

    public int Count => vectors.Count;

    public Amplitudes this[int state] => vectors[state];

    /// <summary>The number of a vector, or -1 if it has none.</summary>
    public int Find(Amplitudes vector) => vectors.FindIndex(known => PlainVectors.Same(known, vector));

    public Amplitudes Join(IEnumerable<(ImmutableArray<QubitId> Qubits, Amplitudes State)> factors) =>
        PlainVectors.Join([.. factors.Select(factor => (Positions(factor.Qubits), factor.State))], Qubits.Length);

    /// <summary>Null if the qubits are entangled with others.</summary>
    public Amplitudes? Part(int state, ImmutableArray<QubitId> qubits)
    {
        var key = (state, string.Join(' ', qubits));
        return parts.TryGetValue(key, out var known) ? known : parts[key] = PlainVectors.Part(vectors[state], Positions(qubits));
    }

    /// <summary>The state after an operator, with the square of its length before normalising. Null if nothing is left.</summary>
    public (int State, double Probability)? Apply(int state, Matrix<Complex> small, ImmutableArray<QubitId> qubits)
    {
        var name =
            $"{string.Join(' ', qubits)}: {Convert.ToBase64String(MemoryMarshal.AsBytes(small.ToColumnMajorArray().AsSpan()))}";
        var key = (state, name);
        if (results.TryGetValue(key, out var known))
            return known;
        if (!wide.TryGetValue(name, out var matrix))
            wide[name] = matrix = PaperMatrices.Widen(small, Positions(qubits), Qubits.Length);
        var image = matrix.Multiply(vectors[state]);
        var length = image.L2Norm();
        return results[key] = length <= PlainVectors.Tolerance
            ? null
            : (Number(Amplitudes.Build.DenseOfVector(image / length)), length * length);
    }

    private int Number(Amplitudes vector)
    {
        if (Find(vector) is >= 0 and var known)
            return known;
        vectors.Add(vector);
        return vectors.Count - 1;
    }

    private int[] Positions(ImmutableArray<QubitId> qubits) => [.. qubits.Select(qubit => Qubits.IndexOf(qubit))];
}
