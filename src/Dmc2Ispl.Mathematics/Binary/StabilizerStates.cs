using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// Recognises stabilizer states. Their kets form an affine space, on which the amplitudes have one size, and the phase is a
/// power of i for each dimension times a sign for each pair of dimensions (Dehaene and De Moor, quant-ph/0304125).
/// </summary>
internal static class StabilizerStates
{
    // Only rounding is forgiven: a state that is merely near a stabilizer state has small probabilities of its own.
    private const double Rounding = 1e-15;

    private static readonly ImmutableArray<Complex> PowersOfI = [1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne];

    /// <summary>Gates that make the state from |0...0>, up to its phase and length. Null if it is no stabilizer state.</summary>
    /// <param name="amplitudes">Those that are not zero, each by the set of qubits that are 1 in its ket.</param>
    public static ImmutableArray<CliffordUnitary>? Preparation(
        IReadOnlyDictionary<SparseBits, Complex> amplitudes, WorkMeter work)
    {
        if (!BitOperations.IsPow2(amplitudes.Count))
            return null;
        var origin = amplitudes.Keys.First();
        if (Directions(amplitudes.Keys, origin, BitOperations.Log2((uint)amplitudes.Count), work) is not { } rows)
            return null;

        int PowerAt(SparseBits step)
        {
            var ratio = amplitudes[origin ^ step] / amplitudes[origin];
            return Enumerable.Range(0, 4).MinBy(power => (ratio - PowersOfI[power]).Magnitude);
        }

        var powers = rows.Select(PowerAt).ToArray();
        var signs = new ulong[rows.Count];
        for (var i = 0; i < rows.Count; i++)
        {
            for (var j = 0; j < i; j++)
                signs[i] |= ((PowerAt(rows[i] ^ rows[j]) - powers[i] - powers[j]) & 2) == 0 ? 0 : 1UL << j;
        }
        foreach (var (ket, amplitude) in amplitudes)
        {
            work.Add(16 * rows.Count);
            var power = Power(ket ^ origin, rows, powers, signs);
            if (!(((amplitude / amplitudes[origin]) - PowersOfI[power]).Magnitude <= Rounding))
                return null;
        }
        return [.. Gates(origin, rows, powers, signs)];
    }

    // A basis of the kets' differences in reduced echelon form, so that each row's first qubit is in no other row.
    private static List<SparseBits>? Directions(IEnumerable<SparseBits> kets, SparseBits origin, int rank, WorkMeter work)
    {
        var basis = new SmallBasis();
        foreach (var ket in kets)
        {
            work.Add(16 * rank);
            basis.Include(ket ^ origin);
            if (basis.Rank > rank)
                return null;
        }
        var rows = basis.Rows.ToList();
        for (var i = rank - 1; i >= 0; i--)
        {
            for (var j = 0; j < i; j++)
                rows[j] ^= rows[j].Contains(rows[i].First) ? rows[i] : default;
        }
        return rows;
    }

    private static int Power(SparseBits step, List<SparseBits> rows, int[] powers, ulong[] signs)
    {
        var power = 0;
        var earlier = 0UL;
        for (var i = 0; i < rows.Count; i++)
        {
            if (!step.Contains(rows[i].First))
                continue;
            power += powers[i] + 2 * BitOperations.PopCount(signs[i] & earlier);
            earlier |= 1UL << i;
        }
        return power & 3;
    }

    private static IEnumerable<CliffordUnitary> Gates(SparseBits origin, List<SparseBits> rows, int[] powers, ulong[] signs)
    {
        for (var i = 0; i < rows.Count; i++)
        {
            var pivot = rows[i].First;
            yield return new CliffordUnitary(CliffordGate.H, pivot);
            for (var turn = 0; turn < powers[i]; turn++)
                yield return new CliffordUnitary(CliffordGate.S, pivot);
            for (var rest = signs[i]; rest != 0; rest &= rest - 1)
                yield return new CliffordUnitary(CliffordGate.CZ, pivot, rows[BitOperations.TrailingZeroCount(rest)].First);
            foreach (var qubit in rows[i].ToArray().Skip(1))
                yield return new CliffordUnitary(CliffordGate.CX, pivot, qubit);
        }
        foreach (var qubit in origin.ToArray())
            yield return new CliffordUnitary(CliffordGate.X, qubit);
    }
}
