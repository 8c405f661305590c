using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>Messages are private, so an eavesdropper whom nobody sends anything makes every protocol look secret.</summary>
internal static class ObserverNotes
{
    public static IEnumerable<Diagnostic> Of(Network network, Property property)
    {
        var (group, secrets) = (property as EndQuery)?.Question switch
        {
            GuessOf guess => (guess.Guessers, guess.Secrets),
            EntropyOf entropy => (entropy.Observers, entropy.Secrets),
            LeastEntropyOf { IsRushing: false } least => (new(network[least.Attacker].Name, [least.Attacker]), least.Secrets),
            _ => (new Group("", []), []),
        };
        var isAboutOthers = secrets.SelectMany(secret => secret.Registers()).OfType<AgentRegister>()
            .Any(register => !group.Members.Contains(network[register.Id].Owner));
        return isAboutOthers && !group.Members.Select(member => network[member]).Any(Learns)
            ? [Notes.ReceivesNothing(property.Span, group.Name)]
            : [];

        bool Learns(Agent agent) => agent.Instructions.Any(each => each.Event is Receive or ReceiveQubit)
            || ChoiConstruction.SharedQubits(network, agent).Any();
    }
}
