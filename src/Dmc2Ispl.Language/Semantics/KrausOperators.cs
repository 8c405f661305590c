using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>
/// What each event does to its qubits, as an operator for each outcome. The explorer, the density engine and the flow method all
/// read this. An operator's positions are indices into <see cref="Footprint.Qubits"/>.
/// </summary>
internal static class KrausOperators
{
    /// <summary>A probability this close outside the range from 0 to 1 is only rounded.</summary>
    public const double ProbabilityRounding = 1e-12;

    private static readonly ImmutableArray<GateKind> Paulis = [GateKind.X, GateKind.Y, GateKind.Z];

    /// <summary>
    /// For a gate, a correction, a measurement, a channel or a <c>flip</c>. The outcome is what the event's target gets; a
    /// channel's is seen by nobody. Outcomes that the file gives probability 0 are left out.
    /// </summary>
    /// <param name="values">Those of <see cref="Footprint.Expressions"/>, which <see cref="Accepts"/> has let through.</param>
    public static ImmutableArray<Kraus> Of(Event e, ReadOnlySpan<double> values, Network network) =>
        Of(e, values, e is Flip or Choose ? network.RangeOf(e.Target()!) : ValueRange.Bit);

    /// <summary>The same, given the range of the event's target.</summary>
    public static ImmutableArray<Kraus> Of(Event e, ReadOnlySpan<double> values, ValueRange range) => e switch
    {
        ApplyGate gate => [Kraus.Of(0, 1, GateOf(gate, values).On(gate.Qubits.Length))],
        Correct correct => [Kraus.Of(0, 1, values[0] == 1 ? new Gate(correct.Pauli).On(1) : [])],
        Measure measure => Projectors(BasisOf(measure, values, out var isSwapped), isSwapped),
        MeasurePaulis measure => [Eigenspace(measure.Paulis, 0), Eigenspace(measure.Paulis, 1)],
        ApplyChannel channel => Channel(channel, values),
        // A search for errors asks only what is possible, so it may take a choice for a fair coin.
        Flip { Probability: null } or Choose => Uniform(range),
        Flip => Mixture([Complement(Clamped(values[0])), Clamped(values[0])], _ => []),
        _ => throw new UnreachableException($"{e} has no operators"),
    };

    /// <summary>
    /// What <c>Prep</c> does to each of its qubits in turn, unseen, to leave it in |0>. The new state then takes their place.
    /// </summary>
    public static ImmutableArray<Kraus> Discard { get; } =
        [Kraus.Of(0, 1, [new([], 0, new(1, 0, 0, 0))]), Kraus.Of(1, 1, [new([], 0, new(0, 1, 0, 0))])];

    /// <summary>
    /// False if a probability of a channel or a <c>flip</c> is negative, or if together they exceed <see cref="Greatest"/>.
    /// </summary>
    public static bool Accepts(Event e, ReadOnlySpan<double> values)
    {
        var (sum, most) = (0.0, e is ApplyChannel channel ? Greatest(channel.Kind, channel.Qubits.Length) : 1);
        foreach (var value in e is ApplyChannel or Flip ? values : [])
        {
            if (!(value >= -ProbabilityRounding) || (sum += value) > most + ProbabilityRounding)
                return false;
        }
        return true;
    }

    /// <summary>
    /// The most that a channel's probabilities may add up to. <c>Depolarize</c> gives a share of its <c>p</c> to the identity,
    /// so it is a channel until nothing is left for that: up to 4/3 on one qubit, and 16/15 on two.
    /// </summary>
    public static double Greatest(ChannelKind kind, int qubits) =>
        kind == ChannelKind.Depolarize ? Math.Pow(4, qubits) / (Math.Pow(4, qubits) - 1) : 1;

    /// <summary>Whether the file states probabilities for some part of the event.</summary>
    public static bool HasStatedChances(Event e) =>
        e.Flatten().Any(part => part is ApplyChannel or Flip { Probability: not null });

    /// <summary>The flag that the event leaves on each of its qubits; null if it keeps them.</summary>
    public static int? FlagAfter(Event e) => e switch
    {
        ApplyGate { Qubits.Length: > 1 } or ApplyChannel => 1,
        Measure => 2,
        MeasurePaulis measure => measure.Qubits.Length > 1 ? 1 : 2,
        Prepare prepare => prepare.Qubits.Length > 1 ? 1 : 2,
        ApplyGate or Correct or SendQubit => null,
        _ => throw Footprint.Unhandled(e),
    };

