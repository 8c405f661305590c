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
    /// That some agent goes round an empty <c>while</c>, by a step that changes nothing. She stays there for ever.
    /// </summary>
    public Proposition? Spinning => field ??= WhileSpinning.IsEmpty
        ? null
        : new("an agent goes round an empty while", SetCondition.Of(WhileSpinning, model, Subject));

    private StateSet WhileSpinning => field ??=
        steps.Taken.Aggregate(space.Reachable - space.Reachable, (union, taken) => union | SpinningOf(taken.Key));

    /// <summary>
    /// Sets of places, one of which is left by each step that can recur while somebody spins, but for the spinning itself. Each
    /// doubles MCMAS's work, so they are the few classes of a colouring.
    /// </summary>
    public IEnumerable<Proposition> LeftByAnyMove()
    {
        var values = WhileSpinning.Values();
        var moves = model.Steps.Where(step => step.Instruction.InLoop && step.Places.All(IsMet))
            .SelectMany(step => step.Changes.Where(change => change.Variable == model.Layout.PlaceOf(step.Actor.Agent)))
            .Where(change => change.From != change.To)
            .GroupBy(change => change.Variable);
        foreach (var own in moves)
        {
            var neighbours = own.SelectMany(move => new[] { (move.From, move.To), (move.To, move.From) })
                .ToLookup(pair => pair.Item1, pair => pair.Item2);
            Dictionary<int, int> colours = [];
            foreach (var place in own.Select(move => move.From).Distinct().Order())
            {
                var taken = neighbours[place].Select(other => colours.GetValueOrDefault(other, -1));
                colours[place] = Enumerable.Range(0, int.MaxValue).Except(taken).First();
            }
            var name = model.Network[model.Layout.OwnerOf(own.Key)!.Value].Name;
            foreach (var same in colours.Keys.GroupBy(place => colours[place]))
                yield return new($"{name} is before her event {Numbers(same)}", new OneOf(own.Key, [.. same.Order()]));
        }

        bool IsMet(ProgramPoint at) => values[model.Layout.PlaceOf(at.Agent).Value].Contains(at.Place);
    }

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
            var tests = Numbers(Enumerable.Range(0, colours.Length).Where(place => colours[place]));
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

    private static string Numbers(IEnumerable<int> places) => Quoting.Some(places.Select(place => $"{place + 1}"), " or ");

    private OneOf IsAt(ProgramPoint at) => new(model.Layout.PlaceOf(at.Agent), [at.Place]);

    private StateSet SpinningOf(AgentId agent) => steps.Taken[agent]
        .Where(step => step.Instruction is { Event: Test, Next: var next } && next == step.Actor.Place)
        .Select(step => space.BackwardsBy([step]).Step(space.Where(space.Reachable, IsAt(step.Actor)), space.Reachable))
        .Aggregate(space.Reachable - space.Reachable, (a, b) => a | b);
}
