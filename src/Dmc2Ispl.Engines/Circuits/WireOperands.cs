using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>In an expression, a wire in the place of a register.</summary>
internal sealed record WireRegister(Wire Wire, ExpressionBounds Bounds) : Register
{
    /// <summary>A wire that always holds 0 or 1.</summary>
    public static WireRegister Bit(Wire wire) => new(wire, new(0, 1, IsWhole: true, IsSure: true));

    /// <summary>A wire that may hold any number, or none.</summary>
    public static WireRegister Any(Wire wire) => new(wire, new(-int.MaxValue, int.MaxValue, IsWhole: true, IsSure: false));

    /// <summary>What is certain of an expression over wires. A check that cannot fail is left out of the circuit.</summary>
    public static ExpressionBounds BoundsOf(Expression expression) =>
        ExpressionBounds.Of(expression, register => ((WireRegister)register).Bounds);
}

/// <summary>That a wire holds a value, which may be <see cref="Wire.Undefined"/>; or, if negated, that it does not.</summary>
internal readonly record struct WireTest(Wire Wire, int Value = 1, bool IsNegated = false)
{
    public static WireTest operator !(WireTest test) => test with { IsNegated = !test.IsNegated };

    public bool Passes(int held) => held == Value != IsNegated;
}

/// <summary>
/// The classical operands of an operation: its guard, and its arguments, which are expressions over <see cref="WireRegister"/>s.
/// A pass may look into them, or have them worked out from the values of the <see cref="Inputs"/>, given in that order.
/// </summary>
internal sealed class WireOperands
{
    private const int MostInputsSearched = 16;

    // Work space for evaluating, so one circuit is for one thread at a time.
    private InputReader? reader;

    public WireOperands(ImmutableArray<WireTest> guard, params ImmutableArray<Expression> arguments)
    {
        Guard = guard;
        Arguments = arguments;
        if (guard.IsEmpty && arguments.All(argument => argument is Literal))
            return;
        var read = arguments.SelectMany(argument => argument.Registers()).Select(register => ((WireRegister)register).Wire);
        Inputs = [.. guard.Select(test => test.Wire).Concat(read).Distinct()];
    }

    public static WireOperands None { get; } = new([]);

    /// <summary>The operation acts only in the runs that pass all of these.</summary>
    public ImmutableArray<WireTest> Guard { get; }

    public ImmutableArray<Expression> Arguments { get; }

    /// <summary>The wires of the guard and then those of the arguments, each once.</summary>
    public ImmutableArray<Wire> Inputs { get; } = [];

    public WireOperands Under(WireTest test) => new(Guard.Add(test), Arguments);

    public bool IsActive(ReadOnlySpan<int> inputs)
    {
        foreach (var test in Guard)
        {
            if (!test.Passes(inputs[PositionOf(test.Wire, Inputs)]))
                return false;
        }
        return true;
    }

    /// <summary>That of one argument. NaN if it has none, or reads what is undefined.</summary>
    public double Value(ReadOnlySpan<int> inputs, int index = 0) => Arguments[index] switch
    {
        Literal literal => literal.Value,
        WireRegister only => inputs[PositionOf(only.Wire, Inputs)] is var held and not Wire.Undefined ? held : double.NaN,
        var argument => (reader ??= new(Inputs)).Value(argument, inputs),
    };

    public double[] Values(ReadOnlySpan<int> inputs)
    {
        double[] values = Arguments.IsEmpty ? [] : new double[Arguments.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = Value(inputs, i);
        return values;
    }

    private static int PositionOf(Wire wire, ImmutableArray<Wire> wires)
    {
        var position = 0;
        while (wires[position].Index != wire.Index)
            position++;
        return position;
    }

    private sealed class InputReader
    {
        private readonly ImmutableArray<Wire> wires;
        private readonly Dictionary<Wire, int>? positions;
        private readonly Func<Register, int> read;
        private readonly int[] held;
        private bool metUndefined;

        public InputReader(ImmutableArray<Wire> wires)
        {
            this.wires = wires;
            held = new int[wires.Length];
            read = Read;
            if (wires.Length > MostInputsSearched)
                positions = wires.Index().ToDictionary(each => each.Item, each => each.Index);
        }

        public double Value(Expression expression, ReadOnlySpan<int> inputs)
        {
            inputs.CopyTo(held);
            metUndefined = false;
            var value = expression.Value(read);
            return metUndefined ? double.NaN : value;
        }

        private int Read(Register register)
        {
            var wire = ((WireRegister)register).Wire;
            var value = held[positions?[wire] ?? PositionOf(wire, wires)];
            metUndefined |= value == Wire.Undefined;
            return value;
        }
    }
}
