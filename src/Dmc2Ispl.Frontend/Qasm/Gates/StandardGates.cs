using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Mathematics.Quantum.GateKind;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <param name="Expand">From the angles and the qubits to DMC's gates, with the exact global phase.</param>
/// <param name="IsDisputed">Whether Qiskit gives the gate another global phase than the specification does.</param>
internal sealed record StandardGate(
    int Angles, int Qubits, Func<double[], QubitOperand[], ApplyGate[]> Expand, bool IsDisputed = false)
    : GateDefinition(Angles, Qubits)
{
    /// <summary>It only lets time pass.</summary>
    public bool IsWait { get; init; }
}

/// <summary>
/// The gates that need no definition. Version 2 gives no meaning to a global phase, so those of <c>qelib1.inc</c> are the
/// textbook's matrices, as in Qiskit. Those of version 3 have the phases of its specification.
/// </summary>
internal static class StandardGates
{
    private const double Quarter = Math.PI / 2;

    public static Dictionary<string, StandardGate> BuiltIn(int version) => version == 2
        ? new() { ["U"] = Single(U, 3), ["CX"] = Controlled(Single(X)) }
        : new()
        {
            ["U"] = new(3, 1, (a, q) => [Of(U, q, a), Of(GlobalPhase, [], a[0] / 2)], IsDisputed: true),
            ["gphase"] = new(1, 0, (a, _) => [Of(GlobalPhase, [], a)]),
        };

    /// <summary>Null if the path is not that of a standard file.</summary>
    public static Dictionary<string, StandardGate>? Library(string path) => path switch
    {
        "qelib1.inc" => Qelib(),
        "stdgates.inc" => Stdgates(),
        _ => null,
    };

    public static ApplyGate Of(GateKind kind, ReadOnlySpan<QubitOperand> qubits, params double[] angles) =>
        new(kind, [.. angles.Select(angle => new Literal(angle + 0.0))], [.. qubits]);

    /// <summary>exp(-iθ/2 · P⊗P), for the Pauli P.</summary>
    public static ApplyGate[] Ising(GateKind pauli, QubitOperand[] q, double angle) => pauli switch
    {
        X => [Of(X, q), Of(Rx, [q[0]], angle), Of(X, q)],
        Z => [Of(X, q), Of(Rz, [q[1]], angle), Of(X, q)],
        _ => [Of(Sdg, [q[0]]), Of(Sdg, [q[1]]), .. Ising(X, q, angle), Of(S, [q[1]]), Of(S, [q[0]])],
    };

    /// <summary>exp(-iθ/2 · (X cos φ + Y sin φ)).</summary>
    public static ApplyGate InPlane(QubitOperand[] q, double theta, double phi) => Of(U, q, theta, phi - Quarter, Quarter - phi);

    public static Dictionary<string, StandardGate> Common()
    {
        Dictionary<string, StandardGate> gates = new()
        {
            ["id"] = new(0, 1, (_, _) => []),
            ["x"] = Single(X),
            ["y"] = Single(Y),
            ["z"] = Single(Z),
            ["h"] = Single(H),
            ["s"] = Single(S),
            ["sdg"] = Single(Sdg),
            ["t"] = Single(T),
            ["tdg"] = Single(Tdg),
            ["sx"] = RootOfX(1),
            ["sxdg"] = RootOfX(-1),
            ["rx"] = Single(Rx, 1),
            ["ry"] = Single(Ry, 1),
            ["rz"] = Single(Rz, 1),
            ["p"] = Single(Phase, 1),
            ["u1"] = Single(Phase, 1),
            ["swap"] = new(0, 2, (_, q) => [Of(SWAP, q)]),
            ["cu"] = Controlled(new(4, 1, (a, q) => [Of(U, q, a[..3]), Of(GlobalPhase, [], a[3])])),
        };
        foreach (var name in (ReadOnlySpan<string>)["x", "y", "z", "h", "rx", "ry", "rz", "p", "swap", "cx"])
            gates["c" + name] = Controlled(gates[name]);
        return gates;
    }

    private static Dictionary<string, StandardGate> Stdgates()
    {
        var gates = Common();
        (gates["CX"], gates["phase"], gates["cphase"]) = (gates["cx"], gates["p"], gates["cp"]);

        // These are the U of version 2 to the letter, whose determinant is 1.
        gates["u3"] = new(3, 1, (a, q) => [Of(U, q, a), Of(GlobalPhase, [], -(a[1] / 2) - (a[2] / 2))], IsDisputed: true);
        gates["u2"] = WithQuarterTurn(gates["u3"]);
        return gates;
    }

    public static Dictionary<string, StandardGate> Qelib()
    {
        var gates = Common();
        gates["u3"] = gates["u"] = Single(U, 3);
        gates["u2"] = WithQuarterTurn(gates["u3"]);
        gates["u0"] = new(1, 1, (_, _) => []);
        foreach (var name in (ReadOnlySpan<string>)["u1", "u3", "sx"])
            gates["c" + name] = Controlled(gates[name]);
        gates["c3x"] = Controlled(gates["ccx"]);
        gates["c4x"] = Controlled(gates["c3x"]);
        gates["c3sqrtx"] = Controlled(Controlled(gates["csx"]));
        gates["rxx"] = new(1, 2, (a, q) => Ising(X, q, a[0]));
        gates["rzz"] = new(1, 2, (a, q) => Ising(Z, q, a[0]));

        // Toffoli gates up to relative phases. With all controls set they apply Y and iY; with all but the last, Z and iZ.
        gates["rccx"] = new(0, 3, (_, q) => [Of(Z, [q[0], q[2]]), Of(X, q), Of(S, q.AsSpan(..2))]);
        gates["rc3x"] = new(0, 4, (_, q) => [Of(Rz, [q[0], q[1], q[3]], -Math.PI), Of(X, q), Of(S, q.AsSpan(..3))]);
        return gates;
    }

    public static StandardGate Single(GateKind kind, int angles = 0) => new(angles, 1, (a, q) => [Of(kind, q, a)]);

    private static StandardGate RootOfX(int sign) =>
        new(0, 1, (_, q) => [Of(Rx, q, sign * Quarter), Of(GlobalPhase, [], sign * Quarter / 2)]);

    private static StandardGate WithQuarterTurn(StandardGate u3) =>
        new(2, 1, (a, q) => u3.Expand([Quarter, .. a], q), u3.IsDisputed);

    public static StandardGate Controlled(StandardGate gate) =>
        new(gate.Angles, gate.Qubits + 1, (a, q) => Array.ConvertAll(gate.Expand(a, q[1..]), part => part.ControlledBy(q[0])));
}
