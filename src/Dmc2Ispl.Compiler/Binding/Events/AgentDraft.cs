using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>An agent while she is bound.</summary>
internal sealed class AgentDraft(AgentId id, string name, AgentSyntax syntax, Scope scope)
{
    public AgentId Id => id;

    public string Name => name;

    public AgentSyntax Syntax => syntax;

    public Scope Scope => scope;

    public List<QubitId> Held { get; } = [];

    public List<QubitId> Known { get; } = [];

    public Dictionary<string, Variable> Variables { get; } = [];

    public Dictionary<string, NamedQubit> QubitNames { get; } = [];

    public List<Instruction> Instructions { get; } = [];

    /// <summary>
    /// What her events do with variables and qubits, in time order, also for events with an error elsewhere in them.
    /// </summary>
    public List<Use> Uses { get; } = [];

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
    public static string FullName(string name, Scope scope) => scope.Frame is { } frame ? $"{frame.Macro.Name}.{name}" : name;

    public Agent Finish() => new(id, name, [.. Held], [.. Known], [.. Instructions], syntax.Span);
}

internal enum UseKind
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
internal readonly record struct Use(
    UseKind Kind,
    int Step,
    TextSpan Span,
    Scope Scope,
    RegisterId Register = default,
    QubitOperand? Qubit = null,
    AgentId Peer = default);
