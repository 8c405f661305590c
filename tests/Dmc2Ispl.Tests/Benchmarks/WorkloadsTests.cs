using Dmc2Ispl.Benchmarks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Benchmarks;

public sealed class WorkloadsTests
{
    // The others have only values, which the benchmarks check as they run.
    public static TheoryData<string> Families =>
        [.. Workloads.Families.Keys.Where(family => Workloads.Families[family](Workloads.SmallestSize).Configurations is not null)
            .Order()];

    [Theory, MemberData(nameof(Families))]
    public void Small_sizes_give_the_closed_form_and_the_verdicts(string family)
    {
        for (var n = Workloads.SmallestSize; n <= 6; n++)
        {
            var workload = Workloads.Families[family](n);
            var model = Pipeline.ModelOf(workload.Text);
            model.Space.Reachable.Count().Should().Be(workload.Configurations.Value, workload.Name);
            model.Verdicts().Should().Equal(workload.Results.Select(result => result.Holds).OfType<bool>(), workload.Name);
        }
    }
}
