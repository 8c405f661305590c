using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Faults.Qubits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Sampling;

/// <summary>The qubits of a run as a vector for each entangled system. It takes any event.</summary>
internal sealed class SampledVectors(Network network, SeededChance chance, WorkMeter work) : ISampledQubits
{
    private readonly VectorQubits state = new(network, work.Budget, new());

    public void Apply(Gate gate, QubitId[] qubits) => state.Apply(gate, qubits);

    public (int Outcome, double Probability) Draw(Event e, double[] values, QubitId[] qubits, ImmutableArray<Kraus> operators)
    {
        // How likely a Pauli error is does not depend on the state, so only the one that happens is worked out.
        if (e is ApplyChannel { Kind: not ChannelKind.Damp })
        {
            operators = [chance.Pick(operators, kraus => kraus.Weight)];
            if (operators is [{ Outcome: 0 } none])
                return (0, none.Weight);
        }
        ApplyWaitingGates();
        var option = chance.Pick(state.Draw(e, values, qubits, operators), Probability);
        state.Load(option.State);
        return (option.Outcome, Probability(option));

        double Probability(RunOption each) =>
            each.Chance * (e is ApplyChannel ? operators.First(kraus => kraus.Outcome == each.Outcome).Weight : 1);
    }

    // Once they are measured, discarding the qubits can go only one way.
    public void Prepare(Prepare prepare, QubitId[] qubits)
    {
        foreach (var qubit in qubits)
            Draw(new Measure(new NumberedQubit(qubit), null, null, null, new LocalRegister(0, "", ValueRange.Bit)), [], [qubit],
                []);
        state.Load(state.Prepare(prepare, qubits).First());
    }

    private void ApplyWaitingGates()
    {
        work.Spend(100L * state.Width);
        state.Saved();
    }
}
