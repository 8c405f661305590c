using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>The sentences of an explanation that describe a configuration.</summary>
internal sealed class ExplanationSentences(Model model)
{
    private const int LongestFormula = 100;

    private readonly ModelPrinter printer = new(model);
    private readonly Network network = model.Network;
    private readonly VariableLayout layout = model.Layout;

    public static string Quote(Model model, Formula formula) => FormulaPrinter.Print(model.Network, formula, LongestFormula);

    public static string Quote(Model model, Formula formula, bool value) =>
        $"{Quote(model, formula)} {(value ? "true" : "false")}";

    /// <summary>The facts that decide an atom.</summary>
    public string Of(Atom atom, ImmutableArray<int> at, bool holds) => atom switch
    {
        BitAtom => Values(model.MeaningOf(atom).Variables().Distinct(), at) is { Length: > 0 } bits ? bits : "no bit matters",
        StateAtom state when !model.HasSubstates => InThatState(state.Qubits, holds),
        InitAtom init when !model.HasSubstates => InThatState(init.Qubits, holds),
        StateAtom state => States(state.Qubits, at),
        SameStateAtom same => States([.. same.Left, .. same.Right], at),
        InitAtom init => $"{States(init.Qubits, at)}; the start had "
            + Factors(model.InitialFactors.Where(factor => factor.Qubits.Any(init.Initial.Contains))),
        HasAtom has => Flag(has.Agent, has.Qubit, at),
        KnownStateAtom known => Flag(known.Agent, known.Qubit, at)
            + (layout.FlagOf(known.Agent, known.Qubit) is { } flag && at[flag.Value] == FlagVariable.Held
                ? " without knowing its state"
                : ""),
        DoneAtom or DeadlockAtom => Progress(at),
        _ => throw new UnreachableException($"Unhandled atom {atom}"),
    } + ".";

    public string OfKnowing(
        ImmutableArray<ImmutableArray<AgentId>> views, ImmutableArray<int> at, BigInteger? count, Formula operand)
    {
        var agents = views.SelectMany(view => view).ToImmutableArray();
        var who = views.Length > 1 ? $"one of {Quoting.Some(agents.Select(agent => network[agent].Name))}" : Names(agents);
        var places = Values(agents.Select(layout.PlaceOf), at);
        var bits = Values(agents.SelectMany(layout.ObservedBy)
            .Where(id => layout[id] is RegisterVariable register && at[id.Value] != register.Undefined), at);
        return $"{places}{(bits.Length > 0 ? $", with {bits}" : "")}. " + (count == 1
            ? $"No other configuration looks the same to {who}."
            : $"{Quote(model, operand)} is true in {All(count)} configurations that look the same to {who}.");
    }

    public string OfCommonKnowledge(GroupKnows knows, BigInteger? count) => count == 1
        ? $"No other configuration looks the same to any member of {knows.Group.Name}."
        : $"{Quote(model, knows.Operand)} is true in {All(count)} configurations "
            + $"that the members of {knows.Group.Name} link to this one.";

    public string Names(ImmutableArray<AgentId> agents) =>
        Quoting.Some(agents.Select(agent => network[agent].Name), " and ") + (agents.Length > 1 ? " together" : "");

    /// <summary>What is so in the other configuration, each with what is so in this one.</summary>
    public IEnumerable<(string There, string Here)> Differences(ImmutableArray<int> here, ImmutableArray<int> there)
    {
        var differing = Enumerable.Range(0, layout.Count).Where(variable => here[variable] != there[variable]).ToList();
        // A draw mostly shows in a register as well.
        var shown =
            differing.FindAll(variable => layout.Variables[variable] is not DrawVariable || IsUnseen(layout.Variables[variable]));
        return (shown.Count > 0 ? shown : differing)
            .OrderBy(variable =>
                layout.Variables[variable] switch { PlaceVariable => 0, RegisterVariable => 1, QubitVariable => 2, _ => 3 })
            .Select(
                variable => (printer.Describe(new(variable), there[variable]), printer.Describe(new(variable), here[variable])))
            .Distinct();
    }

    private bool IsUnseen(StateVariable variable) =>
        variable is EventDraw draw && printer.InstructionAt(draw.At).Event is ApplyChannel or Prepare;

    private static string InThatState(ImmutableArray<QubitId> qubits, bool holds) => ModelPrinter.Qubits(qubits)
        + (qubits.Length > 1 ? " are" : " is") + (holds ? " in that state" : " in another state, or entangled with others");

    private static string All(BigInteger? known) =>
        known is not { } count ? "all"
        : count == 2 ? "both"
        : count < 1_000_000_000_000 ? $"all {count}"
        : $"all of about 10^{Math.Round(BigInteger.Log10(count))}";

    private string Values(IEnumerable<VariableId> variables, ImmutableArray<int> at) =>
        Quoting.Some(variables.Select(variable => printer.Describe(variable, at[variable.Value])));

    private string States(ImmutableArray<QubitId> qubits, ImmutableArray<int> at)
    {
        var listed = qubits.ToHashSet();
        var factors = model.Factors.In(at).Where(factor => factor.Qubits.Any(listed.Contains)).ToList();
        var strangers = factors.SelectMany(factor => factor.Qubits).Where(qubit => !listed.Contains(qubit)).ToList();
        return Factors(factors)
            + (strangers.Count > 0 ? $", so there is entanglement with {ModelPrinter.Qubits(strangers)}" : "");
    }

    private string Factors(IEnumerable<Factor> factors) =>
        Quoting.Some(factors.Select(factor => printer.Describe(factor, withAmplitudes: true)), " and ", 6);

    private string Flag(AgentId agent, QubitId qubit, ImmutableArray<int> at) => layout.FlagOf(agent, qubit) is { } flag
        ? printer.Describe(flag, at[flag.Value])
        : $"{network[agent].Name} does not hold qubit {qubit}";

    private string Progress(ImmutableArray<int> at)
    {
        var busy = network.Agents.Where(agent => at[layout.PlaceOf(agent.Id).Value] != agent.End)
            .Select(agent => layout.PlaceOf(agent.Id)).ToList();
        if (busy.Count == 0)
            return "every agent has finished";
        var isStuck = model.Space.Terminal.Contains(at.AsSpan());
        return $"{Values(busy, at)}, and {(isStuck ? "no step is left" : "a step is possible")}";
    }
}
