using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>Marks off a <c>while</c> and all that may answer it as one <see cref="LoopBlock"/>.</summary>
internal sealed class BlockLowering(SymbolicStore store, ImmutableArray<GuardedPlaces> frontiers)
{
    private readonly UnorderedCircuit unordered = store.Unordered;
    private readonly SortedDictionary<int, (int First, int Exit)> stretches = [];
    private readonly List<Wire> written = [], read = [];

    /// <summary>Gives the members' frontiers, which are then past the block.</summary>
    public static List<GuardedPlaces> Add(
        SymbolicStore store, ImmutableArray<GuardedPlaces> frontiers, GuardedPlaces looping, int place)
    {
        var block = new BlockLowering(store, frontiers);
        block.Delimit(looping, place);
        store.Unordered.At = new(looping.Agent.Id, place);
        block.Lower();
        store.Unordered.At = null;
        return [.. block.stretches.Keys.Select(agent => frontiers[agent])];
    }

    /// <summary>Makes one block of all that the agents do.</summary>
    public static void AddWhole(SymbolicStore store, ImmutableArray<GuardedPlaces> frontiers)
    {
        var block = new BlockLowering(store, frontiers);
        foreach (var agent in store.Network.Agents.Where(agent => agent.End > 0))
            block.stretches[agent.Id.Value] = (0, agent.End);
        store.Unordered.At = new(new(block.stretches.Keys.First()), 0);
        block.Lower();
        store.Unordered.At = null;
    }

    // A partner stays through her last message with each member who mentions her. So whoever is stuck at the end stays stuck.
    private void Delimit(GuardedPlaces looping, int loop)
    {
        var end = ExitAfter(looping.Agent, loop);
        if (looping.Agent.Instructions[loop..end].All(each => each.Event.Peer() is null))
        {
            stretches[looping.Agent.Id.Value] = (loop, end);
            return;
        }
        Queue<(GuardedPlaces Member, int Last)> pending = new([(looping, loop)]);
        HashSet<(AgentId, AgentId)> pairs = [];
        while (pending.TryDequeue(out var next))
        {
            var agent = next.Member.Agent;
            var isNew = !stretches.TryGetValue(agent.Id.Value, out var stretch);
            if (isNew)
                stretch.First = stretch.Exit = next.Member.All.SelectMany(places => places.Keys).DefaultIfEmpty(agent.End).Min();
            if (next.Last < stretch.Exit)
                continue;
            var exit = ExitAfter(agent, next.Last);
            stretches[agent.Id.Value] = (stretch.First, exit);
            foreach (var peer in agent.Instructions[stretch.Exit..exit].Select(each => each.Event.Peer()).OfType<AgentId>())
            {
                if (pairs.Add((agent.Id, peer)))
                    pending.Enqueue((frontiers[peer.Value], LastMessage(store.Network[peer], agent.Id)));
            }
        }
    }

    private int LastMessage(Agent agent, AgentId peer)
    {
        var place = agent.End - 1;
        while (place >= 0 && agent.Instructions[place].Event.Peer() != peer)
        {
            unordered.Budget.Tick();
            place--;
        }
        return place;
    }

    // What she does alone after a message stays in the block, so that what she was told can be used up there.
    private int ExitAfter(Agent agent, int last)
    {
        if (!agent.Instructions[last].InLoop)
        {
            var exit = last + 1;
            while (exit < agent.End && agent.Instructions[exit] is { InLoop: false } next && next.Event.Peer() is null)
                exit++;
            return exit;
        }
        // The outermost loop ends at the last instruction that leads back to this place or before it.
        var end = last + 1;
        for (var place = last; place < agent.End && agent.Instructions[place].InLoop; place++)
        {
            unordered.Budget.Tick();
            if (Successors(agent.Instructions[place]).Min() is var back && back <= place && back < end)
                end = place + 1;
        }
        return end;
    }

    private static int[] Successors(Instruction instruction) =>
        instruction.Event is Test test ? [instruction.Next, test.Else] : [instruction.Next];

