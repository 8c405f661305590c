using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Stabilizer;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults.Qubits;

/// <summary>
/// The qubits of a run as a stabilizer state, for any width. Anything that is not Clifford throws a
/// <see cref="StabilizerDecline"/>. A <c>?</c> is half of some Bell pairs: what is possible for a state in general position is
/// just what is possible for those.
/// </summary>
internal sealed class StabilizerQubits : IRunQubits
{
    private readonly WorkCounter work;
    private readonly StabilizerGroups groups;
    private readonly StabilizerLiterals literals;
    private readonly Dictionary<QubitId, int> columns = [], references = [];
    private readonly Dictionary<QubitId, InitialState> declarations = [];
    private readonly Dictionary<(Gate, int Qubits), ImmutableArray<CliffordUnitary>?> words = [];
    private readonly Dictionary<(int Group, CliffordUnitary Gate), GroupStep> afterGates = [];
    private readonly Dictionary<(int Group, int Product), GroupStep> afterMeasurements = [];
    private readonly Dictionary<string, int> products = [];
    private readonly Dictionary<(int Group, int Qubit), int?> loneGenerators = [];
    private readonly ulong[] signs, before;
    private int group;

    public StabilizerQubits(Network network, WorkCounter work)
    {
        this.work = work;
        literals = new(new(work.Budget));
        foreach (var initial in network.InitialStates)
        {
            foreach (var qubit in initial.Qubits)
            {
                declarations[qubit] = initial;
                columns[qubit] = columns.Count + references.Count;
                if (initial.State is UnknownState)
                    references[qubit] = columns[qubit] + 1;
            }
        }
        var preparation = network.InitialStates.SelectMany(initial => Preparation(initial, Columns(initial.Qubits))).ToList();
        groups = new(columns.Count + references.Count, work);
        signs = new ulong[groups.SignWords];
        before = new ulong[groups.SignWords];
        preparation.ForEach(Apply);
    }

    public int Width => 1 + (2 * signs.Length);

    public void Save(Span<int> row)
    {
        row[0] = group;
        MemoryMarshal.Cast<ulong, int>(signs).CopyTo(row[1..]);
    }

    public void Load(ReadOnlySpan<int> row)
    {
        group = row[0];
        row[1..].CopyTo(MemoryMarshal.Cast<ulong, int>(signs.AsSpan()));
    }

    public void Apply(Gate gate, QubitId[] qubits)
    {
        if (!words.TryGetValue((gate, qubits.Length), out var word))
            words[(gate, qubits.Length)] = word = CliffordGates.Of(gate, qubits.Length);
        var placed = Columns(qubits);
        foreach (var part in word ?? throw new StabilizerDecline("a gate is no Clifford gate"))
            Apply(part.On(placed));
    }

    public List<RunOption> Draw(Event e, double[] values, QubitId[] qubits, IEnumerable<Kraus> operators)
    {
        var placed = Columns(qubits);
        switch (e)
        {
            case Measure measure:
                // The quarter turns measure X, Y, -X and -Y.
                var angle = KrausOperators.BasisOf(measure, values, out var isSwapped).Angle;
                var turns = CliffordGates.QuarterTurns(angle ?? 0) ?? throw new StabilizerDecline("a measurement is of no Pauli");
                return Measure(angle is null ? "Z" : turns % 2 == 0 ? "X" : "Y", placed, isSwapped != turns >= 2);
            case MeasurePaulis measure:
                return Measure(string.Concat(measure.Paulis), placed, isInverted: false);
            case ApplyChannel { Kind: not ChannelKind.Damp } channel:
                var start = this.Saved();
                return
                    [.. operators.Select(kraus => kraus.Outcome == 0 ? new(0) : Struck(channel, kraus.Outcome, placed, start))];
            default:
                throw new StabilizerDecline("a channel is no Pauli channel");
        }
    }

    public IEnumerable<int[]> Prepare(Prepare prepare, QubitId[] qubits)
    {
        var placed = Columns(qubits);
        List<int[]> states = [this.Saved()];
        foreach (var qubit in placed)
        {
            work.Reserve(states.Count, 8L * Width * states.Count);
            states = [.. states.SelectMany(state => Reset(qubit, state)).DistinctBy(state => string.Join(' ', state))];
        }
        return states.ConvertAll(state =>
        {
            Load(state);
            foreach (var gate in literals.Preparation(prepare.State))
                Apply(gate.On(placed));
            return this.Saved();
        });
    }

    public void Forget(QubitId qubit)
    {
        if (!loneGenerators.TryGetValue((group, columns[qubit]), out var lone))
            loneGenerators[(group, columns[qubit])] = lone = groups.GeneratorOn(group, columns[qubit]);
        if (lone is { } generator)
            StabilizerGroups.Invert(signs, generator, StabilizerGroups.Has(signs, generator));
    }

