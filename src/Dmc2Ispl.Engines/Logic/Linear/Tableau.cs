using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Linear;

/// <summary>
/// Turns a term into an automaton whose states are the terms that the rest of a run must satisfy. Guards are sets of reachable
/// configurations, so a transition that the network cannot take is never made.
/// </summary>
internal sealed class Tableau(PathTerms terms)
{
    private static readonly ImmutableSortedDictionary<int, StateSet> NoPromise = ImmutableSortedDictionary<int, StateSet>.Empty;

    private readonly Budget budget = terms.All.Forest.Budget;
    private readonly Dictionary<PathTerm, List<Unfolding>> unfolded = [];
    private long made;

    public BuchiAutomaton AutomatonOf(PathTerm term)
    {
        OrderedDictionary<PathTerm, int> states = new() { [term] = BuchiAutomaton.Start };
        var transitions = ImmutableArray.CreateBuilder<BuchiTransition>();
        for (var state = 0; state < states.Count; state++)
        {
            foreach (var (guard, rest, postponing) in Unfold(states.GetAt(state).Key))
            {
                states.TryAdd(rest, states.Count);
                transitions.Add(new(state, states[rest], guard, postponing));
            }
        }
        return new(states.Count, transitions.DrainToImmutable())
        {
            Universal = states.TryGetValue(terms.True, out var universal) ? universal : null,
        };
    }

    private List<Unfolding> Unfold(PathTerm term)
    {
        if (unfolded.TryGetValue(term, out var known))
            return known;
        var (all, operands) = (terms.All, term.Operands);
        return unfolded[term] = term.Kind switch
        {
            PathTermKind.Now => Either([new(term.Set!, terms.True, NoPromise)]),
            PathTermKind.Next => [new(all, operands[0], NoPromise)],
            PathTermKind.And => operands.Select(Unfold).Aggregate(Both),
            PathTermKind.Or => Either(operands.SelectMany(Unfold)),
            PathTermKind.Until =>
                Either([.. Unfold(operands[1]), .. Both(Unfold(operands[0]), [new(all, term, NoPromise.Add(term.Id, all))])]),
            PathTermKind.Release => Both(Unfold(operands[1]), Either([.. Unfold(operands[0]), new(all, term, NoPromise)])),
            _ => throw new UnreachableException($"Unhandled term {term.Kind}"),
        };
    }

    private List<Unfolding> Both(List<Unfolding> first, List<Unfolding> second) => Either(
        from a in first
        from b in second
        let guard = Counted(a.Guard & b.Guard)
        where !guard.IsEmpty
        select new Unfolding(guard, terms.Join(isAnd: true, [a.Rest, b.Rest]), Promises(a, b, guard, PutOffByEither)));

    // Ways with the same rest become one. A run that takes it again and again can take each of them in turn, so it puts a
    // promise off only where all of them do.
    private List<Unfolding> Either(IEnumerable<Unfolding> ways)
    {
        var merged = ways.Where(way => way.Rest != terms.False).GroupBy(way => way.Rest)
            .Select(
                same => same.Aggregate((a, b) => new(a.Guard | b.Guard, a.Rest, Promises(a, b, a.Guard | b.Guard, PutOffByAll))))
            .ToList();

        // Where one way leaves nothing to do, the others are of no use.
        var settled = merged.Find(way => way.Rest == terms.True);
        return
        [
            .. merged.Select(
                way => settled is null || way.Rest == terms.True ? way : way with { Guard = way.Guard - settled.Guard })
                .Where(way => !way.Guard.IsEmpty),
        ];
    }

    private static StateSet PutOffByEither(StateSet guard, StateSet keptByA, StateSet keptByB) => guard - (keptByA & keptByB);

    private static StateSet PutOffByAll(StateSet guard, StateSet keptByA, StateSet keptByB) => guard - (keptByA | keptByB);

    private static ImmutableSortedDictionary<int, StateSet> Promises(
        Unfolding a, Unfolding b, StateSet guard, Func<StateSet, StateSet, StateSet, StateSet> putOff) =>
        a.Postponing.Keys.Union(b.Postponing.Keys)
            .Select(promise => KeyValuePair.Create(promise, putOff(guard, a.Keeping(promise), b.Keeping(promise))))
            .Where(each => !each.Value.IsEmpty)
            .ToImmutableSortedDictionary();

    private StateSet Counted(StateSet guard)
    {
        budget.Tick();
        budget.Require(Limit.Rules, ++made, "This formula waits for too many things at once, and its automaton is too large");
        return guard;
    }

    // One way to satisfy a term: the run begins in the guard, and its rest satisfies another term.
    private sealed record Unfolding(StateSet Guard, PathTerm Rest, ImmutableSortedDictionary<int, StateSet> Postponing)
    {
        public StateSet Keeping(int promise) => Postponing.TryGetValue(promise, out var later) ? Guard - later : Guard;
    }
}
