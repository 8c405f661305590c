using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// What the text alone tells about a rushing attacker. If the others' messages are fixed, and walking away cannot make the goal
/// true, she may as well see the protocol through. If then one order gives her each message as early as any, rushing is a plain
/// attack in that order, and that is solved round by round, where a game tree would multiply the rounds.
/// </summary>
internal sealed class RushingOrder(Network network, AgentId attacker, Budget budget)
{
    private readonly bool isFixed = MessageSkeleton.IsFixed(network, attacker);

    /// <summary>True also where the text does not tell.</summary>
    public bool MayReceiveEarlier()
    {
        if (!isFixed)
        {
            return MessageSkeleton.Messages(network[attacker]).Select(point => network[point].Event is Send or SendQubit)
                .SkipWhile(sends => !sends).Contains(false);
        }
        var skeleton = new MessageSkeleton(network, attacker, budget);
        skeleton.PlayAsWritten();
        return skeleton.HasLateReceive || skeleton.Offers.Any(offer => network[offer].Event is Send or SendQubit);
    }

    /// <summary>Whether she loses nothing by taking each message at once, and by going on while she can.</summary>
    public bool IsEagerFor(Formula goal)
    {
        Agent[] others = [.. network.Agents.Where(agent => agent.Id != attacker)];
        if (!isFixed || others.Any(agent => agent.Instructions.Any(each => each.InLoop)))
            return false;
        var parts = Conjuncts.Parts(goal).ToList();
        if (parts.Exists(part => part is DoneAtom or Not { Operand: DeadlockAtom }))
            return true;

        // An agent can be left standing only at a message. So these count the messages before each write.
        var writes = others.SelectMany(Writes).Polled(budget).ToLookup(each => each.Register, each => each.Messages);
        int[] totals = [.. network.Agents.Select(agent => MessageSkeleton.Messages(agent).Count())];
        var reached = new int[totals.Length];
        foreach (var register in parts.OfType<BitAtom>().SelectMany(atom => atom.Expression.Registers()))
        {
            if (Declaration(register) is { IsInput: false, Owner.Value: var owner })
                reached[owner] = Math.Max(reached[owner], writes[register].DefaultIfEmpty().Min());
        }
        return Stays(goal, isTrue: true);

        // Whether it keeps this truth value in every continuation of a run in which the goal is true.
        bool Stays(Formula formula, bool isTrue) => formula switch
        {
            Not not => Stays(not.Operand, !isTrue),
            Implies implies => Stays(implies.Left, !isTrue) && Stays(implies.Right, isTrue),
            BitAtom atom => atom.Expression.Registers().All(register => IsFinal(register, isDefined: isTrue)),
            DoneAtom => isTrue,
            DeadlockAtom => !isTrue,
            Atom => false,
            _ => formula.Parts().All(part => Stays(part, isTrue)),
        };

        bool IsFinal(Register register, bool isDefined) =>
            writes[register].All(messages => messages <= reached[Declaration(register).Owner.Value])
            || (isDefined && !Declaration(register).IsInput && writes[register].Distinct().Count() == 1);
    }

    /// <summary>
    /// The network itself if her written order is the best, else one with her in the best order; null if none was found. It is
    /// for a goal that she <see cref="IsEagerFor"/>.
    /// </summary>
    public Network? Best(Formula goal)
    {
        // She picks which qubit goes into a name, where a plain attack sends the one that is written.
        if (goal.Atoms().Any(atom => atom is HasAtom) && network.Events.Any(e => e is ReceiveQubit { Qubit: NamedQubit }))
            return null;
        if (network.Agents.Any(agent => agent.Id != attacker && MayTellNamedQubitsApart(agent)))
            return null;
        var written = new MessageSkeleton(network, attacker, budget);
        var isUnconditional = MessageSkeleton.HasFixedMessages(network[attacker]);
        return isUnconditional && written.PlayAsWritten() && written is { IsComplete: true, HasLateReceive: false }
            ? network
            : Greedy();
    }

    private static IEnumerable<(Register Register, int Messages)> Writes(Agent agent)
    {
        var messages = 0;
        foreach (var e in agent.Instructions.SelectMany(each => each.Event.Flatten()))
        {
            messages += e.Peer() is null ? 0 : 1;
            if (e.Target() is { } target)
                yield return (target, messages);
        }
    }

    private RegisterDeclaration Declaration(Register register) => network[((AgentRegister)register).Id];

    // If she uses by its number a qubit that she got by a name, it matters which one the attacker sends.
    private static bool MayTellNamedQubitsApart(Agent agent)
    {
        List<QubitOperand> received =
            [.. agent.Instructions.Select(each => each.Event).OfType<ReceiveQubit>().Select(e => e.Qubit)];
        HashSet<QubitOperand> own = [.. agent.Held.Select(qubit => new NumberedQubit(qubit)), .. received];
        return received.Exists(operand => operand is NamedQubit)
            && !agent.Instructions.SelectMany(each => each.Event.Qubits()).All(own.Contains);
    }

    // She receives whenever she can, and keeps for last the sends that lead to nothing.
    private Network? Greedy()
    {
        var (skeleton, registers) = (new MessageSkeleton(network, attacker, budget), network.Registers.ToBuilder());
        HashSet<QubitId> held = [.. network[attacker].Held];
        List<Instruction> steps = [];
        while (skeleton.Offers.Where(CanAnswer).OrderBy(Urgency).ToList() is [var offer, ..])
        {
            var (partner, name) = (offer.Agent, network[offer.Agent].Name);
            (Event Event, string Text)? answer = network[offer].Event switch
            {
                Send send => Hearing(partner, send.Value is Register register ? network.NameOf(register) : "heard"),
                Receive receive => (new Send(partner, Literal.Zero), $"c!({name}, {network.NameOf(receive.Target)})"),
                SendQubit { Qubit: NumberedQubit got } when held.Add(got.Qubit) =>
                    (new ReceiveQubit(partner, got), $"qc?({name}, {got.Qubit.Value})"),
                ReceiveQubit { Qubit: NumberedQubit given } when held.Remove(given.Qubit) =>
                    (new SendQubit(partner, given), $"qc!({name}, {given.Qubit.Value})"),
                _ => null,
            };
            if (answer is not var (e, text))
                return null;
            steps.Add(new(e, steps.Count + 1, text, network[offer].Span, InLoop: false));
            skeleton.Take(partner);
        }
        return skeleton is not { IsComplete: true, HasLateReceive: false } ? null : network with
        {
            Agents = network.Agents.SetItem(attacker.Value, network[attacker] with { Instructions = [.. steps] }),
            Registers = registers.ToImmutable(),
        };

        bool CanAnswer(ProgramPoint offer) =>
            network[offer].Event is not ReceiveQubit { Qubit: NumberedQubit wanted } || held.Contains(wanted.Qubit);

        int Urgency(ProgramPoint offer) =>
            network[offer].Event is Send or SendQubit ? 0 : skeleton.OnlyListens(offer.Agent) ? 2 : 1;

        (Event, string) Hearing(AgentId partner, string called)
        {
            registers.Add(new(new(registers.Count), attacker, called, IsInput: false, ValueRange.Bit));
            return (new Receive(partner, new AgentRegister(registers[^1].Id)), $"c?({network[partner].Name}, {called})");
        }
    }
}
