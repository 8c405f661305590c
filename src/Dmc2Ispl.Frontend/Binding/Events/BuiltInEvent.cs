using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>Those that cannot stand in a macro come last, and the messages last among them.</summary>
internal enum BuiltInKind
{
    Gate, Inverse, Control, Correction, Me, Mz, Mp, Misread, Prep, Reset, Flip, Channel, Tally,
    Choose, Wait, Send, Announce, Receive, SendQubit, ReceiveQubit,
}

/// <summary>An event that the language has.</summary>
/// <param name="Parameters">As messages show them. The one before <c>...</c> may repeat.</param>
/// <param name="Description">One line, for an editor.</param>
/// <param name="Fewest">The number of arguments, where one may be left out.</param>
internal sealed record BuiltInEvent(string Name, BuiltInKind Kind, string Parameters, string Description, int? Fewest = null)
{
    public static readonly ImmutableArray<BuiltInEvent> All =
    [
        OfGate("En", GateKind.CZ, "qubit, qubit", "Entangles two qubits by a controlled Z."),
        new("Me", BuiltInKind.Me, "qubit, angle, s, t, outcome", "Measures in the X-Y plane at (-1)^s·angle + t·π; - is none."),
        new("cX", BuiltInKind.Correction, "qubit, signal", "Applies X if the signal is 1.") { Gate = GateKind.X },
        new("cZ", BuiltInKind.Correction, "qubit, signal", "Applies Z if the signal is 1.") { Gate = GateKind.Z },
        new("c!", BuiltInKind.Send, "agent, value, ...", "Sends values, one by one, to an agent or to all of a group."),
        new("c?", BuiltInKind.Receive, "agent, variable, ...", "Receives values from an agent, one message each."),
        new("announce", BuiltInKind.Announce, "group, value, ...", "Tells each value to all other members in one step."),
        new("qc!", BuiltInKind.SendQubit, "agent, qubit, ...", "Hands qubits to an agent, one message each."),
        new("qc?", BuiltInKind.ReceiveQubit, "agent, qubit, ...", "Receives qubits, by their numbers or into names."),
        OfGate("H", GateKind.H, "qubit", "The Hadamard gate."),
        OfGate("X", GateKind.X, "qubit", "Pauli X: swaps |0> and |1>."),
        OfGate("Y", GateKind.Y, "qubit", "Pauli Y."),
        OfGate("Z", GateKind.Z, "qubit", "Pauli Z: negates |1>."),
        OfGate("S", GateKind.S, "qubit", "The phase gate diag(1, i)."),
        OfGate("T", GateKind.T, "qubit", "The phase gate diag(1, e^(iπ/4))."),
        OfGate("Sdg", GateKind.Sdg, "qubit", "The inverse of S."),
        OfGate("Tdg", GateKind.Tdg, "qubit", "The inverse of T."),
        OfGate("Rx", GateKind.Rx, "qubit, angle", "The rotation exp(-i·angle·X/2).", angles: 1),
        OfGate("Ry", GateKind.Ry, "qubit, angle", "The rotation exp(-i·angle·Y/2).", angles: 1),
        OfGate("Rz", GateKind.Rz, "qubit, angle", "The rotation exp(-i·angle·Z/2).", angles: 1),
        OfGate("Phase", GateKind.Phase, "qubit, angle", "The phase gate diag(1, e^(i·angle)).", angles: 1),
        OfGate("U", GateKind.U, "qubit, theta, phi, lambda", "Any gate on one qubit, by its three Euler angles.", angles: 3),
        OfGate("CNOT", GateKind.CNOT, "control, target", "Applies X to the target where the control is 1."),
        OfGate("SWAP", GateKind.SWAP, "qubit, qubit", "Exchanges the states of two qubits."),
        OfGate("CCX", GateKind.CCX, "control, control, target", "The Toffoli gate: X on the target where both controls are 1."),
        new("inv", BuiltInKind.Inverse, "gate", "The inverse of a gate, or of a macro of gates."),
        new("ctrl", BuiltInKind.Control, "control, ..., gate", "A gate, or a macro of gates, where all controls are 1."),
        new("Mz", BuiltInKind.Mz, "qubit, outcome", "Measures in the basis |0>, |1>."),
        new("Mp", BuiltInKind.Mp, "X(qubit), ..., outcome", "Measures a product of X, Y and Z. The outcome is 0 for +1."),
        new("misread", BuiltInKind.Misread, "p, measurement", "Me, Mz or Mp, with its result inverted with probability p."),
        new("Prep", BuiltInKind.Prep, "qubit, ..., state", "Discards the qubits, and puts them in the state."),
        new("Reset", BuiltInKind.Reset, "qubit", "Discards the qubit, and puts it in |0>."),
        new("choose", BuiltInKind.Choose, "variable", "The agent picks any value of the variable."),
        new("flip", BuiltInKind.Flip, "variable, probability", "1 with the probability; without one, uniform.", Fewest: 1),
        OfChannel(ChannelKind.Pauli, "Pauli", "qubit, px, py, pz", "Noise: X, Y or Z with these probabilities.", 3),
        OfChannel(ChannelKind.Dephase, "Dephase", "qubit, p", "Noise: Z with probability p."),
        OfChannel(ChannelKind.Depolarize, "Depolarize", "qubit, qubit, p", "Noise: fully mixes 1 or 2 qubits with probability p.")
            with { Fewest = 2 },
        OfChannel(ChannelKind.Damp, "Damp", "qubit, gamma", "Noise: |1> decays to |0> with probability gamma."),
        new("wait", BuiltInKind.Wait, "ticks", "Goes on once so many ticks have passed."),
        new("tally", BuiltInKind.Tally, "name, amount", "Adds the amount, or 1, to a total for `Mean`.", Fewest: 1),
    ];

    private readonly int listed = Parameters.AsSpan().Count(',') + 1;
    private readonly bool repeats = Parameters.Contains("...", StringComparison.Ordinal);

    public GateKind Gate { get; init; }

    public ChannelKind Channel { get; init; }

    /// <summary>How many of its last arguments are angles or probabilities.</summary>
    public int Numbers { get; init; }

    public string Form => $"{Name}({Parameters})";

    public string Arity => repeats ? $"at least {Quoting.Count(listed - 1, "argument")}"
        : Fewest is null ? Quoting.Count(listed, "argument")
        : $"{Fewest} or {listed} arguments";

    public bool MayStandInMacro => Kind < BuiltInKind.Choose;

    public bool IsMessage => Kind >= BuiltInKind.Send;

    /// <summary>Its last argument is another event.</summary>
    public bool IsModifier => Kind is BuiltInKind.Inverse or BuiltInKind.Control or BuiltInKind.Misread;

    public static BuiltInEvent? Find(string name)
    {
        foreach (var builtIn in All)
        {
            if (builtIn.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return builtIn;
        }
        return null;
    }

    public bool Takes(int arguments) => repeats ? arguments >= listed - 1 : arguments == listed || arguments == Fewest;

    private static BuiltInEvent OfGate(string name, GateKind gate, string parameters, string description, int angles = 0) =>
        new(name, BuiltInKind.Gate, parameters, description) { Gate = gate, Numbers = angles };

    private static BuiltInEvent OfChannel(
        ChannelKind channel, string name, string parameters, string description, int probabilities = 1) =>
        new(name, BuiltInKind.Channel, parameters, description) { Channel = channel, Numbers = probabilities };
}
