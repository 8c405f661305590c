using System.Diagnostics;
using System.Text.Json;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>The value of a query, and how a scheduler attains it.</summary>
internal sealed class QueryAnswer(
    Model model, ReachabilityQuery query, SchedulerSummary strategy, ImmutableArray<Diagnostic> diagnostics)
{
    /// <summary>Values this close count as equal.</summary>
    public const double Tolerance = 1e-9;

    private const int MostPicksShown = 12;

    public Model Model => model;

    public double Probability => strategy.Probability;

    public SchedulerSummary Strategy => strategy;

    public Estimate Estimate => Estimate.OfProbability(Probability, 1 - Probability, strategy.Error);

    public bool AsExpected => query.Expected?.Judge(Estimate, Tolerance) != Fulfilment.Missed;

    /// <summary>The value, and a simple fraction beside it where one matches.</summary>
    public string Text => ProbabilityText.WithFraction(Estimate);

    public ImmutableArray<Diagnostic> Diagnostics => diagnostics;

    public IEnumerable<string> ExplanationLines()
    {
        var printer = new ModelPrinter(model);
        var (run, extreme) = (strategy.Run, query.Extreme == Extreme.Max ? "greatest" : "least");
        if (printer.Inputs(run.Start) is { Length: > 0 } inputs)
            yield return $"The probability is {extreme} with the inputs {inputs}.";
        foreach (var pick in strategy.Picks.Take(MostPicksShown))
        {
            var line = printer.LineOf(pick.Step.Actor);
            yield return $"{printer.Describe(pick.Step)} on line {line} picks {Describe(pick, printer)}.";
        }
        if (strategy.Picks.Length > MostPicksShown)
            yield return $"... and {strategy.Picks.Length - MostPicksShown} more choices.";

        // A `choose` with a short rule has had its line.
        var tables = strategy.Policy.Value?.FindAll(
            table => table.IsRace || strategy.Picks.Any(pick => pick.Value is null && pick.Step == table.Steps[0]));
        foreach (var line in PolicyTable.Lines(tables ?? [], model))
            yield return line;
        if (!run.Rules.IsEmpty)
            yield return $"One run of a scheduler that makes it {extreme}:";
        foreach (var line in printer.Lines(run))
            yield return line;
        yield return Conclusion();
        foreach (var race in strategy.Races)
        {
            yield return $"The order matters at step {race.Index + 1}: "
                + $"the probability from there is {ProbabilityText.Decimal(race.Probability)}, "
                + $"but {ProbabilityText.Decimal(race.Otherwise)} if {printer.Describe(race.Rival)} goes first.";
        }
    }

    /// <summary>Writes one object.</summary>
    public void WriteExplanation(Utf8JsonWriter json)
    {
        var (printer, runs) = (new ModelPrinter(model), new RunJson(json, model));
        json.WriteStartObject();
        json.WriteString("reason", Conclusion());
        json.WritePropertyName("start");
        runs.WriteConfiguration(strategy.Run.Start);
        json.WriteStartArray("choices");
        foreach (var pick in strategy.Picks)
        {
            json.WriteStartObject();
            json.WriteString("agent", model.Network[pick.Step.Actor.Agent].Name);
            json.WriteString("event", pick.Step.Instruction.Text);
            json.WriteNumber("line", printer.LineOf(pick.Step.Actor));
            json.WriteString("picks", Describe(pick, printer));
            json.WriteEndObject();
        }
        json.WriteEndArray();
        if (strategy.Policy.Value is { } policy)
            PolicyTable.Write(json, policy, model);
        json.WritePropertyName("run");
        runs.Write(strategy.Run);
        json.WriteEndObject();
    }

    private string Describe(ChoiceRule pick, ModelPrinter printer) => pick switch
    {
        { Value: null } when model.Network.RangeOf(pick.Step.Instruction.Event.Target()!) == ValueRange.Bit =>
            "0 or 1, depending on the configuration",
        { Value: null } => "a value that depends on the configuration",
        { Register: { } register, Value: 0 } => $"the value of {printer.NameOf(register)}",
        { Register: { } bit, IsOnBits: true } => $"the opposite of {printer.NameOf(bit)}",
        { Register: { } register, Value: { } offset } =>
            $"the value of {printer.NameOf(register)} {(offset > 0 ? "plus" : "minus")} {Math.Abs(offset)}",
        _ => FormattableString.Invariant($"{pick.Value}"),
    };

    private string Conclusion()
    {
        var place = strategy.Run.Rules.IsEmpty ? "the start" : "there";
        return strategy.Ending switch
        {
            RunEnding.AtTarget => strategy.Run.Rules.IsEmpty ? "The formula is true at the start." : "The formula is true there.",
            RunEnding.SureToReach => $"From {place}, the formula comes true with probability 1, whatever is chosen.",
            RunEnding.OutOfReach => $"From {place}, no run makes the formula true.",
            RunEnding.Looping => "The scheduler can go on like this, and the formula never comes true.",
            _ => throw new UnreachableException($"Unhandled ending {strategy.Ending}"),
        };
    }
}
