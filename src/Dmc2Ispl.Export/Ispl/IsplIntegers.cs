using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Ispl;

/// <summary>Registers as ISPL's integers. The number after a register's range stands for "undefined".</summary>
internal static class IsplIntegers
{
    // MCMAS goes through all values of a range wherever it is used: one of 2^17 costs it seconds, even if two are reachable.
    private const int WidestRange = 256;

    public static bool FitsARange(ValueRange range) => range.Count < WidestRange;

    public static Interval TypeOf(ValueRange range, bool mayBeUndefined) =>
        Interval.Covering(range.Min, range.Max + (mayBeUndefined ? 1 : 0));

    public static string Spell(RegisterVariable register, int value) =>
        FormattableString.Invariant($"{register.Range.Min + value}");

    /// <summary>
    /// The registers that some claim or <c>fair</c> calculates with, and that must therefore be integers in either encoding.
    /// </summary>
    public static HashSet<VariableId> InArithmetic(Model model) =>
    [
        .. model.Network.Properties.OfType<Claim>().Select(claim => claim.Formula)
            .Concat(model.Network.Fairness.Select(each => each.Recurring).OfType<Formula>())
            .SelectMany(formula => formula.Atoms().OfType<BitAtom>())
            .Select(model.MeaningOf)
            .SelectMany(Calculated)
            .SelectMany(condition => condition.Variables()),
    ];

    private static IEnumerable<Condition> Calculated(Condition condition) => condition switch
    {
        OddParity parity => IsplParities.IsLong(parity) ? [parity] : [],
        ArithmeticCondition arithmetic => IsplSums.IsLong(arithmetic) ? [arithmetic] : [],
        Junction junction => junction.Operands.SelectMany(Calculated),
        Negation negation => Calculated(negation.Operand),
        _ => [],
    };
}
