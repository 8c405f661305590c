using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The report of <c>check</c> for people. Green and red mean expected and unexpected, not true and false.</summary>
internal sealed class CheckText(Verifier verifier, Request request, bool colour)
{
    private const string Bold = "1", Green = "32", Red = "1;31";
    private const int LongestFormula = 200;
    private const int LongestCount = 30;

    // Results are printed as they come, so the column is as wide as a usual value: 0.722222222 (13/18).
    private readonly int valueWidth = verifier.Network.Properties.All(property => property is Claim) ? 5
        : verifier.Network.Properties.Any(property => property is EndQuery) ? 19
        : 17;
    private readonly Network network = verifier.Network;

    private int PlaceWidth => field = field > 0 ? field : network.Properties.Max(property => PlaceOf(property).Length);

    public void WriteHeading(TextWriter writer, string fileName, ModelCounts sizes)
    {
        string?[] facts =
        [
            sizes.Configurations is { } count ? Counted(count, "configuration") : null,
            sizes.Substates is { } substates ? Counted(substates, "substate")
                : network.Properties is [_, ..] && !network.Formulae.Any() ? "end queries only"
                : "by the flow method",
        ];
        writer.WriteLine($"{Paint(DiagnosticPrinter.Harmless(fileName), Bold)}: {string.Join(", ", facts.OfType<string>())}"
            + (request.Mcmas && verifier.Model is not null ? "; verdicts by MCMAS" : ""));
    }

    public void Write(TextWriter writer, PropertyResult result)
    {
        var (expected, explanation) = result switch
        {
            ClaimResult { Claim: var claim, Explanation: var why } =>
                (ClaimResult.Word(claim.Expected), why?.Lines() ?? []),
            QueryResult query => ($"{query.Expected}", query.Answer.ExplanationLines()),
            RewardResult reward => ($"{reward.Expected}", reward.Answer.ExplanationLines()),
            EndResult end => ($"{end.Expected}", end.Answer.Explanation),
            ComputedResult computed => ($"{computed.Expected}", computed.Operands),
            LimitResult => ("", []),
            _ => throw new UnreachableException($"Unhandled result {result}"),
        };
        var text = DiagnosticPrinter.Harmless(result.Property.Text);
        if (text.Length > LongestFormula)
            text = text[..LongestFormula] + " ...";
        var place = PlaceOf(result.Property).PadLeft(PlaceWidth);
        var remark = result is LimitResult limit ? Paint($"  <- not answered: {limit.Code}", Red)
            : !result.AsExpected ? Paint($"  <- expected {expected}", Red)
            : result is ClaimResult { IsTrueForSomeInputs: true } ? "  (as expected; true for some inputs)"
            : result is ClaimResult { Holds: false } ? "  (as expected)"
            : "";
        if (result is ValueResult { Figures.Aside: { } aside })
            remark = $"  {DiagnosticPrinter.Harmless(aside)}{remark}";
        if (request.Mcmas && result is ValueResult)
            remark += "  (answered by dmc2ispl: MCMAS has no probabilities)";
        writer.WriteLine(
            $"  line {place}  {Paint(result.Text.PadRight(valueWidth), result.AsExpected ? Green : Red)}  {text}{remark}");
        foreach (var each in request.Explains(result) ? explanation : [])
            writer.WriteLine($"      {DiagnosticPrinter.Harmless(each)}");
    }

    public void WriteSummary(TextWriter writer, IReadOnlyList<PropertyResult> results)
    {
        var stopped = results.Count(result => result is LimitResult);
        var unexpected = results.Count(result => !result.AsExpected) - stopped;
        var answered = Counted(results.Count - stopped, "result");
        var rest = stopped == 0 ? "" : Paint($" {stopped} more stopped at a limit.", Red);
        writer.WriteLine("  " + (results.Count == 0 ? "No formulae to check."
            : stopped == results.Count ? Paint("No result within the limits.", Red)
            : unexpected == 0 ? Paint($"{answered} as expected.", Green) + rest
            : Paint($"{unexpected} of {answered} not as expected.", Red) + rest));
    }

    private static string Counted(BigInteger count, string noun) => $"{count}" is { Length: > LongestCount } digits
        ? $"about {digits[0]}.{digits[1..3]}e{digits.Length - 1} {noun}s"
        : $"{count} {noun}{(count.IsOne ? "" : "s")}";

    private string PlaceOf(Property property) =>
        DiagnosticPrinter.Harmless(network.Source.PlaceOf(property.Span.Start).AsSpan("line ".Length));

    private string Paint(string text, string code) => colour ? $"\e[{code}m{text}\e[0m" : text;
}
