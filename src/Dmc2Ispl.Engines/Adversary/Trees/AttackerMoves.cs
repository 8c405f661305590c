using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary.Play;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>The runs that the attacker cannot tell apart but by her qubits.</summary>
/// <param name="Told">What she has learnt since her last choice.</param>
/// <param name="Qubits">How many she has received and sent.</param>
internal sealed record Situation(List<RunBranch> Branches, ImmutableList<string> Told, int Qubits)
{
    public bool HasEnded { get; init; }
}

/// <param name="Results">One for each thing that she may learn by it.</param>
internal sealed record PossibleMove(string Text, bool SendsQubit, Func<Situation, IEnumerable<Situation>> Results);

/// <summary>What the attacker is told at a turn, what she may do, and what that does.</summary>
/// <param name="isEager">Whether she is known to lose nothing by taking each message at once, and by never walking away.</param>
internal sealed class AttackerMoves(Network network, AttackQuestion attack, HonestRuns runs, LeafReader reader, bool isEager)
{
    private readonly AgentId attacker = attack.Attacker;

    // The qubits that differ from others by their number alone, whatever the agents do.
    private readonly HashSet<QubitId> named =
    [
        .. reader.Atoms.OfType<HasAtom>().Select(atom => atom.Qubit),
        .. network.Tick.Events.SelectMany(e => e.Qubits()).OfType<NumberedQubit>().Select(operand => operand.Qubit),
    ];

    /// <summary>Whether one of her passes lets a tick go by in some runs, and an <c>after</c> happen in others.</summary>
    public bool WouldLearnFromClock { get; private set; }

    private int Width => runs.Layout.Qubits.Length;

    /// <summary>One for each value of her inputs.</summary>
    public IEnumerable<Situation> Start()
    {
        List<QubitId> stored = [.. ChoiConstruction.SharedQubits(network, network[attacker])];
        RequireRoom(stored.Count);
        RegisterDeclaration[] inputs = [.. network.Registers.Where(each => each.IsInput && each.Owner == attacker)];
        return Split(new(runs.Start(stored), [], stored.Count), branch => string.Join(", ", inputs
            .Select(input => (input.Name, Value: branch.State.Read(new AgentRegister(input.Id))))
            .Where(input => input.Value is not null).Select(input => $"her input {input.Name} is {input.Value}")));
    }

    /// <summary>Lets the others run, and tells her who is ready for her.</summary>
    public IEnumerable<Situation> Settled(Situation situation)
    {
        var found = Split(situation with { Branches = runs.Settle(situation.Branches) }, Readiness).ToList();
        return found.Select(each => each with
        {
            Told = found.Count == 1 ? situation.Told : each.Told,
            HasEnded = !attack.IsRushing && Offers(each.Branches[0].State).Count == 0,
        });
    }

    public List<PossibleMove> At(Situation situation)
    {
        List<PossibleMove> moves = [];
        foreach (var (index, offer) in Offers(situation.Branches[0].State).Index())
        {
            if (isEager && network[offer].Event is Send or SendQubit)
                return [Receiving(offer, index)];
            moves.AddRange(network[offer].Event switch
            {
                Receive => Numbers(situation, index).Select(value => SendingNumber(offer, index, value)),
                ReceiveQubit => Qubits(situation, index).Select(qubit => SendingQubit(offer, index, qubit)),
                _ => [Receiving(offer, index)],
            });
        }
        if (attack.IsRushing && !(isEager && moves.Count > 0))
            moves.Add(new("pass", SendsQubit: false, Passed));
        return moves;
    }

    private static IEnumerable<Situation> Split(Situation situation, Func<RunBranch, string> news) =>
        Grouped(situation, situation.Branches.Select(branch => (news(branch), branch)));

    private static IEnumerable<Situation> Grouped(Situation before, IEnumerable<(string News, RunBranch Branch)> branches) =>
        branches.GroupBy(each => each.News, each => each.Branch).OrderBy(group => group.Key.Length)
            .ThenBy(group => group.Key, StringComparer.Ordinal)
            .Select(group =>
                before with { Branches = [.. group], Told = group.Key == "" ? before.Told : before.Told.Add(group.Key) });

    private List<ProgramPoint> Offers(RunState state) => attack.IsRushing ? [.. runs.Order.Offers(state)]
        : runs.Order.Next(state) is { Kind: NextStepKind.Attackers } turn ? [turn.Actor]
        : [];

    private string Readiness(RunBranch branch) => Offers(branch.State) is { Count: > 0 } offers
        ? string.Join(" and ", offers.Select(offer => network[offer.Agent].Name + network[offer].Event switch
        {
            Send => " offers a number",
            SendQubit => " offers a qubit",
            Receive => " waits for a number",
            _ => " waits for a qubit",
        }))
        : "nobody is ready";

    private IEnumerable<int> Numbers(Situation situation, int index) => situation.Branches
        .Select(branch => network.RangeOf(network[Offers(branch.State)[index]].Event.Target()!)).Distinct()
        .SelectMany(range => range.Values).Distinct().Order();

    // Null stands for the one that her written event names. Of those that nobody will tell apart, one is enough.
    private IEnumerable<QubitId?> Qubits(Situation situation, int index)
    {
        if (!attack.IsRushing)
            return [null];
        HashSet<QubitOperand> wanted =
            [.. situation.Branches.Select(branch => ((ReceiveQubit)network[Offers(branch.State)[index]].Event).Qubit)];
        var held = runs.Layout.Qubits.Where(qubit => situation.Branches[0].State.Holds(attacker, qubit));
        return (wanted.Any(operand => operand is NamedQubit)
            ? held.DistinctBy(qubit => IsToldApart(qubit) ? qubit.Value : -1)
            : held.Where(qubit => wanted.Contains(new NumberedQubit(qubit)))).Select(qubit => (QubitId?)qubit);

        bool IsToldApart(QubitId qubit) => named.Contains(qubit)
            || situation.Branches.Any(branch => network.Agents.Any(agent => runs.Uses.MayUse(branch.State, agent.Id, qubit)));
    }

