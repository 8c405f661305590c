using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>One engine as the planner runs it: in turns, under a budget of its own, and afresh after it was stopped.</summary>
internal sealed class Contestant : IDisposable
{
    private readonly EngineFactory factory;
    private readonly EngineContext context;
    private Coroutine? running;
    private Action<Engine>? question;
    private Prospect? prospect;

    public Contestant(EngineFactory factory, EngineContext context, Budget shared)
    {
        this.factory = factory;
        this.context = context;
        Budget = shared.WithOwnClock();
        Engine = factory(context, Budget);
    }

    public Engine Engine { get; private set; }

    public Budget Budget { get; }

    public bool IsPrepared { get; private set; }

    /// <summary>Whether it has begun some work whose results it keeps.</summary>
    public bool HoldsMemory => IsPrepared || running is not null;

    /// <summary>The limit or the refusal that its preparation has met. It takes no more questions.</summary>
    public Exception? Obstacle { get; set; }

    public Prospect Prospect => prospect ??= Guess();

    /// <summary>Whether the last attempt has ended with the answer.</summary>
    public bool HasAnswered { get; private set; }

    /// <summary>Works on a question for so many steps. It gives the limit or the refusal that has stopped it, if any.</summary>
    public Exception? Attempt(Action<Engine> asked, long steps)
    {
        // A preparation that was paused during an earlier question goes on to this one.
        question = asked;
        running ??= new(Budget.Clock, PrepareAndAnswer);
        var failure = Guarded(() => running.Advance(steps));
        if (HasAnswered || failure is not null)
            Dispose();
        return failure;
    }

    /// <summary>The same for an engine that is prepared, on the caller's thread.</summary>
    /// <param name="moreSteps">Called whenever the steps are used up. Null ends the attempt.</param>
    public Exception? AttemptInPlace(Action<Engine> asked, long steps, Func<long?> moreSteps)
    {
        var failure = Guarded(() => Coroutine.RunInPlace(Budget.Clock, () => Answer(asked), steps, moreSteps));
        if (!HasAnswered && failure is null)
            Reset();
        return failure;
    }

    /// <summary>Another has answered. A preparation stays paused, but half an answer spoils the engine.</summary>
    public void Withdraw()
    {
        if (running is not null && IsPrepared)
            Reset();
    }

    /// <summary>Drops the engine with all that it holds.</summary>
    public void Reset()
    {
        Dispose();
        Engine = factory(context, Budget);
        IsPrepared = false;
    }

    public void Dispose()
    {
        running?.Dispose();
        running = null;
        question = null;
    }

    private static bool IsFailure(Exception exception) =>
        exception.GetBaseException() is LimitException or RefusalException or OutOfMemoryException;

    private void PrepareAndAnswer()
    {
        if (!IsPrepared)
            Engine.Prepare();
        IsPrepared = true;
        Answer(question!);
    }

    private void Answer(Action<Engine> asked)
    {
        // An engine that knows how much is left says so instead.
        var before = Budget.Clock.Steps;
        Budget.Progress = () => $"{(Budget.Clock.Steps - before) / 1_000_000} million steps";
        asked(Engine);
    }

    private Exception? Guarded(Func<bool> work)
    {
        HasAnswered = false;
        try
        {
            HasAnswered = work();
            return null;
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            return exception.GetBaseException() is OutOfMemoryException ? Budget.OutOfMemory() : exception.GetBaseException();
        }
    }

    private Prospect Guess()
    {
        try
        {
            return Engine.Prospect;
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            return Prospect.Poor;
        }
    }
}
