using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Export.Ispl.Agents;

/// <summary>A rule with the actions that stand for it.</summary>
/// <param name="Own">What the step may read of the actor's local state. It reads nothing of a receiver's.</param>
/// <param name="Writes">What it sets in the local states, places included.</param>
/// <param name="Action">The actor's. None if only the Environment acts.</param>
/// <param name="Turn">The Environment's action, which picks the step and its outcome.</param>
internal sealed record JointRule(
    Rule Rule, SequenceKey<FactorAssignment> Reads, SequenceKey<FactorAssignment> Own, SequenceKey<FactorAssignment> Writes,
    string? Action, string Turn);

/// <summary>
/// A step as joint actions of the Environment and its agents. An agent cannot tell by herself which arm she will take, or
/// whether a tick comes, and a wrong guess would be a step that changes nothing. So in a guarded step only the Environment acts.
/// The same goes where <c>recall</c> copies an old value, which no action tells.
/// </summary>
internal sealed class JointStep
{
    /// <param name="turns">Hands out the names of the Environment's actions.</param>
    public JointStep(Step step, Model model, LocalStates locals, ActionNames names, NameScope turns, Budget budget)
    {
        var (layout, e) = (model.Layout, step.Instruction.Event);
        Step = step;
        IsTheEnvironments = step.IsGuarded || !step.Snapshots.IsEmpty;
        ReceiverActions = step.Receivers.ToImmutableDictionary(at => at, at => names.OfPartner(model.Network[at].Event));

        // What a macro reads may hang on its measurements, and her action must not.
        var mayRead = step.Rules.Polled(budget).SelectMany(rule => rule.Changes)
            .Where(change => change.Access.HasFlag(VariableAccess.Read))
            .Select(change => change.Variable)
            .Where(variable => layout[variable] is not (QubitVariable or PlaceVariable))
            .ToHashSet();
        var isSeen = e.Branches() is Branching.SeenChance or Branching.Choice;
        List<(JointRule Rule, int Outcome)> rules = [];
        foreach (var (index, rule) in step.Moves.SelectMany(move => move.Outcomes.Index()))
        {
            budget.Tick();
            var reads = rule.Reads(layout);
            var own = rule.Changes.Where(change => mayRead.Contains(change.Variable))
                .Select(change => new FactorAssignment(change.Variable, change.From)).ToRow();
            var writes = rule.Changes
                .Where(change => change.Access.HasFlag(VariableAccess.Written) && layout[change.Variable] is not QubitVariable)
                .Select(change => new FactorAssignment(change.Variable, change.To));
            var action = IsTheEnvironments ? null : names.OfActor(e, own);
            rules.Add((new(rule, reads, own, writes.ToRow(), action, ""), isSeen ? rule.Outcome : index));
        }

        // A macro's first outcome may set other bits in one quantum state than in the next. Then the turn must tell her which.
        var tellsWrites = IsTheEnvironments || (e is MacroCall && rules.Polled(budget)
            .GroupBy(each => (each.Rule.Own, each.Outcome), each => each.Rule.Writes)
            .Any(writes => writes.Distinct().Skip(1).Any()));
        var byTurn = rules.Polled(budget).GroupBy(each => (each.Outcome, tellsWrites ? each.Rule.Writes : null))
            .OrderBy(turn => turn.Key.Outcome)
            .ToList();
        var stem = (step.IsTick ? $"{Tick.Word}_" : "") + string.Join(
            '_', step.Positions.Take(2).Select(at => $"{locals.AgentNames[at.Agent.Value]}_{LocalStates.CounterAt(at.Place)}"));
        var hasOutcomes = isSeen || byTurn.Count > 1;
        var outcomes = byTurn.Select((turn, i) => tellsWrites ? i : turn.Key.Outcome);
        Turns = [.. outcomes.Select(outcome => turns.Take(hasOutcomes ? $"{stem}_out{Numerals.InName(outcome)}" : stem))];
        Rules = [.. byTurn.SelectMany((turn, i) => turn.Select(each => each.Rule with { Turn = Turns[i] })).Polled(budget)];

        // The agent's variables are dropped first, since the Environment must copy each one that stays.
        var table = Rules.Select(rule => new GuardCase<string>(rule.Reads, rule.Turn));
        var withFewerCopies = GuardMinimiser.Prune(
            table, variable => !IsTheEnvironments && layout[variable] is not QubitVariable, budget);
        Schedule = GuardMinimiser.Prune(step, withFewerCopies, budget);
    }

    public Step Step { get; }

    /// <summary>Whether only the Environment acts.</summary>
    public bool IsTheEnvironments { get; }

    public ImmutableDictionary<ProgramPoint, string> ReceiverActions { get; }

    public ImmutableArray<string> Turns { get; }

    public ImmutableArray<JointRule> Rules { get; }

    /// <summary>When each turn is possible, given that the step's agents are in their places.</summary>
    public IReadOnlyList<GuardCase<string>> Schedule { get; }
}
