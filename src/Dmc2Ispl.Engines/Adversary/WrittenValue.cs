using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary.Trees;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>What attackers achieve who act as they are written. It stands beside their best, for comparison.</summary>
internal static class WrittenValue
{
    // Her own events may hold a long loop, which her best attack does not.
    private const long MostWork = 1_000;

    /// <summary>
    /// There is none if one of them overwrites an input that the goal reads, for then it is another goal, or past a limit.
    /// </summary>
    public static Baseline? Of(Network network, IEnumerable<AgentId> attackers, Formula goal, EndQuery query, Budget budget)
    {
        HashSet<Register> mentioned =
            [.. goal.Atoms().Concat(query.Atoms()).OfType<BitAtom>().SelectMany(atom => atom.Expression.Registers())];
        var events = attackers.SelectMany(attacker => network[attacker].Instructions).SelectMany(each => each.Event.Flatten());
        if (events.Any(e => e.Target() is { } set && mentioned.Contains(set)))
            return null;
        try
        {
            var written = network.FirstTimed is null
                ? new EndSolver(network, budget).Solve(query with { Question = new ChanceOf(goal) }).Value?.Value
                : query.Question is AttackBy
                    ? new GameTreeSolver(network, query, budget.Another((Limit.Work, MostWork))).ChanceAsWritten()
                : null;
            return written is null ? null : new(written.Value, "asWritten", "as written");
        }
        catch (LimitException)
        {
            return null;
        }
    }
}
