using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Ispl.Compact;

/// <summary>
/// Every variable is the Environment's, and every rule is one of its evolution lines. MCMAS fires any one enabled line, and none
/// where none is enabled. That is interleaving and idling already, so nobody needs an action.
/// </summary>
internal sealed class CompactEncoding(Model model, Budget budget)
{
    private readonly VariableLayout layout = model.Layout;
    private readonly PackedState state = new(model);
    private readonly ModelPrinter printer = new(model);

    public IsplFile Encode()
    {
        var names = IsplNames.NewScope().TakeAll(model.Network.Agents.Select(agent => agent.Name));
        List<IsplAgent> observers =
        [
            .. Knowers().Select(agent => IsplAgent.Observer(
                names[agent.Value],
                $"What {model.Network[agent].Name} sees.",
                [.. layout.ObservedBy(agent).Select(variable => state[variable]).OfType<IsplVariable>()])),
        ];
        if (observers.Count == 0)
            observers.Add(IsplAgent.Observer("Nobody", "No formula asks what an agent knows, and MCMAS demands an agent.", []));
        var environment = new IsplAgent(
            IsplAgent.Environment, "The whole configuration.", [], [.. state.Variables], [], [],
            model.Steps.SelectMany(Evolution));
        return new IsplSpecification(model, state, names, observers[0].Vars[0], []).Complete(
            ["Written by dmc2ispl, in the compact encoding, which is made for speed. The agents encoding is the one to read."],
            observers.Prepend(environment),
            state.Initially);
    }

    // Each agent costs MCMAS a pass over every set of states that it makes, so only those stand here whom a claim asks about.
    private IEnumerable<AgentId> Knowers() => model.Network.Properties.OfType<Claim>()
        .SelectMany(claim => KnowersIn(claim.Formula))
        .Distinct()
        .OrderBy(agent => agent.Value);

    private static IEnumerable<AgentId> KnowersIn(Formula formula) => formula.Parts().SelectMany(KnowersIn)
        .Concat(formula switch { Knows knows => [knows.Agent], GroupKnows knows => knows.Group.Members, _ => [] });

    private IEnumerable<IsplLine> Evolution(Step step)
    {
        yield return new CommentLine(printer.Describe(step));

        // The place is always set, because a line must set something even where a loop comes straight back.
        var changing = step.Rules.Polled(budget).SelectMany(rule => rule.Changes)
            .Where(change => layout[change.Variable] is PlaceVariable
                || state.Store(new(change.Variable, change.From)) != state.Store(new(change.Variable, change.To)))
            .Select(change => change.Variable)
            .ToHashSet();
        var enabled = IsplExpression.All(step.Places.Select(at => state.Is(new(layout.PlaceOf(at.Agent), at.Place))!));
        var cases = step.Rules.Select(
            rule => new GuardCase<SequenceKey<IsplEquality>>(rule.Reads(layout), Writes(rule, changing)));
        var pruned = GuardMinimiser.Prune(step, cases, budget);
        foreach (var effect in pruned.Polled(budget).GroupBy(each => each.Result, each => Tests(each.Reads)))
            yield return new EvolutionLine(effect.Key.Items, IsplExpression.All(enabled, IsplExpression.Cover(effect, budget)));
    }

    private SequenceKey<IsplEquality> Tests(SequenceKey<FactorAssignment> reads) =>
        reads.Items.Select(state.Is).OfType<IsplEquality>().Distinct().ToRow();

    private SequenceKey<IsplEquality> Writes(Rule rule, HashSet<VariableId> changing)
    {
        budget.Tick();
        return rule.Changes
            .Where(change => change.Access.HasFlag(VariableAccess.Written) && changing.Contains(change.Variable))
            .Select(change => state.Store(new(change.Variable, change.To))!)
            .ToRow();
    }
}
