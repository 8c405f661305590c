using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary.Play;

/// <summary>
/// Follows all runs at once until each has ended or waits for the attacker. Unlike the density engine it keeps no circuit, so
/// what happens next can depend on what she picks.
/// </summary>
internal sealed class HonestRuns
{
    /// <summary>Runs in a loop that have less than this share are dropped, well before they would underflow.</summary>
    public const double Vanishing = 1e-200;

    // Runs are dropped from a loop when they are this share of those that were in the same state before.
    private const double Remnant = 1e-40;

    private readonly Network network;
    private readonly AttackQuestion? attack;
    private readonly HonestSteps steps;
    private readonly WorkMeter meter;
    private readonly Dictionary<NextStep, double> leastChances = [];

    /// <param name="attack">Null if everyone acts as written.</param>
    /// <param name="asked">The registers that are read at the end.</param>
    public HonestRuns(Network network, AttackQuestion? attack, HashSet<Register> asked, WorkMeter meter)
    {
        (this.network, this.attack, this.meter) = (network, attack, meter);
        Layout = new(network);
        Order = new(network, attack);
        Uses = new(network, Layout, attack?.Attacker, asked, meter);
        steps = new(network, Layout, Order, meter);
    }

    public RunLayout Layout { get; }

    public StepOrder Order { get; }

    public FutureUses Uses { get; }

    /// <summary>Whether runs have vanished in a state that no others came to, so that some end may be missing.</summary>
    public bool MayMissEnds { get; private set; }

    /// <summary>The chance of a run that takes each step met so far once, with its least likely outcome.</summary>
    public double RarestRun => leastChances.Values.Aggregate(1.0, (product, chance) => product * chance);

    /// <summary>A branch for each value of the inputs that matter.</summary>
    /// <param name="stored">The attacker's qubits that she may gain from.</param>
    public List<RunBranch> Start(List<QubitId> stored)
    {
        var state = RunState.Initial(network, Layout);
        if (attack is { Attacker: var attacker })
            state.Move(attacker, attack.IsRushing ? network[attacker].End : NextMessage(0));
        var initial = steps.Initial(qubit => stored.Contains(qubit) || Uses.IsLive(state, qubit));
        List<RunBranch> branches =
            [new(state, stored.Aggregate(initial, (sofar, qubit) => sofar.Stored(Layout.Bits[qubit], Layout.Qubits.Length)))];
        foreach (var input in network.Registers.Where(register => register.IsInput))
        {
            Dictionary<RunState, List<ChoiOperator>> next = [];
            foreach (var branch in branches)
            {
                var share = branch.Operator.Times(1.0 / input.Range.Count);
                foreach (var value in input.Range.Values)
                {
                    var copy = branch.State.Copy();
                    copy.Write(input.Owner, new AgentRegister(input.Id), value);
                    Merge(next, Reduced(new(copy, share)));
                }
            }
            branches = Summed(next);
        }
        return branches;
    }

    /// <summary>The place of the attacker's first written message from this one on.</summary>
    public int NextMessage(int place)
    {
        var agent = network[attack!.Attacker];
        while (place < agent.End && agent.Instructions[place].Event.Peer() is null)
            place++;
        return place;
    }

    public IEnumerable<RunBranch> Take(NextStep step, RunBranch branch)
    {
        if (step.Kind == NextStepKind.Tick && attack is { Attacker: var attacker })
            RequireNoCoupling(attacker, branch.State);
        return steps.Take(step, branch).Select(Noted).Select(Reduced);

        RunBranch Noted(RunBranch next)
        {
            if (next.Operator.Trace / branch.Operator.Trace is > 0 and < 1 and var chance)
                leastChances[step] = Math.Min(chance, leastChances.GetValueOrDefault(step, 1));
            return next;
        }
    }

