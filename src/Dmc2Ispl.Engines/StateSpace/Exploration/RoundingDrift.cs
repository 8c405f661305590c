using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// A change within the tolerance is no change, so many of them never add up as they should. This follows a bound on what has
/// been lost along each qubit, and warns where that passes the tolerance.
/// </summary>
internal sealed class RoundingDrift
{
    private readonly Dictionary<Step, double> swallowed = [];

    public void Add(Step step, double amount)
    {
        if (amount > 0)
            swallowed[step] = Math.Max(amount, swallowed.GetValueOrDefault(step));
    }

    /// <param name="steps">In the order of one run.</param>
    public Diagnostic? Warning(ImmutableArray<Step> steps, VariableLayout layout)
    {
        var lost = new double[swallowed.Count > 0 ? layout.Count : 0];
        foreach (var step in swallowed.Count > 0 ? steps : [])
        {
            List<int> qubits = [.. step.Changes
                .Where(change => layout[change.Variable] is QubitVariable).Select(change => change.Variable.Value).Distinct()];
            var own = swallowed.GetValueOrDefault(step);
            var total = own + qubits.Select(qubit => lost[qubit]).DefaultIfEmpty().Max();
            if (own > 0 && (step.Instruction.InLoop || step.IsTick || total > Tolerance.Equal))
                return Warnings.ChangesAddUp(step.Instruction.Span);
            qubits.ForEach(qubit => lost[qubit] = total);
        }
        return null;
    }
}
