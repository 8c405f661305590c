using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>Picks the states in which an expression is 1, by working it out on the way down a diagram.</summary>
/// <param name="countValue">Is called for each value of a register that is tried.</param>
internal sealed class ArithmeticFilter(ArithmeticCondition condition, Action countValue)
{
    private readonly VariableLayout layout = condition.Layout;

    /// <param name="levelOf">Where a variable stands in the set.</param>
    /// <param name="widest">The result is null if the evaluation takes more states than this for each register.</param>
    public StateSet? Where(StateSet set, Func<VariableId, int> levelOf, int widest)
    {
        var forest = set.Forest;
        var evaluator = new PartialEvaluator(condition.Expression, layout.Network, register => levelOf(VariableOf(register)));
        var levels = ImmutableArray.CreateRange(evaluator.Registers, register => levelOf(VariableOf(register)));
        var ranges = ImmutableArray.CreateRange(evaluator.Registers, layout.Network.RangeOf);
        var mostStates = (long)widest * (levels.Length + 1);
        Dictionary<FilterKey, int> known = [];
        var result = Filter(set.Root, 0, 0, PartialEvaluator.Start);
        return evaluator.StateCount > mostStates ? null : set.With(result);

        int Filter(int node, int level, int index, int state)
        {
            if (index == levels.Length || evaluator.StateCount > mostStates)
                return evaluator.ValueAt(state) == 1 ? node : NodeTable.Empty;
            if (known.TryGetValue(new(node, state), out var found))
                return found;
            forest.Budget.Tick();
            var mark = forest.Mark;
            foreach (var (value, child) in forest.Nodes.Edges(node))
            {
                if (level < levels[index])
                {
                    forest.Push(value, Filter(child, level + 1, index, state));
                }
                else if (value < ranges[index].Count)
                {
                    countValue();
                    forest.Push(value, Filter(child, level + 1, index + 1, evaluator.Next(state, ranges[index].Min + value)));
                }
            }
            return known[new(node, state)] = forest.Build(mark, node, node);
        }
    }

    private VariableId VariableOf(Register register) => layout.Of(((AgentRegister)register).Id);

    private readonly record struct FilterKey(int Node, int State);
}
