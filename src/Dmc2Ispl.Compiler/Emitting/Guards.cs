using Dmc2Ispl.Models;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Emitting;

/// <summary>One combination of values that a step reads, and one thing that may then happen.</summary>
internal sealed record Case<T>(Row<Assignment> Reads, T Result);

/// <summary>
/// Turns a step's table of cases into short conditions. They need to be right only in reachable configurations.
/// </summary>
internal static class Guards
{
    /// <summary>What a rule needs, apart from the places.</summary>
    public static Row<Assignment> Reads(this Rule rule, Layout layout) => rule.Changes
        .Where(change => change.Access.HasFlag(Access.Read) && layout[change.Variable] is not PlaceVariable)
        .Select(change => new Assignment(change.Variable, change.From))
        .ToRow();

    /// <summary>
    /// The same table without those of the optional variables that make no difference. Every reachable configuration that it is
    /// asked about must match a case, and two cases that read differently must disagree on some variable, as a step's rules do.
    /// </summary>
    public static List<Case<T>> Prune<T>(IEnumerable<Case<T>> table, Func<VariableId, bool> isOptional, Budget budget)
    {
        List<Case<T>> cases = [.. table.Polled(budget).Distinct()];
        var optional = cases.Polled(budget).SelectMany(each => each.Reads.Items).Distinct().ToLookup(test => test.Variable)
            .Where(tests => isOptional(tests.Key))
            .ToList();
        if (optional.Count == 0)
            return cases;
        if (TryWithout(cases, isOptional, budget) is { } withoutAll)
            return withoutAll;
        var constant = optional.Where(tests => tests.Count() == 1).Select(tests => tests.Key).ToHashSet();
        cases = Without(cases, constant.Contains, budget);
        foreach (var variable in optional.Select(tests => tests.Key).Where(variable => !constant.Contains(variable)))
            cases = TryWithout(cases, other => other == variable, budget) ?? cases;
        return cases;
    }

    private static List<Case<T>> Without<T>(List<Case<T>> cases, Func<VariableId, bool> isDropped, Budget budget) =>
    [
        .. cases.Polled(budget).Select(each => each with { Reads = each.Reads.Where(test => !isDropped(test.Variable)) })
            .Distinct(),
    ];

    private static List<Case<T>>? TryWithout<T>(List<Case<T>> cases, Func<VariableId, bool> isDropped, Budget budget)
    {
        Dictionary<Row<Assignment>, HashSet<T>> results = [];
        Row<Assignment>? first = null;
        foreach (var same in cases.Polled(budget).GroupBy(each => each.Reads, each => each.Result).Polled(budget))
        {
            // Rows over different variables may overlap without being equal, and then equal keys prove nothing.
            var kept = same.Key.Where(test => !isDropped(test.Variable));
            first ??= kept;
            if (!kept.Items.Select(test => test.Variable).SequenceEqual(first.Items.Select(test => test.Variable)))
                return null;
            if (!results.TryGetValue(kept, out var known))
                results[kept] = [.. same];
            else if (!known.SetEquals(same))
                return null;
        }
        return Without(cases, isDropped, budget);
    }
}
