using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// A guesser sets no variable in a <c>while</c>, so she leaves one that she has entered only by getting stuck at a message. Her
/// last place does not tell how often she has been round, and her history does. So each guesser is given a counter of her
/// messages in loops, and is stopped when it passes a bound that next to no run passes.
/// </summary>
/// <param name="Network">With the counters, and the guessers stopped.</param>
/// <param name="Condition">The query's own, and that no guesser was stopped.</param>
/// <param name="LeftOut">The probability that a guesser passes the bound, under the query's condition.</param>
internal sealed record MessageCounts(Network Network, Formula? Condition, double LeftOut)
{
    private const int FirstBound = 3, Growth = 4, LastBound = 12_288;

    // It aims at a share that changes no digit, and accepts one that is well within the promised accuracy.
    private const double Aim = 1e-13, Enough = BoundedAnswers.Accuracy / 10;

    public static Result<MessageCounts> Of(Network network, Group guessers, Formula? given, TextSpan span, Budget budget)
    {
        Agent[] looping = [.. guessers.Members.Select(id => network[id]).Where(agent => agent.Instructions.Any(IsCounted))];
        if (looping.Length == 0)
            return new(new(network, given, 0), []);
        var all = Ends(network, given);
        if (all.Value is null)
            return new(null, all.Diagnostics);
        for (var bound = FirstBound; ; bound *= Growth)
        {
            var past = Ends(Counting(bound, stops: false), Both(given, new Not(Within(bound, null)) { Span = span }));
            if (past.Value is null)
                return new(null, past.Diagnostics);
            var share = past.Value.IsPossible ? Math.Exp(past.Value.LogChance - all.Value.LogChance) : 0;
            if (share <= (bound < LastBound ? Aim : Enough))
                return new(new(Counting(bound, stops: true), Within(bound, given), share), []);
            if (bound >= LastBound)
                return new(null, [Errors.GuesserSeesTooMany(span, guessers.Name, bound)]);
        }

        Result<FinalState> Ends(Network of, Formula? condition) =>
            new PayoffOperators(of, new CircuitBuilder(of, budget), budget)
                .Ends(condition, [], _ => Errors.GuessCounts(guessers.Name));

        AgentRegister Counter(int index) => new(new(network.Registers.Length + index));

        Formula Both(Formula? first, Formula second) => first is null ? second : new And([first, second]) { Span = span };

        Formula Within(int bound, Formula? also) => Both(also, new And(
            [.. looping.Select((_, index) => new BitAtom(AtMost(Counter(index), bound)) { Text = "", Span = span })])
        { Span = span });

        Network Counting(int bound, bool stops)
        {
            var (agents, registers) = (network.Agents.ToBuilder(), network.Registers.ToBuilder());
            foreach (var (index, agent) in looping.Index())
            {
                registers.Add(new(Counter(index).Id, agent.Id, "messages in loops", false, new(0, bound + 1)));
                agents[agent.Id.Value] = WithCounter(agent, Counter(index), bound, stops, budget);
            }
            return network with { Agents = agents.ToImmutable(), Registers = registers.ToImmutable() };
        }
    }

    private static bool IsCounted(Instruction instruction) => instruction.InLoop && instruction.Event.Peer() is not null;

    private static Binary AtMost(Register counter, int bound) => new(BinaryOperator.AtMost, counter, new Literal(bound));

    private static Agent WithCounter(Agent agent, Register counter, int bound, bool stops, Budget budget)
    {
        var isWithin = AtMost(counter, bound);
        var addOne = new Assign(counter, new Total([counter, Literal.One]));
        var count = new MacroCall("count", [new Conditional(isWithin, [addOne], [])]);
        Event[] before = stops ? [count, new Test(isWithin, agent.End)] : [count];
        var counting = agent.Spliced((_, step) => IsCounted(step) ? [.. before, step.Event] : [step.Event], budget);

        // The counter is cleared at a new first place, to which no loop leads back.
        var clear = new Instruction(new Assign(counter, Literal.Zero), 1, "", agent.Span, InLoop: false);
        var later = counting.Instructions.Select(step => step with
        {
            Event = step.Event is Test test ? test with { Else = test.Else + 1 } : step.Event,
            Next = step.Next + 1,
        });
        return agent with { Instructions = [clear, .. later] };
    }
}
