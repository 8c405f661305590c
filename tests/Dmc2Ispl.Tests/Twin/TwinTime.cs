using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>All the steps of a configuration: those of <see cref="TwinSteps"/>, and waits, arms, halts and ticks.</summary>
internal sealed class TwinTime(Network network)
{
    private readonly TwinSteps steps = new(network);

    /// <summary>In the order in which end queries prefer them.</summary>
    public List<TwinStep> Of(ImmutableArray<LocalState> agents)
    {
        List<TwinStep> errors = [];
        var options = network.Agents.SelectMany(agent => Options(agent, agents, errors)).ToList();
        var ranked =
            from option in options
            from each in Steps(option, options, agents)
            let arm = new[] { option, each.Answer }.Where(side => side is { IsArm: true }).MinBy(side => side.Agent.Value)
            let other = arm == option ? each.Answer : option
            orderby arm is not null, arm?.Delay is not null, arm?.Agent.Value, arm?.Place, arm is null ? 0 : other?.Place
            select (IsArm: arm is not null, each.Step);
        var byKind = ranked.ToLookup(each => each.IsArm, each => each.Step);
        List<TwinStep> all = [.. byKind[false], .. errors, .. byKind[true]];
        if (all.Count > 0)
            return all;
        if (options.Find(option => InstructionOf(option).Event is Halt) is { } halt)
            return [Finish(halt, agents)];
        return options.FindAll(option => option.Delay is not null) is [_, ..] waiting ? [Tick(waiting, agents)] : [];
    }

    private Instruction InstructionOf(Option option) => network[option.Agent].Instructions[option.Place];

    private List<Option> Options(Agent agent, ImmutableArray<LocalState> agents, List<TwinStep> errors)
    {
        var own = new Outcome(agents[agent.Id.Value]);
        var e = steps.InstructionOf(agent.Id, agents)?.Event;
        List<Option> options = [];
        foreach (var (place, guard) in e is Select select ? select.Arms : e is null ? [] : [new(own.Local.Place, null)])
        {
            try
            {
                if (guard is not null && !own.IsSet(guard))
                    continue;
                double? delay = agent.Instructions[place].Event is Wait wait ? own.Read(wait.Ticks) : null;
                if (delay < 0 || delay % 1 > 0)
                    throw new TwinFaultException(FaultKind.NoTicks);
                options.Add(new(agent.Id, place, e is Select, (int?)delay));
            }
            catch (TwinFaultException fault)
            {
                errors.Add(
                    new(agent.Id, null, agents, [own with { Fault = fault.Kind }]) { Taken = [agent.Instructions[place]] });
            }
        }
        return options;
    }

    // She is put at the arm's own instruction, and takes it like any other.
    private IEnumerable<(TwinStep Step, Option Answer)> Steps(Option option, List<Option> all, ImmutableArray<LocalState> agents)
    {
        var instruction = InstructionOf(option);
        if (option.Delay is { } delay)
        {
            var after = Moved(agents, option.Agent, instruction.Next);
            return agents[option.Agent.Value].Waited < delay
                ? []
                : [(new(option.Agent, null, after, [new(after[option.Agent.Value])]) { Taken = [instruction] }, null)];
        }
        var entered = Moved(agents, option.Agent, option.Place);
        AgentId? receiver = instruction.Event switch { Send send => send.To, SendQubit send => send.To, _ => null };
        if (receiver is null)
        {
            return instruction.Event is Halt
                ? []
                : steps.Of(option.Agent, entered).Select(step => (step with { Taken = [instruction] }, (Option)null));
        }
        return
            from answer in all
            where answer.Agent == receiver && !(answer.IsArm && instruction.Event is Send { Audience: [_, ..] })
            from step in steps.Of(option.Agent, Moved(entered, answer.Agent, answer.Place))
            select (step with { Taken = [instruction, InstructionOf(answer)] }, answer);
    }

    private static ImmutableArray<LocalState> Moved(ImmutableArray<LocalState> agents, AgentId agent, int place) =>
        agents.SetItem(agent.Value, agents[agent.Value] with { Place = place, Waited = 0 });

    private TwinStep Finish(Option halt, ImmutableArray<LocalState> agents)
    {
        var after = network.Agents.Aggregate(agents, (so, agent) => Moved(so, agent.Id, agent.End));
        return new(halt.Agent, null, after, [new(after[halt.Agent.Value])]) { Taken = [InstructionOf(halt)] };
    }

    // Somebody who holds and knows every qubit does the events, and the true holders lose what she loses.
    private TwinStep Tick(List<Option> waiting, ImmutableArray<LocalState> agents)
    {
        var qubits = network.InitialStates.SelectMany(initial => initial.Qubits);
        var everyone = new Outcome(new LocalState(0, [], [], [])).Flag(qubits, LocalState.Known);
        var outcomes = new TwinEvents(network).Run(new MacroCall("", network.Tick.Events), everyone);
        ImmutableArray<LocalState> after = [.. network.Agents.Select(agent => Aged(agent, agents[agent.Id.Value]))];
        var actor = waiting[0].Agent;
        return new(actor, null, after, outcomes.ConvertAll(outcome => outcome with { Local = after[actor.Value] }))
        {
            IsTick = true,
        };

        LocalState Aged(Agent agent, LocalState local) => local with
        {
            Waited = local.Waited + (waiting.Exists(option => option.Agent == agent.Id) ? 1 : 0),
            Flags = local.Flags.ToImmutableDictionary(
                flag => flag.Key, flag => Math.Min(flag.Value, outcomes[0].Local.Flags[flag.Key])),
            Values = local.Values.ToImmutableDictionary(
                value => value.Key,
                value => network[((AgentRegister)value.Key).Id] is { IsClock: true } clock && local.Place < agent.End
                    ? Math.Min(value.Value + 1, clock.Range.Max)
                    : value.Value),
        };
    }

    /// <summary>An instruction that an agent is willing to take.</summary>
    private sealed record Option(AgentId Agent, int Place, bool IsArm, int? Delay);
}
