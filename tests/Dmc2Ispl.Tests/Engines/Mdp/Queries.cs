using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Mdp;

/// <summary>Small networks can be made to take the ways that are meant for large ones.</summary>
internal enum Method
{
    Usual,
    DeadVariables,
    Diagrams,
}

internal static class Queries
{
    /// <param name="mostListed">The limit on configurations in a query.</param>
    public static List<QueryAnswer> Answers(this Model model, Method method = Method.Usual, long? mostListed = null)
    {
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.Solved] = mostListed ?? Limit.Solved.Default });
        var checker = new FormulaChecker(model);
        QuerySolver solver = method == Method.Usual ? new(model, checker, budget, Explore) : new(model, checker, budget, Explore)
        {
            FewConfigurations = 0,
            ListedBeforeDiagrams = method == Method.Diagrams ? 0 : long.MaxValue,
        };
        return [.. model.Network.Properties.OfType<ReachabilityQuery>().Select(solver.Solve)];

        Model Explore(int seed) => Explorer.Explore(model.Network, budget, seed).Value;
    }

    public static QueryAnswer Answer(string text) => Pipeline.ModelOf(text).Answers().Single();

    public static void ShouldGiveByEachMethod(this Model model, params double[] values)
    {
        foreach (var method in Enum.GetValues<Method>())
            model.Answers(method).ShouldBe(values);
    }

    public static void ShouldBe(this IEnumerable<QueryAnswer> answers, params double[] values) =>
        answers.Select(answer => answer.Probability).Should().Equal(values, (found, right) => Math.Abs(found - right) <= 1e-9);
}
