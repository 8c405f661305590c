using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>Who may receive each number that an attacker sends, and so what she may send.</summary>
internal sealed class MessageAlphabets
{
    private readonly Network network;
    private readonly Budget budget;

    // By the place of her send: the range of each variable that may get it.
    private readonly Dictionary<int, HashSet<ValueRange>> ranges = [];
    private readonly Dictionary<int, Alphabet> alphabets = [];

    // The places of her sends that each receive may answer.
    private readonly Dictionary<(AgentId Agent, int Place), List<int>> answered = [];

    public MessageAlphabets(Network network, Agent attacker, Budget budget)
    {
        this.network = network;
        this.budget = budget;
        var places = Enumerable.Range(0, attacker.End).Where(place => attacker.Instructions[place].Event.Peer() is not null);
        foreach (var conversation in places.GroupBy(place => attacker.Instructions[place].Event.Peer()!.Value))
            Follow(attacker, network[conversation.Key], [.. conversation]);
    }

    /// <summary>A number that nobody ever receives needs only one value.</summary>
    public Alphabet AlphabetAt(int place) =>
        alphabets.GetValueOrDefault(place) ?? (alphabets[place] = new(ranges.GetValueOrDefault(place) ?? [default]));

    /// <summary>
    /// Under tests, one message may go into variables of different ranges. A number that does not fit the one that gets it is an
    /// error, and no end, so that run must not count. This gives the agent a further step after each such receive, which sets a
    /// new register if the number does not fit.
    /// </summary>
    /// <param name="declare">Makes a register of hers.</param>
    /// <param name="misfits">Gets those new registers.</param>
    public Agent Guarded(Agent agent, Func<string, ValueRange, Register> declare, List<Register> misfits)
    {
        return agent.Spliced(Checked, budget);

        Event[] Checked(int place, Instruction step)
        {
            if (step.Event is not Receive receive || Wider(agent, place) is not { } wider)
                return [step.Event];
            var (range, name) = (network.RangeOf(receive.Target), network.NameOf(receive.Target));
            var (number, misfit) = (declare(name, wider), declare($"{name} is out of range", ValueRange.Bit));
            misfits.Add(misfit);
            var fits = new BitProduct(
            [
                new Binary(BinaryOperator.AtLeast, number, new Literal(range.Min)),
                new Binary(BinaryOperator.AtMost, number, new Literal(range.Max)),
            ]);
            var take = new Conditional(
                fits,
                [new Assign(receive.Target, number)],
                [new Assign(receive.Target, new Literal(range.Min)), new Assign(misfit, Literal.One)]);
            return [receive with { Target = number }, new MacroCall(name, [take])];
        }
    }

    private static ValueRange Hull(ValueRange a, ValueRange b) => new(Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max));

    private ValueRange? Wider(Agent agent, int place)
    {
        if (!answered.TryGetValue((agent.Id, place), out var sends))
            return null;
        var all = sends.Select(send => AlphabetAt(send).Hull).Aggregate(Hull);
        return all == network.RangeOf(agent.Instructions[place].Event.Target()!) ? null : all;
    }

    // Walks both ways through each test of the partner, and counts the messages that the two have exchanged.
    private void Follow(Agent attacker, Agent partner, int[] conversation)
    {
        HashSet<(int, int)> seen = [];
        Stack<(int Place, int Count)> pending = new([(0, 0)]);
        while (pending.TryPop(out var at))
        {
            budget.Tick();
            if (at.Place == partner.End || at.Count == conversation.Length || !seen.Add(at))
                continue;
            var (step, hers) = (partner.Instructions[at.Place], conversation[at.Count]);
            var other = attacker.Instructions[hers].Event;
            var meet = Rendezvous.Between(new(partner.Id, at.Place), step.Event, new(attacker.Id, hers), other) is not null;
            if (step.Event is Test test)
                pending.Push((test.Else, at.Count));
            if (step.Event.Peer() != attacker.Id)
                pending.Push((step.Next, at.Count));
            else if (meet)
                pending.Push((step.Next, at.Count + 1));
            if (meet && step.Event is Receive receive)
            {
                // The parts of an announcement carry one number.
                while (attacker.Instructions[hers].Event is Send { IsRepeat: true })
                    hers--;
                ranges.TryAdd(hers, []);
                ranges[hers].Add(network.RangeOf(receive.Target));
                answered.TryAdd((partner.Id, at.Place), []);
                answered[(partner.Id, at.Place)].Add(hers);
            }
        }
    }
}
