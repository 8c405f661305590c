using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Engines.Stabilizer;

/// <summary>One engine on one network, with no planner to hand a question to another.</summary>
internal sealed class EngineRun(Network network, EngineFactory factory, Budget budget = null)
{
    public Engine Engine => field ??= Prepared();

    public static EngineRun OfStabilizers(Network network, Budget budget = null) =>
        new(network, (context, own) => new StabilizerEngine(context, own), budget);

    /// <summary>The reason for which the engine refuses to do this, or null if it does it.</summary>
    public static string RefusalOf(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (RefusalException refusal)
        {
            return refusal.Message;
        }
    }

    public Result<PropertyResult> Solve(Property property) =>
        Engine.WhyNot(property) is { } reason ? throw new RefusalException(reason) : Engine.Solve(property);

    /// <summary>Null after an error.</summary>
    public EndAnswer Answer(Property query) => (Solve(query).Value as EndResult)?.Answer;

    private Engine Prepared()
    {
        var engine = factory(new(network, new()), budget ?? new());
        engine.Prepare();
        return engine;
    }
}
