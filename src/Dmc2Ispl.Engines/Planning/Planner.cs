using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Picks the engines that may take each question of one file, and lets them <see cref="Race"/>.</summary>
internal sealed class Planner(EngineContext context, Budget budget) : IDisposable
{
    private const string WholeNetwork = "the network";

    // The favourite has a fifth of a second to itself for the network, and as much for all the properties together.
    private const long HeadStart = 200_000_000, LeastHeadStart = 5_000_000;

    // What the counts may cost where the guess says that they are out of reach.
    private const long TrialSteps = 3_000_000_000, TrialStepsPerEvent = 100_000;
    private const int TrialQubits = 21, TrialCases = 20_000;

    private readonly Network network = context.Network;
    private readonly CheckOptions options = context.Options;
    private readonly List<Contestant> contestants =
        [.. context.Options.Engines.Select(factory => new Contestant(factory, context, budget))];

    // The latest comes first. What an engine has prepared, or has shown against a rival, is better than any guess.
    private readonly List<Contestant> winners = [];

    /// <summary>That of the engine which has last used one, if it still has it.</summary>
    public Model? Model => winners.Select(each => (each.Engine as ModelEngine)?.Model).OfType<Model>().FirstOrDefault();

    /// <summary>The errors and warnings about the runs of the network.</summary>
    /// <exception cref="LimitException">No engine has got through.</exception>
    public ImmutableArray<Diagnostic> Validate()
    {
        ImmutableArray<Diagnostic> found = [];
        void Question(Engine engine) => found = engine.Validate();

        var able = contestants.FindAll(each => WhyNotValidate(each.Engine) is null);
        // The work of one that takes every formula is not lost. The others come in only to save a part of the file.
        var first = able.FindAll(each => network.Formulae.All(formula => WhyNot(each.Engine, formula) is null));
        List<Race> races = [];
        if (options.NeedsCounts && first.Count > 1 && first.Find(each => each.Engine.Method == Method.Full) is { } counting
            && TryForCounts(counting, Question))
        {
            options.Log?.Add(WholeNetwork, [new(counting.Engine.Name, PlanLog.Answered, counting.Budget.Clock.Steps)]);
            return found;
        }
        foreach (var entrants in new[] { first, able.Except(first).ToList() })
        {
            if (races.TrueForAll(race => race.Winner is null))
                races.Add(Run(entrants, Question, HeadStart));
        }
        Conclude(WholeNetwork, null, races, WhyNotValidate, options.Log);
        return found;
    }

    /// <summary>Asks about a property, of the engines that take it.</summary>
    /// <param name="isLogged">False for what only adds to a result, such as its explanation.</param>
    /// <exception cref="LimitException">No engine has got through.</exception>
    public T Ask<T>(Property property, Func<Engine, T> question, bool isLogged = false)
    {
        T answer = default!;
        var race = Run(
            contestants.FindAll(each => WhyNot(each.Engine, property) is null),
            engine => answer = question(engine),
            Math.Max(LeastHeadStart, HeadStart / network.Properties.Length));
        Conclude(
            network.Source.PlaceOf(property.Span.Start), property.Span, [race], engine => WhyNot(engine, property),
            isLogged ? options.Log : null);
        return answer;
    }

    /// <summary>
    /// The remarks on the formulae, if a model has been built. A limit is left to the formula that meets it again.
    /// </summary>
    public ImmutableArray<Diagnostic> Remarks()
    {
        if (Model is not { } model)
            return [];
        ImmutableArray<Diagnostic> remarks = [];
        var formulae = model.Network.Formulae.ToList();
        var entrants = contestants.FindAll(each => each.Engine is ModelEngine && WhyNotValidate(each.Engine) is null
            && formulae.TrueForAll(formula => WhyNot(each.Engine, formula) is null));
        Run(entrants, engine => remarks = ((ModelEngine)engine).Remarks(), HeadStart);
        return remarks;
    }

    public void Dispose() => contestants.ForEach(each => each.Dispose());

