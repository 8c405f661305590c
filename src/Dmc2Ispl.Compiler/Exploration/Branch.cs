using Dmc2Ispl.Models;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Exploration;

/// <summary>One way that a step may go, so far.</summary>
/// <param name="Written">The places, bits, flags and names that it has set.</param>
/// <param name="Locals">A macro's own bits, by index.</param>
/// <param name="Factors">What has become of the systems that hold the step's qubits.</param>
internal sealed record Branch(
    double Probability, int Outcome, Dictionary<int, int> Written, Dictionary<int, int> Locals, List<Factor> Factors)
{
    public Branch Fork(int outcome, double probability) =>
        new(Probability * probability, outcome, new(Written), new(Locals), [.. Factors]);

    public void Set(VariableId variable, int value) => Written[variable.Value] = value;

    public Factor FactorOf(QubitId qubit) => Factors.Find(factor => factor.Qubits.Contains(qubit))!;

    public void Replace(IReadOnlyList<Factor> old, ImmutableArray<Factor> made)
    {
        foreach (var factor in old)
            Factors.Remove(factor);
        Factors.AddRange(made);
    }

    /// <summary>Joins the branches that have come to the same thing, as happens once a macro forgets an outcome.</summary>
    public static List<Branch> Merge(List<Branch> branches) => branches.Count == 1 ? branches :
    [
        .. branches
            .GroupBy(branch => branch.Key())
            .Select((same, index) => same.First() with { Outcome = index, Probability = same.Sum(branch => branch.Probability) }),
    ];

    // The branches of a step set the same variables in the same order.
    private string Key() => string.Join(
        ';',
        Factors
            .Select(factor => $"{string.Join(',', factor.Qubits)}:{factor.Substate.Id}")
            .Order(StringComparer.Ordinal)
            .Append(string.Join(',', Written.Values))
            .Append(string.Join(',', Locals.Values)));
}
