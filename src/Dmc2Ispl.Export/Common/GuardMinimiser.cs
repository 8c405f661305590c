using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Export.Common;

/// <summary>One combination of values that a step reads, and one thing that may then happen.</summary>
internal sealed record GuardCase<T>(SequenceKey<FactorAssignment> Reads, T Result);

/// <summary>
/// Turns a step's table of cases into short conditions. They need to be right only in reachable configurations.
/// </summary>
internal static class GuardMinimiser
{
    /// <summary>What a rule needs, apart from the places of the step's own agents.</summary>
    public static SequenceKey<FactorAssignment> Reads(this Rule rule, VariableLayout layout) => rule.Changes
        .Where(change => change.Access.HasFlag(VariableAccess.Read))
        .Where(change => layout[change.Variable] is not PlaceVariable place
            || (rule.Step.IsGuarded && rule.Step.Positions.All(at => at.Agent != place.Agent)))
        .Select(change => new FactorAssignment(change.Variable, change.From))
        .ToRow();

    /// <summary>A step's table without what makes no difference. A guarded step has cases only where it is enabled.</summary>
    public static List<GuardCase<T>> Prune<T>(Step step, IEnumerable<GuardCase<T>> table, Budget budget) =>
        Prune(table, _ => !step.IsGuarded, budget);

    /// <summary>
    /// The same table without those of the optional variables that make no difference. Every reachable configuration that it is
    /// asked about must match a case, and two cases that read differently must disagree on some variable, as a step's rules do.
    /// </summary>
    public static List<GuardCase<T>> Prune<T>(IEnumerable<GuardCase<T>> table, Func<VariableId, bool> isOptional, Budget budget)
    {
        List<GuardCase<T>> cases = [.. table.Polled(budget).Distinct()];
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

    private static List<GuardCase<T>> Without<T>(List<GuardCase<T>> cases, Func<VariableId, bool> isDropped, Budget budget) =>
    [
        .. cases.Polled(budget).Select(each => each with { Reads = each.Reads.Where(test => !isDropped(test.Variable)) })
            .Distinct(),
    ];

    private static List<GuardCase<T>>? TryWithout<T>(List<GuardCase<T>> cases, Func<VariableId, bool> isDropped, Budget budget)
    {
        Dictionary<SequenceKey<FactorAssignment>, HashSet<T>> results = [];
        SequenceKey<FactorAssignment>? first = null;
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
