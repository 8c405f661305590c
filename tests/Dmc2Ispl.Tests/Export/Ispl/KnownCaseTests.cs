using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Ispl;

public class KnownCaseTests
{
    public static TheoryData<string> Cases =>
    [
        .. KnownCase.In("core", "graphix", "extended", "probability", "variables", "logic").Select(known => known.Path),
        .. KnownCase.In("noise").Where(known => known.Configurations is not null).Select(known => known.Path),
    ];

    [McmasTheory, MemberData(nameof(Cases))]
    public void The_agents_encoding_gives_the_known_verdicts_and_count(string path) => Check(path, IsplEncoding.Agents);

    [McmasTheory, MemberData(nameof(Cases))]
    public void The_compact_encoding_gives_the_known_verdicts_and_count(string path) => Check(path, IsplEncoding.Compact);

    private static void Check(string path, IsplEncoding encoding)
    {
        var known = KnownCase.At(path);
        var model = Pipeline.ModelOf(known.Text);
        var report = RealMcmas.Run(model, encoding);
        report.Verdicts.Should().Equal(known.Verdicts);
        report.States.Should().Be(known.Configurations ?? $"{model.Space.Reachable.Count()}");
    }
}
