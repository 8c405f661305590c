using System.Numerics;
using Dmc2Ispl.Frontend.Qasm;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>
/// Runs a program's events on one whole vector, in which qubit 0 is the lowest bit. Reading an unset bit throws.
/// </summary>
internal static class Simulator
{
    /// <summary>The probability of each string of the bit parameters, from |0...0>.</summary>
    public static Dictionary<string, double> Outcomes(QasmProgram program) => Run(program, 0)
        .GroupBy(end => string.Concat(Enumerable.Range(0, program.Bits).Select(bit => end.Bits[bit])))
        .ToDictionary(ends => ends.Key, ends => Math.Round(ends.Sum(end => Weight(end.Vector)), 9));

    /// <summary>The program's matrix, one column after another.</summary>
    public static Complex[] Matrix(QasmProgram program) =>
        [.. Enumerable.Range(0, 1 << program.Qubits).SelectMany(column => Run(program, column).Single().Vector)];

    public static double Distance(Complex[] a, Complex[] b) =>
        a.Length == b.Length ? a.Zip(b, (x, y) => (x - y).Magnitude).Max() : double.PositiveInfinity;

    private static List<Branch> Run(QasmProgram program, int start)
    {
        var vector = new Complex[1 << program.Qubits];
        vector[start] = 1;
        var next = program.Bits;
        var events = program.Instantiate(
            [.. Enumerable.Range(0, program.Qubits).Select(qubit => new NumberedQubit(new(qubit)))],
            [.. Enumerable.Range(0, program.Bits).Select(bit => new LocalRegister(bit, "c", ValueRange.Bit))],
            name => new LocalRegister(next++, name, ValueRange.Bit));
        return Run(events, new(vector, ImmutableDictionary<int, int>.Empty));
    }

    private static List<Branch> Run(ImmutableArray<Event> events, Branch start) =>
        events.Aggregate<Event, List<Branch>>([start], (branches, e) => [.. branches.SelectMany(branch => Step(e, branch))]);

    private static IEnumerable<Branch> Step(Event e, Branch at) => e switch
    {
        ApplyGate gate => [at with { Vector = Apply(gate, at.Vector) }],
        Assign assign => [at.With(assign.Target, (int)assign.Value.Value(at.Read))],
        Conditional test => Run(test.Condition.Value(at.Read) == 1 ? test.Then : test.Else, at),
        Measure measure =>
            Split(at, Mask(measure.Qubit), resets: false).Select(each => each.Branch.With(measure.Outcome, each.Outcome)),
        _ => Split(at, Mask(((Prepare)e).Qubits.Single()), resets: true).Select(each => each.Branch),
    };

    private static IEnumerable<(int Outcome, Branch Branch)> Split(Branch at, int mask, bool resets) =>
        from outcome in (int[])[0, 1]
        let kept = at.Vector.Select((amplitude, i) => (i & mask) == outcome * mask ? amplitude : 0).ToArray()
        where Weight(kept) > 1e-20
        select (outcome, at with { Vector = resets ? [.. kept.Select((_, i) => kept[i ^ (outcome * mask)])] : kept });

    private static Complex[] Apply(ApplyGate gate, Complex[] before)
    {
        double[] angles = [.. gate.Angles.Select(angle => ((Literal)angle).Value)];
        if (gate.Kind == GateKind.GlobalPhase)
            return [.. before.Select(amplitude => amplitude * Complex.FromPolarCoordinates(1, angles[0]))];
        gate.Qubits.Should().OnlyHaveUniqueItems();
        Complex[] vector = [.. before];
        foreach (var (controls, target, (a, b, c, d)) in KrausOperators.GateOf(gate, angles).On(gate.Qubits.Length))
        {
            var (needed, mask) = (controls.Sum(position => Mask(gate.Qubits[position])), Mask(gate.Qubits[target]));
            foreach (var i in Enumerable.Range(0, vector.Length).Where(i => (i & (needed | mask)) == needed))
            {
                (vector[i], vector[i | mask]) =
                    ((a * vector[i]) + (b * vector[i | mask]), (c * vector[i]) + (d * vector[i | mask]));
            }
        }
        return vector;
    }

    private static int Mask(QubitOperand qubit) => 1 << ((NumberedQubit)qubit).Qubit.Value;

    private static double Weight(Complex[] vector) => vector.Sum(amplitude => amplitude.Magnitude * amplitude.Magnitude);

    private sealed record Branch(Complex[] Vector, ImmutableDictionary<int, int> Bits)
    {
        public int Read(Register bit) => Bits[((LocalRegister)bit).Index];

        public Branch With(Register bit, int value) => this with { Bits = Bits.SetItem(((LocalRegister)bit).Index, value) };
    }
}
