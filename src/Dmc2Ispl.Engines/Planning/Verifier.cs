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

    public Network Network => network;

    /// <summary>Null if no engine has needed one. Another model takes its place when another engine answers a formula.</summary>
    public Model? Model => Planner.Model;

    private EngineContext Context { get; } = new(network, options);

    private Planner Planner => field ??= new(Context, budget);

    /// <summary>Comes before all else. False if a run of the network has an error.</summary>
    public bool Validate()
    {
        var needsModel = network.Properties.IsEmpty || network.Formulae.Any();
        var found = needsModel && options.Method == Method.Flow && OutcomeExplorer.WhyNot(network) is { } refusal
            ? [refusal]
            : reporter.Stage(needsModel ? "exploring" : "following", () => Advised(needsModel, Planner.Validate));
        Say(found);
        return !found.Any(diagnostic => diagnostic.IsError);
    }

    /// <summary>Reports what is odd about the formulae, such as a premise that is never true.</summary>
    public void Remark()
    {
        if (Model is not null)
            Say(reporter.Stage("checking", Planner.Remarks));
    }

    /// <summary>Null after an error.</summary>
    public PropertyResult? Decide(Property property)
    {
        var (result, diagnostics) = reporter.Stage(
            property is Claim ? "checking" : "solving",
            () => Advised(property is Claim, () => Planner.Ask(property, engine => engine.Solve(property), isLogged: true)));
        Say(diagnostics);
        if (result is not ValueResult value)
            return result;
        Context.Record(value);
        if (value.Figures.Against(value.Expected) == Fulfilment.Undecided)
            Say([Notes.TooCloseToTell(property.Span)]);
        return value;
    }

    public bool HoldsForSomeInput(Claim claim) =>
        reporter.Stage("checking", () => Planner.Ask(claim, engine => engine.HoldsForSomeInput(claim)));

    public Explanation Explain(Claim claim) =>
        reporter.Stage("explaining", () => Planner.Ask(claim, engine => engine.Explain(claim)));

    public void Dispose() => Planner.Dispose();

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

    // Several engines may notice the same thing, and one engine may notice it for several properties.
    private void Say(IEnumerable<Diagnostic> diagnostics) =>
        reporter.Report(diagnostics.Where(each => said.Add((each.Code, each.Span))));
}
