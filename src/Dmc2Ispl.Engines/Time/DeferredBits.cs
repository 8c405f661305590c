using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// Finds the bits that only ever feed Pauli corrections, through parities and messages. By the principle of deferred measurement
/// they can be kept beside the qubits, so their outcomes do not multiply the classical states. In a repeater chain that is a
/// factor of four for each node.
/// </summary>
internal static class DeferredBits
{
    /// <param name="needed">The registers that a query reads.</param>
    public static HashSet<RegisterId> Of(Network network, IEnumerable<RegisterId> needed, Budget budget)
    {
        // For each register, those whose values flow into it. If its value must be known, so must theirs.
        var sources = network.Registers.Select(_ => new List<RegisterId>()).ToArray();
        var known = new Stack<RegisterId>(needed.Concat(network.Registers
            .Where(register => register.IsInput || register.IsClock || register.Range != ValueRange.Bit)
            .Select(register => register.Id)));
        var receives = network.Agents
            .SelectMany(agent => agent.Instructions.Select(each => each.Event).OfType<Receive>(), (agent, e) => (agent.Id, e))
            .ToLookup(each => (each.e.From, To: each.Id), each => each.e.Target);
        foreach (var agent in network.Agents)
        {
            foreach (var e in agent.Instructions.SelectMany(instruction => instruction.Event.Flatten()))
            {
                budget.Tick();
                List<RegisterId> read = [.. e.Expressions().SelectMany(IdsIn)];
                List<Register> targets = e switch
                {
                    Assign assign => [assign.Target],
                    Send send when read.Count > 0 => [.. receives[(agent.Id, send.To)].Distinct()],
                    _ => [],
                };
                if (e is Correct or Assign or Send && IsParity(e.Expressions()[0])
                    && !targets.Exists(each => each is LocalRegister))
                    targets.ForEach(target => sources[((AgentRegister)target).Id.Value].AddRange(read));
                else
                    read.ForEach(known.Push);
                if (e is Flip { Target: AgentRegister coin })
                    known.Push(coin.Id);
            }
        }

        var deferred = network.Registers.Select(register => register.Id).ToHashSet();
        while (known.TryPop(out var register))
        {
            budget.Tick();
            if (deferred.Remove(register))
                sources[register.Value].ForEach(known.Push);
        }
        return deferred;
    }

    /// <summary>The agents' registers that an expression reads, with repeats.</summary>
    public static IEnumerable<RegisterId> IdsIn(Expression expression) =>
        expression.Registers().OfType<AgentRegister>().Select(register => register.Id);

    private static bool IsParity(Expression expression) =>
        expression is Literal or Register || (expression is BitSum sum && sum.Terms.All(IsParity));
}
