using Dmc2Ispl.Language.Networks;
using static Dmc2Ispl.Frontend.Qasm.Gates.StandardGates;
using static Dmc2Ispl.Mathematics.Quantum.GateKind;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <summary>The gates that Amazon Braket's programs use without any <c>include</c>, with the phases of its simulator.</summary>
internal static class BraketGates
{
    private static readonly (string Name, string Standard)[] Synonyms =
    [
        ("i", "id"), ("si", "sdg"), ("ti", "tdg"), ("v", "sx"), ("vi", "sxdg"), ("cnot", "cx"), ("ccnot", "ccx"),
        ("phaseshift", "p"), ("cphaseshift", "cp"),
    ];

    private static readonly string[] Shared = ["x", "y", "z", "h", "s", "t", "rx", "ry", "rz", "cy", "cz", "swap", "cswap"];

    public static Dictionary<string, StandardGate> All()
    {
        var common = Common();
        var gates = Shared.Select(name => (Name: name, Standard: name)).Concat(Synonyms)
            .ToDictionary(each => each.Name, each => common[each.Standard]);
        gates["cv"] = Controlled(gates["v"]);
        gates["cphaseshift00"] = new(1, 2, (a, q) => PhaseOn(q, q, a[0]));
        gates["cphaseshift01"] = new(1, 2, (a, q) => PhaseOn(q, q[..1], a[0]));
        gates["cphaseshift10"] = new(1, 2, (a, q) => PhaseOn(q, q[1..], a[0]));
        gates["xx"] = new(1, 2, (a, q) => Ising(X, q, a[0]));
        gates["yy"] = new(1, 2, (a, q) => Ising(Y, q, a[0]));
        gates["zz"] = new(1, 2, (a, q) => Ising(Z, q, a[0]));
        gates["xy"] = new(1, 2, (a, q) => [Of(X, q), Of(Rx, [q[1], q[0]], -a[0]), Of(X, q)]);
        gates["pswap"] = new(1, 2, (a, q) => [Of(SWAP, q), Of(X, q), Of(Phase, [q[1]], a), Of(X, q)]);
        gates["iswap"] = new(0, 2, (_, q) => [Of(SWAP, q), Of(X, q), Of(S, [q[1]]), Of(X, q)]);
        gates["ecr"] = new(0, 2, (_, q) => [Of(H, [q[1]]), .. Ising(Z, q, Math.PI / 2), Of(H, [q[1]]), Of(X, [q[0]])]);
        gates["prx"] = new(2, 1, (a, q) => [InPlane(q, a[0], a[1])]);
        gates["gpi"] = new(1, 1, (a, q) => [InPlane(q, Math.PI, a[0]), Of(GlobalPhase, [], Math.PI / 2)]);
        gates["gpi2"] = new(1, 1, (a, q) => [InPlane(q, Math.PI / 2, a[0])]);
        gates["ms"] = new(3, 2, (a, q) =>
            [Of(Rz, [q[0]], -a[0]), Of(Rz, [q[1]], -a[1]), .. Ising(X, q, a[2]), Of(Rz, [q[1]], a[1]), Of(Rz, [q[0]], a[0])]);
        return gates;
    }

    /// <summary>A phase on the basis state in which just these qubits are 0.</summary>
    private static ApplyGate[] PhaseOn(QubitOperand[] q, QubitOperand[] zeros, double angle)
    {
        var flips = Array.ConvertAll(zeros, qubit => Of(X, [qubit]));
        return [.. flips, Of(Phase, q, angle), .. Enumerable.Reverse(flips)];
    }
}
