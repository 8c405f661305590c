using System.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Common;

/// <summary>
/// An atom's text and its meaning. Atoms that agree in both can share a name. The text alone is no key: a verdict must not hang
/// on how an atom is printed.
/// </summary>
internal sealed record Proposition(string Text, Condition Condition)
{
    private readonly SequenceKey<int> meaning = Serialise(Condition, []).ToRow();

    public static Proposition Of(Atom atom, Model model) => new(
        atom is KnownStateAtom known ? $"{atom.Text} for {model.Network[known.Agent].Name}" : atom.Text, model.MeaningOf(atom));

    public bool Equals(Proposition? other) => other is not null && Text == other.Text && meaning.Equals(other.meaning);

    public override int GetHashCode() => HashCode.Combine(Text, meaning);

    private static List<int> Serialise(Condition condition, List<int> into)
    {
        switch (condition)
        {
            case OneOf test:
                into.AddRange([test.Variable.Value, test.Values.Length, .. test.Values]);
                return into;
            case Negation negation:
                into.Add(-1);
                return Serialise(negation.Operand, into);
            case Junction junction:
                into.AddRange(junction switch { AllOf => -2, AnyOf => -3, _ => -4 }, junction.Operands.Length);
                foreach (var operand in junction.Operands)
                    Serialise(operand, into);
                return into;
            case ArithmeticCondition arithmetic:
                into.Add(-5);
                return Serialise(arithmetic.Expression, into);
            default:
                throw new UnreachableException($"Unhandled condition {condition}");
        }
    }

    private static List<int> Serialise(Expression expression, List<int> into)
    {
        var (kind, detail) = expression switch
        {
            Literal literal => (0, BitConverter.DoubleToInt64Bits(literal.Value)),
            AgentRegister register => (1, register.Id.Value),
            Binary binary => (2, (long)binary.Operator),
            FunctionCall call => (3, (long)call.Function),
            _ => (expression switch { BitSum => 4, BitProduct => 5, _ => 6 }, expression.Operands().Length),
        };
        into.AddRange(kind, (int)(detail >> 32), (int)detail);
        if (expression is FunctionCall { Function: Function.Entry, Table: var table })
        {
            into.Add(table.Length);
            foreach (var entry in table)
                Serialise(new Literal(entry), into);
        }
        return expression.Operands().Aggregate(into, (list, operand) => Serialise(operand, list));
    }
}
