using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Stim;

internal enum StimEffect
{
    None, Unitary, PhaseProduct, InversePhaseProduct, Reset, Measure, MeasureAndReset, Pad,
    Depolarize, PauliError, PauliChannel, Correlated, ElseCorrelated, Erase, HeraldedChannel,
    Detector, Observable, Repeat,
}

/// <summary>What an instruction's targets are, and how they are grouped.</summary>
internal enum StimTargets { None, Qubits, Pairs, Products, Paulis, Records, RecordsOrPaulis, Bits, Labels }

/// <summary>One of DMC's gates on the targets at these positions of a group.</summary>
internal sealed record StimFactor(GateKind Gate, ImmutableArray<int> Positions);

/// <summary>An instruction of Stim's format, as its reference describes it (quantumlib/Stim, doc/gates.md).</summary>
/// <param name="Names">Its name and its other names, with spaces between them.</param>
/// <param name="Fewest">The least number of arguments in parentheses.</param>
internal sealed record StimGate(string Names, StimEffect Effect, StimTargets Targets, int Fewest = 0, int Most = 0)
{
    private const int Many = 255;

    public static readonly ImmutableArray<StimGate> All =
    [
        OnOne("I", ""), OnOne("X", "X"), OnOne("Y", "Y"), OnOne("Z", "Z"), OnOne("C_NXYZ", "S H Y"), OnOne("C_NZYX", "H S X"),
        OnOne("C_XNYZ", "S H"), OnOne("C_XYNZ", "S H Z"), OnOne("C_XYZ", "Sdg H"), OnOne("C_ZNYX", "H Sdg"),
        OnOne("C_ZYNX", "H S Y"), OnOne("C_ZYX", "H S"), OnOne("H H_XZ", "H"), OnOne("H_NXY", "S X"), OnOne("H_NXZ", "H Y"),
        OnOne("H_NYZ", "S H Sdg"), OnOne("H_XY", "S Y"), OnOne("H_YZ", "Sdg H S"), OnOne("S SQRT_Z", "S"),
        OnOne("SQRT_X", "H S H"), OnOne("SQRT_X_DAG", "H Sdg H"), OnOne("SQRT_Y", "H X"), OnOne("SQRT_Y_DAG", "H Z"),
        OnOne("S_DAG SQRT_Z_DAG", "Sdg"),
        OnTwo("CX CNOT ZCX", "CNOT01"), OnTwo("CXSWAP", "SWAP01 CNOT10"), OnTwo("CY ZCY", "Sdg1 CNOT01 S1"),
        OnTwo("CZ ZCZ", "CZ01"), OnTwo("CZSWAP SWAPCZ", "SWAP01 CZ01"), OnTwo("II", ""), OnTwo("ISWAP", "S0 S1 SWAP01 CZ01"),
        OnTwo("ISWAP_DAG", "Sdg0 Sdg1 SWAP01 CZ01"), OnTwo("SQRT_XX", "H0 H1 S0 H0 S1 CNOT10 H1"),
        OnTwo("SQRT_XX_DAG", "H0 H1 Sdg0 H0 Sdg1 CNOT10 H1"), OnTwo("SQRT_YY", "Sdg0 Z1 CNOT10 H1 CNOT10 S0"),
        OnTwo("SQRT_YY_DAG", "S0 Z1 CNOT10 H1 CNOT10 Sdg0"), OnTwo("SQRT_ZZ", "S0 S1 CZ01"),
        OnTwo("SQRT_ZZ_DAG", "Sdg0 Sdg1 CZ01"), OnTwo("SWAP", "SWAP01"), OnTwo("SWAPCX", "SWAP01 CNOT01"),
        OnTwo("XCX", "H0 CNOT01 H0"), OnTwo("XCY", "H0 Sdg1 CNOT01 H0 S1"), OnTwo("XCZ", "CNOT10"),
        OnTwo("YCX", "H1 Sdg0 CNOT10 H1 S0"), OnTwo("YCY", "Sdg0 H0 Sdg1 CNOT01 H0 S0 S1"), OnTwo("YCZ", "Sdg0 CNOT10 S0"),
        new("SPP", StimEffect.PhaseProduct, StimTargets.Products),
        new("SPP_DAG", StimEffect.InversePhaseProduct, StimTargets.Products),
        .. InBases("RX", "RY", "R RZ", new("", StimEffect.Reset, StimTargets.Qubits)),
        .. InBases("MX", "MY", "M MZ", new("", StimEffect.Measure, StimTargets.Qubits, Most: 1)),
        .. InBases("MRX", "MRY", "MR MRZ", new("", StimEffect.MeasureAndReset, StimTargets.Qubits, Most: 1)),
        .. InBases("MXX", "MYY", "MZZ", new("", StimEffect.Measure, StimTargets.Pairs, Most: 1)),
        .. InBases("X_ERROR", "Y_ERROR", "Z_ERROR", new("", StimEffect.PauliError, StimTargets.Qubits, 1, 1)),
        new("MPP", StimEffect.Measure, StimTargets.Products, Most: 1),
        new("MPAD", StimEffect.Pad, StimTargets.Bits, Most: 1),
        new("DEPOLARIZE1", StimEffect.Depolarize, StimTargets.Qubits, 1, 1),
        new("DEPOLARIZE2", StimEffect.Depolarize, StimTargets.Pairs, 1, 1),
        new("PAULI_CHANNEL_1", StimEffect.PauliChannel, StimTargets.Qubits, 3, 3),
        new("PAULI_CHANNEL_2", StimEffect.PauliChannel, StimTargets.Pairs, 15, 15),
        new("E CORRELATED_ERROR", StimEffect.Correlated, StimTargets.Paulis, 1, 1),
        new("ELSE_CORRELATED_ERROR", StimEffect.ElseCorrelated, StimTargets.Paulis, 1, 1),
        new("HERALDED_ERASE", StimEffect.Erase, StimTargets.Qubits, 1, 1),
        new("HERALDED_PAULI_CHANNEL_1", StimEffect.HeraldedChannel, StimTargets.Qubits, 4, 4),
        new("I_ERROR", StimEffect.Unitary, StimTargets.Qubits, Most: Many),
        new("II_ERROR", StimEffect.Unitary, StimTargets.Pairs, Most: Many),
        new("DETECTOR", StimEffect.Detector, StimTargets.Records, Most: Many),
        new("OBSERVABLE_INCLUDE", StimEffect.Observable, StimTargets.RecordsOrPaulis, 1, 1),
        new("QUBIT_COORDS", StimEffect.None, StimTargets.Labels, Most: Many),
        new("SHIFT_COORDS", StimEffect.None, StimTargets.None, Most: Many),
        new("TICK", StimEffect.None, StimTargets.None),
        new("REPEAT", StimEffect.Repeat, StimTargets.None),
    ];

