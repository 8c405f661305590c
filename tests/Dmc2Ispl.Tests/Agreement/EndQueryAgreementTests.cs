using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

public class EndQueryAgreementTests(ITestOutputHelper output)
{
    private const double Tolerance = 1e-9;

    private readonly List<string> compared = [];

    [Fact]
    public void Gives_the_twins_values_on_random_networks()
    {
        Trials.OnFiles(Dialect.Ends, Trials.Count(25), Compare);

        output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));
        compared.Should().Contain(
            [nameof(ChanceOf), nameof(MeanOf), nameof(MeanOfTally), nameof(FidelityTo), nameof(FidelityToInitial), "error"]);
    }

    // Only a search in every order shows an error that an endless loop of another agent would hide.
    [Fact]
    public void Finds_an_error_just_where_some_run_meets_one()
    {
        Trials.OnFiles(Dialect.EndsRisky, Trials.Count(20), file =>
        {
            var queries = new QueryFile(file.Text);
            if (TwinModel.Explore(queries.Network, 1500) is not { } twin)
                return false;

            var printed = queries.Ask("P=? [{done}]");

            printed.Status.Should().Be(twin.Faults.Count > 0 ? 2 : 0, printed.Error);
            var codes = printed.Json.Single().GetProperty("diagnostics").EnumerateArray()
                .Where(diagnostic => diagnostic.GetProperty("severity").GetString() == "error")
                .Select(diagnostic => diagnostic.GetProperty("code").GetString())
                .ToList();
            codes.Should().BeSubsetOf(twin.Faults.Select(fault => Faults.CodeOf(fault.Kind)));
            compared.Add(codes.Count > 0 ? "error" : "valid");
            return true;
        });

        compared.Should().Contain(["error", "valid"]);
    }

    [Fact]
    public void P_is_Pmin_and_Pmax_where_no_input_or_unknown_state_is_left_open() =>
        Trials.OnFiles(Dialect.Ends, Trials.Count(10), file =>
        {
            var queries = new QueryFile(file.Text);
            var network = queries.Network;
            if (network.Registers.Any(register => register.IsInput)
                || network.InitialStates.Any(each => each.State is UnknownState)
                || TwinModel.Explore(network, 1500) is not { Faults.Count: 0 } || new TwinEnds(network).Ending < 1 - Tolerance)
            {
                return false;
            }
            var goals = queries.Queries.Where(query => query is { Question: ChanceOf, Given: null })
                .Select(query => query.Text["P=? [".Length..^1])
                .ToList();
            foreach (var goal in goals)
            {
                var atEnd = $"[F ({{done}} or {{deadlock}}) and ({goal})]";
                var answers = queries.Answers($"P=? [{goal}]", $"Pmin=? {atEnd}", $"Pmax=? {atEnd}");
                answers[1..].Select(answer => answer.GetProperty("probability").GetDouble()).Should().AllSatisfy(
                    value => value.Should().BeApproximately(answers[0].GetProperty("value").GetDouble(), Tolerance, goal));
            }
            return goals.Count > 0;
        });

    private bool Compare(RandomNetwork file)
    {
        var queries = new QueryFile(file.Text);
        if (file.IsRisky && TwinModel.Explore(queries.Network, 1500) is not { Faults.Count: 0 })
            return false;
        var twin = new TwinEnds(queries.Network);
        var expected = queries.Queries.ConvertAll(query => (Query: query, Value: twin.Answer(query)));
        var valid = expected.FindAll(each => each.Value is not null);

        foreach (var ((query, value), answer) in valid.Zip(queries.Answers(valid.ConvertAll(each => each.Query.Text))))
        {
            answer.GetProperty("value").GetDouble()
                .Should().BeApproximately(value!.Value,
                    Tolerance * Math.Max(1, Math.Abs(value.Value)), "that is {0}", query.Text);
        }
        expected.Except(valid).ToList().ForEach(each => queries.ShouldRefuse(each.Query));
        compared.AddRange(expected.Select(each => each.Value is null ? "error" : each.Query.Question.GetType().Name));
        if (queries.Network.Agents.Any(agent => agent.Instructions.Any(instruction => instruction.InLoop)))
            compared.Add(twin.Ending < 1 - Tolerance ? "network with endless runs" : "network whose loops end");
        return valid.Count > 0;
    }
}
