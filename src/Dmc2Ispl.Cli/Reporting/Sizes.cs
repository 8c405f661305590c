using System.Numerics;
using Dmc2Ispl.Models;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The counts of a report. Each is exact, or null.</summary>
internal sealed record Sizes(BigInteger? Configurations, int? Substates)
{
    public static Sizes Of(Model? model) => new(model?.Count, model is { HasSubstates: true } ? model.Substates.All.Count : null);
}
