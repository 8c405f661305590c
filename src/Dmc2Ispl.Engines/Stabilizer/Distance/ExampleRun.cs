using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>Narrows the runs that make a goal true down to one, a value at a time. There must be such a run.</summary>
/// <param name="faults">The only ones that may happen, if not all may.</param>
internal sealed class ExampleRun(CliffordNetwork network, Signal goal, ImmutableArray<FaultId>? faults = null)
{
    private Signal known = goal;

    public bool Allows(Signal condition) => FewestFaults.IsPossible(network, network.And(known, condition), faults);

    /// <summary>For a condition that it allows.</summary>
    public void Assume(Signal condition) => known = network.And(known, condition);

    /// <summary>The least value that the signal can have, which it has from now on.</summary>
    public double Fix(Signal signal)
    {
        var values = network.ValuesOf(signal);
        var value = values[Bisection.Least(values.Length, count => Allows(AtMost(values[count - 1]))) - 1];
        Assume(AtMost(value));
        return value;

        Signal AtMost(double bound) => network.Compute([signal], one => one[0] <= bound ? 1 : 0);
    }
}
