using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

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
        var checker = new FormulaChecker(model);
        return [.. model.Network.Properties.OfType<Claim>().Select(claim => checker.Holds(claim.Formula))];
    }

    private static T ValueOf<T>(Result<T> result)
        where T : class
    {
        result.Diagnostics.Where(diagnostic => diagnostic.IsError).Should().BeEmpty();
        return result.Value;
    }
}
