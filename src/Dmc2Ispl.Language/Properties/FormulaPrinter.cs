using System.Diagnostics;
using System.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Properties;

/// <summary>Writes a formula back as DMC, with <c>all</c>, <c>any</c> and indices worked out.</summary>
internal sealed class FormulaPrinter(Network network, int maxLength)
{
    private readonly StringBuilder text = new();

    private enum Binding { Implication, Disjunction, Conjunction, Prefix }

    /// <summary>A longer text is cut, and ends in three dots.</summary>
    public static string Print(Network network, Formula formula, int maxLength = int.MaxValue)
    {
        var printer = new FormulaPrinter(network, maxLength);
        printer.Write(formula, Binding.Implication);
        return printer.text.Length > maxLength ? printer.text.ToString(0, maxLength) + "..." : printer.text.ToString();
    }

    private void Write(Formula formula, Binding context)
    {
        if (text.Length > maxLength)
            return;
        switch (formula)
        {
            case Atom atom:
                text.Append(atom.Text);
                break;
            case Truth or And { Operands: [] } or Or { Operands: [] }:
                text.Append(formula is Truth { Value: true } or And ? "true" : "false");
                break;
            case And { Operands.Length: 1 } or Or { Operands.Length: 1 }:
                Write(formula.Parts()[0], context);
                break;
            case And and:
                Join(and.Operands, " and ", Binding.Conjunction, context);
                break;
            case Or or:
                Join(or.Operands, " or ", Binding.Disjunction, context);
                break;
            case Implies implies:
                Join(implies.Parts(), " -> ", Binding.Implication, context);
                break;
            case Not or Temporal:
                text.Append(formula is Temporal temporal ? $"{temporal.Operator} " : "!");
                Write(formula.Parts()[0], Binding.Prefix);
                break;
            case Until until:
                text.Append(until.OnAllPaths ? 'A' : 'E');
                Join(until.Parts(), " U ", Binding.Implication, Binding.Prefix);
                break;
            case OnAllRuns linear:
                text.Append("LTL ");
                Write(linear.Path, Binding.Implication);
                break;
            case PathPrefix prefix:
                text.Append(prefix.Operator).Append(' ');
                Write(prefix.Operand, Binding.Prefix);
                break;
            case PathUntil:
                Join(formula.Parts(), " U ", Binding.Implication, Binding.Prefix);
                break;
            case Knows knows:
                Call("K", network[knows.Agent].Name, knows.Operand);
                break;
            case GroupKnows knows:
                Call(knows.Operator.ToString(), knows.Group.Name, knows.Operand);
                break;
            default:
                throw new UnreachableException($"Unhandled formula {formula}");
        }
    }

    private void Join(ImmutableArray<Formula> operands, string separator, Binding own, Binding context)
    {
        text.Append(context > own ? "(" : "");
        for (var i = 0; i < operands.Length; i++)
        {
            text.Append(i > 0 ? separator : "");
            Write(operands[i], own + 1);
        }
        text.Append(context > own ? ")" : "");
    }

    private void Call(string name, string subject, Formula operand)
    {
        text.Append(name).Append('(').Append(subject).Append(", ");
        Write(operand, Binding.Implication);
        text.Append(')');
    }
}
