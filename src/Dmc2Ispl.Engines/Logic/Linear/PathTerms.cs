using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Linear;

internal enum PathTermKind { Now, And, Or, Next, Until, Release }

/// <summary>
/// A formula about one run, in negation normal form. <c>F f</c> is <c>true U f</c>, and <c>G f</c> is <c>false R f</c>.
/// Equal terms are one object.
/// </summary>
/// <param name="set">For <see cref="PathTermKind.Now"/>, the configurations with which the run may begin.</param>
internal sealed class PathTerm(int id, PathTermKind kind, ImmutableArray<PathTerm> operands, StateSet? set)
{
    public int Id => id;

    public PathTermKind Kind => kind;

    public ImmutableArray<PathTerm> Operands => operands;

    public StateSet? Set => set;

    /// <summary>Its operands if it is of that kind, and otherwise itself.</summary>
    public ImmutableArray<PathTerm> Split(PathTermKind junction) => kind == junction ? operands : [this];
}

/// <summary>Makes and simplifies terms. Whatever one configuration decides becomes a set, however many atoms it has.</summary>
/// <param name="all">The configurations that runs may visit.</param>
/// <param name="satisfying">Where a formula with no operator of LTL is true.</param>
internal sealed class PathTerms(StateSet all, Func<Formula, StateSet> satisfying)
{
    private readonly Budget budget = all.Forest.Budget;
    private readonly Dictionary<string, PathTerm> known = [];

    public StateSet All => all;

    public PathTerm True => field ??= Now(all);

    public PathTerm False => field ??= Now(all - all);

    /// <summary>The term that says that the formula has this value.</summary>
    public PathTerm Of(Formula formula, bool value)
    {
        budget.Tick();
        if (!formula.IsAboutOneRun())
            return Now(value ? satisfying(formula) : all - satisfying(formula));
        return formula switch
        {
            Not not => Of(not.Operand, !value),
            And or Or => Join(formula is And == value, formula.Parts().Select(part => Of(part, value))),
            Implies implies => Join(!value, [Of(implies.Left, !value), Of(implies.Right, value)]),
            PathPrefix { Operator: PathOperator.X } next => Next(Of(next.Operand, value)),
            PathPrefix prefix => prefix.Operator == PathOperator.F == value
                ? Binary(PathTermKind.Until, True, Of(prefix.Operand, value))
                : Binary(PathTermKind.Release, False, Of(prefix.Operand, value)),
            PathUntil until =>
                Binary(value ? PathTermKind.Until : PathTermKind.Release, Of(until.Left, value), Of(until.Right, value)),
            _ => throw new UnreachableException($"Unhandled formula {formula}"),
        };
    }

    /// <summary>The conjunction or the disjunction.</summary>
    public PathTerm Join(bool isAnd, IEnumerable<PathTerm> terms)
    {
        var (kind, neutral, decisive) = isAnd ? (PathTermKind.And, True, False) : (PathTermKind.Or, False, True);
        var parts = terms.SelectMany(term => term.Split(kind)).ToHashSet();
        var now = Now(parts.Select(part => part.Set).OfType<StateSet>().Aggregate(neutral.Set!, (a, b) => isAnd ? a & b : a | b));
        if (now == decisive)
            return now;

        // G f says f already. So G F f is one state of the automaton, whether or not its F is being waited for.
        var implied = isAnd ? parts.Select(UnderAlways).OfType<PathTerm>().SelectMany(each => each.Split(kind)).ToList() : [];
        parts.ExceptWith(implied);
        parts.RemoveWhere(part => part.Set is not null);
        if (now != neutral || parts.Count == 0)
            parts.Add(now);
        return parts.Count == 1 ? parts.First() : Make(kind, [.. parts.OrderBy(part => part.Id)]);
    }

    /// <summary>The f of <c>G f</c>; otherwise null.</summary>
    public PathTerm? UnderAlways(PathTerm? term) =>
        term is { Kind: PathTermKind.Release, Operands: [var left, var right] } && left == False ? right : null;

    /// <summary>The f of <c>F f</c>; otherwise null.</summary>
    public PathTerm? UnderEventually(PathTerm? term) =>
        term is { Kind: PathTermKind.Until, Operands: [var left, var right] } && left == True ? right : null;

    private PathTerm Now(StateSet set) => Make(PathTermKind.Now, [], set);

    private PathTerm Next(PathTerm term) => term == True || term == False ? term : Make(PathTermKind.Next, [term]);

    // f U (f U g) is f U g, and likewise for R. Neither F nor G changes G F f or F G f.
    private PathTerm Binary(PathTermKind kind, PathTerm left, PathTerm right) =>
        right == True || right == False || (right.Kind == kind && right.Operands[0] == left)
            || UnderEventually(UnderAlways(right)) is not null || UnderAlways(UnderEventually(right)) is not null
            ? right
            : Make(kind, [left, right]);

    private PathTerm Make(PathTermKind kind, ImmutableArray<PathTerm> operands, StateSet? set = null)
    {
        budget.Tick();
        var key = $"{(int)kind} {set?.Root} {string.Join(' ', operands.Select(operand => operand.Id))}";
        return known.TryGetValue(key, out var term) ? term : known[key] = new(known.Count, kind, operands, set);
    }
}
