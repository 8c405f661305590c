using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Docs;

/// <summary>The manual's pictures are what the commands beside them draw. <c>UPDATE_DOCS=1</c> draws them anew.</summary>
public sealed class PictureTests
{
    [Theory]
    [InlineData("README.md", "docs/chart.svg")]
    [InlineData("README.md", "docs/plot.svg")]
    [InlineData("docs/cli.md", "docs/cutoff.svg")]
    public void The_picture_is_fresh(string page, string picture)
    {
        var arguments = Page.At(page).Blocks.SelectMany(block => block.Lines)
            .Single(line => line.EndsWith($"-o {picture}", StringComparison.Ordinal)).Split(' ')[1..];
        using var here = new Workspace();
        here.Write(arguments[1], Repository.Read(arguments[1]));
        here.Write(picture, "");

        here.Run(arguments).Should().Be(new Printed(0, "", ""));

        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
            File.WriteAllText(Repository.PathOf(picture), here.Read(picture));
        here.Read(picture).ReplaceLineEndings("\n").Should().Be(Repository.Read(picture));
    }
}
