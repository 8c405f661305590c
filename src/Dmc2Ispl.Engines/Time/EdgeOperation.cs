using System.Runtime.CompilerServices;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Time;

internal enum EdgeOperationKind
{
    /// <summary>A gate, a channel or a <c>Prep</c>.</summary>
    Whole,

    /// <summary>One outcome of a measurement or a coin.</summary>
    Outcome,

    /// <summary>A measurement, whose outcome goes into the deferred bit in the last column.</summary>
    DeferredMeasurement,

    /// <summary>The correction's Pauli on the first column, where the deferred bit in the second is 1.</summary>
    DeferredCorrection,

    /// <summary>Adds the deferred bit in the second column to that in the first.</summary>
    AddBit,

    /// <summary>Sets a deferred bit to 0.</summary>
    ClearBit,
}

/// <summary>What one event on an edge of a <see cref="TimedGraph"/> does to the qubits and the deferred bits.</summary>
/// <param name="Values">Those of the event's expressions.</param>
/// <param name="Columns">The positions of its operands in a <see cref="PauliStrings"/> row.</param>
internal sealed record EdgeOperation(EdgeOperationKind Kind, Event? Event, double[] Values, int[] Columns, int Outcome = 0)
{
    public bool Equals(EdgeOperation? other) => other is not null && Kind == other.Kind && ReferenceEquals(Event, other.Event)
        && Outcome == other.Outcome && Values.SequenceEqual(other.Values) && Columns.SequenceEqual(other.Columns);

    public override int GetHashCode() => HashCode.Combine(
        Kind, RuntimeHelpers.GetHashCode(Event), Outcome, Values.Sum(),
        Columns.Aggregate(0, HashCode.Combine));
}
