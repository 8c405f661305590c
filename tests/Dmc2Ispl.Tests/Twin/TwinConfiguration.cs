using System.Diagnostics;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>An undefined bit, a flag of 0 and a name not yet received into are left out.</summary>
internal sealed record LocalState(
    int Place,
    ImmutableDictionary<Register, bool> Bits,
    ImmutableDictionary<QubitId, int> Flags,
    ImmutableDictionary<QubitNameId, QubitId> Names)
{
    public const int Held = 1, Known = 2;

    /// <summary>Two local states of an agent are the same exactly when they print the same.</summary>
    public override string ToString() => string.Join(' ', Bits
        .Select(bit => $"b{((AgentRegister)bit.Key).Id.Value}={(bit.Value ? 1 : 0)}")
        .Concat(Flags.Select(flag => $"q{flag.Key}={flag.Value}"))
        .Concat(Names.Select(name => $"n{name.Key.Value}={name.Value}"))
        .Order(StringComparer.Ordinal)
        .Prepend($"at {Place}"));
}

/// <param name="State">A number of <see cref="WholeStates"/>.</param>
internal sealed record TwinConfiguration(int State, ImmutableArray<LocalState> Agents)
{
    public LocalState this[AgentId agent] => Agents[agent.Value];

    public TwinConfiguration With(AgentId agent, LocalState local) => this with { Agents = Agents.SetItem(agent.Value, local) };

    /// <summary>Null if any of its bits is undefined.</summary>
    public static bool? Evaluate(Expression expression, Func<Register, bool?> valueOf)
    {
        return expression.Registers().All(bit => valueOf(bit) is not null) ? Value(expression) : null;

        bool Value(Expression part) => part switch
        {
            Literal constant => constant.Value == 1,
            Register bit => valueOf(bit)!.Value,
            BitSum sum => sum.Terms.Count(Value) % 2 == 1,
            BitProduct product => product.Factors.All(Value),
            _ => throw new UnreachableException($"Unhandled expression {part}"),
        };
    }

    /// <summary>Two configurations are the same exactly when they print the same.</summary>
    public override string ToString() => $"state {State} | {string.Join(" | ", Agents)}";
}
