using System.Globalization;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Export.Common;

namespace Dmc2Ispl.Export.Ispl.Tree;

/// <summary>A condition, a number or a formula. ISPL has no word for true or false, so the connectives fold them away.</summary>
internal abstract record IsplExpression
{
    public static readonly IsplExpression True = new IsplInfix("and", []);
    public static readonly IsplExpression False = new IsplInfix("or", []);

    public static IsplExpression Number(int value) => new IsplWord(value.ToString(CultureInfo.InvariantCulture));

    public static IsplExpression All(params IEnumerable<IsplExpression> operands) => Join("and", True, False, operands);

    public static IsplExpression Any(params IEnumerable<IsplExpression> operands) => Join("or", False, True, operands);

    public static IsplExpression Not(IsplExpression operand) =>
        ReferenceEquals(operand, True) ? False
        : ReferenceEquals(operand, False) ? True
        : operand is IsplPrefix { Operator: "!" } negation ? negation.Operand
        : new IsplPrefix("!", operand);

    /// <summary>That all the tests of some row hold.</summary>
    public static IsplExpression Cover(IEnumerable<SequenceKey<IsplEquality>> table, Budget budget) =>
        new EqualityCover(budget).Of(table);

    private static IsplExpression Join(
        string connective, IsplExpression neutral, IsplExpression decisive, IEnumerable<IsplExpression> operands)
    {
        List<IsplExpression> kept = [];
        foreach (var operand in operands)
        {
            if (ReferenceEquals(operand, decisive))
                return decisive;
            if (operand is IsplInfix chain && chain.Operator == connective)
                kept.AddRange(chain.Operands);
            else
                kept.Add(operand);
        }
        return kept switch { [] => neutral, [var only] => only, _ => new IsplInfix(connective, [.. kept]) };
    }

    private sealed class EqualityCover(Budget budget) : TableCover<IsplEquality, IsplExpression>(budget)
    {
        protected override object VariableOf(IsplEquality test) => test.Variable;

        protected override IsplExpression OneOf(IReadOnlyList<IsplEquality> tests) =>
            tests is [var only] ? only : tests[0].Variable.IsOneOf([.. tests.Select(test => test.Value)]);

        protected override IsplExpression AllOf(IEnumerable<IsplExpression> operands) => All(operands);

        protected override IsplExpression AnyOf(IEnumerable<IsplExpression> operands) => Any(operands);
    }
}

/// <summary>A proposition or a literal.</summary>
internal sealed record IsplWord(string Text) : IsplExpression;

internal sealed record IsplReference(IsplVariable Variable) : IsplExpression;

/// <summary>A test for a value, or on the left of <c>if</c> an assignment.</summary>
internal sealed record IsplEquality(IsplVariable Variable, string Value) : IsplExpression;

internal sealed record IsplComparison(IsplExpression Left, string Operator, IsplExpression Right) : IsplExpression;

/// <summary>Operands with one infix operator between them, which is associative if they are more than two.</summary>
internal sealed record IsplInfix(string Operator, ImmutableArray<IsplExpression> Operands) : IsplExpression;

/// <summary><c>!f</c>, <c>AF f</c> and the like.</summary>
internal sealed record IsplPrefix(string Operator, IsplExpression Operand) : IsplExpression;

/// <summary><c>K(Alice, f)</c> or <c>A(f U g)</c>.</summary>
internal sealed record IsplCall(string Operator, IsplExpression Left, string Separator, IsplExpression Right) : IsplExpression;
