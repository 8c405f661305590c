using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Time;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Answers <c>P</c>, <c>Mean</c> and <c>Fidelity</c> under the rule for ties, where agents wait or race.</summary>
internal sealed class TimedEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    public override string Name => "timed";

    public override bool AssumesConfluence => false;

    public override bool AwaitsListeners => true;

    private TimedSolver Solver => field ??= new(Network, Budget);

    public override string? WhyNot(Property property) =>
        property is EndQuery { Question: ChanceOf or MeanOf or MeanOfTally or FidelityTo or FidelityToInitial }
            ? WhyNotValidate()
            : "it answers only P, Mean and Fidelity";

    public override string? WhyNotValidate() => Context.WhyNotConfluent is null ? "nobody waits or races" : null;

    public override ImmutableArray<Diagnostic> Validate() => Solver.Validate();

    public override Result<PropertyResult> Solve(Property property) =>
        ResultOf((EndQuery)property, Solver.Solve((EndQuery)property));
}