    // The qubits are in a state just if undoing its preparation leaves them surely in |0>.
    public bool Satisfy(Atom atom)
    {
        var (gates, qubits) = atom switch
        {
            StateAtom state =>
                (literals.Preparation(state.State).Select(gate => gate.On(Columns(state.Qubits))), Columns(state.Qubits)),
            InitAtom init => AsInitially(init),
            _ => throw new StabilizerDecline("an atom compares two lists of qubits"),
        };
        var start = this.Saved();
        foreach (var gate in gates.Reverse())
            Apply(gate with { Gate = InverseOf(gate.Gate) });
        var isEqual = qubits.All(qubit => Measure("Z", [qubit], isInverted: false) is [{ Outcome: 0 }]);
        Load(start);
        return isEqual;
    }

    private static CliffordGate InverseOf(CliffordGate gate) => gate switch
    {
        CliffordGate.S => CliffordGate.Sdg,
        CliffordGate.Sdg => CliffordGate.S,
        _ => gate,
    };

    private static QubitPauli Factor(char pauli, int qubit) => new(qubit, HasX: pauli is 'X' or 'Y', HasZ: pauli is 'Y' or 'Z');

    private int[] Columns(IEnumerable<QubitId> qubits) => [.. qubits.Select(qubit => columns[qubit])];

    private IEnumerable<CliffordUnitary> Preparation(InitialState initial, int[] placed) => initial.State is UnknownState
        ? initial.Qubits.Zip(placed).SelectMany(IEnumerable<CliffordUnitary> (each) =>
            [new(CliffordGate.H, each.Second), new(CliffordGate.CX, each.Second, references[each.First])])
        : literals.Preparation(initial.State).Select(gate => gate.On(placed));

    private (IEnumerable<CliffordUnitary> Gates, int[] Qubits) AsInitially(InitAtom atom)
    {
        var image = atom.Initial.Zip(Columns(atom.Qubits)).ToDictionary();
        var began = atom.Initial.Select(qubit => declarations[qubit]).Distinct().ToList();
        if (began.Sum(initial => initial.Qubits.Length) > image.Count)
            throw new StabilizerDecline("an `init` has a part of a declaration");
        return (
            began.SelectMany(initial => Preparation(initial, [.. initial.Qubits.Select(qubit => image[qubit])])),
            [.. image.Values, .. atom.Initial.Where(references.ContainsKey).Select(qubit => references[qubit])]);
    }

    private RunOption Struck(ApplyChannel channel, int outcome, int[] qubits, int[] start)
    {
        Load(start);
        foreach (var (pauli, qubit) in Fault.PaulisOf(channel, outcome).Zip(qubits).Where(each => each.First != 'I'))
            Apply(Factor(pauli, qubit));
        return new(outcome, this.Saved());
    }

    private List<int[]> Reset(int qubit, int[] state)
    {
        Load(state);
        return Measure("Z", [qubit], isInverted: false).ConvertAll(option =>
        {
            Load(option.State ?? state);
            if (option.Outcome == 1)
                Apply(Factor('X', qubit));
            return this.Saved();
        });
    }

    private List<RunOption> Measure(string paulis, int[] qubits, bool isInverted)
    {
        var name = $"{paulis}{string.Join(' ', qubits)}";
        products.TryAdd(name, products.Count);
        if (!afterMeasurements.TryGetValue((group, products[name]), out var step))
            afterMeasurements[(group, products[name])] = step = groups.AfterMeasuring(group, [.. paulis.Zip(qubits, Factor)]);
        Remember();
        if (step.Result is { } parity)
            return [new(BitKernels.Dot(parity, before) != isInverted ? 1 : 0)];
        Follow(step);
        var plus = this.Saved();
        StabilizerGroups.Invert(before, groups.ResultBit);
        Follow(step);
        return isInverted ? [new(0, this.Saved()), new(1, plus)] : [new(0, plus), new(1, this.Saved())];
    }

    private void Apply(QubitPauli pauli)
    {
        work.Spend(4L * columns.Count);
        groups.Apply(group, pauli, signs);
    }

    private void Apply(CliffordUnitary gate)
    {
        if (gate.IsPauli)
        {
            Apply(Factor(gate.Gate == CliffordGate.X ? 'X' : 'Z', gate.First));
            return;
        }
        if (!afterGates.TryGetValue((group, gate), out var step))
            afterGates[(group, gate)] = step = groups.After(group, gate);
        Remember();
        Follow(step);
    }

    private void Remember()
    {
        signs.CopyTo(before, 0);
        StabilizerGroups.Invert(before, groups.ConstantBit);
    }

    private void Follow(GroupStep step)
    {
        work.Spend(3L * step.Signs.Length);
        group = step.Group;
        Array.Clear(signs);
        for (var generator = 0; generator < groups.ResultBit; generator++)
            StabilizerGroups.Invert(
                signs, generator, BitKernels.Dot(step.Signs.AsSpan(generator * signs.Length, signs.Length), before));
    }
}
