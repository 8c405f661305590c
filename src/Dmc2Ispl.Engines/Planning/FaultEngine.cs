using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Faults;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>
/// Answers <c>Faults</c> for adaptive, looping, timed and non-Clifford networks too, by a search among single runs.
/// </summary>
internal sealed class FaultEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    private const int MostWorkWithoutQubits = 5_000;

    public override string Name => "search";

    public override bool AssumesConfluence => false;

    public override bool AwaitsListeners => true;

    public override Prospect Prospect => Prospect.Good;

    public override string? WhyNot(Property property) =>
        property is EndQuery { Question: FaultsFor } ? null : "it answers only Faults";

    public override string? WhyNotValidate() => Network.Properties.Any(property => WhyNot(property) is null)
        ? null
        : "it takes no property of the file";

    public override ImmutableArray<Diagnostic> Validate() =>
        IsValidWithoutQubits() ? [] : new FaultSolver(Network, Budget).Validate();

    public override Result<PropertyResult> Solve(Property property)
    {
        var query = (EndQuery)property;
        return ResultOf(query, new FaultSolver(Network, Budget).Solve(((FaultsFor)query.Question).Goal));
    }

    // Most networks are free of errors whatever their measurements give, and that is far quicker to see than all their runs.
    private bool IsValidWithoutQubits()
    {
        var classical = new ClassicalEngine(Context, Budget.Another((Limit.Work, MostWorkWithoutQubits)));
        if (classical.WhyNotValidate() is not null)
            return false;
        try
        {
            classical.Prepare();
            return classical.Validate().IsEmpty;
        }
        catch (Exception exception) when (exception is RefusalException or LimitException)
        {
            return false;
        }
    }
}
