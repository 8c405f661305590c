using System.Text;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>A piece of the file on one line, with whole numbers in place of the expressions that come out as such.</summary>
internal sealed class Label(BindingContext context, NumberBinder numbers, TextSpan span)
{
    private StringBuilder? text;
    private int copied = span.Start;

    /// <param name="expressions">In the order of the text.</param>
    public Label WorkOut(ImmutableArray<ExpressionSyntax> expressions, Scope scope)
    {
        if (scope.IsEmpty)
            return this;
        foreach (var expression in expressions)
            WorkOut(expression, scope);
        return this;
    }

    public Label WorkOut(FormulaSyntax formula, Scope scope) => formula switch
    {
        NotSyntax not => WorkOut(not.Operand, scope),
        TemporalSyntax temporal => WorkOut(temporal.Operand, scope),
        ConnectedSyntax chain => chain.Operands.Aggregate(this, (label, operand) => label.WorkOut(operand, scope)),
        UntilSyntax until => WorkOut(until.Left, scope).WorkOut(until.Right, scope),
        KnowsSyntax knows => WorkOut(knows.Knower.Indices, scope).WorkOut(knows.Operand, scope),
        QuantifiedSyntax each => WorkOut([each.Binding.Range], scope).WorkOut(each.Operand, scope.With(each.Binding.Variable, null)),
        AtomSyntax atom => atom.Sides.Aggregate(this, (label, side) => label.WorkOut(side.Items, scope)),
        HasSyntax has => WorkOut([.. has.Agent.Items.SelectMany(agent => agent.Parts), has.Qubit], scope),
        _ => this,
    };

    public override string ToString()
    {
        context.CountWork(span, span.Length / 4);
        var rest = context.Source.Text.AsSpan(copied..span.End);
        return Quoting.OneLine(text is null ? rest : string.Concat(text.ToString(), rest));
    }

    private void WorkOut(ExpressionSyntax expression, Scope scope)
    {
        var (symbolsRead, namesakesRead) = (numbers.SymbolsRead, numbers.NamesakesRead);
        var value = expression is FoldSyntax ? null : context.Quietly(() => numbers.Number(expression, scope));
        if (value is not null && (numbers.SymbolsRead == symbolsRead || numbers.NamesakesRead != namesakesRead))
            return;
        if (value is { } number && NumberBinder.IsWhole(number) && Math.Abs(number) < int.MaxValue)
        {
            // Without parentheses, the sign in `1-i` would start a comment.
            var before = context.Source.Text.AsSpan(copied..expression.Span.Start);
            var needsParentheses = number < -0.5 && before.TrimEnd() is not [.., '(' or '[' or ',' or '{'];
            var digits = Quoting.Whole(number);
            text ??= new();
            text.Append(before).Append(needsParentheses ? $"({digits})" : digits);
            copied = expression.Span.End;
        }
        else if (expression is FoldSyntax fold)
        {
            WorkOut(fold.Binding.Range, scope);
            WorkOut(fold.Body, scope.With(fold.Binding.Variable, null));
        }
        else
        {
            WorkOut(expression.Parts, scope);
        }
    }
}
