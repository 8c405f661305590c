using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Lets an engine that counts the configurations work alone, ahead of any race, since the counts are wanted.</summary>
internal static class CountingTrial
{
    // What the counts may cost unless the guess says that the full method can reach them: about three seconds.
    private const long Steps = 3_000_000_000, StepsPerEvent = 100_000;

    // The guess counts gates that may entangle nothing. A network that stays small in spite of it fits within these limits.
    private const int Qubits = 21, Cases = 20_000, SubstatesPerEvent = 4, RulesPerEvent = 16;

    /// <summary>Whether it has answered the question.</summary>
    public static bool Run(Contestant contestant, Action<Engine> question, Network network, Budget budget)
    {
        var events = network.Agents.Sum(agent => (long)agent.End);
        var isFull = contestant.Engine.Method == Method.Full;
        var isDoubtful = isFull && contestant.Prospect == Prospect.Poor;
        (Limit, long)[] lower = !isDoubtful ? [] :
        [
            (Limit.EntangledQubits, Qubits),
            (Limit.Substates, Cases + (SubstatesPerEvent * events)),
            (Limit.Rules, Cases + (RulesPerEvent * events)),
        ];
        var steps = isFull && !isDoubtful ? Coroutine.Unlimited : Steps + (StepsPerEvent * events);
        budget.Progress = () => $"for the counts (see --no-counts), {contestant.Budget.Progress?.Invoke() ?? "exploring"}";
        var failure = contestant.Budget.Within(lower, () => contestant.Attempt(question, steps));
        if (contestant.HasAnswered)
            return true;
        // One that has only run out of steps stays paused, and goes on in the race.
        if (failure is not null || isDoubtful)
            contestant.Reset();
        contestant.Obstacle = isDoubtful ? null : failure;
        return false;
    }
}
