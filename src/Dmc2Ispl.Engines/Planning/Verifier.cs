using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <param name="NeedsCounts">The caller has promised the counts that only the full method gives, wherever it is within
/// reach.</param>
internal sealed record CheckOptions(Method Method = Method.Auto, bool NeedsCounts = false, bool WantsNotes = true);

/// <summary>Takes each property of a network to the part that can decide it. It must run inside <c>DeepStack.Run</c>.</summary>
internal sealed class Verifier
{
    private readonly Budget budget;
    private readonly IReporter reporter;
    private readonly Methods methods;
    private readonly HashSet<(string Code, TextSpan? Span)> said = [];
    private readonly bool wantsNotes;
    private FormulaChecker? checker;
    private QuerySolver? queries;

    private Verifier(Network network, Budget budget, CheckOptions options, IReporter reporter)
    {
        (Network, this.budget, this.reporter) = (network, budget, reporter);
        (methods, wantsNotes) = (new(network, budget, options), options.WantsNotes);
    }

    public Network Network { get; }

    /// <summary>Null for a file of end queries alone. If the flow method meets a limit, another model takes its place.</summary>
    public Model? Model { get; private set; }

    private EndSolver Ends => field ??= new(Network, budget);

    private KnowledgeNotes? KnowledgeNotes =>
        wantsNotes ? field ??= new(Network, budget, effort: Model!.Space.Forest.Nodes.Extent) : null;

    /// <summary>Null if a run of the network has an error.</summary>
    public static Verifier? Start(Network network, Budget budget, CheckOptions options, IReporter reporter)
    {
        var verifier = new Verifier(network, budget, options, reporter);
        if (network.Properties is [_, ..] && !network.Formulae.Any())
        {
            var found = reporter.Stage("following", verifier.Ends.Validate);
            reporter.Report(found);
            return found.Any(diagnostic => diagnostic.IsError) ? null : verifier;
        }
        if (!verifier.Explore())
            return null;
        verifier.Say(verifier.OnModel("checking", checker => checker.Warnings()));
        return verifier;
    }

    /// <summary>Null after an error.</summary>
    public PropertyResult? Decide(Property property) => property switch
    {
        Claim claim => Decide(claim),
        ReachabilityQuery query => Decide(query),
        EndQuery query => Decide(query),
        _ => throw new UnreachableException($"Unhandled property {property}"),
    };

    public bool HoldsForSomeInput(Claim claim) => OnModel("checking", checker => checker.HoldsForSomeInput(claim.Formula));

    public Explanation Explain(Claim claim) =>
        OnModel("explaining", checker => new Explanation(Model!, new Explainer(Model!, checker).Explain(claim.Formula)));

    private bool Explore()
    {
        (Model, checker) = (null, null);
        (Model, var diagnostics) = reporter.Stage("exploring", methods.Next);
        Say(diagnostics);
        checker = Model is null ? null : new(Model);
        return Model is not null;
    }

    // The flow method works out an atom only when it is asked, so its limits and its warnings can come this late.
    private T OnModel<T>(string stage, Func<FormulaChecker, T> work)
    {
        while (true)
        {
            try
            {
                var result = reporter.Stage(stage, () => work(checker!));
                Say(Model!.LateWarnings);
                return result;
            }
            catch (LimitException limit) when (!Model!.HasSubstates || Model.Space.Forest.Budget != budget)
            {
                methods.GiveUp(limit);
                if (!Explore())
                    throw;
            }
        }
    }

    private ClaimResult Decide(Claim claim)
    {
        var holds = OnModel("checking", checker => checker.Holds(claim.Formula));
        Say(EarlyGoals.In(claim, Model!, checker!));
        Say(KnowledgeNotes?.For(claim, holds) ?? []);
        return new(claim, holds);
    }

    private QueryResult Decide(ReachabilityQuery query)
    {
        queries ??= new(Model!, checker!, budget, seed => Explorer.Explore(Network, budget, seed).Value);
        var answer = reporter.Stage("solving", () => queries.Solve(query));
        reporter.Report(answer.Diagnostics);
        Say(KnowledgeNotes?.For(query, answer.Probability) ?? []);
        return Remarked(new QueryResult(query, answer));
    }

    private EndResult? Decide(EndQuery query)
    {
        if (query.Question is FaultsFor || (query.Question is GuessOf && Network.Events.Any(e => e is Flip { Site: not null })))
        {
            reporter.Report(Errors.FaultsNotBuiltYet(query.Span, "`Faults`, or `Guess` with a misreading,"));
            return null;
        }
        var result = reporter.Stage(
            "solving", () =>
                query.Question is GuessOf or AttackBy ? new SecrecySolver(Network, budget).Solve(query) : Ends.Solve(query));
        return reporter.Accept(result) is { } answer ? Remarked(new EndResult(query, answer)) : null;
    }

    private T Remarked<T>(T result) where T : ValueResult
    {
        if (result.Figures.Against(result.Expected) == Fulfilment.Undecided)
            Say([Notes.TooCloseToTell(result.Property.Span)]);
        return result;
    }

    private void Say(IEnumerable<Diagnostic> diagnostics) =>
        reporter.Report(diagnostics.Where(each => said.Add((each.Code, each.Span))));
}
