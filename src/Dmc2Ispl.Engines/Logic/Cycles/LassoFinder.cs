using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>
/// Picks a fair run that never ends out of a hull: it finds a strongly connected component with a fair cycle, a stem that leads
/// there, and a loop that meets each demand in turn.
/// </summary>
internal sealed class LassoFinder(
    Model model, BackwardSteps steps, BuchiAutomaton automaton, FairCycles cycles, ImmutableArray<Recurrence> recurrences)
{
    // So many components are tried nearest first, for a short stem.
    private const int NearTries = 8;

    private readonly ConfigurationSpace space = model.Space;

    /// <param name="entry">A node of the hull that the automaton reaches from the start.</param>
    public Run Find(ImmutableArray<int> start, ProductNode entry, ProductSet hull)
    {
        var component = FairComponent(entry, hull);
        List<Rule> stem = [];
        var first = new BackwardSearch(space, automaton, space.Backwards, component)
            .Follow(new(BuchiAutomaton.Start, start), model.Runs, stem);
        return Shortened(start, stem, Loop(first, component));
    }

    // The automaton may go round more often than the network needs to, and may come to its own loop late.
    private static Run Shortened(ImmutableArray<int> start, List<Rule> stem, List<Rule> loop)
    {
        var period = Enumerable.Range(1, loop.Count)
            .First(length => loop.Count % length == 0 && loop.Skip(length).SequenceEqual(loop.SkipLast(length)));
        List<Rule> rules = [.. stem, .. loop.Take(period)];
        while (rules.Count > period && rules[^1] == rules[^(period + 1)])
            rules.RemoveAt(rules.Count - 1);
        return new(start, [.. rules], rules.Count - period);
    }

    // What a node of a hull reaches is a hull too, so a component that leads to no other has a fair cycle.
    private ProductSet FairComponent(ProductNode node, ProductSet hull)
    {
        for (var tries = 1; ; tries++)
        {
            var ahead = ReachedFrom(Only(node), hull);
            var component = Search(Only(node), ahead).Reached;
            if (cycles.Hull(component).SetEquals(component))
                return component;
            hull = ahead - component;

            // In a long chain of components, a leap to anywhere leaves about half of them behind.
            var (state, set) = hull.Parts.First();
            var salt = (ulong)tries << 52;
            node = new(state, tries < NearTries
                ? model.Runs.Earliest(set)
                : set.Cheapest((variable, value) => (int)(SplitMix.Mix(salt ^ ((ulong)variable << 32) ^ (uint)value) >> 52)));
        }
    }

    private ProductSet ReachedFrom(ProductSet from, ProductSet within)
    {
        for (var fresh = from; !fresh.IsEmpty; from |= fresh)
        {
            space.Forest.Budget.Tick();
            fresh = new ProductSet(fresh.Parts.SelectMany(part => After(part.State, part.Set, within))) - from;
        }
        return from;
    }

    // Where any number of steps in one state of the automaton lead, and then one more.
    private IEnumerable<(int State, StateSet Set)> After(int state, StateSet set, ProductSet within)
    {
        if (automaton.Staying(state) is { } guard)
            set |= space.After(space.ReachedFrom(set & guard, within[state]! & guard), within[state]);
        return automaton.Out[state].Where(each => each.To != state && within[each.To] is not null)
            .Select(each => (each.To, space.After(set & each.Guard, within[each.To])))
            .Append((state, set));
    }

    private BackwardSearch Search(ProductSet targets, ProductSet within) => new(space, automaton, steps.InLoops, targets, within);

    private ProductSet Only(ProductNode node) => new([(node.State, space.Only(node.Configuration.AsSpan()))]);

    private List<Rule> Loop(ProductNode first, ProductSet component)
    {
        List<Rule> rules = [];
        var here = first;
        foreach (var promise in cycles.PromisesIn(component))
        {
            GoTo(cycles.Keeping(promise, component));
            Take(transition => transition.Keeping(promise));
        }
        foreach (var recurrence in recurrences.Where(each => !IsMet(each, first.Configuration, rules)))
        {
            // With nowhere to go, the whole component is excused.
            if (cycles.Visits(recurrence, component) is { IsEmpty: false } visits)
                GoTo(visits);
            if (recurrence.OrStepOf is { } agent && !IsMet(recurrence, first.Configuration, rules))
                Take(transition => transition.Guard, agent);
        }
        if (rules.Count == 0)
            Take(transition => transition.Guard);
        GoTo(Only(first));
        return rules;

        void GoTo(ProductSet targets) =>
            here = targets.Contains(here) ? here : Search(targets, component).Follow(here, model.Runs, rules);

        void Take(Func<BuchiTransition, StateSet> guard, AgentId? agent = null)
        {
            var (state, rule) = automaton.Out[here.State]
                .Where(each => component[each.To] is not null && guard(each).Contains(here.Configuration.AsSpan()))
                .SelectMany(each => RulesOut(here.Configuration, component[each.To]!, agent), (each, rule) => (each.To, rule))
                .First();
            rules.Add(rule);
            here = new(state, new Run(here.Configuration, [rule]).End());
        }
    }

    private IEnumerable<Rule> RulesOut(ImmutableArray<int> from, StateSet into, AgentId? agent)
    {
        if (agent is not { } mover)
            return model.Runs.StepInto(from, into).Rules;
        var walker = new ConfigurationWalker(model, from);
        return steps.Taken[mover].Select(step => step.Actor.Agent).Distinct()
            .SelectMany(actor => walker.RulesOut(actor, into))
            .Where(rule => rule.Step.Positions.Any(at => at.Agent == mover));
    }

    private bool IsMet(Recurrence recurrence, ImmutableArray<int> from, List<Rule> rules)
    {
        var walker = new ConfigurationWalker(model, from);
        foreach (var rule in rules)
        {
            if (walker.IsIn(recurrence.Often) || rule.Step.Positions.Any(at => at.Agent == recurrence.OrStepOf))
                return true;
            walker.Apply(rule);
        }
        return walker.IsIn(recurrence.Often);
    }
}
