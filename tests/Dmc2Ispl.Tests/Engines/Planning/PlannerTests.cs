using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Planning;

/// <summary>The planner's promises, shown on engines that only count.</summary>
public class PlannerTests
{
    private const long Million = 1_000_000, Endless = long.MaxValue;

    private static readonly Network TwoClaims = Pipeline.Bind("A: {}, {}, {}, {};\ntrue;\n!false;");

    private readonly PlanLog log = new();

    [Theory]
    [InlineData(100 * Million), InlineData(1_000 * Million), InlineData(20_000 * Million)]
    public void A_wrong_guess_costs_a_small_factor(long needed)
    {
        using var planner = Plan(new("slow") { Prospect = Prospect.Good, ToSolve = Endless }, new("quick") { ToSolve = needed });

        Solve(planner, 0).Should().Be("quick");

        StepsOf("quick").Should().Be(needed, "an engine goes on where it was paused");
        StepsOf("slow").Should().BeLessThan((3 * needed) + (400 * Million));
    }

    [Fact]
    public void A_right_guess_costs_a_third_more()
    {
        using var planner = Plan(
            new("slow") { ToSolve = Endless }, new("quick") { Prospect = Prospect.Good, ToSolve = 9_000 * Million });

        Solve(planner, 0).Should().Be("quick");

        StepsOf("slow").Should().BeInRange(2_800 * Million, 3_100 * Million);
    }

    [Fact]
    public void The_last_winner_starts()
    {
        using var planner = Plan(new("slow") { Prospect = Prospect.Good, ToSolve = Endless }, new("quick"));

        Solve(planner, 0);
        Solve(planner, 1);

        log.Entries[1].Fates.Should().Contain(new EngineFate("slow", "was not needed", 0));
    }

    [Fact]
    public void A_preparation_is_kept_when_another_engine_answers_first()
    {
        Script thorough = new("thorough") { Prospect = Prospect.Good, ToPrepare = 150 * Million };
        using var planner = Plan(thorough, new("first only") { Refuses = TwoClaims.Properties[1] });

        Solve(planner, 0).Should().Be("first only");
        Solve(planner, 1).Should().Be("thorough");

        StepsOf("thorough").Should().Be(thorough.ToPrepare);
    }

    [Fact]
    public void An_engine_that_was_stopped_in_an_answer_is_made_anew()
    {
        Script slow = new("slow") { Prospect = Prospect.Good, ToPrepare = Million, ToSolve = 500 * Million };
        using var planner = Plan(slow, new("first only") { Refuses = TwoClaims.Properties[1] });

        Solve(planner, 0);
        Solve(planner, 1).Should().Be("slow");

        log.Entries[1].Fates[0].Steps.Should().Be(slow.ToPrepare + slow.ToSolve);
    }

    [Theory]
    [InlineData(100 * Million, "prepared"), InlineData(5_000 * Million, "rival")]
    public void An_engine_that_has_won_before_can_be_overtaken(long needed, string winner)
    {
        Script prepared = new("prepared") { Prospect = Prospect.Good, ToSolve = needed, FindsEasy = TwoClaims.Properties[0] };
        using var planner = Plan(prepared, new("rival") { ToSolve = 500 * Million });

        Solve(planner, 0).Should().Be("prepared");
        Solve(planner, 1).Should().Be(winner);

        StepsOf("prepared").Should().BeLessThan(2_000 * Million);
    }

    [Fact]
    public void A_question_can_be_given_up_and_asked_again()
    {
        using var planner = Plan(new("a") { ToSolve = 900 * Million }, new("b") { ToSolve = Endless });

        planner.Solve(TwoClaims.Properties[0], mostSteps: 500 * Million).Should().BeNull();

        Solve(planner, 0).Should().Be("a");
    }

    [Fact]
    public void The_progress_line_says_when_the_counts_hold_up_the_verdicts()
    {
        var budget = new Budget();
        string? shown = null;
        Script full =
            new("full") { Method = Method.Full, ToPrepare = 5_000 * Million, OnPrepared = () => shown = budget.Progress!() };
        using var planner = new Planner(new(TwoClaims, Options([full, new("quick")]) with { NeedsCounts = true }), budget);

        planner.Validate();

        shown.Should().Contain("--no-counts");
    }

