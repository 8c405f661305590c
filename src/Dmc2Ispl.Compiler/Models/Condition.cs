using System.Diagnostics;

namespace Dmc2Ispl.Models;

/// <summary>A statement about one configuration, in terms of its variables.</summary>
internal abstract record Condition
{
    public static readonly Condition True = new AllOf([]);
    public static readonly Condition False = new AnyOf([]);

    public bool HoldsIn(ImmutableArray<int> configuration) => this switch
    {
        OneOf test => test.Values.Contains(configuration[test.Variable.Value]),
        Negation negation => !negation.Operand.HoldsIn(configuration),
        AllOf all => all.Operands.All(operand => operand.HoldsIn(configuration)),
        AnyOf any => any.Operands.Any(operand => operand.HoldsIn(configuration)),
        Parity parity => parity.Operands.Count(operand => operand.HoldsIn(configuration)) % 2 == 1,
        _ => throw new UnreachableException($"Unhandled condition {this}"),
    };

    /// <summary>With repeats.</summary>
    public IEnumerable<VariableId> Variables() => this switch
    {
        OneOf test => [test.Variable],
        Negation negation => negation.Operand.Variables(),
        Junction junction => junction.Operands.SelectMany(operand => operand.Variables()),
        _ => throw new UnreachableException($"Unhandled condition {this}"),
    };
}

/// <summary>The variable has one of the values. They ascend, may be none, and need not be reachable.</summary>
internal sealed record OneOf(VariableId Variable, ImmutableArray<int> Values) : Condition;

internal sealed record Negation(Condition Operand) : Condition;

internal abstract record Junction(ImmutableArray<Condition> Operands) : Condition;

internal sealed record AllOf(ImmutableArray<Condition> Operands) : Junction(Operands);

internal sealed record AnyOf(ImmutableArray<Condition> Operands) : Junction(Operands);

/// <summary>An odd number of the operands hold.</summary>
internal sealed record Parity(ImmutableArray<Condition> Operands) : Junction(Operands);
