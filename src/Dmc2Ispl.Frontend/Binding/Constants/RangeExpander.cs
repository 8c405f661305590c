using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>Writes out ranges and lists. Their lengths are counted against the limit before the first value is made.</summary>
internal sealed class RangeExpander(BindingContext context, NumberBinder numbers)
{
    public static bool HasRange(ExpressionSyntax item) => FirstRange(item) is not null;

    /// <summary>A scope for each index of a <c>for</c>, <c>sum</c>, <c>count</c>, <c>all</c> or <c>any</c>.</summary>
    public IEnumerable<BindingScope>? Iterations(BindingSyntax binding, BindingScope scope)
    {
        var values = binding.Range switch
        {
            ListSyntax list => Values(list, scope),
            NameSyntax { Indices: [] } name when scope.Find(name.Word) is TableSymbol table => numbers.Tables.Entries(table),
            var range => Values(range, scope, isLoop: true),
        };
        return values?.Select(value =>
        {
            context.CountWork(binding.Range.Span);
            return scope.With(binding.Variable, value);
        });
    }

    /// <summary>The list with <c>1..3</c> and <c>s[1..3]</c> written out, or null if one of its ranges has an error.</summary>
    public ImmutableArray<ExpressionSyntax>? Expand(ImmutableArray<ExpressionSyntax> list, BindingScope scope)
    {
        if (!list.Any(HasRange))
            return list;
        var items = ImmutableArray.CreateBuilder<ExpressionSyntax>();
        var isWhole = true;
        foreach (var item in list)
            isWhole &= Expand(item, scope, items);
        return isWhole ? items.DrainToImmutable() : null;
    }

    /// <summary>The values that an integer is declared to hold.</summary>
    public ValueRange? OfInteger(ExpressionSyntax expression, BindingScope scope)
    {
        if (expression is not RangeSyntax { Stride: null } range)
        {
            var hint = "An integer holds every whole number between two ends: `k: 0..7`.";
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "an integer's range", hint), scope);
            return null;
        }
        if (Ends(range, scope) is not var (min, max))
            return null;
        if (min <= max && max - min < ValueRange.MostValues && Math.Max(-min, max) <= Errors.LargestInteger)
            return new((int)min, (int)max);
        context.ReportAtCall(Errors.BadIntegerRange(range.Span, min, max, ValueRange.MostValues), scope);
        return null;
    }

    private static RangeSyntax? FirstRange(ExpressionSyntax item) => item switch
    {
        RangeSyntax range => range,
        NameSyntax name => (RangeSyntax?)name.Indices.FirstOrDefault(index => index is RangeSyntax),
        QualifiedSyntax qualified => qualified.Names.Select(FirstRange).FirstOrDefault(range => range is not null),
        _ => null,
    };

    private static ExpressionSyntax Replace(ExpressionSyntax item, RangeSyntax range, NumberSyntax number) => item switch
    {
        NameSyntax name =>
            name with { Indices = [.. name.Indices.Select(index => ReferenceEquals(index, range) ? number : index)] },
        QualifiedSyntax whole => whole with { Names = [.. whole.Names.Select(name => (NameSyntax)Replace(name, range, number))] },
        _ => number,
    };

    private static bool HasName(ExpressionSyntax expression) => expression is NameSyntax || expression.Parts.Any(HasName);

    private static bool Varies(ExpressionSyntax expression, BindingScope scope) =>
        (expression is NameSyntax name && scope.Find(name.Word) is not ConstantSymbol { Scope.IsTop: true })
        || expression.Parts.Any(part => Varies(part, scope));

    /// <summary>
    /// Whether an empty range was meant to run the other way, unlike <c>2..n</c> or <c>i + 1..3</c> at its edge.
    /// </summary>
    private static bool RunsBackwards(RangeSyntax range, double first, double last, BindingScope scope)
    {
        var (startIsNamed, endIsNamed) = (HasName(range.First), HasName(range.Last));
        if (first < last)
            return !startIsNamed;
        if (!endIsNamed)
            return range.Stride is not null || last <= 1 || (!Varies(range.First, scope) && (!startIsNamed || first - last > 1));
        return startIsNamed && !Varies(range, scope) && (first - last > 1 || range is { First: NameSyntax, Last: NameSyntax });
    }

    private (double First, double Last)? Ends(RangeSyntax range, BindingScope scope) => (
        numbers.Whole(range.First, scope, "The start of a range", mayBeHuge: true),
        numbers.Whole(range.Last, scope, "The end of a range", mayBeHuge: true)) is ({ } first, { } last) ? (first, last) : null;

    public List<RoundedValue>? Values(ListSyntax list, BindingScope scope)
    {
        context.CountRepetitions(list.Items.Count(item => item is not RangeSyntax), list.Span);
        var values = Expand(list.Items, scope)?.Select(item => numbers.Fold(item, scope)).ToList();
        return values is null || values.Contains(null) ? null : values.ConvertAll(value => value!.Value);
    }

    private IEnumerable<RoundedValue>? Values(ExpressionSyntax expression, BindingScope scope, bool isLoop)
    {
        if (expression is not RangeSyntax range)
        {
            var hint = "A range is `1..n` or `n..1 by -1`, and a list `{1, 3}`.";
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "a range", hint), scope);
            return null;
        }
        var step = range.Stride is null ? 1 : numbers.Whole(range.Stride, scope, "A stride");
        if (step == 0)
            context.ReportAtCall(Errors.ZeroStride(range.Stride!.Span), scope);
        if (Ends(range, scope) is not var (first, last) || step is not { } stride || stride == 0)
            return null;
        var count = Math.Max(0, Math.Floor((last - first) / stride) + 1);
        context.CountRepetitions(count, range.Span);
        if (count > 0 && Math.Max(Math.Abs(first), Math.Abs(last)) >= Evaluator.LargestExact)
        {
            context.ReportAtCall(Errors.TooLarge(range.Span, "The end of a range"), scope);
            return null;
        }
        if (count == 0 && isLoop && !context.IsQuiet && RunsBackwards(range, first, last, scope))
            context.Report(Notes.BackwardsRange(range.Span, first, last, stride), scope);
        return Enumerable.Range(0, (int)count).Select(offset => new RoundedValue(first + (offset * stride)));
    }

    private bool Expand(ExpressionSyntax item, BindingScope scope, ImmutableArray<ExpressionSyntax>.Builder items)
    {
        if (FirstRange(item) is not { } range)
        {
            items.Add(item);
            return true;
        }
        return Values(range, scope, isLoop: false)?.All(value =>
        {
            context.CountWork(item.Span, item.Parts.Length);
            var number = new NumberSyntax(range.Span, value.Value) { IsFromRange = true };
            return Expand(Replace(item, range, number), scope, items);
        }) ?? false;
    }
}
