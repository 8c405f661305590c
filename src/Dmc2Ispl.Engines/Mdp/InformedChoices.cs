using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>A <c>choose</c> that does well only because the scheduler sees a register that its agent does not.</summary>
internal sealed record InformedChoice(Step Step, RegisterId Seen);

/// <summary>
/// Finds a <c>choose</c> that <c>Pmax</c> lets see what it is compared with. The text says what that may be, and the diagrams
/// prove that it matters: in some local state of hers, each value would throw the target away in a configuration that she cannot
/// rule out, and that stops being so once she sees those registers. What follows from choices alone counts as known to her.
/// </summary>
internal sealed class InformedChoices(Model model, ReachabilityQuery query, StateSet never)
{
    // Each costs a few passes over the diagrams, and one is enough for the note.
    private const int MostTried = 16;

    private readonly Network network = model.Network;
    private readonly VariableLayout layout = model.Layout;
    private readonly ConfigurationSpace space = model.Space;

    private ChanceHorizon Horizon => field ??= new(model);

    private StateSet AfterChance => field ??= space.Where(space.Reachable, Horizon.Crossed);

    public InformedChoice? Find()
    {
        var chooses = model.Steps.Where(step => step.Instruction.Event is Choose).ToList();
        if (chooses.Count == 0 || never.IsEmpty)
            return null;
        var (copies, comparisons) = (Copies().ToList(), Comparisons());
        var (onward, back) =
            (copies.ToLookup(copy => copy.From, copy => copy.To), copies.ToLookup(copy => copy.To, copy => copy.From));
        return chooses
            .Select(step => (Step: step, Rivals: RivalsOf(step)))
            .Where(each => !each.Rivals.TrueForAll(Horizon.FollowsFromChoices))
            .Take(MostTried)
            .Select(each => Prove(each.Step, each.Rivals))
            .FirstOrDefault(peek => peek is not null);

        // Other agents' registers that her choice or a copy of it meets, and those that they are copies of.
        List<RegisterId> RivalsOf(Step step)
        {
            var chosen = Spread([ChosenBy(step)], onward);
            var compared = chosen.SelectMany(register => comparisons[register]).SelectMany(In).Except(chosen);
            return [.. Spread(compared, back).Except(chosen).Where(register => network[register].Owner != step.Actor.Agent)];
        }
    }

    private static RegisterId ChosenBy(Step step) => ((AgentRegister)step.Instruction.Event.Target()!).Id;

    private IEnumerable<RegisterId> In(Expression expression)
    {
        foreach (var register in expression.Registers().OfType<AgentRegister>())
        {
            space.Forest.Budget.Tick();
            yield return register.Id;
        }
    }

    // The registers that a message or an assignment copies, and where to.
    private IEnumerable<(RegisterId From, RegisterId To)> Copies()
    {
        foreach (var (step, at) in model.Steps.SelectMany(
            step => step.Receivers.DefaultIfEmpty(step.Actor), (step, at) => (step, at)))
        {
            if (step.Instruction.Event is Assign or Send && step.Instruction.Event.Expressions() is [AgentRegister from]
                && network[at].Event.Target() is AgentRegister to)
            {
                yield return (from.Id, to.Id);
            }
        }
    }

    // For each register, the expressions in which it meets others; the query's own come first.
    private ILookup<RegisterId, Expression> Comparisons() => query.Formula.Atoms().OfType<BitAtom>()
        .Select(atom => atom.Expression)
        .Concat(network.Events.Where(each => each is Assign or Send or Test or Conditional)
            .SelectMany(each => each.Expressions()))
        .SelectMany(expression => In(expression).Distinct(), (expression, register) => (expression, register))
        .ToLookup(each => each.register, each => each.expression);

    private List<RegisterId> Spread(IEnumerable<RegisterId> first, ILookup<RegisterId, RegisterId> next)
    {
        List<RegisterId> found = [.. first];
        HashSet<RegisterId> seen = [.. found];
        for (var i = 0; i < found.Count; i++)
        {
            space.Forest.Budget.Tick();
            found.AddRange(next[found[i]].Where(seen.Add));
        }
        return found;
    }

    // A choose can wait for every other step, so the configurations just after it show all the moments at which it can be taken.
    private InformedChoice? Prove(Step step, List<RegisterId> rivals)
    {
        var (agent, chosen) = (step.Actor.Agent, layout.Of(ChosenBy(step)));
        var after = space.Where(AfterChance, new OneOf(layout.PlaceOf(agent), [step.Instruction.Next]));
        var hopeful = after - never;
        var others = space.Onto(
            Enumerable.Range(0, layout.Count).Select(level => new VariableId(level)).Where(each => each != chosen));
        var thrownAway = others.Matching(after & never, others.Of(hopeful));
        if (thrownAway.IsEmpty)
            return null;
        var torn = others.Matching(hopeful, others.Of(thrownAway));
        var agreed = rivals.FindAll(Horizon.FollowsFromChoices);
        var blind = torn - Safe(agreed);
        if (blind.IsEmpty || (blind & Safe(rivals)).IsEmpty)
            return null;
        var secrets = rivals.Except(agreed).Take(MostTried).ToList();
        return new(step, secrets.FirstOrDefault(secret => !(blind & Safe([.. agreed, secret])).IsEmpty, secrets[0]));

        // Where some value keeps the target within reach in all that looks alike to her, if she also sees these registers.
        StateSet Safe(List<RegisterId> shown)
        {
            List<VariableId> visible = [.. layout.ObservedBy(agent), .. shown.Select(layout.Of)];
            var (view, before) = (space.Onto(visible), space.Onto(visible.Where(each => each != chosen)));
            return before.Matching(torn, before.Of(view.NotMatching(torn, view.Of(thrownAway))));
        }
    }
}
