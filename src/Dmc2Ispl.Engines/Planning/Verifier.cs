using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>
/// Checks one file for a command or an editor: first its runs, and then each property that it is asked for. It must run inside
/// <c>DeepStack.Run</c>, and be disposed of, since engines may be left paused.
/// </summary>
internal sealed class Verifier(Network network, Budget budget, CheckOptions options, IReporter reporter) : IDisposable
{
    private readonly HashSet<(string Code, TextSpan? Span)> said = [];
    private readonly HashSet<(string Message, TextSpan? Span)> limitsSaid = [];

    public Network Network => network;

    /// <summary>Null if no engine has needed one. Another model takes its place when another engine answers a formula.</summary>
    public Model? Model => Planner.Model;

    private EngineContext Context { get; } = new(network, options);

    private Planner Planner => field ??= new(Context, budget);

    /// <summary>Comes before all else. False if a run of the network has an error.</summary>
    public bool Validate()
    {
        if (options.Chosen is { } chosen && !Planner.Names.Contains(chosen))
        {
            reporter.Report(
                Errors.BadUsage($"There is no engine '{chosen}'.", $"The engines are {string.Join(", ", Planner.Names)}."));
            return false;
        }
        var needsModel = network.Properties.IsEmpty || network.Formulae.Any();
        var found = needsModel && options.Method == Method.Flow && OutcomeExplorer.WhyNot(network) is { } refusal
            ? [refusal]
            : reporter.Stage(needsModel ? "exploring" : "following", () => Advised(needsModel, Planner.Validate));
        Say(found);
        return !found.Any(diagnostic => diagnostic.IsError);
    }

    /// <summary>Reports what is odd about the formulae, such as a premise that is never true.</summary>
    public void Remark(long mostSteps = Coroutine.Unlimited)
    {
        if (network.ModelFormulae.Any())
            Say(reporter.Stage("checking", () => Planner.Remarks(mostSteps)));
    }

    /// <summary>
    /// Null after an error, or where it takes more than so many steps. A limit gives a <see cref="LimitResult"/>, and other
    /// properties can still be decided.
    /// </summary>
    public PropertyResult? Decide(Property property, long mostSteps = Coroutine.Unlimited)
    {
        var stage = property is Claim ? "checking" : "solving";
        try
        {
            var solved = reporter.Stage(
                stage, () => Advised(property is ModelProperty, () => Planner.Solve(property, mostSteps)));
            Say(solved?.Diagnostics ?? []);
            Say(solved?.Value is null ? [] : Adversary.ObserverNotes.Of(network, property));
            return solved?.Value is ValueResult value ? Recorded(value) : solved?.Value;
        }
        catch (LimitException limit)
        {
            Say(limit, stage, property);
            return limit.Diagnostic.Severity == Severity.Limit ? new LimitResult(property, limit.Diagnostic.Code) : null;
        }
    }

    /// <summary>False also after a limit.</summary>
    public bool HoldsForSomeInput(Claim claim) => Ask("checking", claim, engine => engine.HoldsForSomeInput(claim));

    /// <summary>Null after a limit.</summary>
    public Explanation? Explain(Claim claim) => Ask("explaining", claim, engine => engine.Explain(claim));

    public void Dispose() => Planner.Dispose();

    private ValueResult Recorded(ValueResult result)
    {
        Context.Record(result);
        if (result.Figures.Against(result.Expected) == Fulfilment.Undecided)
            Say([Notes.TooCloseToTell(result.Property.Span)]);
        return result;
    }

    private T? Ask<T>(string stage, Claim claim, Func<Engine, T> question)
    {
        try
        {
            return reporter.Stage(stage, () => Planner.Ask(claim, question));
        }
        catch (LimitException limit)
        {
            Say(limit, stage, claim);
            return default;
        }
    }

    private T Advised<T>(bool isAboutModel, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (LimitException limit) when (isAboutModel && options.Method == Method.Auto)
        {
            throw FlowAdvice.AddTo(limit, network);
        }
    }

    // A limit in preparing an engine comes back for every property that needs that engine.
    private void Say(LimitException limit, string stage, Property property)
    {
        if (limitsSaid.Add((limit.Message, limit.Diagnostic.Span)))
            reporter.Report(limit.At(property.Span).InStage(stage));
    }

    // Several engines may notice the same thing, and one engine may notice it for several properties.
    private void Say(IEnumerable<Diagnostic> diagnostics) =>
        reporter.Report(diagnostics.Where(each => said.Add((each.Code, each.Span))));
}
