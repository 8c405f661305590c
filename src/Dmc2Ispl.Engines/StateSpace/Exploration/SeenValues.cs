using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>The values that a step's variables had before it, and which of them it has read.</summary>
/// <param name="seen">By ascending variable.</param>
internal sealed class SeenValues(VariableLayout layout, ImmutableArray<FactorAssignment> seen)
{
    private readonly bool[] isRead = new bool[seen.Length];

    /// <summary>Whether some branch has read the value seen at this index.</summary>
    public bool IsRead(int index) => isRead[index] || layout[seen[index].Variable] is QubitVariable or PlaceVariable;

    public void ReadAll() => Array.Fill(isRead, true);

    public int Peek(VariableId variable) => seen[IndexOf(variable)].Value;

    public int Read(VariableId variable)
    {
        var index = IndexOf(variable);
        isRead[index] = true;
        return seen[index].Value;
    }

    private int IndexOf(VariableId variable) => seen.AsSpan().BinarySearch(new AtLevel(variable.Value));

    private readonly struct AtLevel(int level) : IComparable<FactorAssignment>
    {
        public int CompareTo(FactorAssignment other) => level - other.Variable.Value;
    }
}
