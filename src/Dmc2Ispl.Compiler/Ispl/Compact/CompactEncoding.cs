using Dmc2Ispl.Emitting;
using Dmc2Ispl.Ispl.Tree;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Ispl.Compact;

/// <summary>
/// Every variable is the Environment's, and every rule is one of its evolution lines. MCMAS fires any one enabled line, and none
/// where none is enabled. That is interleaving and idling already, so nobody needs an action.
/// </summary>
internal sealed class CompactEncoding(Model model, Budget budget)
{
    private readonly Layout layout = model.Layout;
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
        return new Specification(model, state, names, observers[0].Vars[0], []).Complete(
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

    private IEnumerable<Line> Evolution(Step step)
    {
        yield return new CommentLine(printer.Describe(step));

        // The place is always set, because a line must set something even where a loop comes straight back.
        var changing = step.Rules.Polled(budget).SelectMany(rule => rule.Changes)
            .Where(change => layout[change.Variable] is PlaceVariable
                || state.Store(new(change.Variable, change.From)) != state.Store(new(change.Variable, change.To)))
            .Select(change => change.Variable)
            .ToHashSet();
        var enabled = IsplExpression.All(step.Positions.Select(at => state.Is(new(layout.PlaceOf(at.Agent), at.Place))!));
        var cases = step.Rules.Select(rule => new Case<Row<Equality>>(rule.Reads(layout), Writes(rule, changing)));
        var pruned = Guards.Prune(cases, _ => true, budget);
        foreach (var effect in pruned.Polled(budget).GroupBy(each => each.Result, each => Tests(each.Reads)))
            yield return new EvolutionLine(effect.Key.Items, IsplExpression.All(enabled, IsplExpression.Cover(effect, budget)));
    }

    private Row<Equality> Tests(Row<Assignment> reads) => reads.Items.Select(state.Is).OfType<Equality>().Distinct().ToRow();

    private Row<Equality> Writes(Rule rule, HashSet<VariableId> changing)
    {
        budget.Tick();
        return rule.Changes
            .Where(change => change.Access.HasFlag(Access.Written) && changing.Contains(change.Variable))
            .Select(change => state.Store(new(change.Variable, change.To))!)
            .ToRow();
    }
}
