using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Emitting;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Prism;

/// <summary>An atom's portable arithmetic as PRISM's own, which keeps truth values and numbers apart.</summary>
internal sealed class ArithmeticTerms(Arithmetic arithmetic, Model model, PrismState state)
{
    public Term Holds() => Term.All(state.Translate(arithmetic.IsDefined()), IsOne(arithmetic.Expression));

    private static Word Spell(double number) => new(((int)number).ToString(CultureInfo.InvariantCulture));

    private Term IsOne(Expression expression) => expression switch
    {
        Literal literal => literal.Value == 1 ? Term.True : Term.False,
        BitSum sum => Term.Odd([.. sum.Terms.Select(IsOne)]),
        BitProduct product => Term.All(product.Factors.Select(IsOne)),
        Binary { IsComparison: true } comparison => Apply(comparison),
        _ => new Infix("=", [Number(expression), Spell(1)]),
    };

    private Term Number(Expression expression) => expression switch
    {
        Literal literal => Spell(literal.Value),
        Register register => Number(arithmetic.VariableOf(register)),
        Total total => total.Terms.IsEmpty ? Spell(0) : new Infix("+", [.. total.Terms.Select(Number)]),
        Binary { IsComparison: false } binary => Apply(binary),
        _ => new Indicator(IsOne(expression)),
    };

    private Word Number(VariableId register) => state[register] is { } variable
        ? new(variable.Name)
        : Spell(((RegisterVariable)model.Layout[register]).NumberAt(model.Space.Values[register.Value][0]) ?? 0);

    private Infix Apply(Binary binary) => new(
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
