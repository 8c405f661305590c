using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Adversary;

internal static class ProgramSplicing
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
