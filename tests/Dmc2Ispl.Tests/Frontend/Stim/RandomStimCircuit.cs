using System.Globalization;
using Dmc2Ispl.Frontend.Stim;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Frontend.Stim;

/// <summary>
/// A small circuit without detectors, from all of Stim's instructions. It is written with its noise and without.
/// </summary>
internal sealed class RandomStimCircuit
{
    // The numbers have gaps, as those of `stim gen` do.
    private const int Stride = 3;

    private readonly Dice dice;
    private readonly List<(string Noisy, string Noiseless)> lines = [];
    private readonly List<int> qubits;
    private int recorded;

    public RandomStimCircuit(int seed)
    {
        dice = new(seed);
        qubits = [.. Enumerable.Range(0, dice.Between(2, 4)).Select(index => index * Stride)];
        Add($"{dice.Pick("R", "RX", "RY", "I")} {string.Join(' ', qubits)}");
        for (var count = dice.Between(3, 6); count > 0; count--)
        {
            var isRepeated = dice.Chance(0.2);
            Add(isRepeated ? $"REPEAT {dice.Between(1, 3)} {{" : "TICK");
            Stretch();
            Add(isRepeated ? "}" : "SHIFT_COORDS(1)");
        }
        Add($"{dice.Pick("M", "MX", "MY")} {string.Join(' ', qubits)}");
    }

    public int Qubits => qubits.Count;

    public string Noisy => string.Join('\n', lines.Select(line => line.Noisy));

    public string Noiseless => string.Join('\n', lines.Select(line => line.Noiseless));

    // A measurement that is made twice often gives a parity that is certain.
    private void Stretch()
    {
        var measurement = dice.Pick([.. StimGate.All.Where(gate => gate.Effect == StimEffect.Measure)]);
        var targets = Targets(measurement);
        Add(measurement, targets);
        for (var count = dice.Between(1, 5); count > 0; count--)
        {
            var isNoise = dice.Chance(0.4);
            var gate = dice.Pick([.. StimGate.All.Where(each => each.Effect is > StimEffect.None and < StimEffect.Detector
                && each.Effect != StimEffect.ElseCorrelated && each.Effect >= StimEffect.Pad == isNoise)]);
            gate = dice.Chance(0.15) ? StimGate.Find(dice.Pick("CX", "CY", "CZ", "XCZ", "YCZ", "MR", "MRX", "MRY", "SPP")) : gate;
            Add(gate, Targets(gate));
            while (gate.Effect == StimEffect.Correlated && dice.Chance(0.5))
                Add(StimGate.Find("ELSE_CORRELATED_ERROR"), Targets(gate));
        }
        Add(measurement, targets);
    }

    private void Add(string line) => lines.Add((line, line));

    private void Add(StimGate gate, List<string> groups)
    {
        var count = gate.Most == 0 ? 0 : Math.Max(gate.Fewest, dice.Between(0, 1));

        // Stim's error model takes the links of a chain as independent, which is right only to first order.
        var scale = gate.Targets == StimTargets.Paulis ? 1e-6 : 0.002 * 15 / Math.Max(count, 3);
        var arguments = Enumerable.Range(0, count).Select(_ => dice.Between(0, 20) * scale).ToList();
        var name = dice.Pick(gate.Names.Split(' ')) + (dice.Chance(0.1) ? "[a tag]" : "");
        lines.Add((Line(arguments), Line(arguments.ConvertAll(_ => 0.0))));
        recorded += gate.Records ? groups.Count : 0;

        string Line(List<double> numbers) => name
            + (count == 0
                ? ""
                : $"({string.Join(", ", numbers.Select(each => each.ToString("R", CultureInfo.InvariantCulture)))})")
            + $" {string.Join(' ', groups)}";
    }

    private List<string> Targets(StimGate gate) => [.. Enumerable.Range(0, dice.Pick(1, 1, 2)).Select(_ => Group(gate))];

    private string Group(StimGate gate)
    {
        var some = dice.Shuffle(qubits).ConvertAll(qubit => $"{(gate.IsMeasurement && dice.Chance(0.2) ? "!" : "")}{qubit}");
        var paulis = dice.Some(qubits, dice.Between(1, 3)).ConvertAll(qubit => $"{dice.Pick('X', 'Y', 'Z')}{qubit}");
        var bit = dice.Chance(0.8) ? $"rec[-{dice.Between(1, Math.Clamp(recorded, 1, 4))}]" : "sweep[1]";
        return gate.Targets switch
        {
            StimTargets.Bits => dice.Pick("0", "1"),
            StimTargets.Paulis => string.Join(' ', paulis),
            StimTargets.Products => dice.Pick("", "!") + string.Join('*', dice.Chance(0.15) ? [.. paulis, paulis[0]] : paulis),
            StimTargets.Pairs when gate.PauliUnderBit(0) is not null && dice.Chance(0.4) => $"{bit} {some[0]}",
            StimTargets.Pairs when gate.PauliUnderBit(1) is not null && dice.Chance(0.4) => $"{some[0]} {bit}",
            StimTargets.Pairs => $"{some[0]} {some[1]}",
            _ => some[0],
        };
    }
}
