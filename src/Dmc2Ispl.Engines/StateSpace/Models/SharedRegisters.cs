using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// The few registers that stand in term after term of a long expression, as x does in <c>count(i in 1..n, a[i] = x)</c>. They
/// must be known first, or each term would have to be remembered until they are.
/// </summary>
internal static class SharedRegisters
{
    private const int FewUses = 4, MostPivots = 4;

    public static List<Register> Of(Expression expression)
    {
        var uses = expression.Registers().CountBy(register => register).ToList();
        List<Register> shared = [.. uses.Where(each => each.Value > FewUses).Select(each => each.Key)];
        return shared.Count <= MostPivots && uses.Count > shared.Count + FewUses ? shared : [];
    }

    public static Expression Replace(this Expression expression, Register register, int number)
    {
        var operands = ImmutableArray.CreateRange(expression.Operands(), operand => operand.Replace(register, number));
        return expression switch
        {
            BitSum => new BitSum(operands),
            BitProduct => new BitProduct(operands),
            Total => new Total(operands),
            Binary binary => new Binary(binary.Operator, operands[0], operands[1]),
            FunctionCall call => call with { Argument = operands[0] },
            _ => expression == register ? new Literal(number) : expression,
        };
    }
}
