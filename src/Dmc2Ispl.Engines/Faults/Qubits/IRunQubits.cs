using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults.Qubits;

/// <summary>One way to go on from where a run has stopped.</summary>
/// <param name="Outcome">Tells it from the other ways: an outcome, or the value of an input or a choice.</param>
/// <param name="State">The saved state of the qubits after it; null if that stays as it is.</param>
/// <param name="Chance">The part of its probability that comes from amplitudes, where that may be small.</param>
internal readonly record struct RunOption(int Outcome, int[]? State = null, double Chance = 1);

/// <summary>The pure state of all qubits in one run. Equal states are saved as equal rows of numbers.</summary>
internal interface IRunQubits
{
    int Width { get; }

    void Save(Span<int> row);

    void Load(ReadOnlySpan<int> row);

    void Apply(Gate gate, QubitId[] qubits);

    /// <summary>Those outcomes of a measurement or a channel that are possible. It may leave the state changed.</summary>
    /// <param name="values">Those of the event's expressions.</param>
    /// <param name="operators">The outcomes that are asked about, which for a measurement are both.</param>
    List<RunOption> Draw(Event e, double[] values, QubitId[] qubits, IEnumerable<Kraus> operators);

    /// <summary>The states that can result, as discarding the qubits may leave their partners in several.</summary>
    IEnumerable<int[]> Prepare(Prepare prepare, QubitId[] qubits);

    /// <summary>Nothing will touch or ask about this qubit again, so states that differ only in it may become one.</summary>
    void Forget(QubitId qubit);

    /// <summary>For an atom that compares qubits with a state or with other qubits.</summary>
    bool Satisfy(Atom atom);
}

internal static class RunQubits
{
    public static int[] Saved(this IRunQubits qubits)
    {
        var row = new int[qubits.Width];
        qubits.Save(row);
        return row;
    }
}
