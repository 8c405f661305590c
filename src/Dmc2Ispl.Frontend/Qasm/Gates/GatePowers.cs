using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <param name="ModuloEight">Exact, for a whole number whose last digits are known.</param>
internal readonly record struct Exponent(double Value, int? ModuloEight)
{
    public static Exponent Of(QasmValue known, double value) => new(value, known switch
    {
        QasmWord { Type.Sort: not TypeKind.Angle } word => (int)(word.Number % 8),
        _ => double.IsInteger(value) && Math.Abs(value) < Evaluator.LargestExact ? (int)(value % 8) : null,
    });
}

/// <summary>
/// <c>pow(k) @</c>. A fractional power is the principal one: it scales the phases of the eigenvalues, taken in (-π, π].
/// </summary>
internal static class GatePowers
{
    /// <summary>Up to here a whole power repeats the gates, which keeps them as exact as they are.</summary>
    private const int MostRepeated = 8;

    /// <summary>An eigenvalue this close to -1 is -1, whichever side of it rounding has left it on.</summary>
    private const double Rounding = 1e-12;

    /// <summary>An angle has 16 digits, and a power multiplies its rounding. Beyond this, that could show in a result.</summary>
    private const double MostMagnification = 1e7;

    /// <param name="magnification">What inner powers have done to the rounding of the gates; afterwards, with this one.</param>
    public static IEnumerable<ApplyGate> Of(List<ApplyGate> gates, Exponent power, ref double magnification, TextSpan span)
    {
        if (gates.Count == 0)
            return [];

        // The eighth power of each gate without an angle is the identity.
        if (gates is [{ Angles: [] }] && Math.Abs(power.Value) > MostRepeated && power.ModuloEight is { } rest)
            return Of(gates, rest, span);
        var size = gates is [{ Angles: [Literal { Value: var turn }] }] ? Math.Min(1, Math.Abs(turn)) : 1;
        magnification *= Math.Max(1, Math.Abs(power.Value) * size);
        return magnification <= MostMagnification ? Of(gates, power.Value, span) : throw new QasmFault(Errors.QasmNoValue(
            span, "so large a power would magnify the rounding of the gate's angles"));
    }

    private static IEnumerable<ApplyGate> Of(List<ApplyGate> gates, double exponent, TextSpan span)
    {
        var isWhole = double.IsInteger(exponent);
        if (isWhole && gates is [{ Angles: [Literal angle] } rotation])
            return [rotation with { Angles = [new Literal(QasmOperators.Finite(angle.Value * exponent, span).Number)] }];
        QasmOperators.Finite(exponent * Math.Tau, span);
        if ((!isWhole || Math.Abs(exponent) > MostRepeated) && ByEigenvalues(gates, exponent) is { } power)
            return power;
        if (!isWhole)
        {
            throw new QasmFault(Errors.QasmUnsupported(
                span, "A fractional power of this gate on several qubits", "Define the root as a gate of its own."));
        }
        var once = exponent < 0 ? gates.Select(gate => gate.Inverse()).Reverse().ToList() : gates;
        return Enumerable.Repeat(once, (int)Math.Min(Math.Abs(exponent), int.MaxValue)).SelectMany(round => round);
    }

    /// <summary>Null unless the gates are some A, then a controlled matrix on one qubit, then the inverse of A.</summary>
    private static List<ApplyGate>? ByEigenvalues(List<ApplyGate> all, double exponent)
    {
        var phase = all.Where(gate => gate.Kind == GateKind.GlobalPhase).Sum(gate => Plain(gate).Angle % Math.Tau);
        var gates = all.Where(gate => gate.Kind != GateKind.GlobalPhase).SelectMany(WithoutSwap).ToList();
        var outer = 0;
        while ((2 * outer) + 1 < gates.Count && AreSame(gates[outer].Inverse(), gates[^(outer + 1)]))
            outer++;
        var core = gates[outer..^outer];
        var raisedPhase = Principal(phase) * exponent;
        var global = StandardGates.Of(GateKind.GlobalPhase, [], raisedPhase);
        if (core.MaxBy(gate => gate.Qubits.Length) is not { Qubits: var qubits })
            return [global];

        var controls = qubits[..^1];
        var matrix = Scalar(phase);
        foreach (var gate in core)
        {
            if (gate.Qubits.SequenceEqual(qubits))
                matrix = GateMatrices.OnTarget(Plain(gate)) * matrix;
            else if (gate.Kind == GateKind.Phase && gate.Qubits.Length == controls.Length && controls.All(gate.Qubits.Contains))
                matrix = Scalar(Plain(gate).Angle) * matrix;
            else
                return null;
        }

        var (a, b, c, d) = Scalar(-raisedPhase) * Raised(matrix, exponent);
        var phi = c.Phase - a.Phase;
        var lambda = a.Magnitude >= c.Magnitude ? d.Phase - c.Phase : (-b).Phase - a.Phase;
        return
        [
            .. gates[..outer],
            StandardGates.Of(GateKind.U, qubits.AsSpan(), 2 * Math.Atan2(c.Magnitude, a.Magnitude), phi, lambda),
            StandardGates.Of(controls.IsEmpty ? GateKind.GlobalPhase : GateKind.Phase, controls.AsSpan(), a.Phase),
            .. gates[^outer..],
            global,
        ];
    }

    /// <summary>The matrix is e^(iδ)(cos α + i sin α · N) with N² = 1, so its eigenvalues are e^(i(δ ± α)).</summary>
    private static Matrix2 Raised(Matrix2 matrix, double exponent)
    {
        var delta = ((matrix.A * matrix.D) - (matrix.B * matrix.C)).Phase / 2;
        var (a, b, c, _) = Scalar(-delta) * matrix;
        var sine = double.Hypot(a.Imaginary, b.Magnitude);
        var alpha = Math.Atan2(sine, a.Real);
        var upper = Complex.FromPolarCoordinates(1, Principal(delta + alpha) * exponent);
        var lower = Complex.FromPolarCoordinates(1, Principal(delta - alpha) * exponent);
        var (mean, spread) = ((upper + lower) / 2, sine < Rounding ? 0 : (upper - lower) / new Complex(0, 2 * sine));
        var diagonal = spread * new Complex(0, a.Imaginary);
        return new(mean + diagonal, spread * b, spread * c, mean - diagonal);
    }

    private static double Principal(double phase) =>
        Math.IEEERemainder(phase, Math.Tau) is var turned && turned < Rounding - Math.PI ? Math.PI : turned;

    private static Matrix2 Scalar(double phase)
    {
        var factor = Complex.FromPolarCoordinates(1, phase);
        return new(factor, 0, 0, factor);
    }

    private static Gate Plain(ApplyGate gate) =>
        KrausOperators.GateOf(gate, [.. gate.Angles.Select(angle => ((Literal)angle).Value)]);

    private static bool AreSame(ApplyGate a, ApplyGate b) => Plain(a) == Plain(b) && a.Qubits.SequenceEqual(b.Qubits);

    private static IEnumerable<ApplyGate> WithoutSwap(ApplyGate gate)
    {
        if (gate.Kind != GateKind.SWAP)
            return [gate];
        var back = StandardGates.Of(GateKind.X, [gate.Qubits[^1], gate.Qubits[^2]]);
        return [back, gate with { Kind = GateKind.X }, back];
    }
}
