using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Prism;

/// <summary>A step's moves as PRISM's commands: one for each distribution of effects that it can have.</summary>
internal sealed class PrismCommands(Model model, PrismState state, PrismRewards rewards, PrismPrinter output, Budget budget)
{
    private readonly VariableLayout layout = model.Layout;
    private readonly ModelPrinter printer = new(model);

    public void Write(Step step)
    {
        output.Comment($"{printer.Describe(step)}, on line {printer.LineOf(step.Actor)}");
        var action = state.Names.Take((step.IsTick ? $"{Tick.Word}_" : "")
            + string.Join('_', step.Positions.Select(at => $"{model.Network[at.Agent].Name}_{at.Place + 1}")));
        var changing = step.Rules.Polled(budget).SelectMany(rule => rule.Changes)
            .Where(change => state.Store(new(change.Variable, change.From)) != state.Store(new(change.Variable, change.To)))
            .Select(change => change.Variable)
            .ToHashSet();
        var enabled = PrismTerm.All(step.Places.Select(state.IsAt));
        var cases = step.Moves.Select(move => new GuardCase<Effect>(move.Outcomes[0].Reads(layout), EffectOf(move, changing)));
        var pruned = GuardMinimiser.Prune(step, cases, budget);
        foreach (var same in pruned.Polled(budget).GroupBy(each => each.Result, each => Tests(each.Reads)))
        {
            output.Write($"[{action}] ").Write(PrismTerm.All(enabled, PrismState.Cover(same, budget))).Space().Write("-> ");
            Write(same.Key);
        }
        foreach (var query in rewards.Asked)
            AddRewards(step, action, query);
    }

    // An item counts only where its action is taken, so its guard need not say that the step is enabled.
    private void AddRewards(Step step, string action, RewardQuery query)
    {
        var cases = step.Moves.Select(move => new GuardCase<double>(move.Outcomes[0].Reads(layout), move.Reward(query.Tally)));
        if (cases.Polled(budget).All(each => each.Result == 0))
            return;
        foreach (var same in GuardMinimiser.Prune(cases, _ => true, budget)
            .GroupBy(each => each.Result, each => Tests(each.Reads)))
        {
            if (same.Key != 0)
                rewards.Add(query, action, PrismState.Cover(same, budget), same.Key);
        }
    }

    private SequenceKey<PrismValue> Tests(SequenceKey<FactorAssignment> reads) =>
        reads.Items.Select(state.Is).OfType<PrismValue>().Distinct().ToRow();

    private Effect EffectOf(Move move, HashSet<VariableId> changing)
    {
        budget.Tick();
        var outcomes = move.Outcomes.GroupBy(
            rule => rule.Changes
                .Where(change => change.Access.HasFlag(VariableAccess.Written) && changing.Contains(change.Variable))
                .Select(change => state.Store(new(change.Variable, change.To))!)
                .ToRow(),
            rule => rule.Probability).ToList();
        return new(PrismDistribution.Spell([.. outcomes.Select(same => same.Sum())]), outcomes.Select(same => same.Key).ToRow());
    }

    private void Write(Effect effect)
    {
        foreach (var (index, update) in effect.Updates.Items.Index())
        {
            if (index > 0)
            {
                output.Line();
                output.Write("    + ");
            }
            if (effect.Updates.Items.Length > 1)
                output.Write($"{effect.Probabilities.Items[index]} : ");
            if (update.Items.IsEmpty)
                output.Write("true");
            foreach (var (position, (variable, number)) in update.Items.Index())
                (position > 0 ? output.Space().Write("& ") : output).Write($"({variable.Name}'={variable.Spell(number)})");
        }
        output.Line(";");
    }

    private sealed record Effect(SequenceKey<string> Probabilities, SequenceKey<SequenceKey<PrismValue>> Updates);
}