    [Fact]
    public void When_all_meet_a_limit_the_favourites_is_given()
    {
        using var planner = Plan(new("a") { Meets = Limit.Rules }, new("b") { Prospect = Prospect.Good, Meets = Limit.Solved });

        Assert.Throws<LimitException>(() => Solve(planner, 0)).Diagnostic.Code.Should().Be(Limit.Solved.Code);
    }

    [Fact]
    public void Where_the_order_of_steps_matters_an_engine_that_assumes_otherwise_stands_back()
    {
        Script[] scripts = [new("ends") { AssumesConfluence = true }, new("first only") { Refuses = TwoClaims.Properties[1] }];
        using var planner = new Planner(new(TwoClaims, Options(scripts)) { WhyNotConfluent = "two messages race" }, new());

        Solve(planner, 0).Should().Be("first only");

        var error = Assert.Throws<LimitException>(() => Solve(planner, 1)).Diagnostic;
        error.Code.Should().Be("DMC0920");
        error.Notes.Should().Equal("The first only engine cannot: it is too hard.", "The ends engine cannot: two messages race.");
    }

    [Fact]
    public void A_cancellation_stops_a_race()
    {
        using var source = new CancellationTokenSource();
        Script[] scripts = [new("a") { ToSolve = Endless }, new("b") { ToSolve = Endless, OnSolving = source.Cancel }];
        using var planner = new Planner(new(TwoClaims, Options(scripts)), new(null, source.Token));

        Assert.Throws<OperationCanceledException>(() => Solve(planner, 0));
    }

    // The name of the engine that answers.
    private string Solve(Planner planner, int index)
    {
        planner.Solve(TwoClaims.Properties[index]);
        return log.Entries[^1].Fates[0].Engine;
    }

    private Planner Plan(params Script[] scripts) => new(new(TwoClaims, Options(scripts)), new());

    private CheckOptions Options(Script[] scripts) => new()
    {
        Log = log,
        Engines =
            [.. scripts.Select<Script, EngineFactory>(script => (context, budget) => new Scripted(script, context, budget))],
    };

    private long StepsOf(string engine) =>
        log.Entries.SelectMany(entry => entry.Fates).Where(each => each.Engine == engine).Sum(each => each.Steps);

    private sealed record Script(string Name)
    {
        public Prospect Prospect { get; init; } = Prospect.Fair;

        public bool AssumesConfluence { get; init; }

        public long ToPrepare { get; init; }

        public long ToSolve { get; init; }

        public Property? Refuses { get; init; }

        public Property? FindsEasy { get; init; }

        public Method Method { get; init; } = Method.Flow;

        public Action? OnPrepared { get; init; }

        public Limit? Meets { get; init; }

        public Action? OnSolving { get; init; }
    }

    private sealed class Scripted(Script script, EngineContext context, Budget budget) : Engine(context, budget)
    {
        public override string Name => script.Name;

        public override bool AssumesConfluence => script.AssumesConfluence;

        public override Prospect Prospect => script.Prospect;

        public override string? WhyNot(Property property) => null;

        public override Method Method => script.Method;

        public override string? WhyNotValidate() => null;

        public override ImmutableArray<Diagnostic> Validate() => [];

        public override void Prepare()
        {
            Work(script.ToPrepare);
            script.OnPrepared?.Invoke();
        }

        public override Result<PropertyResult> Solve(Property property)
        {
            script.OnSolving?.Invoke();
            if (ReferenceEquals(property, script.Refuses))
                throw new RefusalException("it is too hard");
            if (script.Meets is { } limit)
                throw Budget.Exceeded(limit, "It is too large");
            Work(ReferenceEquals(property, script.FindsEasy) ? 0 : script.ToSolve);
            return new(new ClaimResult((Claim)property, Holds: true), []);
        }

        private void Work(long steps)
        {
            for (var done = 0L; done < steps; done += Million)
                Budget.Count(Million);
        }
    }
}
