using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>
/// The least number of faults in a run that makes a conjunction true, over all coins and results. A linear one, with at most one
/// disjunction of parities, is the distance of a code. Any other is left to variable elimination.
/// </summary>
/// <param name="question">Its conditions are the conjuncts.</param>
internal sealed class FewestFaults(CliffordNetwork network, ParityQuestion question)
{
    private const int MostAlternatives = 64;
    private const double QuickSearch = 2e8, QuickElimination = 1e9;

    private readonly WorkMeter work = network.Work;
    private readonly FaultBounds bounds = new();
    private ConnectedClusterSearch? search;

    /// <summary>
    /// Over several goals, with the one that has the witness. At a limit it gives the bounds that were reached.
    /// </summary>
    public static (FaultBounds Bounds, int Best, LimitException? Stopped) Of(List<(CliffordNetwork Network, Signal Signal)> goals)
    {
        var parts = goals.SelectMany((goal, index) => Alternatives(goal.Network, goal.Signal).Select(conjuncts =>
            (Goal: index, Solver: new FewestFaults(goal.Network, new(conjuncts) { Free = FreeSources.AllCoins })))).ToList();
        var (all, best) = (new FaultBounds(), 0);
        LimitException? stopped = null;
        try
        {
            // What is found quickly for one part bounds the search in the others.
            parts.ForEach(part => part.Solver.Begin(Enough()));
            parts.ForEach(part => part.Solver.Finish(Enough()));
        }
        catch (LimitException limit)
        {
            stopped = limit;
        }
        foreach (var (goal, solver) in parts.Where(part => part.Solver.bounds.AtMost < all.AtMost))
        {
            all.Offer(solver.bounds.Witness);
            best = goal;
        }
        all.Raise(parts.Select(part => part.Solver.bounds.AtLeast).Append(double.PositiveInfinity).Min());
        return (all, best, stopped);

        double Enough() => parts.Min(part => part.Solver.bounds.AtMost);
    }

    /// <summary>Whether some run makes the goal true, with any faults or else with just these.</summary>
    public static bool IsPossible(CliffordNetwork network, Signal goal, ImmutableArray<FaultId>? faults = null) =>
        Alternatives(network, goal).Exists(conjuncts =>
        {
            var solver = new FewestFaults(network, new(conjuncts) { Free = FreeSources.CoinsAndFaults, Faults = faults });
            solver.Begin(double.PositiveInfinity);
            if (solver.bounds.Witness is null)
                solver.Finish(double.PositiveInfinity);
            return solver.bounds.Witness is not null;
        });

    /// <summary>Conjunctions of which one must hold. They are all linear, unless there is only the goal itself.</summary>
    private static List<List<Signal>> Alternatives(CliffordNetwork network, Signal goal)
    {
        List<List<Signal>> found = [];
        var pending = new Stack<List<Signal>>([network.Conjuncts(goal)]);
        for (var splits = 0; pending.TryPop(out var conjuncts);)
        {
            if (conjuncts.Contains(Signal.False))
                continue;
            if (IsLinear(network, conjuncts))
            {
                found.Add(conjuncts);
                continue;
            }
            var others = conjuncts.FindAll(each => !network.IsParity(each));
            if (!others.TrueForAll(network.IsDisjunction))
                return [network.Conjuncts(goal)];
            var split = others.MinBy(each => (IsClause(network, each), network.Conjuncts(!each).Count));
            var denials = network.Conjuncts(!split);
            if ((splits += denials.Count) > MostAlternatives)
                return [network.Conjuncts(goal)];
            foreach (var denial in denials)
                pending.Push(network.Conjuncts(conjuncts.Where(each => each != split).Append(!denial)));
        }
        return found;
    }

    private static bool IsClause(CliffordNetwork network, Signal signal) =>
        network.IsDisjunction(signal) && network.Conjuncts(!signal).TrueForAll(network.IsParity);

    private static bool IsLinear(CliffordNetwork network, IEnumerable<Signal> conjuncts) =>
        conjuncts.Where(each => !network.IsParity(each)).ToList() is var others
        && (others is [] || (others is [var one] && IsClause(network, one)));

    /// <param name="enough">Another part needs only so many faults, so a higher bound is of no use.</param>
    private void Begin(double enough)
    {
        if (enough == 0)
            return;
        if (Matrix() is not { } matrix)
        {
            // The runs without faults are easy to judge, however wide the noise makes the rest.
            if (question.Free == FreeSources.AllCoins)
            {
                bounds.Offer(IsPossible(network, network.All(question.Conditions), faults: []) ? [] : (ImmutableArray<FaultId>?)null);
                bounds.Raise(1);
            }
            return;
        }
        bounds.Offer(matrix.Witness([]));
        bounds.Raise(1);
        if (!IsSettled(enough))
            GraphlikeBound.Improve(bounds, matrix, work);
        if (!IsSettled(enough) && bounds.Witness is null)
            matrix.RuleOut(bounds, work);
        if (IsSettled(enough) || (question.Free == FreeSources.CoinsAndFaults && bounds.Witness is not null))
            return;
        search = new(RelevantColumns.Of(matrix, work), work);
        search.Improve(bounds, enough, QuickSearch);
    }

    // The search is exponential in the answer and elimination in the width, so elimination gets a short try.
    private void Finish(double enough)
    {
        if (IsSettled(enough))
            return;
        var system = ParitySystemBuilder.Build(network, question);
        var fewest = search is null
            ? SumProduct<FewestWeight>.Total(system, FewestWeight.Counting, work)
            : SumProduct<FewestWeight>.TryTotal(system, FewestWeight.Counting, QuickElimination, work);
        if (fewest is not { } exact)
        {
            search!.Improve(bounds, enough, double.PositiveInfinity);
            return;
        }
        bounds.Offer(exact.Witness());
        bounds.Raise(bounds.AtMost);
    }

    private bool IsSettled(double enough) => bounds.IsExact || bounds.AtLeast >= enough;

    private CheckMatrix? Matrix()
    {
        if (!IsLinear(network, question.Conditions))
            return null;
        var denials = network.Conjuncts(question.Conditions.Where(network.IsDisjunction).Select(clause => !clause));
        var system = ParitySystemBuilder.Build(
            network, question with { Conditions = [.. question.Conditions.Where(network.IsParity)], View = denials });
        if (!CheckMatrix.Fits(system))
            return null;

        // The target of an observable is the value that fails the clause. A coin that flips only observables meets it for free.
        var failing = SparseBits.Of(
            Enumerable.Range(0, denials.Count).Where(i => !denials[i].Negated).Select(i => system.Checks + i));
        var hasObservables = denials.Count > 0 && system.CoinPivots.All(pivot => pivot < system.Checks);
        return new(system with { Target = system.Target ^ failing }, hasObservables, work);
    }
}
