using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Export.Common;

/// <summary>
/// Says that all the tests of some row of a table hold. It splits the variables in halves, and joins the left halves that go with
/// the same right halves. So independent variables add up instead of multiplying, and a parity of n bits takes n² tests instead
/// of 2ⁿ rows.
/// </summary>
/// <typeparam name="TTest">That one variable has one value.</typeparam>
/// <typeparam name="TCondition">A condition in the language that is being written.</typeparam>
internal abstract class TableCover<TTest, TCondition>(Budget budget)
    where TTest : IEquatable<TTest>
{
    public TCondition Of(IEnumerable<SequenceKey<TTest>> table)
    {
        List<SequenceKey<TTest>> rows = [.. table.Polled(budget).Distinct()];
        if (rows.Count == 1)
            return AllOf(rows[0].Items.Select(test => OneOf([test])));
        if (rows.Exists(row => row.Items.IsEmpty))
            return AllOf([]);

        var counts = rows.Polled(budget).SelectMany(row => row.Items).CountBy(test => test).ToList();
        var common = counts.Where(count => count.Value == rows.Count).Select(count => count.Key).ToHashSet();
        if (common.Count > 0)
        {
            var rest = rows.Select(row => row.Where(test => !common.Contains(test)));
            return AllOf([.. common.Select(test => OneOf([test])), Of(rest)]);
        }

        var variables = counts.Select(count => VariableOf(count.Key)).Distinct().ToList();
        if (variables.Count == 1)
            return OneOf([.. counts.Select(count => count.Key)]);
        var left = variables.Take(variables.Count / 2).ToHashSet();
        return AnyOf(rows.Polled(budget)
            .GroupBy(
                row => row.Where(test => left.Contains(VariableOf(test))),
                row => row.Where(test => !left.Contains(VariableOf(test))))
            .Polled(budget)
            .GroupBy(rights => rights.ToHashSet(), rights => rights.Key, HashSet<SequenceKey<TTest>>.CreateSetComparer())
            .Select(lefts => AllOf([Of(lefts), Of(lefts.Key)])));
    }

    protected abstract object VariableOf(TTest test);

    /// <summary>The tests are of one variable, and differ.</summary>
    protected abstract TCondition OneOf(IReadOnlyList<TTest> tests);

    protected abstract TCondition AllOf(IEnumerable<TCondition> operands);

    protected abstract TCondition AnyOf(IEnumerable<TCondition> operands);
}
