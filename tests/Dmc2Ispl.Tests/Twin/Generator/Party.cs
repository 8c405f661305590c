namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>An agent being written, and what is sure to be so at the end of her statements so far.</summary>
internal sealed class Party(string name)
{
    public string Name => name;

    /// <summary>Her first three sets, as text.</summary>
    public string Heading { get; set; } = "";

    /// <summary>In time order: events without their semicolons, and the lines that open and close blocks.</summary>
    public List<string> Lines { get; } = [];

    /// <summary>Whether she has a statement that a list of events cannot hold.</summary>
    public bool NeedsBlock => Lines.Exists(line => line == "}" || line.Contains(":=", StringComparison.Ordinal));

    /// <summary>Every bit that she has anywhere.</summary>
    public List<string> Bits { get; } = [];

    public ImmutableList<string> Defined { get; set; } = [];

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
}
