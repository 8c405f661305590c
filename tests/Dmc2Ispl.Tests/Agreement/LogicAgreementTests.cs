using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;
using Dmc2Ispl.Tests.Twin.Generator.Logic;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>Fairness and linear time, on random networks.</summary>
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

    private static RandomNetwork Extended(int seed, Dialect dialect) =>
        LogicNetwork.Extend(RandomNetwork.Generate(seed, dialect), seed);

    private static void Compare(Trial trial)
    {
        CheckerAgreementTests.Compare(trial);
        ExplanationAgreementTests.Replay(trial);
    }
}
