using System.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>A statement about one configuration, in terms of its variables.</summary>
internal abstract record Condition
{
    public static readonly Condition True = new AllOf([]);
    public static readonly Condition False = new AnyOf([]);

    /// <summary>Not for one that is <see cref="Deferred"/>.</summary>
    public bool HoldsIn(ImmutableArray<int> configuration) => this switch
    {
        OneOf test => test.Values.Contains(configuration[test.Variable.Value]),
        Negation negation => !negation.Operand.HoldsIn(configuration),
        AllOf all => all.Operands.All(operand => operand.HoldsIn(configuration)),
        AnyOf any => any.Operands.Any(operand => operand.HoldsIn(configuration)),
        OddParity parity => parity.Operands.Count(operand => operand.HoldsIn(configuration)) % 2 == 1,
        ArithmeticCondition arithmetic => arithmetic.IsOneIn(configuration),
        Among among => among.Combinations.Contains([.. among.Over.Select(variable => configuration[variable.Value])]),
        _ => throw new UnreachableException($"Unhandled condition {this}"),
    };

    /// <summary>With repeats.</summary>
    public IEnumerable<VariableId> Variables() => this switch
    {
        OneOf test => [test.Variable],
        Negation negation => negation.Operand.Variables(),
        Junction junction => junction.Operands.SelectMany(operand => operand.Variables()),
        ArithmeticCondition arithmetic =>
            arithmetic.Expression.Registers().Select(register => arithmetic.Layout.Of(((AgentRegister)register).Id)),
        Among among => among.Over,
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
internal sealed record OddParity(ImmutableArray<Condition> Operands) : Junction(Operands);

/// <summary>The expression's registers are all defined, and it has the value 1.</summary>
internal sealed record ArithmeticCondition(Expression Expression, VariableLayout Layout) : Condition
{
    public bool IsOneIn(ImmutableArray<int> configuration)
    {
        return Expression.Registers().All(register => NumberOf(register) is not null)
            && Expression.Value(register => NumberOf(register)!.Value) == 1;

        int? NumberOf(Register register)
        {
            var variable = Layout.Of(((AgentRegister)register).Id);
            return ((RegisterVariable)Layout[variable]).NumberAt(configuration[variable.Value]);
        }
    }
}

/// <summary>Some variables, ascending and with no place among them, have one of these combinations of values.</summary>
internal sealed record Among(ImmutableArray<VariableId> Over, StateSet Combinations) : Condition;

/// <summary>A condition that costs less for a smaller set, and so is worked out only where it is asked for.</summary>
/// <param name="Select">Gives the part of a reachable set in which it holds.</param>
internal sealed record Deferred(Func<StateSet, StateSet> Select) : Condition;
