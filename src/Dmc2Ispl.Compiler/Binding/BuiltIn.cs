using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Binding;

internal enum BuiltInKind { Gate, Rotation, Correction, Me, Mz, Prep, Choose, Flip, Send, Receive, SendQubit, ReceiveQubit }

/// <summary>An event that the language has. Its parameters are named as messages show them.</summary>
internal sealed record BuiltIn(string Name, BuiltInKind Kind, ImmutableArray<string> Parameters, GateKind Gate = default)
{
    public static readonly ImmutableArray<BuiltIn> All =
    [
        new("En", BuiltInKind.Gate, ["qubit", "qubit"], GateKind.CZ),
        new("Me", BuiltInKind.Me, ["qubit", "angle", "s", "t", "outcome"]),
        new("cX", BuiltInKind.Correction, ["qubit", "signal"], GateKind.X),
        new("cZ", BuiltInKind.Correction, ["qubit", "signal"], GateKind.Z),
        new("c!", BuiltInKind.Send, ["agent", "value"]),
        new("c?", BuiltInKind.Receive, ["agent", "bit"]),
        new("qc!", BuiltInKind.SendQubit, ["agent", "qubit"]),
        new("qc?", BuiltInKind.ReceiveQubit, ["agent", "qubit"]),
        new("H", BuiltInKind.Gate, ["qubit"], GateKind.H),
        new("X", BuiltInKind.Gate, ["qubit"], GateKind.X),
        new("Y", BuiltInKind.Gate, ["qubit"], GateKind.Y),
        new("Z", BuiltInKind.Gate, ["qubit"], GateKind.Z),
        new("S", BuiltInKind.Gate, ["qubit"], GateKind.S),
        new("T", BuiltInKind.Gate, ["qubit"], GateKind.T),
        new("Rx", BuiltInKind.Rotation, ["qubit", "angle"], GateKind.Rx),
        new("Ry", BuiltInKind.Rotation, ["qubit", "angle"], GateKind.Ry),
        new("Rz", BuiltInKind.Rotation, ["qubit", "angle"], GateKind.Rz),
        new("CNOT", BuiltInKind.Gate, ["control", "target"], GateKind.CNOT),
        new("SWAP", BuiltInKind.Gate, ["qubit", "qubit"], GateKind.SWAP),
        new("CCX", BuiltInKind.Gate, ["control", "control", "target"], GateKind.CCX),
        new("Mz", BuiltInKind.Mz, ["qubit", "outcome"]),
        new("Prep", BuiltInKind.Prep, ["qubit", "state"]),
        new("choose", BuiltInKind.Choose, ["bit"]),
        new("flip", BuiltInKind.Flip, ["bit", "probability"]),
    ];

    public string Form => $"{Name}({string.Join(", ", Parameters)})";

    public bool MayStandInMacro => Kind is < BuiltInKind.Choose or BuiltInKind.Flip;

    public static BuiltIn? Find(string name)
    {
        foreach (var builtIn in All)
        {
            if (builtIn.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return builtIn;
        }
        return null;
    }

    public bool Takes(int arguments) => arguments == Parameters.Length || (Kind == BuiltInKind.Flip && arguments == 1);
}
