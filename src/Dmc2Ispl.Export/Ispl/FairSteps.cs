using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Engines.Logic.Linear;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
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
    private readonly FormulaChecker checker = new(model);

    /// <summary>
    /// That some agent goes round an empty <c>while</c>, by a step that changes nothing. She stays there for ever.
    /// </summary>
    public Proposition Spinning => field ??=
        new("an agent goes round an empty while", SetCondition.Of(WhileSpinning, model, Subject));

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
    public IEnumerable<Proposition> Constraints() =>
        model.Network.Agents.Where(agent => space.HasLoops && steps.Taken.Contains(agent.Id)).SelectMany(DemandsOf);

    /// <summary>
    /// Whether a claim holds only because those who spin do take their steps, which the constraints cannot demand.
    /// </summary>
    public bool NeedsSpinning(OnAllRuns claim)
    {
        if (!HasNext(claim) || WhileSpinning.IsEmpty || !checker.Holds(claim))
            return false;
        var declared = checker.Fair.Recurrences.Where(each => each.OrStepOf is null).Select(each => each.Often);
        var written = Constraints().Select(each => space.Where(space.Reachable, each.Condition));
        var looser = new FairRuns(model, [.. declared, .. written], hasFairSteps: false);
        return !(new LinearChecker(looser, checker.Satisfying).Starts(claim.Path, value: false) & checker.Initial).IsEmpty;

        static bool HasNext(Formula formula) =>
            formula is PathPrefix { Operator: PathOperator.X } || formula.Parts().Any(HasNext);
    }

    private IEnumerable<Proposition> DemandsOf(Agent agent)
    {
        var excused = new AnyOf([Blocked(agent.Id), SetCondition.Of(SpinningOf(agent.Id), model, Subject)]);
        var colours = Colours(agent);
        ImmutableArray<int> tests = [.. Enumerable.Range(0, colours.Length).Where(place => colours[place])];
        if (tests.IsEmpty)
            return [new($"fair steps: {agent.Name} cannot move", excused)];
        var there = new OneOf(model.Layout.PlaceOf(agent.Id), tests);
        var words = $"before her event {Numbers(tests)}, or cannot move";
        return
        [
            new($"fair steps: {agent.Name} is {words}", new AnyOf([there, excused])),
            new($"fair steps: {agent.Name} is not {words}", new AnyOf([new Negation(there), excused])),
        ];
    }

    // Places decide whether a plain step is enabled. Only time and guards need the set to be spelt out.
    private Condition Blocked(AgentId agent)
    {
        if (steps.Taken[agent].Any(step => step.IsGuarded))
            return SetCondition.Of(steps.Blocked(agent), model, Subject);
        var byCompany = steps.Taken[agent].ToLookup(step => step.Partner is null);
        var alone = new OneOf(model.Layout.PlaceOf(agent), [.. byCompany[true].Select(step => step.Actor.Place).Order()]);
        return new Negation(new AnyOf([alone, .. byCompany[false].Select(model.Awaits)]));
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
