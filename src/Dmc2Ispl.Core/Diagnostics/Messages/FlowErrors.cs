using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic FlowMeetsLoop(TextSpan span) => new(
        "DMC1201", Severity.Error, span, "The flow method cannot take a `while`.",
        "Use --method full, or write a `for` with an `if` in it, which bounds the rounds.");

    public static Diagnostic FlowMeetsTwoSides(TextSpan span) => new(
        "DMC1202", Severity.Error, span, "The flow method cannot compare the present states of two lists of qubits.",
        "Use --method full, or compare each side with a written state or with init(...).");

    public static Diagnostic FlowMeetsQuery(TextSpan span) => new(
        "DMC1203", Severity.Error, span, "The flow method keeps no probabilities, so it cannot answer Pmin, Pmax, Rmin or Rmax.",
        "Use --method full, or ask P=? [...] about the end.");

    public static Diagnostic FlowMeetsRounding() => new(
        "DMC1204", Severity.Limit, null,
        "After some very unlikely outcomes, the flow method cannot tell here whether a tiny amplitude is only rounding.",
        "The full method can often tell, if the network is small enough for it.");
}
