using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// A <c>while</c> among a circuit's events. It never reaches a network: the binder lays it out as a test and the steps under it.
/// </summary>
internal sealed record CircuitLoop(Register Test, ImmutableArray<Event> Body) : Event
{
    /// <summary>Until bits are allocated: the wires from this one on are set in a round before that round reads them.</summary>
    public int FirstOwnWire { get; init; }

    public static bool IsIn(Event e) => e is CircuitLoop || (e is Conditional test && test.Then.Concat(test.Else).Any(IsIn));
}
