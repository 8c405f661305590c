using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Exploration;

/// <summary>An error, and the values with which a configuration runs into it.</summary>
internal sealed record Fault(Diagnostic Diagnostic, ImmutableArray<Look> Where);

/// <summary>
/// Adds rules to the relation as saturation comes upon the values that call for them. Each answer narrows the next question: an
/// agent's place, then her partner's, then what her qubit names stand for, then the bits, flags and qubits of the step.
/// </summary>
internal sealed class RuleLearner(Setting setting, Relation relation, Probes probes)
{
    private const double SuspiciousChance = 1e-8;

    private readonly Layout layout = setting.Layout;
    private readonly Dictionary<Step, int> substatesMade = [];
    private readonly HashSet<string> reported = [];

    public List<Step> Steps { get; } = [];

    public List<Fault> Faults { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    public Drift Drift { get; } = new();

    public int RuleCount { get; private set; }

    public void Start()
    {
        foreach (var agent in setting.Network.Agents.Where(agent => agent.End > 0))
            Ask([], [layout.PlaceOf(agent.Id)], seen => Arrive(agent, seen));
    }

    private void Ask(ImmutableArray<Look> known, IEnumerable<VariableId> wanted, Action<ImmutableArray<Look>> then)
    {
        Look[] open = [.. wanted.Select(variable => variable.Value).Distinct().Select(level => new Look(level))];
        if (open.Length == 0)
            then(known);
        else
            probes.Add([.. known, .. open], then);
    }

    private void Arrive(Agent agent, ImmutableArray<Look> seen)
    {
        var at = new Position(agent.Id, seen[0].Value);
        if (at.Place == agent.End)
            return;
        var instruction = agent.Instructions[at.Place];
        if (instruction.Event.Peer() is not { } peerId)
        {
            Begin(new(at, null, instruction), seen);
            return;
        }
        // The one whose place is higher up asks, so that only nodes with that place are shown the question.
        if (layout.PlaceOf(peerId).Value < seen[0].Level)
            return;
        var peer = setting.Network[peerId];
        Ask(seen, [layout.PlaceOf(peerId)], both =>
        {
            var there = new Position(peerId, both[1].Value);
            if (there.Place == peer.End || peer.Instructions[there.Place].Event.Peer() != agent.Id)
                return;
            var other = peer.Instructions[there.Place];
            if (other.Event.Answers(agent.Id, instruction.Event))
                Begin(new(at, there, instruction), both);
            else if (instruction.Event.Answers(peerId, other.Event))
                Begin(new(there, at, other), both);
        });
    }

    private void Begin(Step step, ImmutableArray<Look> places)
    {
        Steps.Add(step);
        var names = step.Instruction.Event.Qubits().OfType<NamedQubit>().Select(operand => layout.Of(operand.Name));
        Ask(places, names, seen => Ask(seen, VariablesOf(step, seen), all => Learn(step, all)));
    }

    private IEnumerable<VariableId> VariablesOf(Step step, ImmutableArray<Look> seen)
    {
        foreach (var (agent, place) in step.Positions)
        {
            var e = setting.Network[agent].Instructions[place].Event;
            foreach (var bit in e.Registers().OfType<AgentRegister>())
                yield return layout.Of(bit.Id);
            if (e is ReceiveQubit { Qubit: NamedQubit target })
                yield return layout.Of(target.Name);
            foreach (var operand in step.Instruction.Event.Qubits())
            {
                var meant = operand is NamedQubit { Name: var name }
                    ? layout.QubitAt(name, ValueOf(layout.Of(name), seen))
                    : ((NumberedQubit)operand).Qubit;
                if (meant is not { } qubit)
                    continue;
                if (layout.FlagOf(agent, qubit) is { } flag)
                    yield return flag;
                if (step.Partner is null)
                    yield return layout.Of(qubit);
            }
        }
    }

    private void Learn(Step step, ImmutableArray<Look> seen)
    {
        var effect = new StepEffect(setting, step, seen);
        var rules = WithinLimits(step, effect);
        if (effect.Fault is { } fault)
        {
            Report(fault, seen);
            return;
        }
        if (effect.LeastChance < SuspiciousChance)
            Warn(Text.Warnings.UnlikelyOutcome(step.Instruction.Span, effect.LeastChance));
        if (effect.Quantum.Discarded is var (discarded, others))
            Warn(Notes.PrepDiscards(step.Instruction.Span, discarded.Value, ModelPrinter.Qubits(others)));
        Drift.Add(step, effect.Quantum.Swallowed);
        if (step.Instruction.Event is not Choose)
            step.Add(new(rules));
        foreach (var rule in rules)
        {
            if (step.Instruction.Event is Choose)
                step.Add(new([rule]));
            rule.AddTo(relation, backwards: false);
        }
    }

    private ImmutableArray<Rule> WithinLimits(Step step, StepEffect effect)
    {
        var budget = setting.Budget;
        try
        {
            budget.Tick();
            var substates = setting.Engine.SubstateCount;
            var rules = effect.Rules();
            RuleCount += rules.Length;
            budget.Require(Limit.Rules, RuleCount, "The steps have too many different cases, and this one adds more");
            if (step.Instruction.InLoop && setting.Engine.SubstateCount > substates)
            {
                substatesMade[step] = substatesMade.GetValueOrDefault(step) + setting.Engine.SubstateCount - substates;
                budget.Require(Limit.LoopSubstates, substatesMade[step], $"{step.Instruction.Text} keeps making new quantum states");
            }
            return rules;
        }
        catch (LimitException limit)
        {
            throw limit.At(step.Instruction.Span);
        }
    }

    private void Warn(Diagnostic warning)
    {
        if (IsNew(warning))
            Warnings.Add(warning);
    }

    private void Report(Diagnostic error, ImmutableArray<Look> seen)
    {
        if (IsNew(error))
            Faults.Add(new(error, seen));
    }

    // Once for each place in the file, however many combinations of values or turns of a `for` meet it.
    private bool IsNew(Diagnostic diagnostic) => reported.Add($"{diagnostic.Code} {diagnostic.Span?.Start}");

    private static int ValueOf(VariableId variable, ImmutableArray<Look> seen) =>
        seen.First(look => look.Level == variable.Value).Value;
}
