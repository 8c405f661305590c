using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>Decides whether a sum of kets is zero from the inner products of its terms, whatever the number of qubits.</summary>
internal static class KetSums
{
    private const double ZeroLength = 1e-9;

    /// <summary>Inner products that cancel leave about 1e-16 of their size, and this is well above that.</summary>
    private const double CancelledShare = 1e-14;

    /// <summary>Equal kets merged, and scaled down so that no square overflows. Empty if the sum is zero.</summary>
    public static ImmutableArray<Ket> Simplify(List<Ket> terms, Action<long> countWork)
    {
        var scale = Math.Max(1, terms.Max(ket => ket.Coefficient.Magnitude));
        Dictionary<string, int> positions = [];
        List<Ket> kets = [];
        foreach (var (coefficient, symbols) in terms)
        {
            countWork(1 + (symbols.Length / 8));
            if (positions.TryAdd(symbols, kets.Count))
                kets.Add(new(coefficient / scale, symbols));
            else
                kets[positions[symbols]] = new(kets[positions[symbols]].Coefficient + (coefficient / scale), symbols);
        }
        kets.RemoveAll(ket => ket.Coefficient == Complex.Zero);

        // Different kets with their + and - in the same places are orthogonal, so only other pairs need a product.
        var bases = kets.GroupBy(ket => ket.Symbols.Replace('1', '0').Replace('-', '+')).Select(basis => basis.ToList()).ToList();
        var diagonal = kets.Sum(ket => ket.Coefficient.Magnitude * ket.Coefficient.Magnitude);
        var squared = diagonal;
        for (var i = 0; i < bases.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                countWork((long)bases[i].Count * bases[j].Count * (1 + (kets[0].Symbols.Length / 8)));
                squared += 2 * bases[i].Sum(left => bases[j].Sum(right => InnerProduct(left, right).Real));
            }
        }
        return squared <= Math.Max(ZeroLength * ZeroLength, CancelledShare * diagonal) ? [] : [.. kets];
    }

    private static Complex InnerProduct(Ket left, Ket right)
    {
        var overlap = 1.0;
        for (var i = 0; i < left.Symbols.Length && overlap != 0; i++)
        {
            overlap *= (left.Symbols[i], right.Symbols[i]) switch
            {
                var (a, b) when a == b => 1,
                ('0' or '1', '0' or '1') or ('+' or '-', '+' or '-') => 0,
                ('1', '-') or ('-', '1') => -Math.Sqrt(0.5),
                _ => Math.Sqrt(0.5),
            };
        }
        return Complex.Conjugate(left.Coefficient) * right.Coefficient * overlap;
    }
}
