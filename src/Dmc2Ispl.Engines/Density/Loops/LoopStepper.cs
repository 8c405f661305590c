using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Takes the members of a block through their steps in one order, since all orders have the same ends. It stops only where the
/// classical state is not enough to go on, and between two rounds of a loop.
/// </summary>
internal sealed class LoopStepper
{
    private readonly ClassicalLayout slots;
    private readonly LiveVariables[] live;
    private readonly TallyId? tally;
    private readonly WorkCounter work;

    /// <param name="needed">The slots that are read after the block.</param>
    public LoopStepper(DensityEvolution evolution, ClassicalLayout slots, IReadOnlySet<int> needed)
    {
        this.slots = slots;
        tally = evolution.Goal.Tally;
        work = evolution.Density.Work;
        live = [.. Enumerable.Range(0, slots.Programs.Length).Select(member => new LiveVariables(slots, member, needed, work))];
        Machine = new(evolution.Network, slots, (member, _, value) =>
        {
            if (slots.ViewOf(member) is var view and >= 0)
                Machine!.State[view] = evolution.Density.Histories.After(Machine.State[view], value);
        });
    }

    public RowMachine Machine { get; }

    /// <summary>
    /// Goes on to the next action. There is none after an error, at the end, or when all who can move are at a <c>while</c>.
    /// </summary>
    public QuantumAction? Settle()
    {
        QuantumAction? action = null;
        while (action is null && Machine.Fault is null && NextMember() is var member and >= 0)
        {
            work.SpendEntries(2 + (live.Length / 8));
            action = Machine.Begin(member);
            if (action?.Line.Event is AddToTally added && (added.Tally != tally || action.Values[0] == 0))
            {
                Machine.Finish(action, 0);
                action = null;
            }
        }
        foreach (var each in live)
            each.Forget(Machine.State);
        return action;
    }

    public bool IsBetweenRounds() => Enumerable.Range(0, live.Length).Any(IsAtWhile);

    /// <summary>They take their tests together, so that one who loops for ever keeps no other from her errors.</summary>
    public void BeginRound()
    {
        for (var member = 0; member < live.Length && Machine.Fault is null; member++)
        {
            if (IsAtWhile(member))
                Machine.Begin(member);
        }
    }

    private bool IsAtWhile(int member) => Machine.State[member] >= 0 && slots.Programs[member].IsHead(Machine.State[member]);

    // Those outside loops go first: they use up what they were told, so that it can be forgotten.
    private int NextMember()
    {
        var next = -1;
        for (var member = 0; member < live.Length; member++)
        {
            if (Machine.LineOf(member) is not { } line || line.Event is Receive or ReceiveQubit || IsAtWhile(member)
                || (line.Event is Send or SendQubit && Machine.MessageOf(member) is null))
                continue;
            if (!slots.Programs[member].InstructionOf(line).InLoop)
                return member;
            if (next < 0)
                next = member;
        }
        return next;
    }
}
