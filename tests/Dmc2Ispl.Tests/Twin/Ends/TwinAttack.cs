using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>
/// The best attack of an agent who has no qubits and only classical messages. Each strategy is a table for each number that
/// she sends, over her inputs and what she has heard. It is written out as an agent, and the network is run with her in it.
/// The branches of a partner's test must receive alike from her, so that the text shows the range of each number.
/// </summary>
internal static class TwinAttack
{
    private const int MostStrategies = 300;

    public static double Best(Network network, AttackBy attack)
    {
        var eve = network[attack.Attacker];
        var registers = network.Registers;
        var known = registers.Where(each => each.Owner == eve.Id && each.IsInput).ToList();
        List<ImmutableList<Event>> strategies = [[]];
        foreach (var message in eve.Instructions.Select(instruction => instruction.Event))
        {
            if (message is Receive receive)
            {
                known.Add(new(new(registers.Length), eve.Id, $"heard{known.Count}", false, network.RangeOf(receive.Target)));
                registers = registers.Add(known[^1]);
                strategies = strategies.ConvertAll(so => so.Add(receive with { Target = new AgentRegister(known[^1].Id) }));
            }
            else if (message is Send send)
            {
                var earlier = strategies[0].OfType<Send>().Count(other => other.To == send.To);
                var target = OnePath(network[send.To]).OfType<Receive>()
                    .Where(each => each.From == eve.Id).ElementAt(earlier).Target;
                var tables = Tables(known, network.RangeOf(target), MostStrategies / strategies.Count);
                strategies = [.. from so in strategies from table in tables select so.Add(send with { Value = table })];
            }
        }
        return strategies.Max(events =>
        {
            var instructions = events.Select((each, i) => new Instruction(each, i + 1, "", default, false));
            var cheat = eve with { Instructions = [.. instructions] };
            return new TwinEnds(network with { Agents = network.Agents.SetItem(eve.Id.Value, cheat), Registers = registers })
                .Chance(attack.Goal);
        });
    }

    private static IEnumerable<Event> OnePath(Agent agent)
    {
        for (var place = 0; place < agent.End;
            place = (agent.Instructions[place].Event as Test)?.Else ?? agent.Instructions[place].Next)
            yield return agent.Instructions[place].Event;
    }

    /// <summary>Every function of these registers into the range, as a sum with a term for each of their values.</summary>
    private static List<Total> Tables(List<RegisterDeclaration> known, ValueRange range, int most)
    {
        List<BitProduct> rows = [new([])];
        foreach (var register in known)
        {
            rows = [..
                from row in rows
                from value in register.Range.Values
                let test = new Binary(BinaryOperator.Equal, new AgentRegister(register.Id), new Literal(value))
                select new BitProduct(row.Factors.Add(test))];
        }
        if (Math.Pow(range.Count, rows.Count) > most)
            throw new BeyondTheTwinException();
        return rows.Aggregate(new List<Total> { new([]) }, (tables, row) => [..
            from table in tables
            from value in range.Values
            select new Total(table.Terms.Add(new Binary(BinaryOperator.Times, row, new Literal(value))))]);
    }
}
