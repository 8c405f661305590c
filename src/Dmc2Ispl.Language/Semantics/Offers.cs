using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>A step that an agent is willing to take from where she stands: a message, or the end of a wait.</summary>
/// <param name="Point">Its instruction, which is at her place or is an arm of her <c>select</c>.</param>
/// <param name="Delay">For a wait, the ticks that must have passed at her place. Null for a message.</param>
internal readonly record struct Offer(ProgramPoint Point, int? Delay);

/// <summary>What an agent waits for, at a message, a <c>wait</c> or a <c>select</c>.</summary>
internal static class Offers
{
    /// <summary>Whether an agent at this event may be unable to take a step.</summary>
    public static bool MayBlock(this Event e) => e is Wait or Select or Halt || e.Peer() is not null;

    /// <summary>Where the agent stands when she takes this instruction: for an arm, at its <c>select</c>.</summary>
    public static ProgramPoint PlaceOf(this Network network, ProgramPoint point) =>
        network[point].ArmOf is { } select ? point with { Place = select } : point;

    /// <summary>The guard of an arm; null for any other instruction.</summary>
    public static Expression? GuardOf(this Network network, ProgramPoint point) => network[point].ArmOf is null
        ? null
        : ((Select)network[network.PlaceOf(point)].Event).Arms.First(arm => arm.Place == point.Place).Guard;

    /// <summary>The instructions that she may take from a place, whatever their guards. There are none at her end.</summary>
    public static IEnumerable<ProgramPoint> OptionsAt(this Network network, ProgramPoint at) =>
        at.Place == network[at.Agent].End ? []
        : network[at].Event is Select select ? select.Arms.Select(arm => at with { Place = arm.Place })
        : [at];

    /// <summary>Whether she may count ticks at this place.</summary>
    public static bool HasTimerAt(this Network network, ProgramPoint at) =>
        network.OptionsAt(at).Any(option => network[option].Event is Wait);

    /// <summary>The registers that decide what she offers at a place.</summary>
    public static IEnumerable<AgentRegister> DecidingAt(this Network network, ProgramPoint at) => network.OptionsAt(at)
        .Append(at)
        .Where(point => point.Place < network[at.Agent].End && network[point].Event is Wait or Select)
        .SelectMany(point => network[point].Event.Registers())
        .OfType<AgentRegister>();

    /// <summary>Adds her offers in the order of the text. She has not finished.</summary>
    /// <exception cref="RunErrorException">A guard or a delay has no proper value.</exception>
    public static void Add<TState>(Network network, TState state, ProgramPoint at, List<Offer> offers)
        where TState : IClassicalState
    {
        if (network[at].Event is not Select select)
        {
            AddIfOpen(network, state, at, null, offers);
            return;
        }
        foreach (var arm in select.Arms)
            AddIfOpen(network, state, at with { Place = arm.Place }, arm.Guard, offers);
    }

    /// <summary>The same for one of her options.</summary>
    public static void AddIfOpen<TState>(Network network, TState state, ProgramPoint point, Expression? guard, List<Offer> offers)
        where TState : IClassicalState
    {
        var interpreter = new StepInterpreter<TState>(network, state, point, null);
        if (!interpreter.IsOpen(guard))
            return;
        if (network[point].Event is Wait wait)
            offers.Add(new(point, interpreter.TicksOf(wait)));
        else if (network[point].Event.Peer() is not null)
            offers.Add(new(point, null));
    }
}
