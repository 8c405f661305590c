using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Runs = System.Collections.Generic.List<(System.Collections.Immutable.ImmutableArray<Dmc2Ispl.Tests.Twin.LocalState> Agents,
    double Weight)>;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>
/// The game of a rushing attacker in a network without qubits, time or announcements, searched as the language words it. It
/// lists every run, and neither merges runs nor leaves moves out.
/// </summary>
internal sealed class TwinRushing
{
    private const int MostStepsOfARun = 200;

    private readonly Network network;
    private readonly AgentId eve;
    private readonly TwinSteps steps;
    private readonly TwinEnds ends;

    public TwinRushing(Network written, AgentId eve)
    {
        network = written with { Agents = written.Agents.SetItem(eve.Value, written[eve] with { Instructions = [] }) };
        (this.eve, steps, ends) = (eve, new(network), new(network));
    }

    /// <summary>The greatest mean of P(goal and condition) - price · P(condition).</summary>
    public double Best(Formula goal, Formula? given = null, double price = 0)
    {
        var starts = steps.Starts();
        return starts.GroupBy(agents => $"{agents[eve.Value]}")
            .Sum(known => Value([.. known.Select(each => (each, 1.0 / starts.Count))]));

        double Value(Runs runs) => runs.SelectMany(run => Settled(run.Agents, run.Weight, 0))
            .GroupBy(run => string.Join(' ', network.Agents.Select(agent => Offer(agent.Id, run.Agents)?.GetType().Name ?? "-")))
            .Sum(alike => Moves([.. alike]).Append(Passing([.. alike])).Max());

        double Passing(Runs runs) => runs.Where(run => given is null || ends.IsTrueAt(given, run.Agents))
            .Sum(run => run.Weight * ((ends.IsTrueAt(goal, run.Agents) ? 1 : 0) - price));

        IEnumerable<double> Moves(Runs runs) =>
            network.Agents.Select(agent => agent.Id).SelectMany(who => Offer(who, runs[0].Agents) switch
        {
            Send => [runs.GroupBy(run => steps.ValueOf(((Send)Offer(who, run.Agents)!).Value, run.Agents) + 0.0)
                .Sum(heard => Value([.. heard.Select(run => (Advanced(who, run.Agents, null), run.Weight))]))],
            Receive => runs.SelectMany(run => RangeAt(who, run.Agents).Values).Distinct().Select(number => Value(
                [.. runs.Where(run => RangeAt(who, run.Agents).Values.Contains(number))
                    .Select(run => (Advanced(who, run.Agents, number), run.Weight))])),
            _ => [],
        });
    }

    private Event? Offer(AgentId who, ImmutableArray<LocalState> agents) => steps.InstructionOf(who, agents)?.Event switch
    {
        Send send when send.To == eve => send,
        Receive receive when receive.From == eve => receive,
        _ => null,
    };

    private ValueRange RangeAt(AgentId who, ImmutableArray<LocalState> agents) =>
        network.RangeOf(((Receive)Offer(who, agents)!).Target);

    private ImmutableArray<LocalState> Advanced(AgentId who, ImmutableArray<LocalState> agents, int? received)
    {
        var own = agents[who.Value] with { Place = steps.InstructionOf(who, agents)!.Next };
        return agents.SetItem(who.Value, received is { } number
            ? own with { Values = own.Values.SetItem(((Receive)Offer(who, agents)!).Target, number) }
            : own);
    }

    // A run that takes too many steps is one that never ends, or too rare to count.
    private Runs Settled(ImmutableArray<LocalState> agents, double weight, int taken) =>
        taken > MostStepsOfARun || weight < 1e-30 ? []
        : network.Agents.SelectMany(agent => steps.Of(agent.Id, agents)).FirstOrDefault() is not { } step ? [(agents, weight)]
        : [.. step.Outcomes.SelectMany(outcome => outcome.Fault is { } fault
            ? throw new TwinFaultException(fault)
            : Settled(step.AgentsAfter(outcome), weight * outcome.Weight, taken + 1))];
}