    private static readonly Dictionary<string, StimGate> ByName = All
        .SelectMany(gate => gate.Names.Split(' '), (gate, name) => (name, gate))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<string> AllNames => ByName.Keys;

    public string Name => Names.Split(' ')[0];

    /// <summary>For a unitary: what it is made of, in time order and up to a global phase.</summary>
    public ImmutableArray<StimFactor> Factors { get; private init; } = [];

    /// <summary>The Pauli that it measures, resets to or applies; I if it has none, or if its targets name theirs.</summary>
    public char Basis { get; private init; } = 'I';

    public bool TakesProbabilities => Effect is not (StimEffect.None or StimEffect.Detector or StimEffect.Observable);

    public bool IsMeasurement => Effect is StimEffect.Measure or StimEffect.MeasureAndReset;

    /// <summary>Whether each group of its targets adds a bit to the measurement record.</summary>
    public bool Records => IsMeasurement || Effect is StimEffect.Pad or StimEffect.Erase or StimEffect.HeraldedChannel;

    public static StimGate? Find(string name) => ByName.GetValueOrDefault(name);

    /// <summary>The Pauli that the other target of a pair gets, if a bit may stand at this position to control it.</summary>
    public char? PauliUnderBit(int position) => (Names, position) switch
    {
        (['C', 'X', ' ', ..], 0) or ("XCZ", 1) => 'X',
        (['C', 'Y', ' ', ..], 0) or ("YCZ", 1) => 'Y',
        (['C', 'Z', ' ', ..], _) => 'Z',
        _ => null,
    };

    private static StimGate OnOne(string names, string gates) => new(names, StimEffect.Unitary, StimTargets.Qubits)
    {
        Factors = [.. Words(gates).Select(word => new StimFactor(Enum.Parse<GateKind>(word), [0]))],
    };

    // Each word is a gate and its positions: `CNOT10` is controlled by the second target.
    private static StimGate OnTwo(string names, string gates) => new(names, StimEffect.Unitary, StimTargets.Pairs)
    {
        Factors =
        [
            .. Words(gates).Select(word => new StimFactor(
                Enum.Parse<GateKind>(word.TrimEnd('0', '1')), [.. word.Where(char.IsAsciiDigit).Select(digit => digit - '0')])),
        ],
    };

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static StimGate[] InBases(string x, string y, string z, StimGate gate) =>
        [gate with { Names = x, Basis = 'X' }, gate with { Names = y, Basis = 'Y' }, gate with { Names = z, Basis = 'Z' }];
}
