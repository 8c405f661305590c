using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>An agent while she is bound.</summary>
internal sealed class AgentBuilder(AgentId id, string name, AgentSyntax syntax, BindingScope scope)
{
    public AgentId Id => id;

    public string Name => name;

    public AgentSyntax Syntax => syntax;

    public BindingScope Scope => scope;

    public List<QubitId> Held { get; } = [];

    public List<QubitId> Known { get; } = [];

    public Dictionary<string, VariableSymbol> Variables { get; } = [];

    public Dictionary<string, NamedQubit> QubitNames { get; } = [];

    public List<Instruction> Instructions { get; } = [];

    /// <summary>
    /// What her events do with variables and qubits, in time order, also for events with an error elsewhere in them.
    /// </summary>
    public List<OperandUse> Uses { get; } = [];

    /// <summary>How many of her statements have been begun.</summary>
    public int Step { get; set; }

    public bool HasTests { get; set; }

    /// <summary>How many tests on variables stand around the statement that is being bound.</summary>
    public int OpenBlocks { get; set; }

    /// <summary>The first of her messages that stands in an <c>if</c> on variables or in a <c>while</c>.</summary>
    public TextSpan? FirstUncertainMessage { get; set; }

    /// <summary>An error has hidden which qubits she holds, sends or receives.</summary>
    public bool HasUnknownQubits { get; set; }

    /// <summary>The names in a procedure are its own, so she keeps them as <c>Send.z</c>.</summary>
    public static string FullName(string name, BindingScope scope) =>
        scope.Frame is { } frame ? $"{frame.Macro.Name}.{name}" : name;

    public Agent Finish() => new(id, name, [.. Held], [.. Known], [.. Instructions], syntax.Span);
}

internal enum OperandUseKind
{
    Read,
    Set,
    Touch,

    /// <summary>A further qubit of one event, which must differ from those before it.</summary>
    TouchAlso,
    Send,
    Receive,
}

/// <param name="Peer">The other end of a send or a receive.</param>
internal readonly record struct OperandUse(
    OperandUseKind Kind,
    int Step,
    TextSpan Span,
    BindingScope Scope,
    RegisterId Register = default,
    QubitOperand? Qubit = null,
    AgentId Peer = default);
