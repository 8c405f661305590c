using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Adversary;

internal static class Conjuncts
{
    /// <summary>The smallest formulae that are all true just when this one is.</summary>
    public static IEnumerable<Formula> Parts(Formula? formula) => formula switch
    {
        null => [],
        And and => and.Operands.SelectMany(Parts),
        Not { Operand: Not twice } => Parts(twice.Operand),
        Not { Operand: Or or } not => or.Operands.SelectMany(operand => Parts(not with { Operand = operand })),
        _ => [formula],
    };
}
