using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

internal readonly record struct FactorAssignment(VariableId Variable, int Value);

/// <summary>
/// What the values of the qubits' variables mean. Each stands for a factor: a system with its substate. The members of a system
/// all name it, with one exception. A qubit that no event touches only says "entangled" while a touched member names the system;
/// otherwise the far end of a repeater chain would change with every hop, and the diagrams would grow with the square of its
/// length.
/// </summary>
internal sealed class FactorValues(VariableLayout layout, IReadOnlySet<QubitId> touched)
{
    private readonly Dictionary<Factor, ImmutableArray<FactorAssignment>> assignments = [];
    private readonly List<Factor?>?[] factors = new List<Factor?>?[layout.Count];

    /// <summary>Null where the value only says "entangled".</summary>
    public Factor? FactorAt(VariableId variable, int value) => factors[variable.Value]![value];

    /// <summary>The factors of a configuration, by their first qubits.</summary>
    public IEnumerable<Factor> In(ImmutableArray<int> configuration) => factors
        .Select((values, level) => values?[configuration[level]])
        .OfType<Factor>()
        .Distinct()
        .OrderBy(factor => factor.Qubits[0].Value);

    /// <summary>The factor that a qubit is in.</summary>
    public Factor FactorOf(QubitId qubit, ImmutableArray<int> configuration) =>
        FactorAt(layout.Of(qubit), configuration[layout.Of(qubit).Value])
        ?? In(configuration).First(factor => factor.Qubits.Contains(qubit));

    /// <summary>The variable that names the factor whenever these qubits form one.</summary>
    public VariableId CarrierOf(IReadOnlyList<QubitId> qubits) => layout.Of(qubits.FirstOrDefault(touched.Contains, qubits[0]));

    /// <summary>The one test that says whether a configuration has this factor.</summary>
    public FactorAssignment TestFor(Factor factor)
    {
        var carrier = CarrierOf(factor.Qubits);
        return ValuesFor(factor).First(assignment => assignment.Variable == carrier);
    }

    /// <summary>
    /// The values of its members, in the order of its qubits. A factor gets them the first time that it is asked for.
    /// </summary>
    public ImmutableArray<FactorAssignment> ValuesFor(Factor factor)
    {
        if (assignments.TryGetValue(factor, out var known))
            return known;
        var anyTouched = factor.Qubits.Any(touched.Contains);
        return assignments[factor] = ImmutableArray.CreateRange(factor.Qubits, qubit =>
        {
            var variable = layout.Of(qubit);
            var isTouched = touched.Contains(qubit);
            var values = factors[variable.Value] ??= isTouched ? [] : [null];
            if (anyTouched && !isTouched)
                return new FactorAssignment(variable, 0);
            values.Add(factor);
            return new FactorAssignment(variable, values.Count - 1);
        });
    }
}
