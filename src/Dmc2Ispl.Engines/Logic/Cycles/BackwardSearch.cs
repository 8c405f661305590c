using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>
/// The nodes of a product from which a path leads to some targets. While the automaton stays in one state, that is one backward
/// saturation. Each is remembered, so that the path from a node can be read off afterwards.
/// </summary>
internal sealed class BackwardSearch
{
    private readonly ConfigurationSpace space;
    private readonly BuchiAutomaton automaton;
    private readonly Saturation steps;
    private readonly ProductSet? within;
    private readonly Dictionary<int, SearchStage> latest = [];
    private readonly Queue<SearchStage> pending = [];

    /// <param name="steps">They lead backwards.</param>
    /// <param name="within">Where the paths must stay. It holds the targets.</param>
    public BackwardSearch(
        ConfigurationSpace space, BuchiAutomaton automaton, Saturation steps, ProductSet targets, ProductSet? within = null)
    {
        this.space = space;
        this.automaton = automaton;
        this.steps = steps;
        this.within = within;
        foreach (var (state, set) in targets.Parts)
            Add(state, set, next: null);
        while (pending.TryDequeue(out var stage))
        {
            foreach (var transition in latest[stage.State] == stage ? automaton.Into[stage.State] : [])
            {
                if (transition.From != transition.To && Allowed(transition.From, transition.Guard) is { } guard)
                    Add(transition.From, space.Before(stage.Reached, guard, steps), stage);
            }
        }
        Reached = new(latest.Values.Select(stage => (stage.State, stage.Reached)));
    }

    public ProductSet Reached { get; }

    /// <summary>Adds the rules of a path from a node that was reached, and gives the target at which it ends.</summary>
    public ProductNode Follow(ProductNode from, RunFinder runs, List<Rule> rules)
    {
        var (stage, at) = (latest[from.State], from.Configuration);
        while (true)
        {
            space.Forest.Budget.Tick();
            while (stage.Earlier is { } earlier && earlier.Reached.Contains(at.AsSpan()))
                stage = earlier;
            if (!stage.Goal.Contains(at.AsSpan()))
                Take(runs.Between(space.Only(at.AsSpan()), stage.Goal, stage.Way));
            if (stage.Next is not { } next)
                return new(stage.State, at);
            Take(runs.StepInto(at, next.Reached));
            stage = next;
        }

        void Take(Run run)
        {
            rules.AddRange(run.Rules);
            at = run.End();
        }
    }

    private void Add(int state, StateSet goal, SearchStage? next)
    {
        space.Forest.Budget.Tick();
        var earlier = latest.GetValueOrDefault(state);
        var known = earlier is null ? goal : earlier.Reached | goal;
        if (goal.IsEmpty || (earlier is not null && known.SetEquals(earlier.Reached)))
            return;
        var way = automaton.Staying(state) is { } guard ? Allowed(state, guard)! | known : known;
        pending.Enqueue(latest[state] = new(state, goal, way, steps.Closure(known, way), next, earlier));
    }

    private StateSet? Allowed(int state, StateSet guard) =>
        within is null ? guard : within[state] is { } set ? set & guard : null;

    // From what a stage adds to the earlier ones of its state, a path along the way leads to the goal. There a step leads into
    // the next stage, or the path is at a target.
    private sealed class SearchStage(
        int state, StateSet goal, StateSet way, StateSet reached, SearchStage? next, SearchStage? earlier)
    {
        public int State => state;

        public StateSet Goal => goal;

        public StateSet Way => way;

        public StateSet Reached => reached;

        public SearchStage? Next => next;

        public SearchStage? Earlier => earlier;
    }
}
