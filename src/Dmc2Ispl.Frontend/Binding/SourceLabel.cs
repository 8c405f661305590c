using System.Text;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>
/// A piece of the file on one line, with whole numbers in place of the expressions that come out as such, and arguments in place
/// of a procedure's parameters.
/// </summary>
internal sealed class SourceLabel(BindingContext context, NumberBinder numbers, TextSpan span)
{
    private StringBuilder? text;
    private int copied = span.Start;

    /// <summary>For one argument, which may be an item of a range that was written out.</summary>
    public static string Of(BindingContext context, NumberBinder numbers, ExpressionSyntax argument, BindingScope scope)
    {
        var label = new SourceLabel(context, numbers, argument.Span);
        label.WorkOut(argument, scope, isOperand: false);
        return label.ToString();
    }

    /// <param name="expressions">In the order of the text.</param>
    public SourceLabel WorkOut(ImmutableArray<ExpressionSyntax> expressions, BindingScope scope)
    {
        foreach (var expression in scope.IsEmpty ? [] : expressions)
            WorkOut(expression, scope, isOperand: false);
        return this;
    }

    public SourceLabel WorkOut(FormulaSyntax? formula, BindingScope scope) => formula switch
    {
        NotSyntax not => WorkOut(not.Operand, scope),
        TemporalSyntax temporal => WorkOut(temporal.Operand, scope),
        ConnectedSyntax chain => chain.Operands.Aggregate(this, (label, operand) => label.WorkOut(operand, scope)),
        UntilSyntax until => WorkOut(until.Left, scope).WorkOut(until.Right, scope),
        KnowsSyntax knows => WorkOut(knows.Knower.Indices, scope).WorkOut(knows.Operand, scope),
        QuantifiedSyntax each =>
            WorkOut([each.Binding.Range], scope).WorkOut(each.Operand, scope.With(each.Binding.Variable, null)),
        AtomSyntax atom => atom.Sides.Aggregate(this, (label, side) => label.WorkOut(side.Items, scope)),
        HasSyntax has => WorkOut([.. has.Agent.Items.SelectMany(agent => agent.Parts), has.Qubit], scope),
        _ => this,
    };

    public override string ToString()
    {
        context.CountWork(span, (span.Length + (text?.Length ?? 0)) / 4);
        var rest = UpTo(span.End);
        return Quoting.OneLine(text is null ? rest : string.Concat(text.ToString(), rest));
    }

    private ReadOnlySpan<char> UpTo(int end) => context.Source.Slice(new(copied, end - copied));

    private void WorkOut(ExpressionSyntax expression, BindingScope scope, bool isOperand)
    {
        if (scope.Frame is not null && expression is NameSyntax name
            && numbers.SymbolOf(name, scope) is MacroParameter { Argument: { } argument } parameter)
        {
            var written = Of(context, numbers, argument, parameter.Caller);
            var isCompound = argument is ChainSyntax or PrefixSyntax && !written.All(char.IsAsciiDigit);
            Replace(expression, isOperand && (isCompound || written.StartsWith('-')) ? $"({written})" : written);
            return;
        }
        var (symbolsRead, namesakesRead) = (numbers.SymbolsRead, numbers.NamesakesRead);
        var value = expression is FoldSyntax ? null : context.Quietly(() => numbers.Fold(expression, scope));
        var isAsWritten = numbers.SymbolsRead == symbolsRead && expression is not NumberSyntax { IsFromRange: true };
        if (value is not null && (isAsWritten || numbers.NamesakesRead != namesakesRead))
            return;
        if (value is { IsWhole: true, HasUnits: true, HasLostPart: false, Value: var number } && Math.Abs(number) < int.MaxValue)
        {
            // Without parentheses, the sign in `1-i` would start a comment.
            var needsParentheses = number < -0.5
                && UpTo(expression.Span.Start).TrimEnd() is not ([.., '(' or '[' or ',' or '{'] or []);
            Replace(expression, needsParentheses ? $"({Quoting.Whole(number)})" : Quoting.Whole(number));
        }
        else if (value is { } listed && expression is NameSyntax word && scope.Find(word.Word) is LoopVariable)
        {
            Replace(expression, listed.Value < 0 ? $"({Quoting.Number(listed.Value)})" : Quoting.Number(listed.Value));
        }
        else if (expression is FoldSyntax fold)
        {
            WorkOut(fold.Binding.Range, scope, isOperand: false);
            WorkOut(fold.Body, scope.With(fold.Binding.Variable, null), isOperand: false);
        }
        else
        {
            var parts = expression is QualifiedSyntax ? [.. expression.Parts.SelectMany(each => each.Parts)] : expression.Parts;
            foreach (var part in parts)
                WorkOut(part, scope, isOperand: expression is ChainSyntax or PrefixSyntax);
        }
    }

    private void Replace(ExpressionSyntax expression, string words)
    {
        (text ??= new()).Append(UpTo(expression.Span.Start)).Append(words);
        copied = expression.Span.End;
    }
}
