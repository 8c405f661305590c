namespace Dmc2Ispl.Circuits;

/// <summary>
/// How an operation uses a wire. Neighbours that use it in the same way may change places, unless that way is alone.
/// </summary>
internal enum Way { Alone, Reads, Adds, DiagonalZ, DiagonalX }

internal readonly record struct Use(Wire Wire, Way Way);

internal static class Uses
{
    /// <summary>The qubits that it acts on, without a chain's bond.</summary>
    public static ImmutableArray<Wire> Qubits(this Operation operation) => operation switch
    {
        Instrument instrument => instrument.Qubits,
        Load load => load.Qubits,
        ChainLink link => [link.Qubit],
        Block block => [.. block.Qubits.Values.Select(qubit => qubit.State).OfType<Wire>()],
        _ => [],
    };

    /// <summary>Replaces the list's contents with the operation's wires, each once.</summary>
    public static void Find(this Operation operation, List<Use> uses)
    {
        uses.Clear();
        var axes = (operation as Instrument)?.Axes ?? [];
        foreach (var qubit in operation.Qubits())
        {
            var axis = axes.IsEmpty ? Axis.None : axes[uses.Count];
            uses.Add(new(qubit, axis == Axis.Z ? Way.DiagonalZ : axis == Axis.X ? Way.DiagonalX : Way.Alone));
        }
        var inputs = operation.Inputs.AsSpan();
        switch (operation)
        {
            case Compute compute when inputs is [var first, ..] && first == compute.Target:
                uses.Add(new(first, Way.Adds));
                inputs = inputs[1..];
                break;
            case Compute compute:
                uses.Add(new(compute.Target, Way.Alone));
                break;
            case Instrument { Target: { } target }:
                uses.Add(new(target, Way.Alone));
                break;
            case ChainLink { Chain: var chain }:
                uses.Add(new(chain.Bond, Way.Adds));
                if (chain.Mismatch is { } mismatch)
                    uses.Add(new(mismatch, Way.Adds));
                break;
            case Block block:
                uses.AddRange(block.Written.Select(wire => new Use(wire, Way.Alone)));
                inputs = inputs[block.Written.Length..];
                break;
        }
        foreach (var input in inputs)
            uses.Add(new(input, Way.Reads));
    }
}
