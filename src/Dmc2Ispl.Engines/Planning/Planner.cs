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
    private const string WholeNetwork = "the network", NotChosen = "another engine was asked for";

    // The favourite has a fifth of a second to itself for the network, and as much for all the properties together.
    private const long HeadStart = 200_000_000, LeastHeadStart = 5_000_000;

    private readonly Network network = context.Network;
    private readonly CheckOptions options = context.Options;
    private readonly List<Contestant> contestants =
        [.. context.Options.Engines.Select(factory => new Contestant(factory, context, budget))];

    // The latest comes first. What an engine has prepared, or has shown against a rival, is better than any guess.
    private readonly List<Contestant> winners = [];
    private bool owesRemarks;

    /// <summary>That of the last winner which keeps the configurations and still has them.</summary>
    public Model? Model => WithModels.FirstOrDefault(engine => engine.KeepsConfigurations)?.Model;

    public IEnumerable<string> Names => contestants.Select(each => each.Engine.Name);

    private Engine? Chosen => contestants.Find(each => each.Engine.Name == options.Chosen)?.Engine;

    private IEnumerable<ModelEngine> WithModels =>
        winners.Select(each => each.Engine).OfType<ModelEngine>().Where(engine => engine.Model is not null);

    /// <summary>The errors and warnings about the runs of the network.</summary>
    /// <exception cref="LimitException">No engine has got through.</exception>
    public ImmutableArray<Diagnostic> Validate()
    {
        ImmutableArray<Diagnostic> found = [];
        void Question(Engine engine) => found = engine.Validate();

        var able = contestants.FindAll(each => WhyNotValidate(each.Engine) is null);
        // The work of one that takes every formula is not lost. The others come in only to save a part of the file.
        var first = able.FindAll(each => TakesFormulae(each.Engine));
        List<Race> races = [];
        if (options.NeedsCounts && ForCounts(first, Question) is { } counting)
        {
            options.Log?.Add(WholeNetwork, [new(counting.Engine.Name, PlanLog.Answered, counting.Budget.Clock.Steps)]);
            return found;
        }
        foreach (var entrants in new[] { first, able.Except(first).ToList() })
        {
            if (races.TrueForAll(race => race.Winner is null))
                races.Add(Run(entrants, Question, HeadStart));
        }
        if (races.TrueForAll(race => race.WasRefused))
            races.Add(Run(contestants.FindAll(each => WhyNotValidate(each.Engine) == NotChosen), Question, HeadStart));
        Conclude(WholeNetwork, null, races, WhyNotValidate, options.Log);
        return found;
    }

    /// <summary>Solves a property, by the engines that take it. Null if that takes more than so many steps.</summary>
    /// <exception cref="LimitException">No engine has got through.</exception>
    public Result<PropertyResult>? Solve(Property property, long mostSteps = Coroutine.Unlimited)
    {
        Result<PropertyResult>? result = null;
        Ask(property, engine => result = engine.Solve(property), mostSteps, options.Log);
        return owesRemarks && result is not null
            ? result with { Diagnostics = [.. Remarks(mostSteps), .. result.Diagnostics] }
            : result;
    }

    /// <summary>Asks for something that adds to the result of a property, such as its explanation.</summary>
    /// <exception cref="LimitException">No engine has got through.</exception>
    public T Ask<T>(Property property, Func<Engine, T> question)
    {
        T answer = default!;
        Ask(property, engine => answer = question(engine), Coroutine.Unlimited, log: null);
        return answer;
    }

    /// <summary>
    /// The remarks on the formulae. If no model has been built, they come with the first property that needs one. A limit is
    /// left to the formula that will meet it again.
    /// </summary>
    public ImmutableArray<Diagnostic> Remarks(long mostSteps)
    {
        var owner = WithModels.FirstOrDefault(engine => engine.HasOnlyRealRuns);
        owesRemarks = owner is null;
        if (owner?.Model?.Network is not { } explored)
            return [];
        ImmutableArray<Diagnostic> remarks = [];
        bool CanStandIn(Engine engine) => engine is ModelEngine { HasOnlyRealRuns: true } && WhyNotValidate(engine) is null
            && explored.Formulae.All(formula => WhyNot(engine, formula) is null);
        var entrants = contestants.FindAll(each => each.Engine == owner || CanStandIn(each.Engine));
        Run(entrants, engine => remarks = ((ModelEngine)engine).Remarks(), HeadStart, mostSteps);
        return remarks;
    }

    public void Dispose() => contestants.ForEach(each => each.Dispose());

    private string? WhyNot(Engine engine, Property property) =>
        engine.WhyNot(property) ?? WhyNotAllowed(engine, isAboutModel: property is ModelProperty)
        ?? (Chosen is { } chosen && chosen != engine && WhyNot(chosen, property) is null ? NotChosen : null);

    private string? WhyNotValidate(Engine engine)
    {
        var isForModel = network.Properties.IsEmpty || options.NeedsModel;
        var isOfUse = isForModel ? engine.KeepsConfigurations
            : network.Properties.Any(
                each => WhyNot(engine, each) is null or NotChosen || (engine is not ModelEngine && each is not ModelProperty));
        return engine.WhyNotValidate()
            ?? WhyNotAllowed(engine, isForModel || network.Formulae.Any(each => engine.WhyNot(each) is null))
            ?? (isOfUse ? null : "it takes no property of the file")
            ?? (Chosen is { } chosen && chosen != engine && WhyNotValidate(chosen) is null && TakesFormulae(chosen)
                ? NotChosen
                : null);
    }

    private bool TakesFormulae(Engine engine) => network.Formulae.All(formula => WhyNot(engine, formula) is null);

    private string? WhyNotAllowed(Engine engine, bool isAboutModel) =>
        engine.AssumesConfluence && context.WhyNotConfluent is { } reason ? reason
        : network.MayStallAnnouncing && !engine.AwaitsListeners ? "an `announce` may wait for a listener who never comes"
        : isAboutModel && options.Method != Method.Auto && options.Method != engine.Method ? "another method was asked for"
        : isAboutModel && options.NeedsModel && !engine.KeepsConfigurations ? "it has no run to show"
        : null;

    private void Ask(Property property, Action<Engine> question, long mostSteps, PlanLog? log)
    {
        string? Reason(Engine engine) => WhyNot(engine, property);
        Race Among(string? reason) => Run(
            contestants.FindAll(each => Reason(each.Engine) == reason), question,
            Math.Max(LeastHeadStart, HeadStart / network.Properties.Length), mostSteps);

        List<Race> races = [Among(reason: null)];
        // An engine that was asked for may find out late that the question is not for it.
        if (races[0].WasRefused)
            races.Add(Among(NotChosen));
        if (!races[^1].WasGivenUp)
            Conclude(network.Source.PlaceOf(property.Span.Start), property.Span, races, Reason, log);
    }

    private Race Run(List<Contestant> entrants, Action<Engine> question, long firstTurn, long mostSteps = Coroutine.Unlimited)
    {
        if (entrants.Count(each => each.Obstacle is null) > 1)
            entrants = [.. winners.Intersect(entrants), .. entrants.Except(winners).OrderBy(each => each.Prospect)];
        var race = new Race(entrants, contestants, budget) { FirstTurn = firstTurn, MostSteps = mostSteps };
        race.Run(question);
        if (race.Winner is { } winner && (entrants.Count > 1 || !winners.Contains(winner)))
        {
            winners.Remove(winner);
            winners.Insert(0, winner);
        }
        return race;
    }

    // Scripts are promised the counts wherever they are within reach, however much quicker another engine is.
    private Contestant? ForCounts(List<Contestant> entrants, Action<Engine> question)
    {
        static int CountsOf(Contestant each) => each.Engine.Method == Method.Full ? 2 : each.Engine.KeepsConfigurations ? 1 : 0;

        var winner = entrants.Where(each => entrants.Exists(other => CountsOf(other) < CountsOf(each)))
            .OrderByDescending(CountsOf).FirstOrDefault(each => CountingTrial.Run(each, question, network, budget));
        if (winner is not null)
            winners.Add(winner);
        return winner;
    }

    private void Conclude(string subject, TextSpan? span, List<Race> races, Func<Engine, string?> whyNot, PlanLog? log)
    {
        var isAnswered = races.Exists(race => race.Winner is not null);
        if (isAnswered && log is null)
            return;
        List<EngineFate> all =
        [
            .. races.SelectMany(race => race.Fates),
            .. contestants.Select(each => (each.Engine.Name, Reason: whyNot(each.Engine)))
                .Where(each => each.Reason is not null).Select(each => new EngineFate(each.Name, $"cannot: {each.Reason}", 0)),
        ];
        var fates = all.DistinctBy(each => each.Engine).ToList();
        log?.Add(subject, fates);
        if (isAnswered)
            return;
        if (races.Select(race => race.FirstLimit).OfType<LimitException>().FirstOrDefault() is { } limit)
            throw limit;
        throw new LimitException(Errors.NoEngine(span, fates.Select(each => $"The {each.Engine} engine {each.Fate}.")));
    }
}
