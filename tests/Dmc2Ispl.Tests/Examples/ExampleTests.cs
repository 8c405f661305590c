using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Docs;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Examples;

public sealed class ExampleTests : IDisposable
{
    private readonly Workspace here = new();

    public static TheoryData<string> All => [.. Correct, .. Mistakes];

    /// <summary>A file of end queries alone need not have a finite model.</summary>
    public static TheoryData<string> WithFormulae =>
        [.. Correct.Concat(Mistakes).Where(path => Load(path).Formulae.Any())];

    internal static IEnumerable<string> Correct => Repository.Files("examples", "*.dmc");

    internal static IEnumerable<string> Mistakes => Repository.Files("examples/mistakes", "*.dmc");

    [Theory, MemberData(nameof(All))]
    public void An_example_gives_its_results_with_no_warning_and_no_note(string path)
    {
        var printed = here.Run("check", Repository.PathOf(path));
        var json = here.Run("check", "--json", Repository.PathOf(path));

        (printed.Error + json.Error).Should().BeEmpty();
        printed.Status.Should().Be(Mistakes.Contains(path) ? 1 : 0, printed.Output);
        json.Status.Should().Be(printed.Status);
        var report = json.Json.Single();
        report.GetProperty("formulae").GetArrayLength().Should().BePositive();
        report.GetProperty("diagnostics").GetArrayLength().Should().Be(0);
        (report.TryGetProperty("notes", out var notes) ? notes.EnumerateArray().ToList() : []).Should().BeEmpty();
    }

    [Theory]
    [InlineData("repeater-chain", 2)]
    [InlineData("repeater-chain", 50)]
    [InlineData("secret-sharing", 2)]
    [InlineData("secret-sharing", 5)]
    [InlineData("anonymous-broadcast", 2)]
    [InlineData("anonymous-broadcast", 5)]
    [InlineData("bb84-rounds", 1)]
    [InlineData("leader-election", 3)]
    [InlineData("leader-election", 6)]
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
        Page.At("examples/README.md").RelativeLinks.Select(link => $"examples/{link}")
            .Should().Contain(Correct.Concat(Mistakes));

    [McmasTheory, MemberData(nameof(WithFormulae))]
    public void Mcmas_gives_the_same_verdicts_and_count(string path)
    {
        var model = Explorer.Explore(Load(path), new()).Value;

        var report = RealMcmas.Run(model, IsplEncoding.Compact);

        report.Verdicts.Should().Equal(model.Verdicts());
        report.States.Should().Be($"{model.Space.Reachable.Count()}");
    }

    public void Dispose() => here.Dispose();

    // An example may name other files.
    private static Network Load(string path)
    {
        var budget = new Budget();
        var source = new SourceText(Repository.PathOf(path), Repository.Read(path));
        return FrontEnd.Load(source, budget, files: new IncludedFiles(new(Stream.Null, Stream.Null), budget)).Value;
    }
}
