using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Tests.Export.Common;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Ispl;

/// <summary>These need no MCMAS.</summary>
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
            Baseline.Check($"{Path.GetFileNameWithoutExtension(source)}.{suffix}.ispl", RealMcmas.IsplOf(model, encoding));
    }
}