    private string? WhyNot(Engine engine, Property property) =>
        engine.WhyNot(property) ?? WhyNotAllowed(engine, isAboutModel: property is ModelProperty);

    private string? WhyNotValidate(Engine engine)
    {
        var isForModel = network.Properties.IsEmpty || options.NeedsModel;
        var isOfUse = isForModel ? engine is ModelEngine
            : network.Properties.Any(
                each => WhyNot(engine, each) is null || (engine is not ModelEngine && each is not ModelProperty));
        return engine.WhyNotValidate() ?? WhyNotAllowed(engine, isAboutModel: isForModel || network.Formulae.Any())
            ?? (isOfUse ? null : "it takes no property of the file");
    }

    private string? WhyNotAllowed(Engine engine, bool isAboutModel) =>
        engine.AssumesConfluence && context.WhyNotConfluent is { } reason ? reason
        : isAboutModel && options.Method != Method.Auto && options.Method != engine.Method ? "another method was asked for"
        : isAboutModel && options.NeedsModel && engine is not ModelEngine ? "it has no run to show"
        : null;

    private Race Run(List<Contestant> entrants, Action<Engine> question, long firstTurn)
    {
        if (entrants.Count(each => each.Obstacle is null) > 1)
            entrants = [.. winners.Intersect(entrants), .. entrants.Except(winners).OrderBy(each => each.Prospect)];
        var race = new Race(entrants, contestants, budget) { FirstTurn = firstTurn };
        race.Run(question);
        if (race.Winner is { } winner && (entrants.Count > 1 || !winners.Contains(winner)))
        {
            winners.Remove(winner);
            winners.Insert(0, winner);
        }
        return race;
    }

    // Scripts are promised the counts wherever the full method is within reach, however much quicker another engine is.
    private bool TryForCounts(Contestant full, Action<Engine> question)
    {
        var isTrial = full.Prospect == Prospect.Poor;
        // The guess counts gates that may entangle nothing. A network that stays small in spite of it fits within these limits.
        var events = network.Agents.Sum(agent => (long)agent.End);
        (Limit, long)[] lower = isTrial
            ? [(Limit.EntangledQubits, TrialQubits), (Limit.Substates, TrialCases + (4 * events)), (Limit.Rules, TrialCases
                + (16 * events))]
            : [];
        var steps = isTrial ? TrialSteps + (TrialStepsPerEvent * events) : Coroutine.Unlimited;
        budget.Progress = () => $"for the counts (see --no-counts), {full.Budget.Progress?.Invoke() ?? "exploring"}";
        try
        {
            if (full.Budget.Within(lower, () => full.Advance(question, steps)))
            {
                winners.Add(full);
                return true;
            }
        }
        catch (Exception exception) when (exception.GetBaseException() is LimitException or OutOfMemoryException)
        {
            if (!isTrial)
                full.Obstacle = exception.GetBaseException() is LimitException limit
                    ? new(limit.Diagnostic)
                    : budget.OutOfMemory();
        }
        full.Reset();
        return false;
    }

    private void Conclude(string subject, TextSpan? span, List<Race> races, Func<Engine, string?> whyNot, PlanLog? log)
    {
        var isAnswered = races.Exists(race => race.Winner is not null);
        if (isAnswered && log is null)
            return;
        List<EngineFate> fates =
        [
            .. races.SelectMany(race => race.Fates),
            .. contestants.Select(each => (each.Engine.Name, Reason: whyNot(each.Engine)))
                .Where(each => each.Reason is not null).Select(each => new EngineFate(each.Name, $"cannot: {each.Reason}", 0)),
        ];
        log?.Add(subject, fates);
        if (isAnswered)
            return;
        if (races.Select(race => race.FirstLimit).OfType<LimitException>().FirstOrDefault() is { } limit)
            throw limit;
        throw new LimitException(Errors.NoEngine(span, fates.Select(each => $"The {each.Engine} engine {each.Fate}.")));
    }
}
