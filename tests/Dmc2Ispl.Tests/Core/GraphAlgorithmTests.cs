using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Tests.Core;

public class GraphAlgorithmTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory, MemberData(nameof(Seeds))]
    public void Strong_components_are_the_classes_of_mutual_reach_and_come_after_those_they_lead_to(int seed)
    {
        var edges = RandomEdges(new(seed));
        var reach = Reach(edges);

        var components = StrongComponents.Of(new AdjacencyLists(edges), new Budget(), "a test");

        var nodes = Enumerable.Range(0, edges.Length).ToList();
        foreach (var (a, b) in nodes.SelectMany(_ => nodes, (a, b) => (a, b)))
        {
            (components.Of(a) == components.Of(b)).Should().Be(reach[a].Contains(b) && reach[b].Contains(a));
            (reach[a].Contains(b) && components.Of(a) < components.Of(b)).Should().BeFalse();
        }
        for (var component = 0; component < components.Count; component++)
            components[component].ToArray().Order().Should().Equal(nodes.Where(node => components.Of(node) == component));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Disjoint_sets_agree_with_relabelling(int seed)
    {
        var (random, sets) = (new Random(seed), new DisjointSets(10));
        var labels = Enumerable.Range(0, 10).ToList();
        for (var step = 0; step < 40; step++)
        {
            labels.Add(sets.Add());
            var (a, b) = (random.Next(labels.Count), random.Next(labels.Count));

            sets.Join(a, b).Should().Be(labels[a] != labels[b]);

            labels = labels.ConvertAll(label => label == labels[a] ? labels[b] : label);
            labels.Select((_, member) => sets.Find(member) == sets.Find(a))
                .Should().Equal(labels.Select(label => label == labels[a]));
        }
    }

    private static int[][] RandomEdges(Random random) =>
        [.. Enumerable.Range(0, 14).Select(_ => Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(14)).ToArray())];

    private static HashSet<int>[] Reach(int[][] edges)
    {
        HashSet<int>[] reach = [.. edges.Select((_, node) => new HashSet<int> { node })];
        foreach (var set in reach.SelectMany(set => Enumerable.Repeat(set, edges.Length)))
            set.UnionWith(set.SelectMany(node => edges[node]).ToList());
        return reach;
    }
}
