using Dmc2Ispl.Engines.Logic.Cycles;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>
/// Looks in the loop of a counterexample for what is unfair about it, and words the <c>fair</c> that rules it out.
/// </summary>
/// <param name="survives">Whether there is still a counterexample from the same start, among the runs that meet a demand.</param>
internal sealed class FairnessOffer(Model model, FormulaChecker checker, Run run, Func<Recurrence, bool> survives)
{
    // Each costs a search for cycles.
    private const int MostTried = 6;

    private readonly ConfigurationSpace space = model.Space;
    private readonly ImmutableArray<int> start = (run with { Rules = run.Rules[..run.LoopFrom!.Value] }).End();
    private readonly ImmutableArray<Rule> loop = run.Rules[run.LoopFrom!.Value..];

    /// <summary>Null if the loop neither starves an agent nor shuns a value.</summary>
    public string? Find()
    {
        if (Starved() is { } agent)
            return $"In this loop {model.Network[agent].Name} could always move, and never does. `fair steps;` rules that out.";
        var changing = loop.SelectMany(rule => rule.Changes).Where(change => change.From != change.To)
            .Select(change => change.Variable).ToHashSet();
        var shunned = OtherOutcomes().Concat(OtherTestedValues())
            .Where(each => model.Layout[each.Variable] is RegisterVariable && !changing.Contains(each.Variable))
            .Distinct()
            .Take(MostTried)
            .Select(each => (Atom: $"{{{new ModelPrinter(model).Describe(each.Variable, each.Value)}}}",
                Set: space.Where(checker.All, new OneOf(each.Variable, [each.Value]))))
            .Where(each => checker.ExistsUntil(checker.All, each.Set).Contains(start.AsSpan()))
            .ToList();
        if (shunned.Count == 0)
            return null;
        var cure = shunned.FindIndex(each => !survives(new(each.Set | (checker.All & space.Terminal))));
        var (atom, set) = shunned[Math.Max(cure, 0)];
        return $"This loop never makes {atom} true, though it could. `fair {atom}{OrEnded(set)};` rules "
            + (cure < 0 ? "it out." : "out all such runs.");
    }

    // A run that ends stays where it is, and must not become unfair by that.
    private string OrEnded(StateSet set)
    {
        var ends = (checker.All & space.Terminal) - set;
        var done = space.Where(ends, model.Done);
        return (done.IsEmpty ? "" : " or {done}") + (done.SetEquals(ends) ? "" : " or {deadlock}");
    }

    private AgentId? Starved()
    {
        var idle = model.Network.Agents.Select(agent => agent.Id)
            .Except(loop.SelectMany(rule => rule.Step.Positions).Select(at => at.Agent)).ToList();
        foreach (var (moves, _) in Choices().TakeWhile(_ => idle.Count > 0))
        {
            var able = moves.SelectMany(move => move.Outcomes[0].Step.Positions).Select(at => at.Agent).ToHashSet();
            idle.RemoveAll(agent => !able.Contains(agent));
        }
        return idle.Count > 0 ? idle[0] : null;
    }

    private IEnumerable<(VariableId Variable, int Value)> OtherOutcomes() => Choices()
        .SelectMany(choice => choice.Moves.SelectMany(move => move.Outcomes).Where(rule => rule.Step == choice.Taken.Step))
        .SelectMany(rule => rule.Changes)
        .Where(change => change.From != change.To)
        .Select(change => (change.Variable, change.To));

    private IEnumerable<(VariableId Variable, int Value)> OtherTestedValues() =>
        from change in loop.Where(rule => rule.Step.Instruction.Event is Test).SelectMany(rule => rule.Changes)
        let register = model.Layout[change.Variable] as RegisterVariable
        where register is not null
        from value in space.Values[change.Variable.Value]
        where value != change.From && value != register.Undefined
        select (change.Variable, value);

    // The moves before each step of the loop. The list is the same one each time.
    private IEnumerable<(List<Move> Moves, Rule Taken)> Choices()
    {
        var configuration = start.ToArray();
        List<Move> moves = [];
        foreach (var rule in loop)
        {
            space.Forest.Budget.Tick();
            model.Moves.Find(configuration, moves);
            yield return (moves, rule);
            rule.Apply(configuration);
        }
    }
}
