using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>Reads a solved process back in the model's terms, following the policy from one start.</summary>
internal sealed class SchedulerReader(
    Model model, QualitativeRegions regions, ExplicitMdpBuilder mdpBuilder, ProcessSolution solution, Extreme extreme)
{
    private const int MostRaces = 3;
    private const double RoundingOfAStep = 2.3e-16;

    private readonly DecisionProcess process = mdpBuilder.Process;
    private readonly Budget budget = model.Space.Forest.Budget;

    public SchedulerSummary From(ImmutableArray<int> start)
    {
        var first = mdpBuilder.StateOf(start);
        var (visited, parents) = Search(first);

        // A run that the scheduler is after: to the target for Pmax; for Pmin out of its reach, or else round a loop that avoids
        // it.
        var sink = extreme == Extreme.Max ? DecisionProcess.Reached : DecisionProcess.Missed;
        var last = parents[sink] != 0 ? sink : visited.Find(state => solution.Values[state] == 0);
        if (last == DecisionProcess.Missed && parents[last] == 0)
            last = DecisionProcess.Reached;
        List<int> path = [last];
        while (path[^1] != first)
            path.Add(parents[path[^1]]);
        path.Reverse();
        var loopFrom = last < DecisionProcess.Sinks ? null : GoRound(path);

        var run = new Run(start, [.. path.Zip(path.Skip(1), RuleBetween)], loopFrom);
        ImmutableArray<OrderDependence> races = [.. Races(path).Take(MostRaces)];
        run = run with { Cited = [.. run.Cited, .. races.Select(race => race.Index)] };
        return new(solution.Values[first], run, regions.EndingOf(run))
        {
            Error = solution.ErrorAt(first) + (solution.Values[first] * RoundingOfAStep * (model.Steps.Length + 2)),
            Picks = Picks(visited),
            Races = races,
        };
    }

    // Breadth first. No sink is a parent, so 0 marks a state that was not found.
    private (List<int> Visited, int[] Parents) Search(int first)
    {
        // The parents, and a list that may double past the number of states.
        budget.RequireMemory(4L * sizeof(int) * process.StateCount, DecisionProcess.Purpose);
        List<int> visited = [first];
        var parents = new int[process.StateCount];
        parents[first] = first;
        for (var i = 0; i < visited.Count; i++)
        {
            budget.Tick();
            foreach (var target in process.Targets(solution.Policy[visited[i]]))
            {
                if (parents[target] != 0)
                    continue;
                parents[target] = visited[i];
                if (target >= DecisionProcess.Sinks)
                    visited.Add(target);
            }
        }
        return (visited, parents);
    }

    // Follows the policy until a state comes again, and says where it stood first.
    private int? GoRound(List<int> path)
    {
        HashSet<int> seen = [.. path];
        do
        {
            budget.Tick();
            path.Add(process.Targets(solution.Policy[path[^1]])[0]);
        }
        while (path[^1] >= DecisionProcess.Sinks && seen.Add(path[^1]));
        return path[^1] < DecisionProcess.Sinks ? null : path.IndexOf(path[^1]);
    }

    private Move MoveOf(int state, int move) => mdpBuilder.MovesOf(state)[move - process.FirstMove(state)];

    private Rule RuleBetween(int state, int next) =>
        MoveOf(state, solution.Policy[state]).Outcomes[process.Targets(solution.Policy[state]).IndexOf(next)];

    private IEnumerable<OrderDependence> Races(List<int> path)
    {
        foreach (var (index, state) in path.SkipLast(1).Index())
        {
            List<Step> steps = [.. mdpBuilder.MovesOf(state).Select(move => move.Outcomes[0].Step)];
            var taken = steps[solution.Policy[state] - process.FirstMove(state)];
            for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
            {
                var rival = steps[move - process.FirstMove(state)];
                var loss = Math.Abs(ValueOf(move) - solution.Values[state]);
                if (rival == taken || rival.Instruction.Event is Choose || loss <= QueryAnswer.Tolerance)
                    continue;
                yield return new(index, rival, solution.Values[state], ValueOf(move));
                break;
            }
        }
    }

    private double ValueOf(int move)
    {
        double sum = 0;
        for (var i = 0; i < process.Targets(move).Length; i++)
            sum += process.Weights(move)[i] * solution.Values[process.Targets(move)[i]];
        return sum;
    }

    private ImmutableArray<ChoiceRule> Picks(List<int> visited)
    {
        var reader = new ChoiceRuleFinder(model);
        foreach (var state in visited.Where(state => process.MoveCountOf(state) > 1))
        {
            if (MoveOf(state, solution.Policy[state]).Outcomes[0] is { Step.Instruction.Event: Choose } rule)
                reader.Observe(rule, mdpBuilder.Read(state).ToArray());
        }
        return reader.Picks;
    }
}
