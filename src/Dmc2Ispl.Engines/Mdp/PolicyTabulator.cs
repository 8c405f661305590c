using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// Writes a best policy as tables. It drops one variable after another, as long as the states that then look alike have a best
/// move in common. Moves that tie in value can still keep a run in a loop for ever, so a policy that differs from the solver's is
/// solved once more, and if it falls short the solver's own moves are tabulated.
/// </summary>
/// <param name="solveForWorst">Gives the values of another process, for the query with the opposite extreme.</param>
internal sealed class PolicyTabulator(
    Model model, ExplicitMdpBuilder builder, ProcessSolution solution, Func<DecisionProcess, ProcessSolution> solveForWorst,
    Budget budget)
{
    private const int MostDecisions = 200_000, MostStates = 4_000_000;
    private const double Tie = 1e-11, Shortfall = 5e-10;

    private readonly DecisionProcess process = builder.Process;

    /// <summary>
    /// For the runs from one state. The value is null if they meet too many decisions, or one rests on a forgotten value. It
    /// keeps the process in memory until it is asked for, which a huge one is not worth.
    /// </summary>
    public Lazy<List<PolicyTable>?> From(int first) =>
        process.MoveCount == process.StateCount - DecisionProcess.Sinks ? new([])
        : process.StateCount > MostStates ? new((List<PolicyTable>?)null)
        : new(() => DeepStack.Run(() => Tabulate(first)));

    private static ulong HashOf(int variable, int value) => SplitMix.Mix(((ulong)(uint)variable << 32) | (uint)value);

    private static IEnumerable<int> BitsOf(BigInteger mask)
    {
        for (; !mask.IsZero; mask &= mask - 1)
            yield return (int)BigInteger.TrailingZeroCount(mask);
    }

    // Null if some states with one hash have no allowed move in common.
    private static Dictionary<ulong, BigInteger>? CommonMoves(List<DecisionState> states, Func<DecisionState, ulong> hash)
    {
        Dictionary<ulong, BigInteger> common = [];
        foreach (var state in states)
        {
            if ((common[hash(state)] = common.GetValueOrDefault(hash(state), state.Allowed) & state.Allowed).IsZero)
                return null;
        }
        return common;
    }

    private List<PolicyTable>? Tabulate(int first)
    {
        try
        {
            return (double.IsFinite(solution.Values[first]) ? Tabulate(first, usesTies: true) : null)
                ?? Tabulate(first, usesTies: false);
        }
        catch (LimitException)
        {
            // The value stands without its tables.
            return null;
        }
    }

    private List<PolicyTable>? Tabulate(int first, bool usesTies)
    {
        var deciding = Reached(first, (state, move) => IsAllowed(state, move, usesTies)).FindAll(s => process.MoveCountOf(s) > 1);
        if (deciding.Count > MostDecisions)
            return null;
        budget.RequireMemory(4L * deciding.Count * (model.Layout.Count + 32), DecisionProcess.Purpose);
        var numbers = model.Steps.Index().ToDictionary(each => each.Item, each => each.Index);
        var groups = deciding.Select(state => Describe(state, usesTies))
            .GroupBy(state => string.Join(',', state.Steps.Select(step => numbers[step])))
            .Select(group => group.ToList()).OrderBy(group => numbers[group[0].Steps[0]]).ToList();
        Dictionary<int, int> chosen = [];
        var kept = groups.ConvertAll(group => Reduce(group, chosen));
        if (kept.Contains(null))
            return null;

        // A race needs no table if the value stands however it goes. The other tables must then cover each of its ways.
        var free = groups.Where(group => usesTies && group[0].Steps.Length > 1 && group.TrueForAll(IsIndifferent))
            .SelectMany(group => group, (_, state) => state.Number).ToHashSet();
        var met = MetIfBest();
        if (met is null && free.Count > 0)
        {
            free.Clear();
            met = MetIfBest();
        }
        if (met is null)
            return null;
        met.ExceptWith(free);
        return
        [
            .. groups.Select((group, i) => (States: group.FindAll(state => met.Contains(state.Number)), Variables: kept[i]!))
                .Where(table => table.States.Count > 0)
                .Select(table => ToTable(table.States, table.Variables, chosen)),
        ];

        bool IsTaken(int state, int move) =>
            free.Contains(state) || move == chosen.GetValueOrDefault(state, process.FirstMove(state));

        HashSet<int>? MetIfBest()
        {
            var states = Reached(first, IsTaken);
            var isTheSolvers = states.TrueForAll(
                state => !free.Contains(state) && (!chosen.TryGetValue(state, out var move) || move == solution.Policy[state]));
            return isTheSolvers || Attains(states, IsTaken, solution.Values[first]) ? [.. states] : null;
        }
    }

    private bool IsIndifferent(DecisionState state) => state.Allowed == (BigInteger.One << process.MoveCountOf(state.Number)) - 1;

    private bool IsAllowed(int state, int move, bool usesTies)
    {
        if (!usesTies || move == solution.Policy[state])
            return move == solution.Policy[state];
        double sum = process.Reward(move), value = solution.Values[state];
        for (var i = 0; i < process.Targets(move).Length; i++)
            sum += process.Weights(move)[i] * solution.Values[process.Targets(move)[i]];
        return Math.Abs(sum - value) <= Tie * value;
    }

    // The first comes first.
    private List<int> Reached(int first, Func<int, int, bool> isTaken)
    {
        var isSeen = budget.ForEachState<bool>(process);
        isSeen[DecisionProcess.Missed] = isSeen[DecisionProcess.Reached] = isSeen[first] = true;
        List<int> found = [first];
        for (var next = 0; next < found.Count; next++)
        {
            for (var move = process.FirstMove(found[next]); move < process.FirstMove(found[next] + 1); move++)
            {
                budget.Tick();
                foreach (var target in isTaken(found[next], move) ? process.Targets(move) : [])
                {
                    if (!isSeen[target])
                        budget.Append(found, target);
                    isSeen[target] = true;
                }
            }
        }
        return found;
    }

    private DecisionState Describe(int state, bool usesTies)
    {
        var allowed = BigInteger.Zero;
        for (var index = 0; index < process.MoveCountOf(state); index++)
            allowed |= IsAllowed(state, process.FirstMove(state) + index, usesTies) ? BigInteger.One << index : 0;
        return new(
            state, [.. builder.MovesOf(state).Select(move => move.Step).Distinct()], [.. builder.Read(state)[..^1]], allowed);
    }

    // Gives the variables that are left, and picks a move for each state.
    private List<int>? Reduce(List<DecisionState> states, Dictionary<int, int> chosen)
    {
        var deciders = states[0].Steps.SelectMany(step => step.Positions).Select(at => at.Agent).ToHashSet();

        // Those that a reader would least want to see go first. A forgotten value is none of its variable's.
        List<int> variables =
        [
            .. Enumerable.Range(0, model.Layout.Count)
                .Where(variable => states.Exists(state => state.Values[variable] != states[0].Values[variable]))
                .Where(variable => states.TrueForAll(state => state.Values[variable] <= model.Space.Values[variable][^1]))
                .OrderBy(variable => model.Layout.OwnerOf(new(variable)) is { } owner ? deciders.Contains(owner) ? 2 : 1 : 0)
                .ThenBy(variable => model.Layout[new(variable)] is RegisterVariable or TimerVariable),
        ];
        foreach (var state in states)
            state.Hash = variables.Aggregate(0UL, (sum, variable) => sum + HashOf(variable, state.Values[variable]));
        foreach (var variable in variables.ToList())
        {
            budget.Poll();
            if (CommonMoves(states, state => state.Hash - HashOf(variable, state.Values[variable])) is null)
                continue;
            variables.Remove(variable);
            states.ForEach(state => state.Hash -= HashOf(variable, state.Values[variable]));
        }
        if (CommonMoves(states, state => state.Hash) is not { } common)
            return null;

        // The move that is best most often is taken wherever it ties, so that the other rows are true exceptions.
        var usual = common.Values.SelectMany(BitsOf).CountBy(index => index).MaxBy(count => count.Value).Key;
        foreach (var state in states)
        {
            var allowed = common[state.Hash];
            chosen[state.Number] = process.FirstMove(state.Number)
                + ((allowed >> usual).IsEven ? BitsOf(allowed).First() : usual);
        }
        return [.. variables.OrderBy(variable => (model.Layout[new(variable)] as RegisterVariable)?.Register.Value ?? -1)];
    }

    private bool Attains(List<int> met, Func<int, int, bool> isTaken, double value)
    {
        var numbers = met.Index().ToDictionary(each => each.Item, each => DecisionProcess.Sinks + each.Index);
        var rest = new DecisionProcess(budget);
        foreach (var state in met)
        {
            var moves = Enumerable.Range(process.FirstMove(state), process.MoveCountOf(state));
            foreach (var move in moves.Where(move => isTaken(state, move)))
            {
                var targets = process.Targets(move);
                for (var i = 0; i < targets.Length; i++)
                    rest.AddArc(numbers.GetValueOrDefault(targets[i], targets[i]), process.Weights(move)[i]);
                rest.EndMove(process.Reward(move));
            }
            rest.EndState();
        }
        try
        {
            return Math.Abs(solveForWorst(rest).Values[DecisionProcess.Sinks] - value) <= Shortfall * value;
        }
        catch (LimitException)
        {
            return false;
        }
    }

    private PolicyTable ToTable(List<DecisionState> states, List<int> variables, Dictionary<int, int> chosen)
    {
        List<(int[] Values, Decision Decision)> rows = [];
        foreach (var state in states.DistinctBy(state => state.Hash))
        {
            var move = builder.MovesOf(state.Number)[chosen[state.Number] - process.FirstMove(state.Number)];
            var decision = new Decision(move.Step, move.Step.Instruction.Event is Choose ? move.Outcomes[0].Outcome : null);
            rows.Add(([.. variables.Select(variable => state.Values[variable])], decision));
        }
        rows.Sort((a, b) => a.Values.SequenceCompareTo(b.Values));

        // A variable may have mattered only in states that this policy does not come to.
        return rows.TrueForAll(row => row.Decision == rows[0].Decision)
            ? new(states[0].Steps, [], [([], rows[0].Decision)])
            : new(states[0].Steps, [.. variables.Select(variable => new VariableId(variable))], rows);
    }

    /// <param name="Allowed">A bit for each of its moves that a best scheduler may take.</param>
    private sealed record DecisionState(int Number, ImmutableArray<Step> Steps, int[] Values, BigInteger Allowed)
    {
        /// <summary>Of the values of the variables that are left.</summary>
        public ulong Hash { get; set; }
    }
}
