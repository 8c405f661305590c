using System.Numerics;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The counts of a report. Each is exact, or null.</summary>
internal sealed record Sizes(BigInteger? Configurations, int? Substates)
{
    public static Sizes Of(Model? model) => new(model?.Space.Reachable.Count(), model?.Substates.All.Count);
}
