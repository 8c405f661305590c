using System.Globalization;

namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>A qubit, by the number that the file gives it.</summary>
internal readonly record struct QubitId(int Value)
{
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
