using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// Picks the configurations in which a condition holds. The condition first becomes a small diagram over its own levels, so
/// that thousands of tests take one pass over a large set.
/// </summary>
/// <param name="digits">The values that each level can have.</param>
internal sealed class ConditionFilter(Forest forest, LevelEncoding coding, ImmutableArray<ImmutableArray<int>> digits)
{
    // A condition that fits the variable order badly can be far larger than the set; it is then applied in parts.
    private const int WidestPattern = 256;

    // Trying one value of a register takes about as long as so many operations on doubles.
    private const int StepsForAValue = 500;

    private WorkMeter? work;

    public StateSet Where(StateSet set, Condition condition)
    {
        work = null;
        return Filter(set, condition);
    }

    private void CountValue()
    {
        work ??= new(forest.Budget, "this atom")
        {
            Cause = "An atom has to be worked out for too many combinations of its integers",
        };
        work.Spend(StepsForAValue);
    }

    private StateSet Filter(StateSet set, Condition condition)
    {
        if (set.IsEmpty)
            return set;
        switch (condition)
        {
            case Deferred deferred:
                return deferred.Select(set);
            case ArithmeticCondition arithmetic when Cases(arithmetic) is { } cases:
                return Filter(set, cases);
            case ArithmeticCondition arithmetic:
                return new ArithmeticFilter(arithmetic, CountValue)
                    .Where(set, variable => coding.LevelOf(variable.Value), int.MaxValue)!;
        }
        if (Compile(condition) is { } pattern)
            return new LevelProjection(forest, pattern.Levels).Matching(set, pattern.Combinations);
        if (condition is Negation negation)
            return set - Filter(set, negation.Operand);
        var junction = (Junction)condition;
        if (junction.Operands is [var only])
            return Filter(set, only);
        var (first, second) = Halves(junction);
        var left = Filter(set, first);
        return Join(junction, left, Filter(junction is AllOf ? left : set, second));
    }

    private Pattern? Compile(Condition condition)
    {
        switch (condition)
        {
            case OneOf { Variable.Value: var variable } test:
                return coding.IsSpread(variable)
                    ? OfSpread(test)
                    : new([coding.LevelOf(variable)], forest.Product([test.Values]));
            case Among among:
                return new(LevelsOf(among.Over), among.Combinations);
            case Deferred:
                return null;
            case ArithmeticCondition arithmetic when Cases(arithmetic) is { } cases:
                return Compile(cases);
            case ArithmeticCondition arithmetic:
                var own = LevelsOf(arithmetic.Variables());
                return new ArithmeticFilter(arithmetic, CountValue)
                    .Where(All(own), variable => own.BinarySearch(coding.LevelOf(variable.Value)), WidestPattern) is { } found
                    ? new(own, found) : null;
            case Negation negation:
                return Compile(negation.Operand) is { } operand
                    ? operand with { Combinations = All(operand.Levels) - operand.Combinations } : null;
            case Junction { Operands: [] }:
                return new([], forest.Hold(condition is AllOf ? NodeTable.End : NodeTable.Empty));
            case Junction { Operands: [var only] }:
                return Compile(only);
            case Junction junction:
                var (first, second) = Halves(junction);
                if (Compile(first) is not { } left || Compile(second) is not { } right)
                    return null;
                ImmutableArray<int> levels = [.. left.Levels.Union(right.Levels).Order()];
                var all = All(levels);
                var joined = Join(junction, Widen(left, levels, all), Widen(right, levels, all));
                return joined.IsWiderThan(WidestPattern) ? null : new(levels, joined);
            default:
                throw new UnreachableException($"Unhandled condition {condition}");
        }
    }

    private AnyOf? Cases(ArithmeticCondition arithmetic)
    {
        if (SharedRegisters.Of(arithmetic.Expression) is not [AgentRegister pivot, ..])
            return null;
        var layout = arithmetic.Layout;
        var variable = layout.Of(pivot.Id);
        var range = layout.Network.RangeOf(pivot);
        return new([.. digits[coding.LevelOf(variable.Value)].Where(value => value < range.Count).Select(Case)]);

        AllOf Case(int value)
        {
            CountValue();
            var rest = new ArithmeticCondition(arithmetic.Expression.Replace(pivot, range.Min + value), layout);
            return new([new OneOf(variable, [value]), rest]);
        }
    }

    // Some level has one of the digits. Only one level of a configuration has any, so the rest are then elsewhere.
    private Pattern OfSpread(OneOf test)
    {
        var wanted =
            test.Values.Select(value => coding.Find(test.Variable.Value, value)).ToLookup(look => look.Level, look => look.Value);
        ImmutableArray<int> levels = [.. wanted.Select(same => same.Key).Order()];
        var (found, sought) = (NodeTable.End, NodeTable.Empty);
        foreach (var level in levels.Reverse())
        {
            var mark = forest.Mark;
            forest.Push(LevelEncoding.Elsewhere, sought);
            foreach (var digit in wanted[level])
                forest.Push(digit, found);
            sought = forest.Build(mark);
            found = forest.Nodes.Intern([new(LevelEncoding.Elsewhere, found)]);
        }
        return new(levels, forest.Hold(sought));
    }

    private ImmutableArray<int> LevelsOf(IEnumerable<VariableId> variables) =>
        [.. variables.Select(variable => coding.LevelOf(variable.Value)).Distinct().Order()];

    private static (Junction, Junction) Halves(Junction junction) => (
        junction with { Operands = junction.Operands[..(junction.Operands.Length / 2)] },
        junction with { Operands = junction.Operands[(junction.Operands.Length / 2)..] });

    private static StateSet Join(Junction junction, StateSet a, StateSet b) => junction switch
    {
        AllOf => a & b,
        AnyOf => a | b,
        OddParity => (a - b) | (b - a),
        _ => throw new UnreachableException($"Unhandled condition {junction}"),
    };

    private StateSet All(ImmutableArray<int> levels) =>
        forest.Product(ImmutableArray.CreateRange(levels, level => digits[level]));

    private StateSet Widen(Pattern pattern, ImmutableArray<int> levels, StateSet all) =>
        new LevelProjection(forest, ImmutableArray.CreateRange(pattern.Levels, level => levels.BinarySearch(level)))
            .Matching(all, pattern.Combinations);

    private sealed record Pattern(ImmutableArray<int> Levels, StateSet Combinations);
}