    /// <summary>
    /// The branches in which the run has ended, or it is the attacker's turn. Runs that never get there are left out.
    /// </summary>
    public List<RunBranch> Settle(List<RunBranch> branches)
    {
        Dictionary<RunState, List<ChoiOperator>> settled = [];
        var (weight, arrivals) = (Weight(branches), 0L);
        branches = [.. branches.Select(branch => Reduced(branch with { State = branch.State.Copy() }))];

        // Brent's method finds a cycle of rounds that nothing leaves.
        var (mark, arrivalsAtMark) = (new Dictionary<RunState, ChoiOperator>(), -1L);
        Dictionary<RunState, double> heaviest = [];
        for (long round = 1; branches.Count > 0; round++)
        {
            branches = [.. Round(branches, settled, ref arrivals).Where(Matters)];
            if (arrivals == arrivalsAtMark && branches.Count == mark.Count
                && branches.TrueForAll(each => mark.GetValueOrDefault(each.State)?.IsCloseTo(each.Operator) == true))
            {
                break;
            }
            if (long.IsPow2(round))
                (mark, arrivalsAtMark) = (branches.ToDictionary(each => each.State, each => each.Operator), arrivals);
        }
        return Summed(settled);

        bool Matters(RunBranch branch)
        {
            var (now, before) = (branch.Operator.Trace, heaviest.GetValueOrDefault(branch.State));
            if (now <= Vanishing * weight)
            {
                MayMissEnds |= now > 0 && before == 0;
                return false;
            }
            if (before == 0 && int.IsPow2(heaviest.Count))
                meter.Reserve(heaviest.Count * (120 + (4.0 * branch.State.Length)), "the states of a loop");
            heaviest[branch.State] = Math.Max(now, before);
            return now > Remnant * before;
        }
    }

    private static double Weight(List<RunBranch> branches) => branches.Sum(branch => branch.Operator.Trace);

    // True if the state is new.
    private static bool Merge(Dictionary<RunState, List<ChoiOperator>> all, RunBranch branch)
    {
        if (!all.TryGetValue(branch.State, out var terms))
            return all.TryAdd(branch.State, [branch.Operator]);
        terms.Add(branch.Operator);
        if (terms.Count >= 64)
            all[branch.State] = [ChoiOperator.Sum(terms)];
        return false;
    }

    private static List<RunBranch> Summed(Dictionary<RunState, List<ChoiOperator>> all) =>
        [.. all.Select(each => new RunBranch(each.Key, ChoiOperator.Sum(each.Value)))];

    // She could put any state into her side of such an event and read it afterwards, which is no turn of this game.
    private void RequireNoCoupling(AgentId attacker, RunState state)
    {
        foreach (var qubits in network.Tick.Couplings)
        {
            meter.Add(100);
            var areHers = qubits.ToLookup(qubit => state.Holds(attacker, qubit));
            if (areHers.Count == 2)
            {
                throw new LimitException(
                    Errors.TickReachesAttacker(
                        network[attacker].Name, areHers[true].First().Value, areHers[false].First().Value));
            }
        }
    }

    private RunBranch Reduced(RunBranch branch)
    {
        meter.Add(1500 + (60.0 * branch.State.Length));
        return Uses.WithoutTheDead(branch);
    }

    // Takes the states that are furthest behind first, so that the arms of a test meet again. Gives those that close a loop.
    private List<RunBranch> Round(List<RunBranch> branches, Dictionary<RunState, List<ChoiOperator>> settled, ref long arrivals)
    {
        Dictionary<RunState, List<ChoiOperator>> waiting = [], again = [];
        PriorityQueue<RunState, (long Progress, long Serial)> queue = new();
        var serial = 0L;
        branches.ForEach(Enqueue);
        while (queue.TryDequeue(out var state, out var priority))
        {
            waiting.Remove(state, out var terms);
            var (branch, step) = (new RunBranch(state, ChoiOperator.Sum(terms!)), Order.Next(state));
            if (step.Kind is NextStepKind.End or NextStepKind.Attackers)
            {
                Merge(settled, branch);
                arrivals++;
                continue;
            }
            foreach (var next in Take(step, branch))
            {
                if (next.State.Progress > priority.Progress)
                    Enqueue(next);
                else
                    Merge(again, next);
            }
        }
        return Summed(again);

        void Enqueue(RunBranch branch)
        {
            if (Merge(waiting, branch))
                queue.Enqueue(branch.State, (branch.State.Progress, serial++));
        }
    }
}
