namespace Dmc2Ispl.Engines.Circuits;

/// <summary>
/// A network as operations on wires, in an order that keeps few wires alive. Every order of the agents' steps has the same ends
/// as this one. Each wire but those that were asked for is dropped straight after its last use.
/// </summary>
/// <param name="IsQubit">For each wire, by its index.</param>
internal sealed record Circuit(ImmutableArray<Operation> Operations, ImmutableArray<bool> IsQubit);
