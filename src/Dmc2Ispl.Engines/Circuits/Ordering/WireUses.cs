using System.Diagnostics;
using Dmc2Ispl.Engines.Circuits.States;

namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>
/// How an operation uses a wire. Neighbours that use it in the same way may change places, unless that way is alone.
/// </summary>
internal enum WireAccess { Alone, Reads, Adds, DiagonalZ, DiagonalX }

internal readonly record struct WireUse(Wire Wire, WireAccess Way);

internal static class WireUses
{
    /// <summary>The qubits that it acts on, without the bond of a matrix product state.</summary>
    public static ImmutableArray<Wire> Qubits(this Operation operation) => operation switch
    {
        Instrument instrument => instrument.Qubits,
        LoadState load => load.Qubits,
        MpsSite site => [site.Qubit],
        LoopBlock block => [.. block.Qubits.Values.Select(qubit => qubit.State).OfType<Wire>()],
        Computation or TallyAddition or ErrorCheck or Observation or StepMarker or DropWire => [],
        _ => throw new UnreachableException($"Unhandled operation {operation}"),
    };

    /// <summary>Replaces the list's contents with the operation's wires, each once.</summary>
    public static void Find(this Operation operation, List<WireUse> uses)
    {
        uses.Clear();
        var e = (operation as EventInstrument)?.Event;
        foreach (var qubit in operation.Qubits())
            uses.Add(new(qubit, e is null ? WireAccess.Alone : DiagonalBases.Of(e, uses.Count)));
        var inputs = operation.Inputs.AsSpan();
        switch (operation)
        {
            case Accumulation sum:
                uses.Add(new(sum.Target, WireAccess.Adds));
                inputs = inputs[1..];
                break;
            case Computation compute:
                uses.Add(new(compute.Target, WireAccess.Alone));
                break;
            case Instrument { Target: { } target }:
                uses.Add(new(target, WireAccess.Alone));
                break;
            case MpsSite { Mps: var mps }:
                uses.Add(new(mps.Bond, WireAccess.Adds));
                if (mps.Mismatch is { } mismatch)
                    uses.Add(new(mismatch, WireAccess.Adds));
                break;
            case LoopBlock block:
                uses.AddRange(block.Written.Select(wire => new WireUse(wire, WireAccess.Alone)));
                inputs = inputs[block.Written.Length..];
                break;
        }
        foreach (var input in inputs)
            uses.Add(new(input, WireAccess.Reads));
    }
}
