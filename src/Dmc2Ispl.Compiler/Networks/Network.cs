using Dmc2Ispl.Quantum;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Networks;

/// <summary>A valid DMC file, with constants, <c>for</c> and macros expanded. Every list is in the order of the file.</summary>
internal sealed record Network(
    SourceText Source,
    ImmutableArray<Agent> Agents,
    ImmutableArray<BitDeclaration> Bits,
    ImmutableArray<QubitNameDeclaration> QubitNames,
    ImmutableArray<InitialState> InitialStates,
    ImmutableArray<Group> Groups,
    ImmutableArray<Property> Properties)
{
    public Agent this[AgentId id] => Agents[id.Value];

    public BitDeclaration this[BitId id] => Bits[id.Value];

    public QubitNameDeclaration this[QubitNameId id] => QubitNames[id.Value];
}

/// <summary>An input starts as 0 or 1, and any other bit undefined. An indexed name is spelt out: <c>s[3]</c>.</summary>
internal sealed record BitDeclaration(BitId Id, AgentId Owner, string Name, bool IsInput);

/// <summary>A name that an agent gives to a qubit that she receives.</summary>
internal sealed record QubitNameDeclaration(QubitNameId Id, AgentId Owner, string Name);

/// <summary>Each qubit of the network is in exactly one of these.</summary>
internal sealed record InitialState(ImmutableArray<QubitId> Qubits, StateLiteral State, TextSpan Span);

internal sealed record Group(string Name, ImmutableArray<AgentId> Members);
