using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// An operation on some columns in the Heisenberg picture: it takes an observable after the operation to the one before it that
/// has the same mean. It works out the image of a product of Paulis when it first meets that product.
/// </summary>
/// <param name="keepsTrace">Then the identity stays what it is, which is why qubits that no query sees cost nothing.</param>
internal sealed class AdjointMap(int[] columns, bool keepsTrace, Func<ulong, LocalPauli[]> image)
{
    private readonly Dictionary<ulong, LocalPauli[]> images = [];

    /// <summary>Replaces a sum by its image. It may write into the sum's rows.</summary>
    public void Apply(List<WeightedPauli> sum, WorkCounter work)
    {
        var (count, mayCoincide) = (sum.Count, false);
        for (var i = 0; i < count; i++)
        {
            work.Spend(10);
            var (paulis, weight) = sum[i];
            var pattern = PauliStrings.Read(paulis, columns);
            if (pattern == 0 && keepsTrace)
                continue;
            if (!images.TryGetValue(pattern, out var terms))
                images[pattern] = terms = image(pattern);
            work.Spend(40L * terms.Length);
            mayCoincide |= terms.Length == 0 || count > 1;
            sum[i] = new(paulis, ExtendedComplex.Zero);
            for (var term = terms.Length - 1; term >= 0; term--)
            {
                var row = term == 0 ? paulis : [.. paulis];
                PauliStrings.Write(row, columns, terms[term].Pattern);
                if (term == 0)
                    sum[i] = new(row, weight * terms[term].Weight);
                else
                    work.Append(sum, new(row, weight * terms[term].Weight));
            }
        }
        if (mayCoincide)
            Gather(sum, work);
    }

    /// <summary>Adds up the terms with one product, and drops those that are 0.</summary>
    public static void Gather(List<WeightedPauli> sum, WorkCounter work)
    {
        work.Reserve(sum.Count, 96L * sum.Count);
        work.SpendEntries(sum.Count);
        Dictionary<int[], ExtendedComplex> weights = new(sum.Count, PauliStrings.ByValue);
        foreach (var (paulis, weight) in sum)
            CollectionsMarshal.GetValueRefOrAddDefault(weights, paulis, out _) += weight;
        sum.Clear();
        sum.AddRange(weights.Where(each => !each.Value.IsZero).Select(each => new WeightedPauli(each.Key, each.Value)));
    }
}
