namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>
/// An agent, a macro or a procedure being written, and what is sure to be so at the end of her statements so far.
/// </summary>
internal sealed class Party(string name)
{
    public string Name => name;

    /// <summary>Her first three sets, as text.</summary>
    public string Heading { get; set; } = "";

    /// <summary>In time order: events without their semicolons, and the lines that open and close blocks.</summary>
    public List<string> Lines { get; } = [];

    /// <summary>Whether she has a statement that a list of events cannot hold.</summary>
    public bool NeedsBlock => CallsProcedure || Integers.Except(Inputs).Any()
        || Lines.Exists(line => line == "}" || line.Contains(":=", StringComparison.Ordinal));

    public bool CallsProcedure { get; set; }

    /// <summary>Whether she has a <c>while</c>, in a procedure or of her own.</summary>
    public bool Loops { get; set; }

    public List<string> Inputs { get; } = [];

    /// <summary>Every bit that she has anywhere.</summary>
    public List<string> Bits { get; } = [];

    public ImmutableList<string> Defined { get; set; } = [];

    /// <summary>Every integer that she has anywhere. <see cref="Arithmetic.RangeOf"/> gives their ranges.</summary>
    public List<string> Integers { get; } = [];

    public ImmutableList<string> DefinedIntegers { get; set; } = [];

    public ImmutableList<int> Held { get; set; } = [];

    public ImmutableSortedDictionary<string, int> Names { get; set; } =
        ImmutableSortedDictionary.Create<string, int>(StringComparer.Ordinal);

    public string Define(string bit)
    {
        if (!Bits.Contains(bit))
            Bits.Add(bit);
        Defined = Defined.Remove(bit).Add(bit);
        return bit;
    }

    public string DefineInteger(string integer)
    {
        if (!Integers.Contains(integer))
            Integers.Add(integer);
        DefinedIntegers = DefinedIntegers.Remove(integer).Add(integer);
        return integer;
    }
}
