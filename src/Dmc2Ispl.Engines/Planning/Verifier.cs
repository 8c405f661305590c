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
    // A progress line must have room left to say how far the answer has come.
    private const int LongestQuestion = 16;

    private readonly HashSet<(string Code, TextSpan? Span)> said = [];
    private readonly HashSet<(string Message, TextSpan? Span)> limitsSaid = [];

    // A Value may need a result before its turn, and again after it.
    private readonly Dictionary<Property, PropertyResult> decided = new(ReferenceEqualityComparer.Instance);

    public Network Network => network;

    /// <summary>Null if no engine has needed one. Another model takes its place when another engine answers a formula.</summary>
    public Model? Model => Planner.Model;

    private EngineContext Context { get; } = new(network, options);

    private HashSet<Property> Operands => field ??= new(
        network.Properties.OfType<ValueQuery>().SelectMany(query => query.Operands).Select(place => network.Properties[place]),
        ReferenceEqualityComparer.Instance);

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
        if (decided.TryGetValue(property, out var known))
            return known;
        var result = Solve(property, mostSteps);
        if (result is ValueResult value && value.Figures.Against(value.Expected) == Fulfilment.Undecided)
            Say([Notes.TooCloseToTell(property.Span)]);
        if (result is not null && Operands.Contains(property))
            decided[property] = result;
        return result;
    }

    /// <summary>False also after a limit.</summary>
    public bool HoldsForSomeInput(Claim claim) => Ask("checking", claim, engine => engine.HoldsForSomeInput(claim));

    /// <summary>Null after a limit.</summary>
    public Explanation? Explain(Claim claim) => Ask("explaining", claim, engine => engine.Explain(claim));

    public void Dispose() => Planner.Dispose();

    private PropertyResult? Solve(Property property, long mostSteps)
    {
        var stage = property is Claim ? "checking" : "solving";
        try
        {
            if (property is ValueQuery query)
                return Compute(query, mostSteps);
            budget.Question = $"line {network.Source.LineOf(property.Span.Start)} {Quoting.Code(property.Text, LongestQuestion)}";
            var solved = reporter.Stage(
                stage, () => Advised(property is ModelProperty, () => Planner.Solve(property, mostSteps)));
            Say(solved?.Diagnostics ?? []);
            Say(solved?.Value is null ? [] : Adversary.ObserverNotes.Of(network, property));
            return solved?.Value;
        }
        catch (LimitException limit)
        {
            Say(limit, stage, property);
            return limit.Diagnostic.Severity == Severity.Limit ? new LimitResult(property, limit.Diagnostic.Code) : null;
        }
        finally
        {
            budget.Question = null;
        }
    }

    private PropertyResult? Compute(ValueQuery query, long mostSteps)
    {
        Dictionary<int, ValueResult> operands = [];
        foreach (var place in query.Operands)
        {
            var operand = Decide(network.Properties[place], mostSteps);
            if (operand is not ValueResult value)
                return operand is LimitResult limit ? limit with { Property = query } : null;
            operands[place] = value;
        }
        var computed = ComputedResult.Of(query, operands);
        Say(computed.Diagnostics);
        return computed.Value;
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
