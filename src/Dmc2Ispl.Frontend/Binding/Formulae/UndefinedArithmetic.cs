using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>
/// An atom is false where its arithmetic has no value, and so is its opposite. This looks for such values of its variables, among
/// all of them if they are few, and otherwise at the ends of their ranges and at 0.
/// </summary>
internal static class UndefinedArithmetic
{
    private const int MostValuations = 1024;

    public static void Check(BindingContext context, SymbolTable symbols, Expression atom, TextSpan span, BindingScope scope)
    {
        if (!CanFail(atom) || atom.Registers().Any(register => register is ElapsedTime))
            return;
        var registers = atom.Registers().Distinct().ToList();
        var declared = registers.ConvertAll(register => symbols.Registers[((AgentRegister)register).Id.Value]);
        var places = registers.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (var values in Valuations(declared.ConvertAll(register => register.Range)))
        {
            context.Budget.Tick();
            Func<Register, int> read = register => values[places[register]];
            if (!double.IsNaN(atom.Value(read)))
                continue;
            var cause = Cause(atom, read);
            var shown = cause.Registers().Distinct().Select(each => $"{declared[places[each]].Name} = {read(each)}").ToList();
            var witness = string.Join(", ", shown.Take(3).DefaultIfEmpty("any values")) + (shown.Count > 3 ? ", ..." : "");
            context.Report(
                IsTooLarge(cause, read) ? Warnings.AtomTooLarge(span, witness) : Notes.AtomWithoutValue(span, witness), scope);
            return;
        }
    }

    private static bool CanFail(Expression expression) =>
        expression is FunctionCall or Binary { IsComparison: false, Operator: not BinaryOperator.Minus }
            or Literal { Value: >= Evaluator.LargestExact / 2 or <= -Evaluator.LargestExact / 2 }
        || expression.Operands().Any(CanFail);

    private static IEnumerable<int[]> Valuations(List<ValueRange> ranges)
    {
        if (ranges.Aggregate(1.0, (product, range) => product * range.Count) <= MostValuations)
        {
            return ranges.Aggregate(
                (IEnumerable<int[]>)[[]], (soFar, range) => soFar.SelectMany(_ => range.Values, int[] (a, b) => [.. a, b]));
        }
        return
        [
            [.. ranges.Select(range => Math.Clamp(0, range.Min, range.Max))],
            [.. ranges.Select(range => range.Min)],
            [.. ranges.Select(range => range.Max)],
        ];
    }

    /// <summary>The innermost part that has no value.</summary>
    private static Expression Cause(Expression expression, Func<Register, int> read) =>
        expression.Operands().FirstOrDefault(operand => double.IsNaN(operand.Value(read))) is { } inner
            ? Cause(inner, read)
            : expression;

    private static bool IsTooLarge(Expression cause, Func<Register, int> read) => cause switch
    {
        Binary { Operator: BinaryOperator.Power } power => power.Left.Value(read) is not 0 and var @base
            && (@base > 0 || double.IsInteger(power.Right.Value(read))),
        Binary { Operator: BinaryOperator.Divide or BinaryOperator.Div or BinaryOperator.Mod } quotient =>
            quotient.Right.Value(read) != 0,
        FunctionCall call => call.Function == Function.Exp,
        _ => true,
    };
}
