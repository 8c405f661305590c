using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Sampling;

/// <summary>
/// The qubits of a run as a stabilizer state, for any width. Anything that is not Clifford throws a
/// <see cref="StabilizerDecline"/>. A <c>?</c> is a random basis state: what is possible for that is possible for a general one.
/// </summary>
internal sealed class SampledTableau : ISampledQubits
{
    private readonly SeededChance chance;
    private readonly InverseTableau tableau;
    private readonly StabilizerLiterals literals;
    private readonly Dictionary<QubitId, int> columns;
    private readonly Dictionary<(Gate, int Qubits), ImmutableArray<CliffordUnitary>?> words = [];

    public SampledTableau(Network network, SeededChance chance, WorkMeter work)
    {
        this.chance = chance;
        literals = new(work);
        columns = network.InitialStates.SelectMany(initial => initial.Qubits).Index()
            .ToDictionary(each => each.Item, each => each.Index);
        tableau = new(columns.Count, work);
        foreach (var (qubits, state, _) in network.InitialStates)
        {
            if (state is UnknownState)
                ApplyPaulis(qubits.Select(_ => "IX"[chance.Below(2)]), qubits);
            else
                Apply(literals.Preparation(state), qubits);
        }
    }

    public void Apply(Gate gate, QubitId[] qubits)
    {
        if (!words.TryGetValue((gate, qubits.Length), out var word))
            words[(gate, qubits.Length)] = word = CliffordGates.Of(gate, qubits.Length);
        Apply(word ?? throw new StabilizerDecline("a gate is no Clifford gate"), qubits);
    }

    public (int Outcome, double Probability) Draw(Event e, double[] values, QubitId[] qubits, ImmutableArray<Kraus> operators)
    {
        switch (e)
        {
            case Measure measure:
                // The quarter turns measure X, Y, -X and -Y.
                var angle = KrausOperators.BasisOf(measure, values, out var isSwapped).Angle;
                var turns = CliffordGates.QuarterTurns(angle ?? 0) ?? throw new StabilizerDecline("a measurement is of no Pauli");
                var (outcome, probability) = Measure(angle is null ? "Z" : turns % 2 == 0 ? "X" : "Y", qubits);
                return (isSwapped != turns >= 2 ? 1 - outcome : outcome, probability);
            case MeasurePaulis measure:
                return Measure(string.Concat(measure.Paulis), qubits);
            case ApplyChannel { Kind: not ChannelKind.Damp } channel:
                var picked = chance.Pick(operators, kraus => kraus.Weight);
                ApplyPaulis(Fault.PaulisOf(channel, picked.Outcome), qubits);
                return (picked.Outcome, picked.Weight);
            default:
                throw new StabilizerDecline("a channel is no Pauli channel");
        }
    }

    public void Prepare(Prepare prepare, QubitId[] qubits)
    {
        foreach (var qubit in qubits)
            ApplyPaulis(Measure("Z", [qubit]).Outcome == 1 ? "X" : "I", [qubit]);
        Apply(literals.Preparation(prepare.State), qubits);
    }

    private void Apply(ImmutableArray<CliffordUnitary> gates, IEnumerable<QubitId> qubits)
    {
        int[] placed = [.. qubits.Select(qubit => columns[qubit])];
        foreach (var (gate, first, second) in gates.Select(gate => gate.On(placed)))
            tableau.Apply(gate, first, second);
    }

    private void ApplyPaulis(IEnumerable<char> paulis, IEnumerable<QubitId> qubits)
    {
        foreach (var (pauli, qubit) in paulis.Zip(qubits))
        {
            if (pauli is 'X' or 'Y')
                tableau.Apply(CliffordGate.X, columns[qubit]);
            if (pauli is 'Y' or 'Z')
                tableau.Apply(CliffordGate.Z, columns[qubit]);
        }
    }

    // The tableau takes a random result to be +1. Between two Paulis that anticommute with the product, that is -1.
    private (int Outcome, double Probability) Measure(string paulis, QubitId[] qubits)
    {
        QubitPauli[] product =
            [.. paulis.Zip(qubits, (pauli, qubit) => new QubitPauli(columns[qubit], pauli != 'Z', pauli != 'X'))];
        if (tableau.Peek(product) is { } isMinus)
            return (isMinus ? 1 : 0, 1);
        var outcome = chance.Below(2);
        var opposed = outcome == 0 ? "I" : paulis[0] == 'Z' ? "X" : "Z";
        ApplyPaulis(opposed, qubits);
        tableau.Measure(product);
        ApplyPaulis(opposed, qubits);
        return (outcome, 0.5);
    }
}
