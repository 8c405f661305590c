using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Tests.Mathematics.Diagrams;

/// <summary>The diagrams against ordinary sets. A state is a string with one digit for each level.</summary>
public class DiagramTests
{
    private const int Depth = 5;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory, MemberData(nameof(Seeds))]
    public void Set_operations_and_counts_match(int seed)
    {
        var world = new World(seed);
        var (a, b) = (world.RandomStates(60), world.RandomStates(60));
        var (x, y) = (world.Diagram(a), world.Diagram(b));

        Listed(x | y).Should().Equal(Sorted(a.Union(b)));
        Listed(x & y).Should().Equal(Sorted(a.Intersect(b)));
        Listed(x - y).Should().Equal(Sorted(a.Except(b)));
        x.Count().Should().Be(a.Count);
        b.Where(state => x.Contains(Digits(state))).Should().BeEquivalentTo(a.Intersect(b));
        x.Values()[2].Should().Equal(a.Select(state => state[2] - '0').Distinct().Order());
        x.Cheapest((level, value) => (level + 1) * (9 - value)).Select((value, level) => (level + 1) * (9 - value)).Sum()
            .Should().Be(a.Min(state => Digits(state).Select((value, level) => (level + 1) * (9 - value)).Sum()));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Projections_match(int seed)
    {
        var world = new World(seed);
        var (a, b) = (world.RandomStates(10), world.RandomStates(100));
        var levels = world.RandomLevels();
        string View(string state) => string.Concat(levels.Select(level => state[level]));
        var projection = new LevelProjection(world.Forest, [.. levels]);

        var views = projection.Of(world.Diagram(a));

        Listed(views).Should().Equal(Sorted(a.Select(View).Distinct()));
        Listed(projection.Matching(world.Diagram(b), views))
            .Should().Equal(Sorted(b.Where(s => a.Select(View).Contains(View(s)))));
        Listed(projection.NotMatching(world.Diagram(b), views))
            .Should().Equal(Sorted(b.Where(s => !a.Select(View).Contains(View(s)))));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Steps_and_saturation_match_a_plain_search(int seed)
    {
        var world = new World(seed);
        var rules = Enumerable.Range(0, 5 + (3 * seed)).Select(_ => world.RandomRule()).ToList();
        var relation = new TransitionRelation(world.Forest, Depth);
        rules.ForEach(rule => relation.Add(rule));
        var stepper = new Saturation(world.Forest, relation);
        var (from, within) = (world.RandomStates(4), world.RandomStates(600));
        IEnumerable<string> Next(string state) => rules.Select(rule => Apply(rule, state)).Where(next => next is not null);

        Listed(stepper.Step(world.Diagram(from))).Should().Equal(Sorted(from.SelectMany(Next).Distinct()));
        Listed(stepper.Step(world.Diagram(from), world.Diagram(within)))
            .Should().Equal(Sorted(from.SelectMany(Next).Intersect(within)));
        Listed(stepper.Closure(world.Diagram(from))).Should().Equal(Sorted(Search(from, Next)));
        Listed(stepper.Closure(world.Diagram(from), world.Diagram(within)))
            .Should().Equal(Sorted(Search(from.Intersect(within), state => Next(state).Where(within.Contains))));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Unmatched_keeps_the_states_with_no_rule(int seed)
    {
        var world = new World(seed);
        var guards = Enumerable.Range(0, 4).Select(_ => world.RandomRule().Select(u => u with { To = u.From }).ToArray())
            .ToList();
        var relation = new TransitionRelation(world.Forest, Depth);
        guards.ForEach(guard => relation.Add(guard));
        var states = world.RandomStates(100);

        Listed(new Saturation(world.Forest, relation).Unmatched(world.Diagram(states)))
            .Should().Equal(Sorted(states.Where(state => guards.All(guard => Apply(guard, state) is null))));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Probes_learn_each_reachable_combination_once_even_when_their_rules_start_higher_up(int seed)
    {
        var world = new World(seed);
        var (relation, probes) = (new TransitionRelation(world.Forest, Depth), new ProjectionProbes(world.Forest, Depth));
        var watched = Enumerable.Range(0, 4).Select(_ => world.RandomLevels()).ToList();
        List<LevelUpdate[]> rules = [];
        List<string> found = [];
        foreach (var (index, levels) in watched.Index())
        {
            probes.Add(levels.Select(level => new LevelTest(level)), seen =>
            {
                found.Add($"{index}:{string.Concat(seen.Select(look => look.Value))}");
                var extra = world.RandomRule().Where(update => !levels.Contains(update.Level)).Take(1);
                var updates = seen.Select(look => new LevelUpdate(look.Level, look.Value, world.RandomValue()));
                rules.Add([.. updates.Concat(extra).OrderBy(u => u.Level)]);
                relation.Add(rules[^1]);
            });
        }
        var from = world.RandomStates(8);

        var reached = Listed(new Saturation(world.Forest, relation).Explore(world.Diagram(from), probes));

        reached.Should().Equal(
            Sorted(Search(from, state => rules.Select(rule => Apply(rule, state)).Where(next => next is not null))));
        Sorted(found).Should().Equal(Sorted(
            watched.SelectMany((levels, i) => reached.Select(s => $"{i}:{string.Concat(levels.Select(level => s[level]))}"))
                .Distinct()));
    }

    [Fact]
    public void Dead_nodes_are_reclaimed_and_live_sets_survive()
    {
        var world = new World(seed: 1);
        var states = world.RandomStates(200);
        var kept = world.Diagram(states);
        var before = world.Forest.Nodes.Count;

        world.Forest.Collect([]);

        world.Forest.Nodes.Count.Should().BeLessThan(before / 2);
        Listed(kept).Should().Equal(Sorted(states));
        world.Diagram(states).Root.Should().Be(kept.Root);
    }

    [Fact]
    public void A_diagram_may_be_deeper_than_an_ordinary_stack_allows()
    {
        const int Levels = 200_000;
        var forest = new Forest(new Budget());
        var all = forest.Product([.. Enumerable.Repeat<ImmutableArray<int>>([0], Levels - 3), [0, 1], [0, 1], [0, 1]]);

        DeepStack.Run(() => (all - forest.Only(new int[Levels])).Count()).Should().Be(7);
    }

    [Fact]
    public void Nodes_of_any_width_keep_their_edges_as_the_table_grows()
    {
        var forest = new Forest(new Budget());
        int[] widths = [3, 700_000, 600_000, 2_500_000, 5, 1 << 20, 1 << 20, 7];

        var sets = widths.Select((width, i) => forest.Product([[.. Enumerable.Range(i, width)]])).ToList();

        sets.Select(set => forest.Nodes.Edges(set.Root).Length).Should().Equal(widths);
        sets.Select(set => forest.Nodes.Edges(set.Root)[^1].Value).Should().Equal(widths.Select((width, i) => i + width - 1));
    }

    private static int[] Digits(string state) => [.. state.Select(digit => digit - '0')];

    private static List<string> Listed(StateSet set) => [.. set.States().Select(state => string.Concat(state))];

    private static List<string> Sorted(IEnumerable<string> states) => [.. states.Order(StringComparer.Ordinal)];

    private static string Apply(LevelUpdate[] rule, string state) => rule.Any(update => state[update.Level] - '0' != update.From)
        ? null
        : string.Concat(
            Digits(state).Select((value, level) => rule.FirstOrDefault(u => u.Level == level, new(level, value, value)).To));

    private static HashSet<string> Search(IEnumerable<string> from, Func<string, IEnumerable<string>> next)
    {
        HashSet<string> seen = [];
        var pending = new Stack<string>(from);
        while (pending.TryPop(out var state))
        {
            foreach (var successor in seen.Add(state) ? next(state) : [])
                pending.Push(successor);
        }
        return seen;
    }

    // Some seeds collect dead nodes as often as they can, in the middle of saturation too. For some, every way is long.
    private sealed class World(int seed)
    {
        private readonly Random random = new(seed);

        public Forest Forest { get; } =
            new(new Budget(), collectFrom: seed % 10 == 0 ? 0 : int.MaxValue) { Nearby = seed % 3 == 0 ? 1 : Depth };

        public int RandomValue() => random.Next(3 + (seed % 2));

        public HashSet<string> RandomStates(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => string.Concat(Enumerable.Range(0, Depth).Select(_ => RandomValue())))];

        public int[] RandomLevels() =>
            [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(Depth)).Distinct().Order()];

        public LevelUpdate[] RandomRule() =>
            [.. RandomLevels().Select(level => new LevelUpdate(level, RandomValue(), RandomValue()))];

        public StateSet Diagram(IEnumerable<string> states) =>
            states.Select(state => Forest.Only(Digits(state))).Aggregate((a, b) => a | b);
    }
}
