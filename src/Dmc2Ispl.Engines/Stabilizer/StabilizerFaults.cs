using Dmc2Ispl.Engines.Stabilizer.Distance;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>Answers <c>Faults</c>, with a run that has so many.</summary>
internal static class StabilizerFaults
{
    // Each takes a pass over the circuit.
    private const int MostChoicesShown = 10;

    /// <exception cref="Core.Resources.LimitException">It gives the bounds that were reached.</exception>
    public static FaultAnswer Fewest(StabilizerNetwork network, Formula goal)
    {
        var cases = network.Ask();
        var goals = cases.ConvertAll(end => (end.Network, Signal: end.Where(goal)));
        var (bounds, best, stopped) = FewestFaults.Of(goals);
        var answer = new FaultAnswer(bounds.AtLeast, bounds.Witness?.Select(cases[best].End.FaultOf).ToImmutableArray());
        return !bounds.IsExact ? throw answer.Stopped(stopped!)
            : bounds.Witness is not { } faults ? answer
            : answer with { Choices = [.. Choices(network.Network, cases[best], goals[best].Signal, faults)] };
    }

    private static IEnumerable<string> Choices(Network network, EndSignals end, Signal goal, ImmutableArray<FaultId> faults)
    {
        var (run, names) = (new ExampleRun(end.Network, goal, faults), new RegisterNames(network));
        foreach (var (register, at, value, isReached) in end.End.Choices.Take(MostChoicesShown))
        {
            if (at is not { } point)
            {
                yield return $"{names[((AgentRegister)register).Id]} = {(int)run.Fix(value)}";
            }
            else if (run.Fix(isReached) == 1)
            {
                yield return $"{network[point.Agent].Name} chooses {network.NameOf(register)} = {(int)run.Fix(value)} on "
                    + network.Source.PlaceOf(network[point].Span.Start);
            }
        }
        if (end.End.Choices.Count > MostChoicesShown)
            yield return "and so on";
    }
}
