using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>
/// Puts one question to several engines, which take turns until one has the answer. Turns are counted in steps and double in
/// length, and an engine goes on where it was paused. So no engine can cost more than a small factor of the best one's work.
/// </summary>
/// <param name="entrants">The favourite comes first.</param>
/// <param name="all">Every engine of the file, since any of them may hold memory.</param>
internal sealed class Race(IReadOnlyList<Contestant> entrants, IReadOnlyList<Contestant> all, Budget budget)
{
    // The favourite is usually right, so its turns are longer. If it is wrong, it costs this many times the winner's work.
    private const int FavouritesShare = 3;

    // Longer turns would save nothing, and the last one could be wasted whole.
    private const long LongestTurn = 300_000_000;

    // Memory is measured for the whole process. An engine that lacks it while the others hold this share gets another try.
    private const int ShareThatCrowds = 8;

    private readonly Dictionary<Contestant, long> stepsBefore = entrants.ToDictionary(
        each => each, each => each.Budget.Clock.Steps);
    private readonly Dictionary<Contestant, Exception> failures = entrants.Where(each => each.Obstacle is not null)
        .ToDictionary(each => each, each => each.Obstacle!);
    private readonly List<Contestant> crowdedOut = [];
    private List<Contestant> running = [];
    private long turn, spent;

    /// <summary>The steps of the favourite's first turn.</summary>
    public required long FirstTurn { get; init; }

    /// <summary>The race is given up when the turns have added up to this.</summary>
    public long MostSteps { get; init; } = Coroutine.Unlimited;

    public bool WasGivenUp { get; private set; }

    /// <summary>Whether every entrant has refused the question.</summary>
    public bool WasRefused => Winner is null && !WasGivenUp && FirstLimit is null;

    /// <summary>Null if none has answered.</summary>
    public Contestant? Winner { get; private set; }

    /// <summary>That of the first entrant which has met one.</summary>
    public LimitException? FirstLimit =>
        entrants.Select(failures.GetValueOrDefault).OfType<LimitException>().FirstOrDefault();

    public IEnumerable<EngineFate> Fates => entrants.Select(each => new EngineFate(
        each.Engine.Name, FateOf(each), each.Budget.Clock.Steps - stepsBefore[each]));

    private bool IsOver => Winner is not null || spent >= MostSteps;

    public void Run(Action<Engine> question)
    {
        running = [.. entrants.Except(failures.Keys)];
        turn = FirstTurn;
        // A file may have thousands of quick properties, and a thread for each would cost more than they do.
        if (running is [{ IsPrepared: true } favourite, _, ..])
            TakeTurn(
                favourite, () => favourite.AttemptInPlace(question, NextTurnOf(favourite), () => Yield(favourite, question)));
        while (running.Count > 0 && !IsOver)
            Round(running, question);
        WasGivenUp = Winner is null && MostSteps != Coroutine.Unlimited && running.Count + crowdedOut.Count > 0;
        foreach (var each in crowdedOut.ToList().TakeWhile(_ => Winner is null && !WasGivenUp))
        {
            foreach (var other in all)
                other.Reset();
            failures.Remove(each);
            TakeTurn(each, () => each.Attempt(question, Coroutine.Unlimited));
        }
        foreach (var each in entrants)
            each.Withdraw();
    }

    private void Round(IEnumerable<Contestant> order, Action<Engine> question)
    {
        foreach (var each in order.ToList().TakeWhile(_ => !IsOver))
            TakeTurn(each, () => each.Attempt(question, NextTurnOf(each)));
        turn = Math.Min(2 * turn, LongestTurn);
    }

    // The rivals have their turns while the favourite waits on this thread. Gives its next turn, or null if the race is over.
    private long? Yield(Contestant favourite, Action<Engine> question)
    {
        Round(running.Skip(1), question);
        ShowProgressOf(favourite);
        return IsOver ? null : NextTurnOf(favourite);
    }

    private long NextTurnOf(Contestant contestant)
    {
        var left = MostSteps - spent;
        var steps = running.Count == 1 ? left : Math.Min(left, contestant == running[0] ? turn : turn / FavouritesShare);
        spent += MostSteps == Coroutine.Unlimited ? 0 : steps;
        return steps;
    }

    private void ShowProgressOf(Contestant contestant) => budget.Progress = () => contestant.Budget.Progress?.Invoke();

    private void TakeTurn(Contestant contestant, Func<Exception?> attempt)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        ShowProgressOf(contestant);
        if (attempt() is { } failure)
            DropOut(contestant, failure);
        else if (contestant.HasAnswered)
            Winner = contestant;
    }

    private void DropOut(Contestant contestant, Exception failure)
    {
        running.Remove(contestant);
        failures[contestant] = failure;
        var wasPrepared = contestant.IsPrepared;
        if (failure is LimitException || !wasPrepared)
            contestant.Reset();
        var lacksMemory = failure is LimitException limit && limit.Diagnostic.Code == Limit.Memory.Code;
        if (lacksMemory && !crowdedOut.Contains(contestant) && IsCrowded())
            crowdedOut.Add(contestant);
        else if (!wasPrepared)
            contestant.Obstacle = failure;
    }

    private bool IsCrowded() =>
        all.Any(each => each.HoldsMemory) && budget.LiveMegabytes() > budget[Limit.Memory] / ShareThatCrowds;

    private string FateOf(Contestant contestant) => failures.GetValueOrDefault(contestant) switch
    {
        LimitException limit => $"met the limit {limit.Diagnostic.Code}",
        { } refusal => $"cannot: {refusal.Message}",
        _ when contestant == Winner => PlanLog.Answered,
        _ => contestant.Budget.Clock.Steps > stepsBefore[contestant] ? "was overtaken" : "was not needed",
    };
}
