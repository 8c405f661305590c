using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Export.Common;

/// <summary>Turns a set of configurations into a condition that picks it out among the reachable ones.</summary>
internal sealed class SetCondition
{
    private readonly ConfigurationSpace space;
    private readonly VariableLayout layout;
    private readonly Budget budget;
    private readonly List<int> keptLevels;
    private readonly string subject;
    private readonly Dictionary<int, ILookup<int, int>> valuesByChild = [];
    private long tests;

    private SetCondition(Model model, List<int> keptLevels, string subject) =>
        (space, layout, budget, this.keptLevels, this.subject) =
            (model.Space, model.Layout, model.Space.Forest.Budget, keptLevels, subject);

    /// <param name="subject">What is being written, for the message at a limit.</param>
    public static Condition Of(StateSet set, Model model, string subject) => Of(
        set,
        model,
        subject,

        // Qubits and flags are given up first: a reader makes more of places and bits.
        Enumerable.Range(0, model.Layout.Count).Select(index => new VariableId(index))
            .OrderBy(id => model.Layout[id] switch { QubitVariable => 0, FlagVariable => 1, PlaceVariable => 2, _ => 3 }));

    /// <summary>The same in reachable configurations, as tests of its variables one by one.</summary>
    public static Condition Of(Condition atom, Model model) => Of(
        model.Space.Where(model.Space.Reachable, atom), model, "Spelling out this atom's values", atom.Variables().Distinct());

    private static Condition Of(StateSet set, Model model, string subject, IEnumerable<VariableId> deciding)
    {
        var (space, rest) = (model.Space, model.Space.Reachable - set);
        if (set.IsEmpty || rest.IsEmpty)
            return rest.IsEmpty ? Condition.True : Condition.False;
        List<VariableId> varying = [.. deciding.Where(variable => space.Values[variable.Value].Length > 1)];
        var kept = varying.ToHashSet();
        Drop(varying);

        var view = space.Onto(kept);
        var (inside, outside) = (view.Of(set), view.Of(rest));
        var writer = new SetCondition(
            model, [.. kept.SelectMany(variable => space.Coding.LevelsOf(variable.Value)).Order()], subject);
        var isDirect = inside.Count() <= outside.Count();
        var condition = writer.Paths((isDirect ? inside : outside).Root, NodeTable.End, 0, writer.keptLevels.Count);
        GC.KeepAlive((inside, outside));
        return isDirect ? condition : new Negation(condition);

        // Leaves out the variables that the two sides can be told apart without, many at a time where it can.
        void Drop(List<VariableId> some)
        {
            var without = space.Onto(kept.Except(some));
            if ((without.Of(set) & without.Of(rest)).IsEmpty)
                kept.ExceptWith(some);
            else if (some.Count > 1)
                Array.ForEach([some[..(some.Count / 2)], some[(some.Count / 2)..]], Drop);
        }
    }

    // A condition cannot share its parts as a diagram does. Cutting in the middle keeps it far smaller than a list of the paths.
    private Condition Paths(int from, int to, int first, int count)
    {
        if (count == 1)
        {
            budget.Require(Limit.Rules, ++tests, $"{subject} takes too many cases, since it turns on many variables at once");
            var (level, variable) = (keptLevels[first], space.Coding[keptLevels[first]].Variable);
            if (!valuesByChild.TryGetValue(from, out var values))
                valuesByChild[from] = values = ValuesByChild(from, level, variable);
            return new OneOf(new(variable), [.. values[to]]);
        }
        var half = count / 2;
        return new AnyOf(
        [
            .. Below(from, half).Where(middle => Below(middle, count - half).Contains(to))
                .Select(middle => new AllOf([Paths(from, middle, first, half), Paths(middle, to, first + half, count - half)])),
        ]);
    }

    private ILookup<int, int> ValuesByChild(int node, int level, int variable) => layout[new(variable)] is PlaceVariable
        ? space.Values[variable].ToLookup(value => space.Forest.Nodes.Child(node, space.Coding.DigitAt(level, value)))
        : space.Forest.Nodes.Edges(node).ToArray().ToLookup(edge => edge.Child, edge => edge.Value);

    private List<int> Below(int node, int levels)
    {
        List<int> reached = [node];
        for (; levels > 0; levels--)
        {
            budget.Tick();
            reached = [.. reached.SelectMany(each => space.Forest.Nodes.Edges(each).ToArray())
                .Select(edge => edge.Child).Distinct()];
        }
        return reached;
    }
}
