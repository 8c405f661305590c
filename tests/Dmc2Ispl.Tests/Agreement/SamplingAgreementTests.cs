using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Sampling;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>A simulated run must be a run of the twin, step for step and with the same values.</summary>
public class SamplingAgreementTests
{
    private const int MostStepsFollowed = 300;

    [Fact]
    public void On_untimed_networks()
    {
        foreach (var dialect in new[] { Dialect.Paper, Dialect.Rich, Dialect.RichRisky })
            Trials.OnFiles(dialect, Trials.Count(5), file => Follow(file.Text));
    }

    [Fact]
    public void On_timed_networks()
    {
        foreach (var dialect in Enum.GetValues<TimedDialect>())
            Trials.OnTexts(seed => RandomTimedNetwork.Generate(seed, dialect), Trials.Count(2), Follow);
    }

    private static bool Follow(string text)
    {
        var network = Pipeline.Bind(text);
        if (TwinModel.Explore(network, Trials.MostConfigurations) is not { } twin)
            return false;
        var run = DeepStack.Run(() => RunSampler.Sample(network, new()));
        if (run.Diagnostic is { IsError: true })
        {
            twin.Faults.Should().NotBeEmpty();
            return true;
        }

        List<int> reached = [.. twin.Initial];
        foreach (var step in run.Steps.Take(MostStepsFollowed))
        {
            // The twin takes a whole announcement with its first part.
            for (var i = 0; i < Math.Max(1, step.Ticks) && step.Outcome.Instruction.Event is not Send { IsRepeat: true }; i++)
                reached = After(twin, reached, step);
            reached.Should().NotBeEmpty("the twin must be able to take {0} with {1}", step.Outcome.Instruction.Text, step.Values);
        }
        if (run.Steps.Count <= MostStepsFollowed && run.Ending != SampleEnding.CutOff)
            reached.Should().Contain(end => run.Ending == SampleEnding.Done ? twin.IsDone(end) : twin.IsDeadlock(end));
        return true;
    }

    private static List<int> After(TwinModel twin, List<int> reached, SampledStep step)
    {
        var owner = (step.Receiver ?? step.Actor).Agent;
        var values = step.Values.Select(value => value.Split(" = ")).GroupBy(value => value[0]).Select(same => (
            Register: new AgentRegister(twin.Network.Registers.Single(each => each.Owner == owner && each.Name == same.Key).Id),
            Value: int.Parse(same.Last()[1]))).ToList();
        return
        [
            .. reached.SelectMany(index => twin.Moves[index])
                .Where(move => step.Ticks > 0
                    ? move.IsTick
                    : !move.IsTick && move.Actor == step.Actor.Agent && move.Partner == step.Receiver?.Agent)
                .SelectMany(move => move.Successors.Keys).Distinct()
                .Where(next => values.TrueForAll(set => twin.Configurations[next][owner].ValueOf(set.Register) == set.Value)),
        ];
    }
}
