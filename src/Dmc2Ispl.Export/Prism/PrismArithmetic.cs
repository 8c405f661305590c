using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Prism;

/// <summary>An atom's portable arithmetic as PRISM's own, which keeps truth values and numbers apart.</summary>
internal sealed class PrismArithmetic(ArithmeticCondition arithmetic, Model model, PrismState state)
{
    public PrismTerm Holds() => PrismTerm.All(state.Translate(arithmetic.IsDefined()), IsOne(arithmetic.Expression));

    private static PrismWord Spell(double number) => new(((int)number).ToString(CultureInfo.InvariantCulture));

    private PrismTerm IsOne(Expression expression) => expression switch
    {
        Literal literal => literal.Value == 1 ? PrismTerm.True : PrismTerm.False,
        BitSum sum => PrismTerm.Odd([.. sum.Terms.Select(IsOne)]),
        BitProduct product => PrismTerm.All(product.Factors.Select(IsOne)),
        Binary { IsComparison: true } comparison => Apply(comparison),
        _ => new PrismInfix("=", [Number(expression), Spell(1)]),
    };

    private PrismTerm Number(Expression expression) => expression switch
    {
        Literal literal => Spell(literal.Value),
        Register register => Number(arithmetic.VariableOf(register)),
        Total total => total.Terms.IsEmpty ? Spell(0) : new PrismInfix("+", [.. total.Terms.Select(Number)]),
        Binary { IsComparison: false } binary => Apply(binary),
        _ => new PrismIndicator(IsOne(expression)),
    };

    private PrismWord Number(VariableId register) => state[register] is { } variable
        ? new(variable.Name)
        : Spell(((RegisterVariable)model.Layout[register]).NumberAt(model.Space.Values[register.Value][0]) ?? 0);

    private PrismInfix Apply(Binary binary) => new(
        binary.Operator switch
        {
            BinaryOperator.Minus => "-",
            BinaryOperator.Times => "*",
            BinaryOperator.Equal => "=",
            BinaryOperator.Unequal => "!=",
            BinaryOperator.Less => "<",
            BinaryOperator.AtMost => "<=",
            BinaryOperator.Greater => ">",
            BinaryOperator.AtLeast => ">=",
            var other => throw new UnreachableException($"Unhandled operator {other}"),
        },
        [Number(binary.Left), Number(binary.Right)]);
}
