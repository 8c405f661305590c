using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Agreement;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Engines.Density;

public class RareLoopTests(ITestOutputHelper output)
{
    private enum Judgement { Right, WithinItsFloor, Refused, Wrong }

    [Fact]
    public void A_loop_with_a_rare_exit_is_right_or_says_that_it_is_not()
    {
        List<(Judgement Judgement, string Report)> results = [];
        foreach (var seed in Enumerable.Range(Trials.FirstSeed, Trials.Count(quickShare: 25)))
        {
            var loop = new RareLoop(seed);
            var network = Solving.Bind(loop.Text);
            var solver = new EndSolver(network, new());
            foreach (var (query, wanted) in network.Properties.OfType<EndQuery>().Zip(loop.Values()))
            {
                var (judgement, found) = Judge(solver, query, wanted);
                results.Add((judgement, $"{judgement}, seed {seed}: {query.Text} is {wanted}, found {found}. {loop.Text}"));
            }
        }
        output.WriteLine(string.Join(", ", results.CountBy(each => each.Judgement)));
        results.FindAll(each => each.Judgement != Judgement.Right).ForEach(each => output.WriteLine(each.Report));

        results.Where(each => each.Judgement == Judgement.Wrong).Select(each => each.Report).Should().BeEmpty();
        results.Count(each => each.Judgement == Judgement.Right).Should().BeGreaterThan(results.Count * 4 / 5);
    }

    private static (Judgement, string) Judge(EndSolver solver, EndQuery query, double? wanted)
    {
        try
        {
            var answer = solver.Solve(query).Value;
            if (answer is null || wanted is not { } value)
                return (answer is null && wanted is null ? Judgement.Right : Judgement.Wrong, $"{answer?.Value}");
            var allowed = Math.Max(answer.Floor, Math.Min(1e-9 * Math.Max(1, value), 1e-6 * value));
            return (
                Math.Abs(answer.Value - value) > allowed ? Judgement.Wrong
                    : answer.Floor > 0 ? Judgement.WithinItsFloor
                    : Judgement.Right,
                $"{answer.Value} to within {answer.Floor}");
        }
        catch (LimitException limit)
        {
            return (Judgement.Refused, limit.Diagnostic.Code);
        }
    }
}
