using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>One way that a step may go, so far.</summary>
/// <param name="Written">The places, bits, flags and names that it has set, and a macro's own bits.</param>
/// <param name="Factors">What has become of the systems that hold the step's qubits.</param>
internal sealed record StepBranch(double Probability, int Outcome, List<FactorAssignment> Written, List<Factor> Factors)
{
    /// <summary>A macro's own bit stands among the variables under a number that no real one has.</summary>
    public static VariableId Local(int index) => new(~index);

    /// <summary>Gates that have not been applied to the factors yet, so that they can be fused.</summary>
    public List<PlacedGate>? Waiting { get; set; }

    /// <summary>As <see cref="Rule.Amounts"/>. Forks share the array, so it is replaced and never changed.</summary>
    public double[]? Amounts { get; set; }

    /// <summary>No gate may be waiting.</summary>
    public StepBranch Fork(int outcome, double probability) =>
        new(Probability * probability, outcome, [.. Written], [.. Factors]) { Amounts = Amounts };

    public int? Get(VariableId variable) => IndexOf(variable) is >= 0 and var index ? Written[index].Value : null;

    public void Set(VariableId variable, int value)
    {
        if (IndexOf(variable) is >= 0 and var index)
            Written[index] = new(variable, value);
        else
            Written.Add(new(variable, value));
    }

    public void Forget(VariableId variable) => Written.RemoveAll(assignment => assignment.Variable == variable);

    public Factor[] FactorsOf(ImmutableArray<QubitId> qubits) =>
        qubits is [var only] ? [FactorOf(only)] : [.. qubits.Select(FactorOf).Distinct()];

    public void Replace(ReadOnlySpan<Factor> old, ImmutableArray<Factor> made)
    {
        foreach (var factor in old)
            Factors.Remove(factor);
        Factors.AddRange(made.AsSpan());
    }

    /// <summary>
    /// Joins the branches that have come to the same thing, as happens once a macro forgets an outcome. No gate may be waiting.
    /// </summary>
    public static List<StepBranch> Merge(List<StepBranch> branches) => branches.Count == 1 ? branches :
    [
        .. branches
            .GroupBy(branch => branch.Key())
            .Select((same, index) => same.First() with
            {
                Outcome = index,
                Probability = same.Sum(branch => branch.Probability),
                Amounts = MeanAmounts(same),
            }),
    ];

    private static double[]? MeanAmounts(IEnumerable<StepBranch> branches)
    {
        if (branches.FirstOrDefault(branch => branch.Amounts is not null)?.Amounts is not { } some)
            return null;
        var total = branches.Sum(branch => branch.Probability);
        return [.. some.Select((_, tally) => branches.Sum(branch => branch.Probability / total * (branch.Amounts?[tally] ?? 0)))];
    }

    private Factor FactorOf(QubitId qubit)
    {
        var index = 0;
        while (!Factors[index].Qubits.Contains(qubit))
            index++;
        return Factors[index];
    }

    private int IndexOf(VariableId variable)
    {
        var index = Written.Count - 1;
        while (index >= 0 && Written[index].Variable != variable)
            index--;
        return index;
    }

    private string Key() => string.Join(
        ';',
        Factors
            .Select(factor => $"{string.Join(',', factor.Qubits)}:{factor.Substate.Id}")
            .Order(StringComparer.Ordinal)
            .Append(string.Join(
                ',', Written.OrderBy(each => each.Variable.Value).Select(each => $"{each.Variable.Value}={each.Value}"))));
}
