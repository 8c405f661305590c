using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Secrecy;

internal static class Splicing
{
    /// <summary>
    /// The agent with each instruction's event replaced by one or more, each a step. A test among them names an old place.
    /// </summary>
    public static Agent Spliced(this Agent agent, Func<int, Instruction, Event[]> replacement, Budget budget)
    {
        var (events, moved) = (new Event[agent.End][], new int[agent.End + 1]);
        foreach (var (place, old) in agent.Instructions.Index())
        {
            budget.Tick();
            events[place] = replacement(place, old);
            moved[place + 1] = moved[place] + events[place].Length;
        }
        List<Instruction> steps = [];
        foreach (var (place, old) in agent.Instructions.Index())
        {
            foreach (var e in events[place])
            {
                budget.Tick();
                steps.Add(old with
                {
                    Event = e is Test test ? test with { Else = moved[test.Else] } : e,
                    Next = steps.Count + 1 == moved[place + 1] ? moved[old.Next] : steps.Count + 1,
                });
            }
        }
        return agent with { Instructions = [.. steps] };
    }
}
