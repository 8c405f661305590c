using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Ispl;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Examples;

public sealed class ExampleTests : IDisposable
{
    private readonly Workspace here = new();

    public static TheoryData<string> SmallEnoughForMcmas => [.. Correct.Concat(Mistakes).Except(["examples/shor-code.dmc"])];

    internal static IEnumerable<string> Correct => Repository.Files("examples", "*.dmc");

    internal static IEnumerable<string> Mistakes => Repository.Files("examples/mistakes", "*.dmc");

    [Fact]
    public void The_whole_library_checks_with_no_warning()
    {
        var printed = here.Run(["check", "--json", .. Correct.Select(Repository.PathOf)]);

        printed.Error.Should().BeEmpty();
        printed.Status.Should().Be(0, printed.Output);
        printed.Json.Should().HaveSameCount(Correct)
            .And.AllSatisfy(report => report.GetProperty("formulae").GetArrayLength().Should().BePositive());
    }

    [Theory]
    [InlineData("repeater-chain", 2)]
    [InlineData("repeater-chain", 50)]
    [InlineData("secret-sharing", 2)]
    [InlineData("secret-sharing", 5)]
    [InlineData("anonymous-broadcast", 2)]
    [InlineData("anonymous-broadcast", 5)]
    [InlineData("bb84-rounds", 1)]
    public void An_example_holds_at_another_size(string name, int n)
    {
        var printed = here.Run("check", Repository.PathOf($"examples/{name}.dmc"), "-D", $"n={n}");

        printed.Error.Should().BeEmpty();
        printed.Status.Should().Be(0, printed.Output);
    }

    [Fact]
    public void Teleportation_is_the_papers_listing()
    {
        static string Code(string path) => string.Concat(
            Repository.Read(path).Split('\n').SelectMany(line => line.Split("--")[0]).Where(c => !char.IsWhiteSpace(c)));

        Code("examples/teleportation.dmc").Should().Be(Code("tests/cases/core/qtp.dmc").TrimEnd(';') + "expectfalse;");
    }

    [Fact]
    public void The_index_lists_every_example() =>
        Docs.Page.At("examples/README.md").RelativeLinks.Select(link => $"examples/{link}")
            .Should().Contain(Correct.Concat(Mistakes));

    [McmasTheory, MemberData(nameof(SmallEnoughForMcmas))]
    public void Mcmas_gives_the_same_verdicts_and_count(string path)
    {
        var model = Pipeline.ModelOf(Repository.Read(path));

        var report = RealMcmas.Run(model, IsplEncoding.Compact);

        report.Verdicts.Should().Equal(model.Verdicts());
        report.States.Should().Be($"{model.Space.Reachable.Count()}");
    }

    public void Dispose() => here.Dispose();
}
