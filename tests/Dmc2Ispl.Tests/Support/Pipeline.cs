using Dmc2Ispl.Binding;
using Dmc2Ispl.Checking;
using Dmc2Ispl.Exploration;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Tests.Support;

/// <summary>Takes DMC text through the library's stages.</summary>
internal static class Pipeline
{
    public static Network Bind(string text) => ValueOf(FrontEnd.Load(new SourceText("test.dmc", text), new Budget()));

    public static Result<Model> Explore(string text, Budget budget = null) =>
        Explorer.Explore(Bind(text), budget ?? new Budget());

    public static Model ModelOf(string text) => ValueOf(Explore(text));

    public static IEnumerable<bool> Verdicts(this Model model)
    {
        var checker = new Checker(model);
        return [.. model.Network.Properties.OfType<Claim>().Select(claim => checker.Holds(claim.Formula))];
    }

    private static T ValueOf<T>(Result<T> result)
        where T : class
    {
        result.Diagnostics.Where(diagnostic => diagnostic.IsError).Should().BeEmpty();
        return result.Value;
    }
}
