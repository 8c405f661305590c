using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>All that a wide step needs to know between two stages. Ways that come to equal ones go on as one.</summary>
/// <param name="Branch">It has the present value of every variable that is kept, but for the qubits.</param>
/// <param name="Before">What the kept variables had when the step began.</param>
/// <param name="Unseen">The combinations that the variables not yet looked at can still have, as a node.</param>
internal sealed record StageState(StepBranch Branch, List<FactorAssignment> Before, int Unseen)
{
    public StageState Copy(int unseen) => new(
        Branch with { Written = [.. Branch.Written], Factors = [.. Branch.Factors], Waiting = Branch.Waiting?.ToList() },
        [.. Before], unseen);

    public StageState Likelier(double more) => this with { Branch = Branch with { Probability = Branch.Probability + more } };

    /// <summary>Puts its lists in order, as they must be before it is compared. No gate may be waiting.</summary>
    public void Sort()
    {
        Branch.Written.Sort(ByVariable);
        Before.Sort(ByVariable);
        Branch.Factors.Sort((a, b) => a.Qubits[0].Value - b.Qubits[0].Value);
    }

    public bool Equals(StageState? other) => Unseen == other?.Unseen
        && Numbers(Branch.Written).SequenceEqual(Numbers(other.Branch.Written))
        && Numbers(Before).SequenceEqual(Numbers(other.Before))
        && Branch.Factors.SequenceEqual(other.Branch.Factors);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(Unseen);
        hash.AddBytes(Numbers(Branch.Written));
        hash.AddBytes(Numbers(Before));
        foreach (var factor in Branch.Factors)
            hash.Add(factor.GetHashCode());
        return hash.ToHashCode();
    }

    private static int ByVariable(FactorAssignment a, FactorAssignment b) => a.Variable.Value.CompareTo(b.Variable.Value);

    private static Span<byte> Numbers(List<FactorAssignment> list) => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(list));
}
