using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Adversary.Play;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Sdp;
using History = System.Collections.Immutable.ImmutableDictionary<
    System.Collections.Generic.HashSet<Dmc2Ispl.Engines.Adversary.Play.RunState>, int>;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>
/// Plays out every move of the attacker's. As in <see cref="ChoiConstruction"/>, she stores each qubit that she gets and sends
/// half of a pair, so the operators at the ends serve for all her strategies at once.
/// </summary>
internal sealed class GameTreeBuilder
{
    // With qubits, a loop may come back to the same classical states and still be bound to end.
    private const int RepeatsWithQubits = 3;
    private const int NumbersForAMatrix = 20;

    private readonly Network network;
    private readonly AttackQuestion attack;
    private readonly LeafReader reader;
    private readonly WorkMeter meter;
    private readonly HonestRuns runs;
    private readonly AttackerMoves moves;
    private readonly TextSpan span;
    private readonly bool mayLoop;
    private double size;

    public GameTreeBuilder(Network network, AttackQuestion attack, LeafReader reader, bool isEager, TextSpan span, WorkMeter meter)
    {
        (this.network, this.attack, this.reader, this.span, this.meter) = (network, attack, reader, span, meter);
        runs = new(network, attack, reader.Registers, meter);
        moves = new(network, attack, runs, reader, isEager);
        mayLoop = attack.IsRushing && network.Agents.Any(agent => agent.Instructions.Any(each => each.InLoop));
    }

    /// <inheritdoc cref="HonestRuns.MayMissEnds"/>
    public bool MayMissEnds => runs.MayMissEnds;

    /// <inheritdoc cref="HonestRuns.RarestRun"/>
    public double RarestRun => runs.RarestRun;

    /// <inheritdoc cref="AttackerMoves.WouldLearnFromClock"/>
    public bool WouldLearnFromClock => moves.WouldLearnFromClock;

    /// <exception cref="RunErrorException">Some strategy leads to an error, or her turns have no bound.</exception>
    public TreeMove Build() =>
        Follow(
            "", 1, 0, moves.Start(), ImmutableDictionary.Create<HashSet<RunState>, int>(HashSet<RunState>.CreateSetComparer()));

    // A move after which she learns nothing before her next choice is joined with that, which saves a large equation.
    private static IEnumerable<TreeMove> Joined(TreeMove move, int qubits) =>
        qubits > 0 && move is { Endings: [], Choices: [{ Received: 1 } next] }
            ? next.Moves.Select(later => new TreeMove(move.Text, move.Sent * later.Sent, later.Choices, later.Endings))
            : [move];

    /// <param name="qubits">Those that she has received and sent, up to and including this move.</param>
    private TreeMove Follow(string text, int sent, int qubits, IEnumerable<Situation> results, History history)
    {
        List<TreeChoice> choices = [];
        List<TreeEnding> endings = [];
        Stack<(Situation Situation, bool IsSettled, History History)> pending = [];
        Push(results, areSettled: false, history);
        while (pending.TryPop(out var next))
        {
            var situation = next.Situation;
            if (situation.HasEnded)
            {
                endings.Add(Ending(situation, qubits));
                continue;
            }
            if (!next.IsSettled)
            {
                Push(moves.Settled(situation), areSettled: true, next.History);
                continue;
            }
            var (possible, seen) = (moves.At(situation), Extended(next.History, situation));
            meter.Add(2000.0 * possible.Count * situation.Branches.Count);
            if (possible is [{ SendsQubit: false } forced])
            {
                Push(forced.Results(situation), areSettled: false, seen);
                continue;
            }
            Grow(possible.Count, situation.Qubits);
            choices.Add(new(situation.Told, 1 << (situation.Qubits - qubits), [.. possible.SelectMany(move =>
            {
                var after = situation.Qubits + (move.SendsQubit ? 1 : 0);
                var whole = Follow(move.Text, move.SendsQubit ? 2 : 1, after, move.Results(situation with { Told = [] }), seen);
                return Joined(whole, after);
            })]));
        }
        return new(text, sent, [.. choices], [.. endings]);

        void Push(IEnumerable<Situation> situations, bool areSettled, History sofar)
        {
            foreach (var situation in situations.Reverse())
                pending.Push((situation, areSettled, sofar));
        }
    }

    private History Extended(History history, Situation situation)
    {
        if (!mayLoop)
            return history;
        HashSet<RunState> states = [.. situation.Branches.Select(branch => branch.State)];
        var repeats = history.GetValueOrDefault(states);
        return repeats <= (runs.Layout.Qubits.IsEmpty ? 0 : RepeatsWithQubits - 1)
            ? history.SetItem(states, repeats + 1)
            : throw new RunErrorException(Errors.TurnsWithoutBound(span, network[attack.Attacker].Name), attack.Attacker);
    }

    private TreeEnding Ending(Situation situation, int qubits)
    {
        var late = attack is LeastEntropyOf ? situation.Qubits - qubits : 0;
        Dictionary<EndOutcome, ComplexMatrix> operators = [];
        foreach (var (state, payoff) in situation.Branches)
        {
            meter.Add(2000);
            var outcome = reader.Read(state);
            if (attack.Kept.IsEmpty && !outcome.IsGiven)
                continue;
            if (!operators.TryGetValue(outcome, out var sum))
            {
                Grow(1, qubits + late);
                operators[outcome] = sum = new(1 << (qubits + late), 1 << (qubits + late));
            }
            payoff.AddTo(sum, runs.Layout.Qubits.Length + situation.Qubits - qubits - late);
        }
        return new(1 << late, operators.ToDictionary(each => each.Key, each => Cleaned(each.Value.Symmetrise())));
    }

    // A real program costs a quarter as much, and phases that cancel must not make it complex.
    private static ComplexMatrix Cleaned(ComplexMatrix payoff) =>
        payoff.Imaginary is { } parts && parts.Max(Math.Abs) <= 5e-16 * payoff.Real.Max() ? payoff.RealPart() : payoff;

    private void Grow(int matrices, int qubits)
    {
        var numbers = matrices * (NumbersForAMatrix + Math.Pow(4, qubits));
        meter.Budget.Require(Limit.Program, (long)Math.Min(size += numbers, 1e18), meter.Cause!);
        meter.Reserve(2 * sizeof(double) * numbers, "a game tree");
        meter.Add(20 * numbers);
    }
}
