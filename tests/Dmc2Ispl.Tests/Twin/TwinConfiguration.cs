using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>An undefined register, a flag of 0 and a name not yet received into are left out.</summary>
internal sealed record LocalState(
    int Place,
    ImmutableDictionary<Register, int> Values,
    ImmutableDictionary<QubitId, int> Flags,
    ImmutableDictionary<QubitNameId, QubitId> Names)
{
    public const int Held = 1, Known = 2;

    /// <summary>For an agent with <c>recall</c>, all that has gone before.</summary>
    public string Past { get; init; } = "";

    /// <summary>The ticks that she has waited at her place.</summary>
    public int Waited { get; init; }

    public int? ValueOf(Register register) => Values.TryGetValue(register, out var value) ? value : null;

    /// <summary>Two local states of an agent are the same exactly when they print the same.</summary>
    public override string ToString() => string.Join(' ', Values
        .Select(value => $"r{((AgentRegister)value.Key).Id.Value}={value.Value}")
        .Concat(Flags.Select(flag => $"q{flag.Key}={flag.Value}"))
        .Concat(Names.Select(name => $"n{name.Key.Value}={name.Value}"))
        .Order(StringComparer.Ordinal)
        .Prepend($"at {Place}+{Waited}")
        .Append(Past));
}

/// <param name="State">A number of <see cref="WholeStates"/>.</param>
internal sealed record TwinConfiguration(int State, ImmutableArray<LocalState> Agents)
{
    public LocalState this[AgentId agent] => Agents[agent.Value];

    /// <summary>Two configurations are the same exactly when they print the same.</summary>
    public override string ToString() => $"state {State} | {string.Join(" | ", Agents)}";
}
