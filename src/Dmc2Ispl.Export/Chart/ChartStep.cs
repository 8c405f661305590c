using System.Globalization;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Sampling;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Export.Chart;

/// <summary>A step of the run in a chart. It is put into words only if it is shown.</summary>
internal abstract class ChartStep
{
    protected const string NoError = "no error";

    public abstract StepOutcome Outcome { get; }

    /// <summary>The actor comes first.</summary>
    public abstract IEnumerable<AgentId> Agents { get; }

    /// <summary>One row, or for an announcement an arrow for each listener.</summary>
    public abstract IEnumerable<StepRow> Rows(int number, int? loop);

    protected static string Listed(IEnumerable<string> values) => Quoting.Some(values, most: 6);

    protected static string Announced(int listeners) =>
        listeners < ChartRows.MostAgents ? "announced: " : $"announced to {listeners}: ";

    protected static string Errors(string paulis, IEnumerable<string> qubits) => "error " + string.Join(
        ' ', paulis.Zip(qubits).Where(each => each.First != 'I').Select(each => $"{each.First}({each.Second})"));

    protected static string Chance(double probability) => double.IsNaN(probability) || probability > 0.9995 ? ""
        : $" (chance {probability.ToString(probability < 1e-4 ? "0.##e0" : "G3", CultureInfo.InvariantCulture)})";
}

/// <summary>A step of a run through a model.</summary>
internal sealed class RuleStep(Model model, ModelPrinter printer, Rule rule) : ChartStep
{
    public override StepOutcome Outcome => Run.OutcomeOf(rule);

    public override IEnumerable<AgentId> Agents => rule.Step.Positions.Select(at => at.Agent);

    public override IEnumerable<StepRow> Rows(int number, int? loop)
    {
        var (step, layout) = (rule.Step, model.Layout);
        if (step.IsTick)
            return [new TickRow(number, step.Actor.Agent, loop, 1, QuantumChanges())];
        if (step.Partner is null)
            return [new EventRow(number, step.Actor.Agent, loop, step.Instruction.Text, Result())];
        var qubit = rule.Changes.Where(change => change.Access.HasFlag(VariableAccess.Written))
            .Select(change => layout[change.Variable]).OfType<FlagVariable>().FirstOrDefault()?.Qubit;
        var manner = step.Instruction.Event is Send { Audience.Length: > 0 and var listeners } ? Announced(listeners) : "";
        return step.Receivers.Take(ChartRows.MostAgents - 1).Select(to => new MessageRow(
            number, step.Actor.Agent, loop, to.Agent, qubit is not null,
            qubit is null ? manner + ValuesOf(to.Agent) : $"qubit {qubit}"));
    }

    private string Result() => rule.Step.Instruction.Event switch
    {
        Assign { Value: Literal } => "",
        // A model without the qubits does not follow a channel that nothing depends on.
        ApplyChannel when !model.HasSubstates && !rule.Changes.Any(change => model.Layout[change.Variable] is EventDraw) => "",
        ApplyChannel when rule.Outcome == 0 => NoError,
        ApplyChannel channel => Struck(channel) + Chance(rule.Probability),
        _ => ValuesOf(rule.Step.Actor.Agent) is [_, ..] values ? values : ModelPrinter.OutcomeOf(rule) ?? "",
    };

    private string Struck(ApplyChannel channel) => channel.Kind == ChannelKind.Damp ? "decay" : Errors(
        Fault.PaulisOf(channel, rule.Outcome),
        channel.Qubits.Select(
            operand => operand is NamedQubit named ? model.Network[named.Name].Name : $"{((NumberedQubit)operand).Qubit}"));

    // A rule does not keep which of several channels has struck.
    private string QuantumChanges()
    {
        var changed = rule.Changes.Where(change => change.From != change.To).Select(change => model.Layout[change.Variable])
            .OfType<QubitVariable>().Select(variable => variable.Qubit).OrderBy(qubit => qubit.Value).ToList();
        return changed.Count == 0 ? "" : $"changes {ModelPrinter.Qubits(changed)}{Chance(rule.Probability)}";
    }

    // Her lifeline says whose they are.
    private string ValuesOf(AgentId agent) => Listed(
        from change in printer.RegistersSetBy(rule)
        let register = (RegisterVariable)model.Layout[change.Variable]
        where model.Layout.OwnerOf(change.Variable) == agent
        select $"{model.Network[register.Register].Name} = {register.NumberAt(change.To)}");
}

/// <summary>A step of a simulated run, which knows each fault, in a macro or a tick too.</summary>
internal sealed class SimulatedStep(SampledStep step) : ChartStep
{
    public override StepOutcome Outcome => step.Outcome;

    public override IEnumerable<AgentId> Agents => step.Receiver is { } to ? [step.Actor.Agent, to.Agent] : [step.Actor.Agent];

    public override IEnumerable<StepRow> Rows(int number, int? loop)
    {
        var (actor, instruction) = (step.Actor.Agent, step.Outcome.Instruction);
        var faults = step.Faults?.Select(Worded) ?? [];
        if (step.Ticks > 0)
            return [new TickRow(number, actor, loop, step.Ticks, Listed(faults))];
        if (step.Receiver is { Agent: var receiver })
        {
            var manner = instruction.Event is Send { IsRepeat: true } or Send { Audience.IsEmpty: false } ? Announced(1) : "";
            var label = step.Qubit is { } qubit ? $"qubit {qubit}" : manner + Listed(step.Values);
            return [new MessageRow(number, actor, loop, receiver, step.Qubit is not null, label)];
        }
        return [new EventRow(number, actor, loop, instruction.Text, instruction.Event switch
        {
            Assign { Value: Literal } => "",
            Test when step.Verdict is { } isTrue => isTrue ? "true" : "false",
            Wait when instruction.ArmOf is not null => "timeout",
            ApplyChannel when step.Faults is [var only] => Worded(only) + Chance(step.Outcome.Probability),
            _ => Listed((step.Faults is [] ? [NoError] : faults).Concat(step.Values)),
        })];
    }

    private static string Worded(Fault fault) => fault.Kind switch
    {
        FaultKind.Misreading => "misread",
        FaultKind.Decay => $"decay of {fault.Qubits[0]}",
        FaultKind.Herald => $"heralded error {fault.Product}".TrimEnd(),
        _ => $"error {fault.Product}".TrimEnd(),
    };
}
