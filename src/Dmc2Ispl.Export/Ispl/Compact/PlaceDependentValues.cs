using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Ispl.Compact;

/// <summary>
/// The values, ascending, that a variable may have from one place of its agent up to the start of its next phase.
/// </summary>
internal sealed record ValuePhase(int Start, ImmutableArray<int> Values);

/// <summary>
/// Finds how much an agent's place says about her other variables. With control flow or time, it assumes nothing.
/// </summary>
internal static class PlaceDependentValues
{
    /// <summary>The phases of each bit, flag and qubit name.</summary>
    public static Dictionary<VariableId, List<ValuePhase>> Of(Model model, ImmutableArray<ImmutableArray<int>> initial)
    {
        var layout = model.Layout;
        Dictionary<VariableId, List<ValuePhase>> phases = [];
        var stepsOf = model.Steps.SelectMany(step => step.Positions, (step, at) => (At: at, Step: step))
            .ToLookup(each => each.At.Agent);
        var isUntimed = model.Network.FirstTimed is null;
        foreach (var agent in model.Network.Agents)
        {
            var isStraight = isUntimed && !agent.Instructions.Any(instruction => instruction.Event is Test);
            foreach (var variable in layout.ObservedBy(agent.Id).Where(variable => layout[variable] is not PlaceVariable))
                phases[variable] = [new(0, (isStraight ? initial : model.Space.Values)[variable.Value])];
            if (!isStraight)
                continue;
            foreach (var place in stepsOf[agent.Id].GroupBy(each => each.At.Place, each => each.Step).OrderBy(place => place.Key))
            {
                var rules = place.SelectMany(step => step.Rules).ToList();
                var writes = rules.SelectMany(rule => rule.Changes)
                    .Where(change => change.Access.HasFlag(VariableAccess.Written) && phases.ContainsKey(change.Variable))
                    .Where(change => layout.OwnerOf(change.Variable) == agent.Id)
                    .GroupBy(change => change.Variable, change => change.To);
                foreach (var written in writes)
                {
                    var before = phases[written.Key][^1].Values;
                    ImmutableArray<int> after = [.. written.Union(written.Count() == rules.Count ? [] : before).Order()];
                    if (!after.SequenceEqual(before))
                        phases[written.Key].Add(new(place.Key + 1, after));
                }
            }
        }
        return phases;
    }
}
