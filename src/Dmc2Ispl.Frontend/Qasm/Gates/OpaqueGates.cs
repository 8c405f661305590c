using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <summary>A gate that is declared without a body, and whose meaning is not known. Only applying it is an error.</summary>
internal sealed record UnknownGate(int Angles, int Qubits) : GateDefinition(Angles, Qubits)
{
    public static QasmFault Applied(CallContext call) => new(Errors.QasmUnsupported(
        call.name.Span(), $"A gate without a definition ({Quoting.Code(call.name.Text)} is `opaque`)", "Define it with `gate`."));
}

/// <summary>The <c>opaque</c> gates whose makers say what they do: Qiskit's <c>delay</c>, and Quantinuum's native ones.</summary>
internal static class OpaqueGates
{
    public static GateDefinition Find(OpaqueGateContext gate, QasmInterpreter run)
    {
        var (name, angles, qubits) = (gate.name.Text, gate.angles?._items.Count ?? 0, gate.qubits?._items.Count ?? 0);

        // Qiskit declares it again for each length, with a number after the name.
        if (name == "delay" || (name.StartsWith("delay_", StringComparison.Ordinal) && name[6..].All(char.IsAsciiDigit)))
            return new StandardGate(angles, qubits, (_, _) => []) { IsWait = true };

        // Elsewhere the same name may be another gate.
        return run.IsQuantinuum && QuantinuumGates.Native(hasHints: true).GetValueOrDefault(name) is { } native
            && (native.Angles, native.Qubits) == (angles, qubits)
            ? native
            : new UnknownGate(angles, qubits);
    }
}