    /// <summary>The gate of an <see cref="ApplyGate"/>, or of a <see cref="Correct"/> whose signal is 1.</summary>
    public static Gate GateOf(Event e, ReadOnlySpan<double> values) => e switch
    {
        ApplyGate gate when values is [] => new(gate.Kind),
        ApplyGate gate when values is [var angle] => new(gate.Kind, angle),
        ApplyGate gate => new(gate.Kind, values[0], values[1], values[2]),
        Correct correct => new(correct.Pauli),
        _ => throw Footprint.Unhandled(e),
    };

    /// <summary>Adding π to the angle only swaps the two basis states. Swapping the outcomes instead is exact.</summary>
    public static Basis BasisOf(Measure measure, ReadOnlySpan<double> values, out bool isSwapped)
    {
        isSwapped = measure.T is not null && values[^1] == 1;
        return new(measure.Angle is null ? null : measure.S is not null && values[1] == 1 ? 0 - values[0] : values[0]);
    }

    private static double Clamped(double probability) => Math.Clamp(probability, 0, 1);

    // As a double, 1 - 1e-12 keeps four digits of the 1e-12. Its shortest decimal has them all, and 1 - 2^-40 is exact as it is.
    private static double Complement(double probability) => 1 - probability is var rest && rest is > 0 and < 1e-4
        && !double.IsPow2(rest)
            ? (double)(1 - decimal.Parse(probability.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            : rest;

    private static ImmutableArray<Kraus> Projectors(Basis basis, bool isSwapped) =>
    [
        Kraus.Of(0, 1, [new([], 0, GateMatrices.Projector(basis, isSwapped ? 1 : 0))]),
        Kraus.Of(1, 1, [new([], 0, GateMatrices.Projector(basis, isSwapped ? 0 : 1))]),
    ];

    private static Kraus Eigenspace(ImmutableArray<GateKind> paulis, int outcome) =>
        new(outcome, 1, [new(0.5, []), new(outcome == 0 ? 0.5 : -0.5, [.. paulis.Select(PauliAt)])]);

    private static ControlledMatrix PauliAt(GateKind pauli, int position) => new([], position, GateMatrices.OnTarget(new(pauli)));

    private static ImmutableArray<Kraus> Uniform(ValueRange range) =>
        [.. range.Values.Select(value => Kraus.Of(value, 1.0 / range.Count, []))];

    private static ImmutableArray<Kraus> Channel(ApplyChannel channel, ReadOnlySpan<double> values)
    {
        var p = Math.Clamp(values[0], 0, Greatest(channel.Kind, channel.Qubits.Length));
        switch (channel.Kind)
        {
            case ChannelKind.Pauli:
                var (y, z) = (Clamped(values[1]), Clamped(values[2]));
                // Probabilities that are meant to add up to 1 must not leave their rounding as a fourth outcome.
                return Mixture([Math.Max(0, Evaluator.Add(1, -(p + y + z))), p, y, z], PauliString);
            case ChannelKind.Dephase:
                return Mixture([Complement(p), 0, 0, p], PauliString);
            case ChannelKind.Depolarize:
                var count = 1 << (2 * channel.Qubits.Length);
                var identity = Math.Max(0, Evaluator.Add(1 - p, p / count));
                return Mixture([identity, .. Enumerable.Repeat(p / count, count - 1)], PauliString);
            case ChannelKind.Damp:
                var keep = Kraus.Of(0, 1, [new([], 0, new(1, 0, 0, Math.Sqrt(Complement(p))))]);
                return p == 0 ? [keep] : [keep, Kraus.Of(1, p, [new([], 0, new(0, Complex.One, 0, 0))])];
            case ChannelKind.Correlated:
                double[] chances = [.. values];
                return Mixture([Math.Max(0, Evaluator.Add(1, -chances.Sum())), .. chances], i => i == 0 ? [] :
                    [.. channel.Products[i - 1].Index().Where(factor => factor.Item != 'I')
                        .Select(factor => PauliAt(Paulis[factor.Item - 'X'], factor.Index))]);
            default:
                throw new UnreachableException($"Unhandled channel {channel.Kind}");
        }
    }

    // Each digit to base 4 is I, X, Y or Z, and the lowest is for the first qubit.
    private static ImmutableArray<ControlledMatrix> PauliString(int outcome)
    {
        List<ControlledMatrix> product = [];
        for (var position = 0; outcome > 0; position++, outcome /= 4)
        {
            if (outcome % 4 > 0)
                product.Add(PauliAt(Paulis[(outcome % 4) - 1], position));
        }
        return [.. product];
    }

    private static ImmutableArray<Kraus> Mixture(double[] chances, Func<int, ImmutableArray<ControlledMatrix>> unitary) =>
        [.. Enumerable.Range(0, chances.Length).Where(i => chances[i] > 0).Select(i => Kraus.Of(i, chances[i], unitary(i)))];
}
