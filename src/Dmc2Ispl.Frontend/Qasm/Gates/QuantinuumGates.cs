using static Dmc2Ispl.Frontend.Qasm.Gates.StandardGates;
using static Dmc2Ispl.Mathematics.Quantum.GateKind;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <summary>The gates of Quantinuum's two headers: those of <c>qelib1.inc</c>, and the native ones of its trapped ions.</summary>
internal static class QuantinuumGates
{
    private const string ForDevelopers = "hqslib1_dev.inc";

    // The hints on ordering and grouping exist for up to so many qubits.
    private const int MostInAHint = 20;

    public static readonly ImmutableArray<string> Files = ["hqslib1.inc", ForDevelopers];

    public static Dictionary<string, StandardGate> Header(string file)
    {
        var gates = Qelib();
        foreach (var (name, gate) in Native(hasHints: file == ForDevelopers))
            gates[name] = gate;
        gates["cs"] = Controlled(gates["s"]);
        gates["csdg"] = Controlled(gates["sdg"]);

        // These two are as in older versions of qelib1.inc: the gate under the control has another phase, or is the inverse.
        gates["cu3"] = Controlled(
            new(3, 1, (a, q) => [Of(U, q, a), Of(GlobalPhase, [], -(a[1] / 2) - (a[2] / 2))]));
        gates["c3sqrtx"] = Controlled(Controlled(Controlled(gates["sxdg"])));
        return gates;
    }

    /// <summary>Those that the headers declare as <c>opaque</c>.</summary>
    public static Dictionary<string, StandardGate> Native(bool hasHints)
    {
        Dictionary<string, StandardGate> gates = new()
        {
            ["Rz"] = Single(Rz, 1),
            ["U1q"] = new(2, 1, (a, q) => [InPlane(q, a[0], a[1])]),
            ["ZZ"] = new(0, 2, (_, q) => Ising(Z, q, Math.PI / 2)),
            ["RZZ"] = new(1, 2, (a, q) => Ising(Z, q, a[0])),
            ["Rxxyyzz"] = new(3, 2, (a, q) => [.. Ising(X, q, a[0]), .. Ising(Y, q, a[1]), .. Ising(Z, q, a[2])]),
        };
        if (!hasHints)
            return gates;
        gates["sleep"] = new(1, 1, (_, _) => []) { IsWait = true };
        for (var count = 2; count <= MostInAHint; count++)
            gates[$"order{count}"] = gates[$"group{count}"] = new(0, count, (_, _) => []) { IsWait = true };
        return gates;
    }
}
