using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>Puts steps, values and runs into the protocol's own terms.</summary>
internal sealed class ModelPrinter(Model model)
{
    private const int MostQubitsSpeltOut = 2;

    private readonly Network network = model.Network;
    private readonly VariableLayout layout = model.Layout;
    private bool? asksWhoKnows;

    // A run gives a small substate's amplitudes the first time that it comes up.
    private readonly HashSet<Substate> speltOut = [];

    // Every measurement and most gates change a flag, which is noise unless a formula asks about it.
    private bool AsksWhoKnows =>
        asksWhoKnows ??= network.ModelAtoms.Any(atom => atom is KnownStateAtom);

    private RegisterNames Names => field ??= new(network);

    public static string Qubits(IReadOnlyList<QubitId> qubits) =>
        $"qubit{(qubits.Count > 1 ? "s" : "")} {Quoting.Some(qubits.Select(qubit => qubit.ToString()))}";

    /// <summary>With its agent, if another agent has a bit of that name.</summary>
    public string NameOf(RegisterId bit) => Names[bit];

    public Instruction InstructionAt(ProgramPoint at) => network[at];

    public int LineOf(ProgramPoint at) => network.Source.LineOf(InstructionAt(at).Span.Start);

    /// <summary><c>Alice: c!(Bob, s1), Bob: c?(Alice, x1)</c></summary>
    public string Describe(Step step) =>
        step.IsTick ? Tick.Word : RunTranscript.Describe(network, step.Actor, step.Partner, step.Listeners.Length);

    /// <summary><c>qubits 2, 3 in qs2</c></summary>
    public string Describe(Factor factor, bool withAmplitudes) =>
        $"{Qubits(factor.Qubits)} in {model.Substates[factor.Substate]}"
        + (withAmplitudes ? $" {AmplitudeFormat.Describe(factor.Substate)}" : "");

    /// <summary>That a variable has a value, such as <c>s1 = 0</c> or <c>Bob holds qubit 3</c>.</summary>
    public string Describe(VariableId variable, int value) => layout[variable] switch
    {
        PlaceVariable { Agent: var agent } => value == network[agent].End
            ? $"{network[agent].Name} has finished"
            : $"{network[agent].Name} is before {Quoted(new(agent, value))}",
        TimerVariable { Agent: var agent } => $"{network[agent].Name} has waited {Quoting.Count(value, "tick")}",
        RegisterVariable register =>
            NameOf(register.Register) + (register.NumberAt(value) is { } number ? $" = {number}" : " is undefined"),
        FlagVariable flag => network[flag.Agent].Name + value switch
        {
            FlagVariable.NotHeld => $" does not hold qubit {flag.Qubit}",
            FlagVariable.Held => $" holds qubit {flag.Qubit}",
            _ => $" knows qubit {flag.Qubit}",
        },
        NameVariable { Name: var name } => $"{network[network[name].Owner].Name}'s {network[name].Name} is "
            + (layout.QubitAt(name, value) is { } qubit ? $"qubit {qubit}" : "no qubit yet"),
        QubitVariable { Qubit: var qubit } => model.Factors.FactorAt(variable, value) is { } factor
            ? Describe(factor, withAmplitudes: false)
            : $"qubit {qubit} is entangled",
        InputDraw { Input: var input } => $"{NameOf(input)} began as {network[input].Range.Min + value - 1}",
        EventDraw draw when value == DrawVariable.NotDrawn => $"{Quoted(draw.At)} has no outcome",
        EventDraw draw => $"{Quoted(draw.At)} had outcome {OutcomeOf(draw, value)}",
        StepDraw draw => $"{Quoted(draw.At)} has{(value == DrawVariable.NotDrawn ? " not" : "")} happened",
        var other => throw new UnreachableException($"Unhandled variable {other}"),
    };

    /// <summary>The values of the input bits; empty if there are none.</summary>
    public string Inputs(ImmutableArray<int> configuration) =>
        RunTranscript.DescribeInputs(network, input => input.Range.Min + configuration[layout.Of(input.Id).Value]);

    /// <summary>Which way the step went, if it could go more than one.</summary>
    public static string? OutcomeOf(Rule rule) => rule.Step.Instruction.Event switch
    {
        Wait when rule.Step.Kind == StepKind.Arm => "timeout",
        Test => rule.Outcome == 1 ? "true" : "false",
        Choose => $"picks {rule.Outcome}",
        var e when e.Branches() == Branching.SeenChance => $"outcome {rule.Outcome}{ChanceOf(rule)}",
        var e when e is MacroCall || e.Branches() == Branching.UnseenChance =>
            rule.Probability < 1 - Tolerance.Equal ? Chance(rule.Probability) : null,
        _ => null,
    };

