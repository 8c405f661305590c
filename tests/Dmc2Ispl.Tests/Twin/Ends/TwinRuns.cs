using System.Numerics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>All runs that lead to these local states, and that leave the watched agents with these memories.</summary>
/// <param name="Memory">Each watched agent's local states, numbered in order, with the values that her steps gave her.</param>
/// <param name="Tally">The sum over those runs of their state times their total of the tally that is asked about.</param>
internal sealed record Bundle(
    ImmutableArray<LocalState> Agents, ImmutableSortedSet<string> Memory, Matrix<Complex> State, Matrix<Complex>? Tally)
{
    /// <summary>The ticks so far, up to one more than any query compares with.</summary>
    public int Time { get; init; }

    public string Key => $"{Time} {string.Join('|', Agents)} {string.Join('|', Memory)}";

    public int Progress => Agents.Sum(local => local.Place);
}

/// <summary>The twin cannot answer within the work that a test can spare.</summary>
internal sealed class BeyondTheTwinException : Exception;

/// <summary>
/// Runs a network in one order of steps, on one density matrix of all qubits, until its runs have ended. It goes round a loop
/// until nothing more comes out, so it suits only loops that are left soon or never.
/// </summary>
internal sealed class TwinRuns(Network network, ImmutableArray<QubitId> qubits)
{
    private const double Negligible = 1e-18;

    // What rounding leaves of an impossible outcome, as a share of the weight before it.
    private const double Impossible = 1e-13;

    private const long MostWork = 200_000_000, WorkPerOutcome = 4000;

    private readonly TwinSteps steps = new(network);
    private readonly TwinTime time = new(network);

    // A tick takes a round too.
    private readonly int quietRounds = network.FirstTimed is null ? 40 : 100;
    private readonly int horizon = network.Properties.OfType<EndQuery>().Any(query => query.MentionsTime) ? 7 : 0;
    private long work;

    public ImmutableArray<AgentId> Watched { get; init; } = [];

    public TallyId? Tally { get; init; }

    /// <summary>Whether the total is that of the ticks.</summary>
    public bool CountsTicks { get; init; }

    /// <exception cref="TwinFaultException">A run meets an error.</exception>
    public List<Bundle> Ends(Matrix<Complex> start)
    {
        var starts = steps.Starts();
        Dictionary<string, Bundle> ends = [];
        List<Bundle> inside = [.. starts.Select(agents => new Bundle(
            agents, Remember([], [], agents, null, []), start / starts.Count, Tally is null && !CountsTicks ? null : start * 0))];
        for (var quiet = 0; inside.Count > 0 && quiet < quietRounds; quiet++)
        {
            inside = Round(inside, end =>
            {
                Merge(ends, end);
                quiet = 0;
            });
        }
        return [.. ends.Values];
    }

    private static void Merge(Dictionary<string, Bundle> bundles, Bundle more)
    {
        var key = more.Key;
        bundles[key] = bundles.TryGetValue(key, out var known)
            ? known with { State = known.State + more.State, Tally = known.Tally?.Add(more.Tally) }
            : more;
    }

    /// <summary>
    /// Takes each run on until it ends or jumps back. Those that have come least far go first, to catch up and merge.
    /// </summary>
    private List<Bundle> Round(List<Bundle> inside, Action<Bundle> end)
    {
        var ahead = Enumerable.Range(0, network.Agents.Sum(agent => agent.End) + 1)
            .Select(_ => new Dictionary<string, Bundle>())
            .ToArray();
        Dictionary<string, Bundle> back = [];
        inside.ForEach(bundle => Merge(ahead[bundle.Progress], bundle));
        foreach (var bundle in ahead.SelectMany(level => level.Values).Where(bundle => bundle.State.Weight() > Negligible))
        {
            if (time.Of(bundle.Agents).FirstOrDefault() is not { } step)
            {
                end(bundle);
                continue;
            }
            foreach (var next in step.Outcomes.Select(outcome => After(bundle, step, outcome)).OfType<Bundle>())
                Merge(next.Progress > bundle.Progress ? ahead[next.Progress] : back, next);
        }
        return [.. back.Values];
    }

    private Bundle? After(Bundle before, TwinStep step, Outcome outcome)
    {
        work += WorkPerOutcome + ((long)before.State.RowCount * before.State.RowCount * (outcome.Operators.Count + 1));
        if (work > MostWork)
            throw new BeyondTheTwinException();
        var state = Apply(before.State);
        if (state.Weight() <= Impossible * outcome.Weight * before.State.Weight())
            return null;
        if (outcome.Fault is { } fault)
            throw new TwinFaultException(fault);
        var added = outcome.Tallied.Where(each => each.Tally == Tally).Sum(each => each.Amount)
            + (CountsTicks && step.IsTick ? 1 : 0);
        var agents = step.AgentsAfter(outcome);
        return new(
            agents, Remember(before.Memory, before.Agents, agents, step.Actor, outcome.Seen), state,
            before.Tally is null ? null : Apply(before.Tally) + (state * added))
        {
            Time = Math.Min(horizon, before.Time + (step.IsTick ? 1 : 0)),
        };

        Matrix<Complex> Apply(Matrix<Complex> rho) => outcome.Operators.Aggregate(
            rho * outcome.Weight, (so, each) => so.After(each.Matrix, [.. each.Qubits.Select(qubit => qubits.IndexOf(qubit))]));
    }

    private ImmutableSortedSet<string> Remember(
        ImmutableSortedSet<string> memory, ImmutableArray<LocalState> before, ImmutableArray<LocalState> agents, AgentId? actor,
        ImmutableList<int> seen)
    {
        memory = memory.WithComparer(StringComparer.Ordinal);
        foreach (var who in Watched.Where(who => before.IsEmpty || before[who.Value].Place != agents[who.Value].Place))
        {
            var count = memory.Count(line => line.StartsWith($"{who.Value} ", StringComparison.Ordinal));
            memory = memory.Add($"{who.Value} {count} {agents[who.Value]} after {string.Join(' ', who == actor ? seen : [])}");
        }
        return memory;
    }
}
