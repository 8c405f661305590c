using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>A send and the receive that answers it. Messages are synchronous, so the two are one step.</summary>
internal readonly record struct Rendezvous(ProgramPoint Sender, ProgramPoint Receiver)
{
    /// <summary>
    /// The message that two agents at these places can pass, whichever of them sends. Null if there is none, as when either has
    /// finished, waits for somebody else, or waits for a number where the other sends a qubit.
    /// </summary>
    public static Rendezvous? Between(Network network, ProgramPoint one, ProgramPoint other)
    {
        if (one.Place == network[one.Agent].End || other.Place == network[other.Agent].End)
            return null;
        return Between(one, network[one].Event, other, network[other].Event);
    }

    /// <summary>The same, for a caller who has the events at hand.</summary>
    public static Rendezvous? Between(ProgramPoint one, Event first, ProgramPoint other, Event second)
    {
        if (first.Peer() != other.Agent || second.Peer() != one.Agent)
            return null;
        return Answers(second, first) ? new(one, other) : Answers(first, second) ? new(other, one) : null;
    }

    private static bool Answers(Event receive, Event send) => (send, receive) is (Send, Receive) or (SendQubit, ReceiveQubit);
}
