using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Checking;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The report of <c>check</c> for people. Green and red mean expected and unexpected, not true and false.</summary>
internal sealed class CheckText(Model model, bool byMcmas, bool colour)
{
    private const string Bold = "1", Green = "32", Red = "1;31";
    private const int LongestFormula = 200;
    private const int LongestCount = 30;

    // Results are printed as they come, so the column is as wide as a usual value: 0.333333333 (1/3).
    private readonly int valueWidth = model.Network.Properties.Any(property => property is Query) ? 17 : 5;

    public static string Word(bool holds) => holds ? "TRUE" : "FALSE";

    public void WriteHeading(TextWriter writer, string fileName, BigInteger configurations) => writer.WriteLine(
        $"{Paint(DiagnosticPrinter.Harmless(fileName), Bold)}: {Counted(configurations, "configuration")}, "
        + $"{Counted(model.Substates.All.Count, "substate")}{(byMcmas ? "; verdicts by MCMAS" : "")}");

    public void Write(TextWriter writer, PropertyResult result)
    {
        var (value, expected, explanation) = result switch
        {
            ClaimResult { Claim: var claim, Holds: var holds, Finding: var finding } =>
                (Word(holds), Word(claim.Expected), finding is null ? [] : FindingText.Lines(model, finding)),
            QueryResult { Query: var query, Answer: var answer, IsExplained: var isExplained } =>
                (answer.Text, Describe(query.Expected), isExplained ? answer.ExplanationLines() : []),
            _ => throw new UnreachableException($"Unhandled result {result}"),
        };
        var text = DiagnosticPrinter.Harmless(result.Property.Text);
        if (text.Length > LongestFormula)
            text = text[..LongestFormula] + " ...";
        var line = LineOf(result.Property).PadLeft(LineOf(model.Network.Properties[^1]).Length);
        var remark = !result.AsExpected ? Paint($"  <- expected {expected}", Red)
            : result is ClaimResult { IsTrueForSomeInputs: true } ? "  (as expected; true for some inputs)"
            : result is ClaimResult { Holds: false } ? "  (as expected)"
            : "";
        if (byMcmas && result is QueryResult)
            remark += "  (answered by dmc2ispl: MCMAS has no probabilities)";
        writer.WriteLine($"  line {line}  {Paint(value.PadRight(valueWidth), result.AsExpected ? Green : Red)}  {text}{remark}");
        foreach (var each in explanation)
            writer.WriteLine($"      {DiagnosticPrinter.Harmless(each)}");
    }

    public void WriteSummary(TextWriter writer, IReadOnlyList<PropertyResult> results)
    {
        var unexpected = results.Count(result => !result.AsExpected);
        writer.WriteLine("  " + (results.Count == 0 ? "No formulae to check."
            : unexpected == 0 ? Paint($"{Counted(results.Count, "result")} as expected.", Green)
            : Paint($"{unexpected} of {Counted(results.Count, "result")} not as expected.", Red)));
    }

    private static string Describe(Expectation? expected) =>
        expected?.Comparison switch { Comparison.AtMost => "<= ", Comparison.AtLeast => ">= ", _ => "" }
        + $"{expected?.Value:G10}";

    private static string Counted(BigInteger count, string noun) => $"{count}" is { Length: > LongestCount } digits
        ? $"about {digits[0]}.{digits[1..3]}e{digits.Length - 1} {noun}s"
        : $"{count} {noun}{(count.IsOne ? "" : "s")}";

    private string LineOf(Property property) => $"{model.Network.Source.LineOf(property.Span.Start)}";

    private string Paint(string text, string code) => colour ? $"\e[{code}m{text}\e[0m" : text;
}