    // Under tests, one message may go into different variables. Where it does not fit, the run has an error, and no end.
    private PossibleMove SendingNumber(ProgramPoint offer, int index, int value) =>
        new($"send {value} to {network[offer.Agent].Name}", SendsQubit: false,
            situation => Exchange(situation, index, (at, branch) =>
        {
            var state = branch.State;
            var audience = attack.IsRushing ? [] : network[state.PointOf(attacker)].Event.Audience();
            foreach (var listener in audience.Where(each => each != at.Agent).Select(state.PointOf).Append(at).ToList())
            {
                var target = network[listener].Event.Target()!;
                if (network.RangeOf(target).Admit(value) is null)
                    return null;
                state.Write(listener.Agent, target, value);
                state.Move(listener.Agent, network[listener].Next);
            }
            return ("", branch);
        }));

    private PossibleMove SendingQubit(ProgramPoint offer, int index, QubitId? chosen) => new(
        $"send a qubit to {network[offer.Agent].Name}",
        SendsQubit: true,
        situation => Exchange(WithOneMore(situation), index, (at, branch) =>
        {
            var (state, target) = (branch.State, ((ReceiveQubit)network[at].Event).Qubit);
            if (chosen is not { } qubit)
                qubit = Written(state, state.PointOf(attacker), at);
            else if (target is NumberedQubit { Qubit: var wanted } && wanted != qubit)
                return null;
            if (target is NamedQubit { Name: var name })
                state.Name(at.Agent, name, qubit);
            state.Hand(qubit, attacker, at.Agent);
            return ("", branch with { Operator = branch.Operator.Paired(runs.Layout.Bits[qubit], Width) });
        }));

    private PossibleMove Receiving(ProgramPoint offer, int index)
    {
        var (sender, isQubit) = (network[offer.Agent].Name, network[offer].Event is SendQubit);
        return new($"receive from {sender}", SendsQubit: false, situation =>
            Exchange(isQubit ? WithOneMore(situation) : situation, index, (at, branch) =>
            {
                var state = branch.State;
                var operands = new StepInterpreter<RunState>(network, state, at, null).Operands(network[at].Event);
                TellTheOthers(state, at);
                if (!isQubit)
                    return (FormattableString.Invariant($"{sender} sends {Math.Round(operands.Values[0]) + 0.0}"), branch);
                var qubit = attack.IsRushing ? operands.Qubits[0] : Written(state, at, state.PointOf(attacker));
                state.Hand(qubit, at.Agent, attacker);
                return ($"{sender} sends qubit {qubit.Value}", new(
                    state, branch.Operator.Stored(runs.Layout.Bits[qubit], Width)));
            }));
    }

    // The parts of an announcement that are not for her.
    private void TellTheOthers(RunState state, ProgramPoint first)
    {
        foreach (var (index, listener) in network[first].Event.Audience().Index().Where(each => each.Item != attacker))
        {
            var (part, receiver) = (first with { Place = first.Place + index }, state.PointOf(listener));
            new StepInterpreter<RunState>(network, state, part, receiver).Perform(network[part].Event);
            state.Move(listener, network[receiver].Next);
        }
    }

    // Passes a qubit between her written event and her partner's, with the errors that those can meet.
    private QubitId Written(RunState state, ProgramPoint sender, ProgramPoint receiver) =>
        new StepInterpreter<RunState>(network, state, sender, receiver).Perform(network[sender].Event).Qubits[0];

    private IEnumerable<Situation> Exchange(
        Situation situation, int index, Func<ProgramPoint, RunBranch, (string News, RunBranch Branch)?> effect)
    {
        List<(string, RunBranch)> results = [];
        foreach (var branch in situation.Branches)
        {
            var (at, state) = (Offers(branch.State)[index], branch.State.Copy());
            if (effect(at, branch with { State = state }) is not { } result)
                continue;
            state.Move(at.Agent, network.PlaceAfter(at));
            if (!attack.IsRushing)
                state.Move(attacker, runs.NextMessage(network.PlaceAfter(state.PointOf(attacker))));
            results.Add(result);
        }
        return Grouped(situation, results);
    }

    private IEnumerable<Situation> Passed(Situation situation)
    {
        List<RunBranch> ended = [], going = [];
        HashSet<NextStepKind> kinds = [];
        foreach (var branch in situation.Branches)
        {
            var step = runs.Order.Idle(branch.State);
            kinds.Add(step.Kind);
            (step.Kind is NextStepKind.End or NextStepKind.Halt ? ended : going)
                .AddRange(step.Kind == NextStepKind.End ? [branch] : runs.Take(step, branch));
        }
        WouldLearnFromClock |= kinds.Contains(NextStepKind.Tick) && kinds.Contains(NextStepKind.Own);
        Situation[] both = [situation with { Branches = ended, HasEnded = true }, situation with { Branches = going }];
        return both.Where(each => each.Branches.Count > 0);
    }

    private Situation WithOneMore(Situation situation)
    {
        RequireRoom(situation.Qubits + 1);
        return situation with { Qubits = situation.Qubits + 1 };
    }

    private void RequireRoom(int qubits)
    {
        if (Width + qubits > ChoiOperator.MostQubits)
            throw new LimitException(Errors.DensityTooLarge($"a game on {Width + qubits} qubits"));
    }
}
