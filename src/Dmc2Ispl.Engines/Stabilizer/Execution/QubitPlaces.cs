using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>
/// Numbers a network's qubits from 0 for its circuit. Each qubit of a <c>?</c> is half of a Bell pair, and gets a reference for
/// the other half, which nobody touches.
/// </summary>
internal sealed class QubitPlaces
{
    private readonly Dictionary<QubitId, int> places = [], references = [];

    public QubitPlaces(Network network)
    {
        foreach (var initial in network.InitialStates)
        {
            foreach (var qubit in initial.Qubits)
            {
                places.Add(qubit, Count);
                if (initial.State is UnknownState)
                    references.Add(qubit, Count);
            }
        }
    }

    /// <summary>With the references.</summary>
    public int Count => places.Count + references.Count;

    public int this[QubitId qubit] => places[qubit];

    /// <summary>Null for a qubit that began in a written state.</summary>
    public int? ReferenceOf(QubitId qubit) => references.TryGetValue(qubit, out var reference) ? reference : null;
}
