using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Dmc2Ispl.Tests.Twin.Generator.Logic;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>Fairness, linear time, announcements and recall, on random networks.</summary>
public class LogicAgreementTests
{
    [Fact]
    public void The_checker_finds_the_twins_sets_and_fair_runs_in_networks_of_loops() =>
        Trials.OnFair(LogicNetwork.Cyclic, Trials.Count(12), Compare);

    [Fact]
    public void The_checker_finds_the_twins_sets_and_fair_runs_in_rich_networks() =>
        Trials.OnFair(seed => Extended(seed, Dialect.Rich), Trials.Count(4), Compare);

    [Fact]
    public void The_flow_method_finds_the_twins_sets_and_fair_runs() => Trials.OnFair(
        seed => Extended(seed, Dialect.Loopless), Trials.Count(4), trial =>
        {
            OutcomeExplorer.WhyNot(trial.Network).Should().BeNull();
            Compare(new FlowTrial(trial.Twin));
        });

    [McmasFact]
    public void Mcmas_agrees_on_networks_of_loops() =>
        Trials.OnFair(LogicNetwork.Cyclic, Trials.Count(4), McmasAgreementTests.Compare);

    [McmasFact]
    public void Mcmas_agrees_on_rich_networks() =>
        Trials.OnFair(seed => Extended(seed, Dialect.Rich), Trials.Count(2), McmasAgreementTests.Compare);

    [Fact]
    public void The_flow_method_takes_announcements() =>
        Trials.OnFair(LogicNetwork.Finite, Trials.Count(6), trial => Compare(new FlowTrial(trial.Twin)));

    [Fact]
    public void End_queries_wait_for_all_listeners_as_the_twin_does() =>
        Trials.OnFair(LogicNetwork.AboutEnds, Trials.Count(10), trial =>
    {
        var (file, twin) = (new QueryFile(trial.Network.Source.Text), new TwinEnds(trial.Network));
        var queries = trial.Network.Properties.OfType<EndQuery>().Where(query => query.Question is ChanceOf || twin.Ending > 0)
            .ToList();
        foreach (var (query, answer) in queries.Zip(file.Answers(queries.ConvertAll(query => query.Text))))
        {
            var (least, most, _) = query.Question is GuessOf
                ? twin.Guess(query)!.Value
                : (twin.Answer(query)!.Value, twin.Answer(query)!.Value, 0);
            answer.GetProperty("value").GetDouble().Should()
                .BeInRange(least - query.Tolerance, most + query.Tolerance, query.Text);
        }
    });

    [Fact]
    public void Memory_registers_stand_for_the_twins_histories()
    {
        Trials.OnFair(LogicNetwork.Finite, Trials.Count(10), trial => CompareRecall(trial, withMcmas: false));
        Trials.OnFair(seed => Extended(seed, Dialect.Loopless), Trials.Count(4), trial => CompareRecall(trial, withMcmas: false));
    }

    [McmasFact]
    public void Mcmas_agrees_on_networks_with_recall() =>
        Trials.OnFair(LogicNetwork.Finite, Trials.Count(3), trial => CompareRecall(trial, withMcmas: true));

    // The twin gets the network without the memory registers, and keeps whole histories instead.
    private static void CompareRecall(Trial trial, bool withMcmas)
    {
        var text = trial.Network.Source.Text;
        var network = Pipeline.Bind($"{text}recall {(text.Length % 2 == 0 ? "All" : trial.Network.Agents[0].Name)};");
        var twin = TwinModel.Explore(trial.Network with { Recalling = network.Recalling }, Trials.MostConfigurations)
            ?? throw new BeyondTheTwinException();
        var verdicts = trial.Network.Properties.OfType<Claim>().Select(claim => claim.Formula).Select(new TwinChecker(twin).Holds)
            .ToList();

        var model = Explorer.Explore(network, new(), new Forest(new()) { FewCases = text.Length % 3 * 256 }).Value!;

        $"{model.Count}".Should().Be($"{twin.Configurations.Count}");
        model.Verdicts().Should().Equal(verdicts);
        OutcomeExplorer.Explore(network, new()).Value!.Verdicts().Should().Equal(verdicts, "the flow method must agree");
        foreach (var report in Enum.GetValues<IsplEncoding>().Where(_ => withMcmas).Select(each => RealMcmas.Run(model, each)))
        {
            report.Verdicts.Should().Equal(verdicts);
            report.States.Should().Be($"{twin.Configurations.Count}");
        }
    }

    private static RandomNetwork Extended(int seed, Dialect dialect) =>
        LogicNetwork.Extend(RandomNetwork.Generate(seed, dialect), seed);

    private static void Compare(Trial trial)
    {
        CheckerAgreementTests.Compare(trial);
        ExplanationAgreementTests.Replay(trial);
    }
}
