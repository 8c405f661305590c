using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>What has been proved about the least number of faults in a run that ends as a query asks.</summary>
/// <param name="AtLeast">No such run has fewer. It is infinite if there is no such run.</param>
/// <param name="Witness">The faults of the best such run that is known, in the order in which they happen.</param>
internal sealed record FaultAnswer(double AtLeast, ImmutableArray<Fault>? Witness)
{
    public static readonly FaultAnswer Never = new(double.PositiveInfinity, null);

    public double AtMost => Witness?.Length ?? double.PositiveInfinity;

    public bool IsExact => AtLeast == AtMost;

    /// <summary>What else the run of the witness needs, such as <c>Alice's input bit is 1</c>.</summary>
    public ImmutableArray<string> Choices { get; init; } = [];

    /// <summary>For a run that is proved to have the fewest.</summary>
    public static FaultAnswer Exactly(ImmutableArray<Fault> faults) => new(faults.Length, faults);

    /// <summary>The limit that stopped a search, with the bounds that it had reached.</summary>
    public LimitException Stopped(LimitException limit)
    {
        var most = Witness is { } faults ? $", and {Quoting.Count(faults.Length, "fault")} can do it" : "";
        var bounds = AtLeast == 0 && Witness is null ? "No bound was reached." : $"It takes at least {AtLeast}{most}.";
        return new(limit.Diagnostic with { Hint = $"{bounds} {limit.Diagnostic.Hint}".TrimEnd() });
    }
}
