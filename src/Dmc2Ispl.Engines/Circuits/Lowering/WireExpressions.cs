using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>In an expression, a wire in the place of a register.</summary>
internal sealed record WireRegister(Wire Wire, WireBounds Bounds) : Register;

/// <summary>Expressions over wires, which an operation works out together from its inputs.</summary>
internal sealed class WireExpressions
{
    private const int MostInputsSearched = 16;

    private readonly ImmutableArray<Expression> expressions;
    private readonly Dictionary<Wire, int>? positions;
    private readonly Func<Register, int> read;
    private readonly int[] held;
    private bool metUndefined;

    /// <param name="guard">The wire of the operation's guard, if it has one. It comes first among the inputs.</param>
    public WireExpressions(ImmutableArray<Wire> guard, params ImmutableArray<Expression> expressions)
    {
        (this.expressions, IsGuarded) = (expressions, !guard.IsEmpty);
        Inputs = expressions.All(each => each is Literal)
            ? guard
            : [.. guard.Concat(expressions.SelectMany(each => each.Registers()).Select(each => ((WireRegister)each).Wire))
                .Distinct()];
        held = Inputs.IsEmpty ? [] : new int[Inputs.Length];
        if (Inputs.Length > MostInputsSearched)
            positions = Inputs.Index().ToDictionary(each => each.Item, each => each.Index);
        read = Read;
    }

    public ImmutableArray<Wire> Inputs { get; }

    private bool IsGuarded { get; }

    public bool IsActive(ReadOnlySpan<int> inputs) => !IsGuarded || inputs[0] == 1;

    /// <summary>NaN if it has none, or reads what is undefined.</summary>
    public double Value(ReadOnlySpan<int> inputs, int index = 0)
    {
        inputs.CopyTo(held);
        metUndefined = false;
        var value = expressions[index].Value(read);
        return metUndefined ? double.NaN : value;
    }

    public double[] Values(ReadOnlySpan<int> inputs)
    {
        var values = new double[expressions.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = Value(inputs, i);
        return values;
    }

    private int Read(Register register)
    {
        var wire = ((WireRegister)register).Wire;
        var value = held[positions?[wire] ?? Inputs.IndexOf(wire)];
        metUndefined |= value == Wire.Undefined;
        return value;
    }
}
