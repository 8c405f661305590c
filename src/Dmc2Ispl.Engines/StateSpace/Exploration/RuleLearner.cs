using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Engines.StateSpace.StagedRules;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// Adds rules to the relation as saturation comes upon the values that call for them. Each answer narrows the next question: an
/// agent's place, then her partner's, then what her qubit names stand for, then the registers, flags and qubits of the step.
/// </summary>
internal sealed class RuleLearner(
    ExplorationContext context, TransitionRelation relation, ProjectionProbes probes, ExplorationLog remarks)
{
    private readonly VariableLayout layout = context.Layout;
    private readonly LevelEncoding coding = context.Layout.Coding;
    private readonly List<LevelUpdate> updates = [];
    private readonly List<Step> begun = [];
    private StandstillDiscovery? standstills;

    /// <summary>Those that some run takes.</summary>
    public List<Step> Steps =>
        [.. begun.Concat(standstills?.Steps ?? []).Where(step => !step.IsGuarded || step.Listed.Count > 0)];

    public void Start()
    {
        new StepDiscovery(context, probes, Begin).Watch();
        if (context.Network.FirstTimed is not null)
            (standstills = new(context, probes, remarks, Learn)).Watch();
    }

    private void Begin(Step step, ImmutableArray<LevelTest> places)
    {
        begun.Add(step);
        var owner = begun.Count;
        var names = step.Instruction.Event.Qubits().OfType<NamedQubit>().Select(operand => layout.Of(operand.Name));
        Ask(places, Open(names), seen =>
        {
            var wanted = Open(VariablesOf(step, seen));
            if (RuleCountEstimate.MayBeWide(step, wanted, context))
                AskSymbolically(step, owner, seen, wanted);
            else
                Ask(seen, wanted, all => Learn(step, context.Decode(all)));
        });
    }

    private LevelTest[] Open(IEnumerable<VariableId> variables) =>
        [.. variables.Select(variable => coding.LevelOf(variable.Value)).Distinct().Select(level => new LevelTest(level))];

    private void Ask(ImmutableArray<LevelTest> known, LevelTest[] open, Action<ImmutableArray<LevelTest>> then)
    {
        if (open.Length == 0)
            then(known);
        else
            probes.Add([.. known, .. open], then);
    }

    // A step that may be wide often is not, and its first few cases are listed like any other's.
    private void AskSymbolically(Step step, int owner, ImmutableArray<LevelTest> known, LevelTest[] open)
    {
        ImmutableArray<int> levels = [.. known.Concat(open).Select(look => look.Level).Order()];
        var casesLeft = RuleCountEstimate.HasManyOutcomes(step, context) ? 0 : context.Forest.FewCases;
        StagePlan? schedule = null;
        probes.AddInBulk([.. known, .. open], fresh =>
        {
            var cases = context.Forest.Keep(fresh);
            if (casesLeft > 0 && cases.Count() is var count && count <= casesLeft)
            {
                casesLeft -= (int)count;
                foreach (var digits in cases.States())
                    Learn(step, context.Decode(levels, digits));
                return;
            }
            casesLeft = 0;
            var symbolic = (SymbolicRules)(step.Symbolic ??= new SymbolicRules(context, step));
            symbolic.Learn(schedule ??= new(context, step, context.Decode(known), levels), cases, remarks);
            relation.Add(symbolic.Rules.Root, owner);
        });
    }

    private IEnumerable<VariableId> VariablesOf(Step step, ImmutableArray<LevelTest> seen)
    {
        foreach (var copy in step.Copies)
            yield return layout.Of(((AgentRegister)copy.Target).Id);
        foreach (var snapshot in step.Snapshots)
        {
            yield return layout.Of(snapshot.Into.Id);
            if (layout.SourceOf(snapshot) is { } source)
                yield return source;
        }
        foreach (var at in step.Positions)
        {
            var e = context.EventAt(at);
            foreach (var register in e.Registers().OfType<AgentRegister>())
                yield return layout.Of(register.Id);
            foreach (var register in context.Network.GuardOf(at)?.Registers().OfType<AgentRegister>() ?? [])
                yield return layout.Of(register.Id);
            if (step.IsGuarded && context.Network.HasTimerAt(context.Network.PlaceOf(at)))
                yield return layout.TimerOf(at.Agent)!.Value;
            foreach (var draw in context.DrawsAt(at))
                yield return draw;
            if (e is ReceiveQubit { Qubit: NamedQubit target })
                yield return layout.Of(target.Name);
            foreach (var operand in step.Instruction.Event.Qubits())
            {
                var meant = operand is NamedQubit { Name: var name }
                    ? layout.QubitAt(name, seen.First(look => look.Level == coding.LevelOf(layout.Of(name).Value)).Value)
                    : ((NumberedQubit)operand).Qubit;
                if (meant is not { } qubit)
                    continue;
                if (layout.FlagOf(at.Agent, qubit) is { } flag)
                    yield return flag;
                if (step.Partner is null && context.Abstraction is null)
                    yield return layout.Of(qubit);
            }
        }
    }

    private void Learn(Step step, ImmutableArray<FactorAssignment> seen)
    {
        var effect = new StepEffect(context, step, seen);
        ImmutableArray<Rule> rules = [];
        remarks.Observe(step, effect, () => (rules = effect.Rules()).Length);
        foreach (var (diagnostic, branch) in effect.RunErrors)
        {
            VariableChange[] way = [.. seen.Select(each => context.BeforeFault(each, branch))];
            remarks.Report(new(diagnostic, () => context.Join(way, context.Forest.Rules.Idle)));
        }
        foreach (var move in step.MovesOf(rules))
            step.Add(move);
        foreach (var rule in rules)
            relation.Add(VariableChange.Updates(rule.Changes.AsSpan(), coding, backwards: false, updates));
    }
}