    private void Lower()
    {
        var entries = stretches.Keys.ToDictionary(agent => agent, Enter);
        ImmutableArray<BlockMember> members =
            [.. stretches.Select(
                each => new BlockMember(new(each.Key), Copy(entries[each.Key].Place), each.Value.First, each.Value.Exit))];
        var events = members.SelectMany(InstructionsOf).SelectMany(each => each.Event.Flatten()).ToList();

        var receivers =
            events.OfType<ReceiveQubit>().Select(each => each.Qubit).OfType<NamedQubit>().Select(each => each.Name).ToHashSet();
        var passed = Meanings(events.OfType<SendQubit>(), []);
        var touched = Meanings(events.Where(e => e is not (SendQubit or MacroCall or Conditional)), passed);
        var names = events.SelectMany(e => e.Qubits()).OfType<NamedQubit>().Select(each => each.Name).Concat(receivers).Distinct()
            .ToDictionary(name => name, name => receivers.Contains(name)
                ? Rewrite(ref store.Names[name.Value], 0, int.MaxValue,
                    [.. Candidates(name).Union(passed.Select(qubit => qubit.Value))])
                : Keep(store.Names[name.Value]));
        var targets = events.Select(e => e.Target()).OfType<AgentRegister>().Select(each => each.Id).ToHashSet();
        var registers = events.SelectMany(e => e.Registers()).OfType<AgentRegister>().Select(each => each.Id).Distinct()
            .ToDictionary(id => id, id => targets.Contains(id)
                ? Rewrite(ref store.Registers[id.Value], store.Network[id].Range.Min, store.Network[id].Range.Max, [])
                : Keep(store.Registers[id.Value]));
        var qubits = touched.Union(passed).ToDictionary(qubit => qubit, qubit =>
        {
            var holder = store.Holders[qubit];
            var wire = passed.Contains(qubit) ? Rewrite(ref holder, -1, frontiers.Length - 1, []) : Keep(holder);
            store.Holders[qubit] = holder;
            return new BlockQubit(touched.Contains(qubit) ? store.WireOf(qubit) : null, wire);
        });
        unordered.Add(new LoopBlock(members, registers, names, qubits, [.. written, .. read.Distinct()], [.. written]));
        foreach (var member in members)
            Leave(member, entries[member.Agent.Value].Guard);

        SortedSet<QubitId> Meanings(IEnumerable<Event> users, SortedSet<QubitId> received) => new(
            users.SelectMany(e => e.Qubits()).Distinct().SelectMany(operand => operand is NamedQubit { Name: var name }
                ? Candidates(name).Where(value => value != Wire.Undefined).Select(value => new QubitId(value))
                    .Concat(receivers.Contains(name) ? received : [])
                : [((NumberedQubit)operand).Qubit]),
            Comparer<QubitId>.Create((a, b) => a.Value.CompareTo(b.Value)));
    }

    private IEnumerable<Instruction> InstructionsOf(BlockMember member) =>
        store.Network[member.Agent].Instructions[member.First..member.Exit];

    private IEnumerable<int> Candidates(QubitNameId name) =>
        store.Numbers.Cases(Guard.Always, store.Names[name.Value]).Select(each => each.Value);

    // Takes her places in the block off her frontier.
    private (SymbolicValue Place, Guard Guard) Enter(int agent)
    {
        var (first, exit) = stretches[agent];
        var (place, inside) = (SymbolicValue.Of(exit), Guard.Never);
        foreach (var places in frontiers[agent].All)
        {
            foreach (var (at, guard) in places.Where(each => each.Key >= first && each.Key < exit).ToList())
            {
                place = store.Numbers.Choose(guard, SymbolicValue.Of(at), place);
                inside = store.Guards.Or(inside, guard);
                places.Remove(at);
            }
        }
        return (place, inside);
    }

    private void Leave(BlockMember member, Guard inside)
    {
        const int Stuck = -1;
        var exits = InstructionsOf(member).SelectMany(Successors).Where(place => place >= member.Exit).Distinct().Order();
        var place = new SymbolicValue(0, int.MaxValue, Guard.Never) { Wire = member.Place, Candidates = [.. exits, Stuck] };
        foreach (var (exit, guard) in store.Numbers.Cases(inside, place))
        {
            if (exit == Stuck)
                frontiers[member.Agent.Value].Stick(place, guard);
            else
                frontiers[member.Agent.Value].Arrive(exit, guard);
        }
    }

    private Wire Keep(SymbolicValue number)
    {
        number.Grows = null;
        read.Add(store.Numbers.WireOf(number));
        return read[^1];
    }

    private Wire Copy(SymbolicValue number)
    {
        written.Add(unordered.Assign(store.Numbers.ValueOf(number)));
        return written[^1];
    }

    private Wire Rewrite(ref SymbolicValue number, int min, int max, ImmutableArray<int> candidates)
    {
        number = new(min, max, number.Lacking) { Wire = Copy(number), Candidates = candidates };
        return number.Wire.Value;
    }
}
