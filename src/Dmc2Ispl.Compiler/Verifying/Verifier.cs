using System.Diagnostics;
using Dmc2Ispl.Checking;
using Dmc2Ispl.Ensembles;
using Dmc2Ispl.Exploration;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Probability;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Verifying;

/// <param name="NeedsCounts">The caller has promised the counts that only the full method gives, wherever it is within reach.</param>
internal sealed record CheckOptions(Method Method = Method.Auto, bool NeedsCounts = false, bool WantsNotes = true);

/// <summary>Takes each property of a network to the part that can decide it. It must run inside <c>DeepStack.Run</c>.</summary>
internal sealed class Verifier
{
    private readonly Network network;
    private readonly Budget budget;
    private readonly CheckOptions options;
    private readonly IReporter reporter;

    private Verifier(Network network, Model? model, Budget budget, CheckOptions options, IReporter reporter) =>
        (this.network, Model, this.budget, this.options, this.reporter) = (network, model, budget, options, reporter);

    public Network Network => network;

    /// <summary>Null for a file of end queries alone.</summary>
    public Model? Model { get; }

    private Checker Checker => field ??= new(Model!);

    private Explainer Explainer => field ??= new(Model!, Checker);

    private QuerySolver Queries => field ??= new(Model!, Checker, budget, seed => Explorer.Explore(network, budget, seed).Value);

    /// <summary>Null if a run of the network has an error.</summary>
    public static Verifier? Start(Network network, Budget budget, CheckOptions options, IReporter reporter)
    {
        if (reporter.Accept(reporter.Stage("exploring", () => Methods.Explore(network, budget, options))) is not { } model)
            return null;
        var verifier = new Verifier(network, model, budget, options, reporter);
        reporter.Report(reporter.Stage("checking", verifier.Checker.Warnings));
        return verifier;
    }

    /// <summary>Null after an error.</summary>
    public PropertyResult? Decide(Property property) => property switch
    {
        Claim claim => new ClaimResult(claim, reporter.Stage("checking", () => Checker.Holds(claim.Formula))),
        Query query => Decide(query),
        _ => throw new UnreachableException($"Unhandled property {property}"),
    };

    public bool HoldsForSomeInput(Claim claim) => reporter.Stage("checking", () => Checker.HoldsForSomeInput(claim.Formula));

    public Finding Explain(Claim claim) => reporter.Stage("explaining", () => Explainer.Explain(claim.Formula));

    private QueryResult Decide(Query query)
    {
        var answer = reporter.Stage("solving", () => Queries.Solve(query));
        reporter.Report(answer.Diagnostics);
        return new(query, answer);
    }
}
