using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Engines.Stabilizer;

/// <summary>
/// Random channels on a row of detectors and some observables, with a plain table of every value that those can take together.
/// Most faults flip neighbours, so that it takes several to cross the row.
/// </summary>
internal sealed class RandomCode
{
    private readonly Dice dice;
    private readonly int widest, kinds;

    public RandomCode(int seed)
    {
        dice = new(seed);
        Detectors = dice.Between(3, 9);
        widest = dice.Pick(2, 2, 3, 4);
        kinds = dice.Pick(1, 1, 2);
        Network = new(0, new WorkMeter(new Budget()));
        Bits = [.. Enumerable.Range(0, Detectors + dice.Between(1, 3)).Select(index => Network.NewBit(out _))];
        Table = [(1, 0), .. Enumerable.Repeat((0.0, double.PositiveInfinity), (1 << Bits.Length) - 1)];
        for (var label = 0; label < 2 * Detectors; label++)
            AddChannel(label);
        Target = dice.Chance(0.7) ? 0 : dice.Between(0, (1 << Detectors) - 1);
    }

    public CliffordNetwork Network { get; }

    public int Detectors { get; }

    /// <summary>The detectors, and then the observables.</summary>
    public Signal[] Bits { get; }

    /// <summary>What the goal wants of the detectors. It also wants one of the observables to be 1.</summary>
    public int Target { get; }

    public (double Probability, double Fewest)[] Table { get; private set; }

    public Signal Syndrome => Network.All(Bits[..Detectors].Select((bit, i) => (Target >> i & 1) == 1 ? bit : !bit));

    public Signal Goal => Network.And(Syndrome, Network.Any(Bits[Detectors..]));

    public bool Meets(int value) => value % (1 << Detectors) == Target && value >> Detectors != 0;

    public int ValueAfter(IEnumerable<FaultId> faults) => faults.Aggregate(0, (value, fault) =>
        value ^ ValueOf(((PauliNoise)Network.Circuit.Operations[fault.Label]).Model.Outcomes[fault.Outcome]));

    private static int ValueOf(NoiseOutcome outcome) => outcome.Flips.Sum(flip => 1 << flip);

    private void AddChannel(int label)
    {
        var start = (label / 2) - dice.Between(0, 1);
        var (first, second) = (Effect(start), Effect(start));
        int[] effects = dice.Weigh<int[]>((5, [first]), (2, [first, second, first ^ second]), (2, [first, second]));
        var identity = dice.Chance(0.01) ? 0 : dice.Pick(0.5, 0.9, 0.999);
        var model = new NoiseModel(
            effects.Select(effect => new NoiseOutcome(
                [.. Enumerable.Range(0, Bits.Length).Where(bit => (effect >> bit & 1) == 1)], (1 - identity) / effects.Length)),
            identity);
        Network.Apply(new PauliNoise([.. Enumerable.Range(0, Bits.Length).Select(FrameFlip.Bit)], model, label));
        Table =
        [
            .. Table.Select((before, value) => (
                (before.Probability * identity)
                    + model.Outcomes.Sum(each => each.Probability * Table[value ^ ValueOf(each)].Probability),
                Math.Min(
                    identity > 0 ? before.Fewest : double.PositiveInfinity,
                    1 + effects.Min(each => Table[value ^ each].Fewest)))),
        ];
    }

    private int Effect(int start)
    {
        // With two kinds of detector, as in a CSS code, each effect has one kind and only their sums have both.
        var kind = dice.Between(0, kinds - 1);
        var near = Enumerable.Range(start, (kinds * widest) + dice.Between(0, 1))
            .Where(bit => bit >= 0 && bit < Detectors && bit % kinds == kind);
        var detectors = dice.Some(near, widest == 2 ? 2 : dice.Between(2, widest));
        var flipsObservable = kind == 0 && dice.Chance(start < 1 ? 0.7 : 0.04);
        return detectors.Sum(bit => 1 << bit) + (flipsObservable ? 1 << dice.Between(Detectors, Bits.Length - 1) : 0);
    }
}
