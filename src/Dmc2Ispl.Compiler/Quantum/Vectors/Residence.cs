namespace Dmc2Ispl.Quantum;

/// <summary>A large vector's memory, if it has any now, and how to fill it again.</summary>
internal sealed class Residence(Recipe recipe)
{
    public Recipe Recipe { get; set; } = recipe;

    public NativeBuffer? Buffer { get; set; }

    public int Holds { get; set; }

    public long LastUse { get; set; }
}

/// <summary>Large vectors that must not be dropped for now.</summary>
internal readonly struct Hold(List<Residence>? held) : IDisposable
{
    public void Add(Residence residence)
    {
        residence.Holds++;
        held!.Add(residence);
    }

    public void Dispose() => held?.ForEach(residence => residence.Holds--);
}
