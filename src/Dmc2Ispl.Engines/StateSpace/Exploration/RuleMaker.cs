using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>Writes a finished branch as a rule: what the step has seen, and what it leaves there.</summary>
internal sealed class RuleMaker(
    ExplorationContext setting, Step step, ImmutableArray<FactorAssignment> seen, SeenValues values)
{
    public Rule ToRule(StepBranch branch, List<Factor> before)
    {
        // The members of the systems that have changed, with their old and new values; the same variables stand in both lists.
        var (old, made) = (MembersOf(before, branch.Factors, setting.Old), MembersOf(branch.Factors, before, setting.Made));
        var changes = setting.Changes;
        changes.Clear();
        var member = 0;
        for (var index = 0; index < seen.Length; index++)
        {
            var (level, from) = (seen[index].Variable.Value, seen[index].Value);
            AddMembersAbove(level);
            var to = member < made.Count && made[member].Variable.Value == level ? made[member++].Value : branch.Get(new(level));
            var access = (values.IsRead(index) ? VariableAccess.Read : VariableAccess.None) | (to is null
                ? VariableAccess.None
                : VariableAccess.Written);
            changes.Add(new(new(level), from, to ?? from, access));
        }
        AddMembersAbove(int.MaxValue);
        return new(step, [.. changes], branch.Outcome, branch.Probability) { Amounts = branch.Amounts };

        void AddMembersAbove(int level)
        {
            for (; member < made.Count && made[member].Variable.Value < level; member++)
            {
                if (old[member].Value != made[member].Value)
                    changes.Add(new(made[member].Variable, old[member].Value, made[member].Value, VariableAccess.Written));
            }
        }
    }

    private List<FactorAssignment> MembersOf(List<Factor> factors, List<Factor> except, List<FactorAssignment> into)
    {
        into.Clear();
        foreach (var factor in factors)
        {
            if (!except.Contains(factor))
                into.AddRange(setting.Factors.ValuesFor(factor).AsSpan());
        }
        into.Sort((a, b) => a.Variable.Value - b.Variable.Value);
        return into;
    }
}
