using Dmc2Ispl.Engines.Stabilizer.Signals;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>
/// The assumptions of one case, and the tests that the present event stands under. Paulis, noise and assignments happen under
/// those tests in all runs at once. Anything else needs to know their results, and so makes a case for each.
/// </summary>
/// <param name="path">For each assumption so far, which value it takes and how many there are. New ones are added to it.</param>
internal sealed class CaseSplit(CliffordNetwork network, List<(int Taken, int Count)> path)
{
    public const int MostCases = 256;

    private readonly Dictionary<int, Signal> known = [];
    private readonly List<Signal> tests = [];
    private int cases = 1;

    /// <summary>True in the runs of this case.</summary>
    public Signal Assumed { get; private set; } = Signal.True;

    /// <summary>True in those of them that come to the present event.</summary>
    public Signal Guard => tests.Count == 0 ? Signal.True : network.All(tests.Select(Known));

    /// <summary>Moves the path on to the next case, as an odometer does. False after the last.</summary>
    public static bool Advance(List<(int Taken, int Count)> path)
    {
        var last = path.FindLastIndex(each => each.Taken + 1 < each.Count);
        if (last < 0)
            return false;
        path[last] = (path[last].Taken + 1, path[last].Count);
        path.RemoveRange(last + 1, path.Count - last - 1);
        return true;
    }

    /// <summary>The signal, or the constant that it is assumed to be.</summary>
    public Signal Known(Signal signal) =>
        !known.TryGetValue(signal.Node, out var constant) ? signal : signal.Negated ? !constant : constant;

    /// <summary>Its value, which is assumed from here on.</summary>
    public double Decide(Signal signal)
    {
        if (network.ConstantOf(Known(signal)) is { } constant)
            return constant;
        var node = new Signal(signal.Node);
        var values = network.ValuesOf(node);
        if ((long)cases * values.Length > MostCases)
            throw new StabilizerDecline($"gates, measurements or messages depend on variables in more than {MostCases} ways");
        cases *= values.Length;
        if (known.Count == path.Count)
            path.Add((0, values.Length));
        var value = values[path[known.Count].Taken];
        Assumed = network.And(Assumed, network.Compute([node], one => one[0] == value ? 1 : 0));
        known.Add(node.Node, network.Constant(value));
        return signal.From(value);
    }

    /// <summary>Whether the runs of this case come to the present event, which is assumed from here on.</summary>
    public bool DecideGuard()
    {
        foreach (var test in tests)
        {
            if (Decide(test) == 0)
                return false;
        }
        return true;
    }

    public void Under(Signal test, Action arm)
    {
        tests.Add(test);
        if (Guard != Signal.False)
            arm();
        tests.RemoveAt(tests.Count - 1);
    }
}
