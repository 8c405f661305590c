using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Twin.Ends;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>
/// Fair runs and LTL on the twin, by Lichtenstein and Pnueli's method: a node is a configuration with a guess at which temporal
/// subformulae hold at the next moment, and a strongly connected component of nodes is tested for all that a loop must meet.
/// </summary>
/// <param name="recurring">For each <c>fair f</c>, where f is true.</param>
internal sealed class TwinFairness(TwinModel twin, List<bool[]> recurring, bool hasFairSteps)
{
    /// <summary>Where a fair run starts that stays where this is true.</summary>
    public bool[] Staying(bool[] within) =>
        Search(guesses: 1, (from, to) => within[from] && within[to], []);

    /// <summary>Where the path formula is true on all fair runs.</summary>
    /// <param name="truth">For the parts with no operator of LTL.</param>
    public bool[] OnAllRuns(Formula path, Func<Formula, bool[]> truth)
    {
        var temporal = TwinChecker.Subformulae(path).Where(part => part is PathPrefix or PathUntil).ToList();
        var guesses = 1 << temporal.Count;
        if (guesses * twin.Configurations.Count > 100_000)
            throw new BeyondTheTwinException();

        // The one guess that agrees with a node that follows.
        var before = Enumerable.Range(0, guesses * twin.Configurations.Count)
            .Select(node => temporal.Select((part, bit) =>
                IsTrue(part is PathPrefix { Operator: PathOperator.X } next ? next.Operand : part, node) ? 1 << bit : 0).Sum())
            .ToArray();
        var fulfilled = temporal.Where(part => part is not PathPrefix { Operator: PathOperator.X })
            .Select(part => (Func<int, bool>)(node => part is PathPrefix { Operator: PathOperator.G }
                ? IsTrue(part, node) || !IsTrue(part.Parts()[0], node)
                : !IsTrue(part, node) || IsTrue(part.Parts()[^1], node)));
        var live = Search(guesses, (from, to) => before[to] == from % guesses, [.. fulfilled]);
        return [.. twin.All.Select(index =>
            Enumerable.Range(index * guesses, guesses).All(node => !live[node] || IsTrue(path, node)))];

        bool IsTrue(Formula formula, int node) => formula switch
        {
            Not not => !IsTrue(not.Operand, node),
            And and => and.Operands.All(operand => IsTrue(operand, node)),
            Or or => or.Operands.Any(operand => IsTrue(operand, node)),
            Implies implies => !IsTrue(implies.Left, node) || IsTrue(implies.Right, node),
            PathPrefix { Operator: PathOperator.X } => Guessed(formula, node),
            PathPrefix { Operator: PathOperator.F } prefix => IsTrue(prefix.Operand, node) || Guessed(formula, node),
            PathPrefix prefix => IsTrue(prefix.Operand, node) && Guessed(formula, node),
            PathUntil until => IsTrue(until.Right, node) || (IsTrue(until.Left, node) && Guessed(formula, node)),
            _ => truth(formula)[node / guesses],
        };

        bool Guessed(Formula formula, int node) =>
            ((node % guesses) >> temporal.FindIndex(part => ReferenceEquals(part, formula))) % 2 == 1;
    }

    /// <summary>Whether it is fair to go through these configurations for ever, while just these agents take steps.</summary>
    public bool IsFair(IReadOnlyCollection<int> visited, IEnumerable<AgentId> moving) =>
        recurring.TrueForAll(truth => visited.Any(index => truth[index]))
        && (!hasFairSteps || twin.Network.Agents.Select(agent => agent.Id).Except(moving)
            .All(idle => visited.Any(index => !twin.Moves[index].Any(move => move.Agents.Contains(idle)))));

    private bool[] Search(int guesses, Func<int, int, bool> isArc, List<Func<int, bool>> demands)
    {
        var nodes = Enumerable.Range(0, guesses * twin.Configurations.Count).ToList();
        var arcs = nodes.ConvertAll(from => Steps(from / guesses)
            .SelectMany(step => Enumerable.Range(step.To * guesses, guesses), (step, to) => (From: from, To: to, step.Agents))
            .Where(arc => isArc(from, arc.To))
            .ToList());
        var into = arcs.SelectMany(each => each).ToLookup(arc => arc.To, arc => arc.From);

        // Kosaraju's two searches.
        var (seen, seenBackwards, live) = (new bool[nodes.Count], new bool[nodes.Count], new bool[nodes.Count]);
        var finished = nodes.SelectMany(node => Visit(node, from => arcs[from].Select(arc => arc.To), seen, [])).ToList();
        foreach (var root in Enumerable.Reverse(finished))
        {
            var component = Visit(root, to => into[to], seenBackwards, []).ToHashSet();
            var inside = component.SelectMany(node => arcs[node]).Where(arc => component.Contains(arc.To)).ToList();
            if (inside.Count > 0 && demands.TrueForAll(component.Any)
                && IsFair([.. component.Select(node => node / guesses)], inside.SelectMany(arc => arc.Agents)))
            {
                Visit(root, to => into[to], live, []);
            }
        }
        return live;
    }

    private IEnumerable<(int To, IReadOnlyList<AgentId> Agents)> Steps(int index) => twin.Moves[index].Count == 0
        ? [(index, [])]
        : twin.Moves[index].SelectMany(move => move.Successors.Keys, (move, to) => (to, move.Agents));

    private static List<int> Visit(int node, Func<int, IEnumerable<int>> neighbours, bool[] seen, List<int> finished)
    {
        if (seen[node])
            return finished;
        seen[node] = true;
        foreach (var next in neighbours(node))
            Visit(next, neighbours, seen, finished);
        finished.Add(node);
        return finished;
    }
}
