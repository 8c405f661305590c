using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Tests.Mathematics.Diagrams;

/// <summary>Three variables with the values 0 to 3, of which the first and the last are spread.</summary>
public class LevelEncodingTests
{
    private readonly LevelEncoding coding = new(3, [new(2, [1, 3]), new(0, [2]), new(1), new(0, [0, 1, 3]), new(2, [0, 2])]);
    private readonly Forest forest = new(new Budget());
    private readonly Random random = new(1);

    [Fact]
    public void A_set_takes_and_gives_the_values_of_variables()
    {
        int[][] states = [[2, 0, 3], [3, 1, 0], [0, 1, 1]];

        var set = Diagram(states);

        set.States().Select(state => string.Concat(state)).Should().BeEquivalentTo("203", "310", "011");
        set.Values().Select(values => string.Concat(values)).Should().Equal("023", "01", "013");
        set.Contains([3, 1, 0]).Should().BeTrue();
        set.Contains([2, 1, 0]).Should().BeFalse();
        set.Cheapest((variable, value) => variable == 0 ? 3 - value : 0).Should().Equal(3, 1, 0);
    }

    [Fact]
    public void A_cursor_knows_its_sets_after_any_changes()
    {
        var sets = Enumerable.Range(1, 3).Select(i => Diagram(Enumerable.Range(0, 20 * i).Select(_ => RandomState()))).ToList();
        var cursor = new MembershipCursor(coding, RandomState());

        for (var round = 0; round < 5000; round++)
        {
            cursor.Set(random.Next(3), random.Next(4));
            var set = sets[random.Next(sets.Count)];
            Assert.Equal(set.Contains(cursor.State), cursor.IsIn(set));
        }
    }

    private int[] RandomState() => [random.Next(4), random.Next(4), random.Next(4)];

    private StateSet Diagram(IEnumerable<int[]> states) =>
        states.Select(state => forest.Only(state, coding)).Aggregate((a, b) => a | b);
}
