namespace Dmc2Ispl.Engines.Stabilizer.Signals;

/// <summary>A classical value in a <see cref="CliffordNetwork"/>: a bit or a number, which is fixed once a run is.</summary>
/// <param name="Negated">Only for a bit.</param>
internal readonly record struct Signal(int Node, bool Negated = false)
{
    public static Signal False => new(0);

    public static Signal True => new(0, Negated: true);

    public static Signal operator !(Signal bit) => new(bit.Node, !bit.Negated);

    public static Signal Of(bool value) => new(0, value);

    /// <summary>Its value, from that of its node.</summary>
    public double From(double node) => Negated ? 1 - node : node;
}

/// <summary>It must take any values that its inputs can have each on their own, and never throw.</summary>
internal delegate double SignalFunction(ReadOnlySpan<double> inputs);

/// <summary>How a signal comes about. Its inputs are earlier nodes.</summary>
internal abstract record SignalNode(ImmutableArray<Signal> Inputs)
{
    /// <summary>In ascending order. Where its inputs depend on each other, some may be impossible.</summary>
    public virtual ImmutableArray<double> Values => [0, 1];

    public virtual bool IsBit => true;
}

/// <summary>A bit of the circuit.</summary>
internal sealed record ParityNode(int Bit) : SignalNode([]);

/// <summary>Any other function. The solvers tabulate it, so it should have few inputs.</summary>
internal abstract record FunctionNode(ImmutableArray<Signal> Inputs, SignalFunction Function) : SignalNode(Inputs);

/// <summary>A function of no special form. With no inputs it is a constant.</summary>
internal sealed record TableNode(ImmutableArray<Signal> Inputs, SignalFunction Function, ImmutableArray<double> Results)
    : FunctionNode(Inputs, Function)
{
    public override ImmutableArray<double> Values => Results;

    public override bool IsBit => Results is [0] or [0, 1];
}

/// <summary>The solvers look into this, since a conjunction of parities is a linear system.</summary>
internal sealed record AndNode(ImmutableArray<Signal> Inputs) : FunctionNode(Inputs, bits => bits[0] * bits[1]);

/// <summary>The sum of two whole numbers. A mean takes it term by term, however long the chain is.</summary>
internal sealed record AdditionNode(ImmutableArray<Signal> Inputs, int Min, int Max)
    : FunctionNode(Inputs, terms => terms[0] + terms[1])
{
    public override ImmutableArray<double> Values => [.. Enumerable.Range(Min, Max - Min + 1).Select(value => (double)value)];

    public override bool IsBit => Min >= 0 && Max <= 1;
}
