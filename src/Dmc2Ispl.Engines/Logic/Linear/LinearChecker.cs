using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Linear;

/// <summary>Finds the fair runs on which a formula of LTL has a value.</summary>
/// <param name="satisfying">Where a formula with no operator of LTL is true.</param>
internal sealed class LinearChecker(FairRuns fair, Func<Formula, StateSet> satisfying)
{
    private (Formula Path, bool Value, List<AcceptedRuns> Runs)? last;

    /// <summary>The configurations in which such a run starts.</summary>
    public StateSet Starts(Formula path, bool value) =>
        Search(path, value).Aggregate(fair.Starts - fair.Starts, (union, runs) => union | runs.Starts);

    /// <summary>One such run. There must be one.</summary>
    public Run RunFrom(ImmutableArray<int> start, Formula path, bool value) =>
        Search(path, value).First(runs => runs.Starts.Contains(start.AsSpan())).From(start);

    /// <summary>Whether such a run starts there that also meets a demand.</summary>
    public bool HasRunFrom(ImmutableArray<int> start, Formula path, bool value, Recurrence demand) =>
        Search(path, value).Any(runs => runs.Meeting(demand).Starts.Contains(start.AsSpan()));

    // G F a, or F G b, or a disjunction of several of the first and one of the second. Each would double the automaton.
    private static Recurrence? AsRecurrence(PathTerm term, PathTerms terms)
    {
        var recurrence = new Recurrence(terms.False.Set!);
        foreach (var part in term.Split(PathTermKind.Or))
        {
            if (terms.UnderEventually(terms.UnderAlways(part))?.Set is { } often)
                recurrence = recurrence with { Often = recurrence.Often | often };
            else if (recurrence.Unless is null && terms.UnderAlways(terms.UnderEventually(part))?.Set is { } lasting)
                recurrence = recurrence with { Unless = lasting };
            else
                return null;
        }
        return recurrence;
    }

    private List<AcceptedRuns> Search(Formula path, bool value)
    {
        // An explanation asks again for what the verdict has just needed.
        if (last is { } known && ReferenceEquals(known.Path, path) && known.Value == value)
            return known.Runs;
        try
        {
            var terms = new PathTerms(fair.Starts, satisfying);
            var tableau = new Tableau(terms);
            last = (path, value, [.. terms.Of(path, value).Split(PathTermKind.Or).Select(term => Search(term, terms, tableau))]);
            return last.Value.Runs;
        }
        catch (LimitException limit)
        {
            throw limit.At(path.Span);
        }
    }

    private AcceptedRuns Search(PathTerm term, PathTerms terms, Tableau tableau)
    {
        var parts = term.Split(PathTermKind.And).Select(part => (Term: part, Recurrence: AsRecurrence(part, terms))).ToList();
        var rest = terms.Join(isAnd: true, parts.Where(part => part.Recurrence is null).Select(part => part.Term));
        return fair.Accepted(tableau.AutomatonOf(rest), [.. parts.Select(part => part.Recurrence).OfType<Recurrence>()]);
    }
}
