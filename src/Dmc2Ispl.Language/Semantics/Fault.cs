using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Semantics;

internal enum FaultKind { Pauli, Decay, Misreading, Herald }

/// <summary>One fault of a run.</summary>
/// <param name="Place">The index of the agent's instruction in which it happens, or -1 in a tick.</param>
/// <param name="Span">The channel or the measurement itself, which may stand in a macro or a circuit's file.</param>
/// <param name="Paulis">I, X, Y or Z for each qubit. It is empty for a decay or a misreading.</param>
internal sealed record Fault(
    FaultKind Kind, AgentId Agent, int Place, TextSpan Span, ImmutableArray<QubitId> Qubits, string Paulis)
{
    /// <summary>The product of Paulis without its identities, as in <c>X(1) Z(3)</c>.</summary>
    public string Product =>
        string.Join(' ', Paulis.Zip(Qubits).Where(each => each.First != 'I').Select(each => $"{each.First}({each.Second})"));

    /// <summary>The step in which it happens; null for a tick.</summary>
    public Instruction? Step(Network network) => Place < 0 ? null : network[Agent].Instructions[Place];

    /// <summary>The agent's name, or <c>tick</c>.</summary>
    public string Author(Network network) => Place < 0 ? "tick" : network[Agent].Name;

    /// <summary>Whether this outcome of an event, as <see cref="KrausOperators"/> numbers them, counts as a fault.</summary>
    public static bool Happens(Event e, int outcome) =>
        outcome != 0 && e is ApplyChannel { IsHeralded: false } or Flip { Site: not null };

    /// <summary>For an outcome of which <see cref="Happens"/> is true.</summary>
    /// <param name="qubit">What an operand stands for at that step.</param>
    public static Fault Of(Event e, int outcome, AgentId agent, int place, Func<QubitOperand, QubitId> qubit)
    {
        if (e is Flip { Site: { } site })
        {
            var kind = site.IsMisreading ? FaultKind.Misreading : e.Informs() ? FaultKind.Herald : FaultKind.Pauli;
            return new(kind, agent, place, site.Span, ImmutableArray.CreateRange(site.Qubits, qubit), "");
        }
        var channel = (ApplyChannel)e;
        var qubits = ImmutableArray.CreateRange(channel.Qubits, qubit);
        var span = channel.ProductSpans.IsEmpty ? channel.Span : channel.ProductSpans[outcome - 1];
        return channel.Kind == ChannelKind.Damp
            ? new(FaultKind.Decay, agent, place, span, qubits, "")
            : new(FaultKind.Pauli, agent, place, span, qubits, PaulisOf(channel, outcome));
    }

    /// <summary>I, X, Y or Z for each qubit of a channel other than <c>Damp</c>.</summary>
    public static string PaulisOf(ApplyChannel channel, int outcome) => channel.Kind == ChannelKind.Correlated && outcome > 0
        ? channel.Products[outcome - 1]
        : string.Concat(channel.Qubits.Select((_, position) => "IXYZ"[position < 16 ? (outcome >> (2 * position)) & 3 : 0]));
}