    /// <summary>
    /// What a rule changes, apart from places: bits first, then the quantum state, then who holds and knows what.
    /// </summary>
    public IEnumerable<string> Effects(Rule rule) => Effects(rule, _ => false, withKnowledge: true);

    /// <summary>Without the copies that <c>recall</c> makes.</summary>
    public IEnumerable<VariableChange> RegistersSetBy(Rule rule) => rule.Changes.Where(change =>
        layout[change.Variable] is RegisterVariable { Register: var id } && !network[id].IsMemory
        && change.Access.HasFlag(VariableAccess.Written));

    /// <summary>Numbered steps, with gaps in a long run.</summary>
    public IEnumerable<string> Lines(Run run, int firstNumber = 1) => Transcript(run).Lines(firstNumber);

    public RunTranscript Transcript(Run run)
    {
        var steps = run.Rules.Select(rule => new TranscriptStep(rule.Step.Actor, rule.Step.Partner, Run.OutcomeOf(rule))
        {
            IsTick = rule.Step.IsTick,
            Listeners = rule.Step.Listeners.Length,
        });
        return new(network, [.. steps], index => Results(run.Rules[index]), model.Space.Forest.Budget)
        {
            Cited = run.Cited,
            LoopFrom = run.LoopFrom,
        };
    }

    // A bit that is set tells the outcome already.
    private List<string> Results(Rule rule)
    {
        var results = Effects(
            rule, factor => factor.Qubits.Length <= MostQubitsSpeltOut && speltOut.Add(factor.Substate), AsksWhoKnows).ToList();
        if (OutcomeOf(rule) is not { } outcome || rule.Step.Instruction.Event is Choose)
            return results;
        if (rule.Step.Instruction.Event.Branches() == Branching.SeenChance)
            results[0] += ChanceOf(rule);
        else
            results.Insert(0, outcome);
        return results;
    }

    private IEnumerable<string> Effects(Rule rule, Func<Factor, bool> withAmplitudes, bool withKnowledge)
    {
        var changed = rule.Changes.Where(change => change.From != change.To).ToList();
        var bits = RegistersSetBy(rule);
        var factors = changed
            .Where(change => layout[change.Variable] is QubitVariable)
            .Select(change => model.Factors.FactorAt(change.Variable, change.To))
            .OfType<Factor>()
            .Distinct()
            .OrderBy(factor => factor.Qubits[0].Value);
        var unseen = changed.Where(change => layout[change.Variable] is EventDraw && rule.Step.Instruction.Event is ApplyChannel);
        var flags = changed.Where(change => layout[change.Variable] is FlagVariable && change.To != FlagVariable.NotHeld);
        var received = changed.Where(change => layout[change.Variable] is NameVariable)
            .Concat(flags.Where(change => change.From == FlagVariable.NotHeld));
        var knowledge = flags.Where(change => withKnowledge && change.From != FlagVariable.NotHeld).GroupBy(
            change => $"{network[layout.OwnerOf(change.Variable)!.Value].Name} "
                + $"{(change.To == FlagVariable.Known ? "knows" : "no longer knows")}",
            change => ((FlagVariable)layout[change.Variable]).Qubit);
        return
        [
            .. bits.Select(change => Describe(change.Variable, change.To)),
            .. changed.Where(change => layout[change.Variable] is TimerVariable && change.To > 0)
                .Select(change => Describe(change.Variable, change.To)),
            .. unseen.Select(change => $"unseen outcome {change.To - 1}"),
            .. factors.Select(factor => Describe(factor, withAmplitudes(factor))),
            .. received.Select(change => Describe(change.Variable, change.To)),
            .. knowledge.Select(same => $"{same.Key} {Qubits([.. same.OrderBy(qubit => qubit.Value)])}"),
        ];
    }

    private string Quoted(ProgramPoint at) => $"'{InstructionAt(at).Text}' on line {LineOf(at)}";

    private int OutcomeOf(EventDraw draw, int value)
    {
        var e = InstructionAt(draw.At).Event.Flatten().ElementAt(draw.Index);
        return value - 1 + (e is Flip or Choose ? network.RangeOf(e.Target()!).Min : 0);
    }

    private static string ChanceOf(Rule rule) => double.IsNaN(rule.Probability) ? "" : $" ({Chance(rule.Probability)})";

    private static string Chance(double probability) =>
        string.Create(CultureInfo.InvariantCulture, $"probability {probability:G4}");
}
