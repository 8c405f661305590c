using System.Numerics;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using MathNet.Numerics.LinearAlgebra;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>
/// The binder works out <c>inv</c> and <c>ctrl</c>, so the twin would share its mistakes. Their matrices would not.
/// </summary>
public class GateAgreementTests
{
    private const int Qubits = 5;

    public static TheoryData<string> Gates =>
    [
        "H(4)", "X(4)", "Y(4)", "Z(4)", "S(4)", "T(4)", "Sdg(4)", "Tdg(4)", "Rx(4, 0.3)", "Ry(4, 0.3)", "Rz(4, 0.3)",
        "Phase(4, 0.3)", "U(4, 0.3, 0.5, 1.1)", "En(3, 4)", "CNOT(4, 3)", "SWAP(3, 4)", "CCX(4, 2, 3)", "Mixed(3, 4)",
        "inv(Mixed(4, 2))", "ctrl(3, Mixed(4, 2))",
    ];

    [Theory, MemberData(nameof(Gates))]
    public void The_inverse_undoes_a_gate_with_its_phase(string gate) =>
        (MatrixOf($"inv({gate})") - MatrixOf(gate).ConjugateTranspose()).FrobeniusNorm().Should().BeLessThan(1e-12);

    [Theory, MemberData(nameof(Gates))]
    public void A_controlled_gate_acts_only_where_all_controls_are_1(string gate)
    {
        var own = MatrixOf(gate).SubMatrix(0, 8, 0, 8);

        (MatrixOf($"ctrl(1, 0, {gate})") - PaperMatrices.Identity(24).DiagonalStack(own)).FrobeniusNorm()
            .Should().BeLessThan(1e-12);
    }

    private static Matrix<Complex> MatrixOf(string gate)
    {
        var network = Pipeline.Bind($$"""
            Mixed(p, q) = do { U(p, 1, 2, 3); CNOT(p, q); inv(T(q)); Rz(p, 0.7); ctrl(q, Ry(p, 0.2)); };
            A: {0..4}, {}, {}, do { {{gate}}; };
            0..4: |00000>;
            """);
        var steps = new TwinSteps(network);
        return steps.Of(network.Agents[0].Id, steps.Starts().Single()).Single().Outcomes.Single().Operators.Aggregate(
            PaperMatrices.Identity(1 << Qubits),
            (so, next) => PaperMatrices.Widen(next.Matrix, [.. next.Qubits.Select(qubit => qubit.Value)], Qubits) * so);
    }
}
