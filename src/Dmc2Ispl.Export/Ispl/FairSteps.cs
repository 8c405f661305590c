using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Export.Ispl;

/// <summary>
/// <c>fair steps</c> as conditions on configurations, since MCMAS has none on steps. An agent's places get two colours, such that
/// each of her loops has both. She keeps moving exactly if she is at each colour again and again.
/// </summary>
internal sealed class FairSteps(Model model)
{
    private const string Subject = "Writing `fair steps` for MCMAS";

    private readonly ConfigurationSpace space = model.Space;
    private readonly BackwardSteps steps = new(model);

    /// <summary>
    /// Where some agent goes round an empty <c>while</c>, by a step that changes nothing. She stays there for ever.
    /// </summary>
    public Proposition? Spinning =>
        field ??= steps.Taken.Select(taken => SpinningOf(taken.Key)).Where(set => !set.IsEmpty).ToList()
        is [_, ..] sets
        ? new("an agent goes round an empty while", SetCondition.Of(sets.Aggregate((a, b) => a | b), model, Subject))
        : null;

    /// <summary>The places that a run can come back to.</summary>
    public IEnumerable<Proposition> PlacesInLoops => model.Steps.SelectMany(step => step.Positions).Distinct()
        .Where(at => model.Network[at.Agent].Instructions[at.Place].InLoop)
        .Select(at => new Proposition($"{model.Network[at.Agent].Name} is before her event {at.Place + 1}", IsAt(at)));

    /// <summary>What a fair run makes true again and again. Spinning counts as moving.</summary>
    public IEnumerable<Proposition> Constraints()
    {
        foreach (var agent in model.Network.Agents.Where(agent => space.HasLoops && steps.Taken.Contains(agent.Id)))
        {
            var excused = steps.Blocked(agent.Id) | SpinningOf(agent.Id);
            var colours = Colours(agent);
            if (!colours.Contains(true))
            {
                yield return new($"fair steps: {agent.Name} cannot move", SetCondition.Of(excused, model, Subject));
                continue;
            }
            var tests = Quoting.Some(colours.Index().Where(at => at.Item).Select(at => $"{at.Index + 1}"), " or ");
            foreach (var colour in new[] { true, false })
            {
                var there = new OneOf(
                    model.Layout.PlaceOf(agent.Id), [.. Enumerable.Range(0, colours.Length).Where(at => colours[at] == colour)]);
                yield return new(
                    $"fair steps: {agent.Name} is {(colour ? "" : "not ")}before her event {tests}, or cannot move",
                    SetCondition.Of(excused | space.Where(space.Reachable, there), model, Subject));
            }
        }
    }

    // The first place of a cycle is the test of a `while`, and the cycle goes on into its body.
    private static bool[] Colours(Agent agent)
    {
        var colours = new bool[agent.End + 1];
        for (var place = agent.End - 1; place >= 0; place--)
        {
            if (agent.Instructions[place] is { Event: Test, InLoop: true, Next: var next } && next > place)
                colours[place] = !colours[next];
        }
        return colours;
    }

    private OneOf IsAt(ProgramPoint at) => new(model.Layout.PlaceOf(at.Agent), [at.Place]);

    private StateSet SpinningOf(AgentId agent) => steps.Taken[agent]
        .Where(step => step.Instruction is { Event: Test, Next: var next } && next == step.Actor.Place)
        .Select(step => space.BackwardsBy([step]).Step(space.Where(space.Reachable, IsAt(step.Actor)), space.Reachable))
        .Aggregate(space.Reachable - space.Reachable, (a, b) => a | b);
}
