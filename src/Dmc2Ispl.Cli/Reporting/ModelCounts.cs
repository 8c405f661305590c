using System.Numerics;
using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The counts of a report. Each is exact, or null.</summary>
internal sealed record ModelCounts(BigInteger? Configurations, int? Substates)
{
    public static ModelCounts Of(Model? model) =>
        new(model?.Count, model is { HasSubstates: true } ? model.Substates.All.Count : null);
}
