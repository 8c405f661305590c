using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary.Play;

/// <summary>
/// Liveness: the registers and qubit operands that each agent may still use from each of her places. Forgetting the rest lets
/// runs merge.
/// </summary>
internal sealed class FutureUses
{
    private readonly Network network;
    private readonly RunLayout layout;
    private readonly AgentId? attacker;
    private readonly HashSet<Register> asked;
    private readonly HashSet<QubitId> coupled;

    // By agent and place. Each element is an AgentRegister or a QubitOperand.
    private readonly ImmutableHashSet<object>[][] live;

    /// <param name="asked">The registers that are read at the end.</param>
    public FutureUses(Network network, RunLayout layout, AgentId? attacker, HashSet<Register> asked, WorkMeter meter)
    {
        (this.network, this.layout, this.attacker, this.asked) = (network, layout, attacker, asked);
        coupled = [.. network.Tick.Couplings.SelectMany(qubits => qubits)];
        live = [.. network.Agents.Select(agent => Analysed(agent, meter))];
    }

    /// <summary>Changes the branch's state, which must be a fresh copy.</summary>
    public RunBranch WithoutTheDead(RunBranch branch)
    {
        var state = branch.State;
        foreach (var register in network.Registers)
        {
            var own = new AgentRegister(register.Id);
            if (state.Read(own) is not null && !asked.Contains(own) && !At(state, register.Owner).Contains(own))
                state.Forget(register.Id);
        }
        foreach (var name in network.QubitNames)
        {
            if (name.Owner != attacker && !At(state, name.Owner).Contains(new NamedQubit(name.Id)))
                state.Forget(name.Id);
        }
        var dead = 0UL;
        foreach (var (bit, qubit) in layout.Qubits.Index())
        {
            if (((branch.Operator.Used >> bit) & 1) == 1 && !IsLive(state, qubit))
                dead |= 1UL << bit;
        }
        return new(state, branch.Operator.TracedOver(dead));
    }

    /// <summary>Whether its holder may still use it, or a tick may pass its state on. The attacker keeps hers apart.</summary>
    public bool IsLive(RunState state, QubitId qubit) => state.HolderOf(qubit) is { } holder
        ? MayUse(state, holder, qubit) || (holder != attacker && coupled.Contains(qubit))
        : coupled.Contains(qubit);

    /// <summary>Whether one of her later events may mean this qubit, without her receiving it into a name first.</summary>
    public bool MayUse(RunState state, AgentId agent, QubitId qubit) => agent != attacker
        && (At(state, agent).Contains(new NumberedQubit(qubit))
            || network.QubitNames.Any(name => name.Owner == agent && state.QubitNamed(name.Id) == qubit));

    private ImmutableHashSet<object> At(RunState state, AgentId agent) => live[agent.Value][state.PointOf(agent).Place];

    private ImmutableHashSet<object>[] Analysed(Agent agent, WorkMeter meter)
    {
        var sets = new ImmutableHashSet<object>[agent.End + 1];
        Array.Fill(sets, []);
        for (var hasGrown = agent.Id != attacker; hasGrown;)
        {
            hasGrown = false;
            for (var place = agent.End - 1; place >= 0; place--)
            {
                var (e, next) = (agent.Instructions[place].Event, agent.Instructions[place].Next);
                var later = e switch
                {
                    Select select => select.Arms.Aggregate(sets[^1], (all, arm) => all.Union(sets[arm.Place])),
                    Halt => [],
                    Test test => sets[next].Union(sets[test.Else]),
                    _ => sets[next],
                };
                meter.Add(500.0 * (e is Test or Select ? later.Count : 1));
                var here = Before(e, later);
                hasGrown |= agent.Instructions[place].InLoop && here.Count > sets[place].Count;
                sets[place] = here;
            }
        }
        return sets;
    }

    private static ImmutableHashSet<object> Before(Event e, ImmutableHashSet<object> later) => e switch
    {
        MacroCall call => Before(call.Events, later),
        Conditional choice => Before(choice.Then, later).Union(Before(choice.Else, later)).Union(Read(e)),
        ReceiveQubit { Qubit: NamedQubit name } => later.Remove(name),
        ReceiveQubit receive => later.Add(receive.Qubit),
        _ => (e.Target() is { } target ? later.Remove(target) : later).Union(Read(e)).Union(e.Qubits()),
    };

    private static ImmutableHashSet<object> Before(ImmutableArray<Event> events, ImmutableHashSet<object> later) =>
        events.Reverse().Aggregate(later, (sofar, e) => Before(e, sofar));

    private static IEnumerable<object> Read(Event e) =>
        e.Expressions().SelectMany(each => each.Registers()).OfType<AgentRegister>();
}
