using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// A row of the paper's Table 1: the step that first makes the substate (null for an initial one), and on which qubits.
/// </summary>
internal sealed record NamedSubstate(string Name, Substate Substate, Step? MadeBy, ImmutableArray<QubitId> Qubits);

/// <summary>Names the substates of the reachable configurations qs1, qs2, ... by step, then by qubit, then by outcome.</summary>
internal sealed class SubstateNames
{
    private readonly Dictionary<Substate, NamedSubstate> names = [];
    private readonly List<NamedSubstate> all = [];

    public SubstateNames(ImmutableArray<Factor> initial, ImmutableArray<Step> steps, VariableLayout layout, FactorValues factors)
    {
        foreach (var factor in initial)
            Name(factor, null);
        foreach (var step in steps)
        {
            List<(Factor Factor, int Outcome)> made = [.. step.Symbolic?.Made ?? []];
            foreach (var rule in step.Listed.SelectMany(move => move.Outcomes))
            {
                foreach (var change in rule.Changes)
                {
                    if (layout[change.Variable] is QubitVariable && change.From != change.To
                        && factors.FactorAt(change.Variable, change.To) is { } factor && !names.ContainsKey(factor.Substate))
                    {
                        made.Add((factor, rule.Outcome));
                    }
                }
            }
            foreach (var (factor, _) in made.OrderBy(each => each.Factor.Qubits[0].Value).ThenBy(each => each.Outcome))
                Name(factor, step);
        }
    }

    public IReadOnlyList<NamedSubstate> All => all;

    public string this[Substate substate] => names[substate].Name;

    private void Name(Factor factor, Step? step)
    {
        if (!names.ContainsKey(factor.Substate))
            all.Add(names[factor.Substate] = new($"qs{all.Count + 1}", factor.Substate, step, factor.Qubits));
    }
}
