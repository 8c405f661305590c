using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>
/// Answers <c>Faults</c> for any network by a <see cref="FaultSearch"/>. That keeps stabilizer states until a run meets something
/// that is not Clifford, and then starts again with vectors.
/// </summary>
internal sealed class FaultSolver(Network network, Budget budget)
{
    // What an upper bound may cost, once the exact value is out of reach.
    private const int SpareConfigurations = 200_000, SpareWork = 2_000;

    private int atLeast;

    public QubitForm Form { get; set; } = QubitForm.Stabilizers;

    /// <summary>The errors that a run can meet, and the warning of a deadlock.</summary>
    public ImmutableArray<Diagnostic> Validate()
    {
        var atoms = network.ModelAtoms.Concat(network.Properties.OfType<EndQuery>().SelectMany(query => query.Atoms()));
        var deadlock = new DeadlockAtom { Span = default, Text = "" };
        return InSomeForm(() =>
        {
            var search = new FaultSearch(network, deadlock, Form, budget) { WantsFewest = false };
            search.Validate(warnsOfDeadlock: !atoms.Any(atom => atom is DeadlockAtom));
            return search.Log.Sorted();
        });
    }

    /// <exception cref="LimitException">It says which bounds were reached.</exception>
    public Result<FaultAnswer> Solve(Formula goal)
    {
        LimitException limit;
        try
        {
            return InSomeForm(() => Search(goal, budget, wantsFewest: true));
        }
        catch (LimitException met)
        {
            limit = new(met.Diagnostic);
        }
        var any = AnyRun(goal);
        var bounds = any?.Value is { } found ? found with { AtLeast = Math.Max(atLeast, found.AtLeast) } : new(atLeast, null);
        return bounds.IsExact ? new(bounds, any!.Diagnostics) : throw bounds.Stopped(limit);
    }

    private Result<FaultAnswer> Search(Formula goal, Budget allowed, bool wantsFewest)
    {
        var search = new FaultSearch(network, goal, Form, allowed) { WantsFewest = wantsFewest };
        try
        {
            return new(search.Solve(), search.Log.Sorted());
        }
        finally
        {
            atLeast = Math.Max(atLeast, search.AtLeast);
        }
    }

    private T InSomeForm<T>(Func<T> search)
    {
        try
        {
            return search();
        }
        catch (StabilizerDecline)
        {
            Form = QubitForm.Vectors;
        }
        return search();
    }

    // Null if it costs too much.
    private Result<FaultAnswer>? AnyRun(Formula goal)
    {
        var spare = budget.Another(
            (Limit.Solved, SpareConfigurations), (Limit.Substates, SpareConfigurations), (Limit.Work, SpareWork));
        try
        {
            return InSomeForm(() => Search(goal, spare, wantsFewest: false));
        }
        catch (LimitException)
        {
            return null;
        }
    }
}
