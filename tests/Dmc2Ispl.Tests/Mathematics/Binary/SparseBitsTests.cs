using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Mathematics.Binary;

public class SparseBitsTests
{
    [Theory]
    [InlineData(40, 0.5), InlineData(700, 0.5), InlineData(700, 0.01), InlineData(20_000, 0.02)]
    public void Behaves_as_a_plain_set(int width, double density)
    {
        var dice = new Dice(width);
        for (var trial = 0; trial < 20; trial++)
        {
            // In half of the trials the two differ so little that whole words cancel.
            SortedSet<int> left = Some(density), right = trial % 2 == 0 ? Some(density) : [.. left.Except(Some(0.005))];
            var (a, b) = (SparseBits.Of(left), SparseBits.Of(right));
            var dense = new ulong[BitKernels.WordsFor(width)];
            a.AddTo(dense);
            b.AddTo(dense);
            int[] sum = [.. left.Union(right).Except(left.Intersect(right)).Order()];

            Assert.Equal(sum, (a ^ b).ToArray());
            Assert.Equal(left.Union(right).Order(), (a | b).ToArray());
            (a ^ b).Should().Be(SparseBits.Of(sum)).And.Be(SparseBits.FromDense(dense));
            a.FirstShared(b).Should().Be(left.Intersect(right).DefaultIfEmpty(-1).Min());
            b.IsSubsetOf(a).Should().Be(right.IsSubsetOf(left));
        }

        SortedSet<int> Some(double share) => [.. Enumerable.Range(0, width).Where(_ => dice.Chance(share))];
    }
}
