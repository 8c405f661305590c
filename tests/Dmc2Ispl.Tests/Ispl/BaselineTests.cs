using Dmc2Ispl.Ispl;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Ispl;

/// <summary>These need no MCMAS. To accept a change, run them with UPDATE_BASELINES=1 and read the diff.</summary>
public class BaselineTests
{
    [Theory]
    [InlineData("examples/teleportation.dmc")]
    [InlineData("examples/key-distribution.dmc")]
    [InlineData("examples/superdense-coding.dmc")]
    [InlineData("tests/cases/extended/routing.dmc")]
    public void The_ispl_is_as_accepted(string source)
    {
        var model = Pipeline.ModelOf(Repository.Read(source));
        foreach (var (encoding, suffix) in new[] { (IsplEncoding.Agents, "agents"), (IsplEncoding.Compact, "compact") })
        {
            var baseline = $"tests/baselines/{Path.GetFileNameWithoutExtension(source)}.{suffix}.ispl";
            var ispl = RealMcmas.IsplOf(model, encoding);
            if (Environment.GetEnvironmentVariable("UPDATE_BASELINES") == "1")
                File.WriteAllText(Repository.PathOf(baseline), ispl);
            ispl.Should().Be(
                Repository.Read(baseline).ReplaceLineEndings("\n"),
                "{0} was accepted; UPDATE_BASELINES=1 accepts a new one", baseline);
        }
    }
}
