using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>Answers <c>Faults</c> for any network whose states fit in vectors, by a <see cref="FaultSearch"/>.</summary>
internal sealed class FaultSolver(Network network, Budget budget)
{
    // What an upper bound may cost, once the exact value is out of reach.
    private const int SpareConfigurations = 50_000, SpareWork = 2_000;

    private int atLeast;

    /// <summary>The errors that a run can meet, and the warning of a deadlock.</summary>
    public ImmutableArray<Diagnostic> Validate()
    {
        var search = new FaultSearch(network, new DeadlockAtom { Span = default, Text = "" }, budget) { WantsFewest = false };
        var atoms = network.ModelAtoms.Concat(network.Properties.OfType<EndQuery>().SelectMany(query => query.Atoms()));
        search.Validate(warnsOfDeadlock: !atoms.Any(atom => atom is DeadlockAtom));
        return search.Log.Sorted();
    }

    /// <exception cref="LimitException">It says which bounds were reached.</exception>
    public Result<FaultAnswer> Solve(Formula goal)
    {
        LimitException limit;
        try
        {
            return Fewest(goal);
        }
        catch (LimitException met)
        {
            limit = new(met.Diagnostic);
        }
        var any = Any(goal);
        var bounds = any.Value is { } found ? found with { AtLeast = Math.Max(atLeast, found.AtLeast) } : new(atLeast, null);
        return bounds.IsExact ? new(bounds, any.Diagnostics) : throw bounds.Stopped(limit);
    }

    private Result<FaultAnswer> Fewest(Formula goal)
    {
        var search = new FaultSearch(network, goal, budget);
        try
        {
            return new(search.Solve(), search.Log.Sorted());
        }
        finally
        {
            atLeast = search.AtLeast;
        }
    }

    private Result<FaultAnswer> Any(Formula goal)
    {
        try
        {
            var spare = budget.Another(
                (Limit.Solved, SpareConfigurations), (Limit.Substates, SpareConfigurations), (Limit.Work, SpareWork));
            var search = new FaultSearch(network, goal, spare) { WantsFewest = false };
            return new(search.Solve(), search.Log.Sorted());
        }
        catch (LimitException)
        {
            return new(null, []);
        }
    }
}
