using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Sampling;

/// <summary>The pure state of all qubits in a run that is drawn at random.</summary>
internal interface ISampledQubits
{
    void Apply(Gate gate, QubitId[] qubits);

    /// <summary>Picks an outcome of a measurement or a channel, and lets it act.</summary>
    /// <param name="values">Those of the event's expressions.</param>
    (int Outcome, double Probability) Draw(Event e, double[] values, QubitId[] qubits, ImmutableArray<Kraus> operators);

    void Prepare(Prepare prepare, QubitId[] qubits);
}
