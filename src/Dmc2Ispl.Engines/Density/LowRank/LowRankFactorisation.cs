using System.Numerics;
using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.States;
using Operator = System.Collections.Generic.Dictionary<(int Row, int Column), Dmc2Ispl.Engines.Density.States.ExtendedComplex>;

namespace Dmc2Ispl.Engines.Density.LowRank;

/// <summary>Turns a table into a mixture of vectors, by Cholesky's method with pivots, and back.</summary>
internal sealed class LowRankFactorisation(FactoredDensity density, VectorArithmetic amplitudes)
{
    private const int NoiseBits = 73, RoundingBits = 93, AmplitudeBits = 48, GrowthBits = 4;

    private readonly WorkCounter work = density.Work;

    /// <summary>
    /// Fills the mixture, which has the part's qubits, and gives what is left of the part. Null if that takes too many.
    /// </summary>
    public DensityFactor? Factor(DensityFactor part, LowRankMixture mixture, int mostForACase, double mostInAll)
    {
        int[] qubits = Array.ConvertAll(mixture.Qubits, part.ColumnOf);
        int[] numbers = [.. Enumerable.Range(0, part.Wires.Length).Except(qubits)];
        var cases = new RowInterner(numbers.Length + 1, work);
        var values = new int[numbers.Length + 1];
        List<Operator> operators = [];
        work.Reserve(0, 160L * part.Table.Count);
        foreach (var (key, value) in part.Table)
        {
            work.SpendEntries(2);
            for (var i = 0; i < numbers.Length; i++)
                values[i] = key[numbers[i]];
            var number = cases.Add(values);
            var row = 0;
            var column = 0;
            if (number >= mostInAll)
                return null;
            if (number == operators.Count)
                operators.Add([]);
            for (var i = 0; i < qubits.Length; i++)
            {
                row = row | (key[qubits[i]] >> 1 << i);
                column = column | ((key[qubits[i]] & 1) << i);
            }
            operators[number][(row, column)] = value;
        }
        var table = new SparseDensity(values.Length, work);
        foreach (var (number, rest) in operators.Index())
        {
            cases[number].CopyTo(values);
            var top = rest.Values.Max(value => value.Order);
            for (var rank = 0; Largest(rest, top - NoiseBits) is { } pivot; rank++)
            {
                // The table of a total that has both signs may have little or nothing on its diagonal, and yet be there.
                var weight = rest[(pivot, pivot)];
                if (rest.Any(each => each.Key.Column == pivot && each.Value.Order > weight.Order + GrowthBits))
                    break;
                if (rank == mostForACase || mixture.Vectors.Count >= mostInAll)
                    return null;
                (values[^1], var length) = mixture.Add(Peel(rest, pivot, qubits.Length));
                table.Add(values, weight * length);
            }
            if (rest.Values.Any(value => !value.IsZero && (value.Order > top - AmplitudeBits || !value.IsFaint)))
                return null;
            work.Risks.HasDropped |= rest.Any(each => each.Key.Row == each.Key.Column && each.Value.Order > top - RoundingBits);
        }
        return new([.. numbers.Select(column => part.Wires[column]), mixture.Handle], table);
    }

    /// <summary>The part, which has the mixture's handle, with the qubits in its place.</summary>
    public DensityFactor Expand(DensityFactor part, LowRankMixture mixture)
    {
        var handle = part.ColumnOf(mixture.Handle);
        int[] numbers = [.. Enumerable.Range(0, part.Wires.Length).Where(column => column != handle)];
        var table = new SparseDensity(numbers.Length + mixture.Qubits.Length, work);
        var changed = new int[numbers.Length + mixture.Qubits.Length];
        List<(int Index, ExtendedComplex Value)> present = [];
        foreach (var (key, value) in part.Table)
        {
            for (var i = 0; i < numbers.Length; i++)
                changed[i] = key[numbers[i]];
            present.Clear();
            work.Spend(8L << mixture.Qubits.Length);
            work.Reserve(
                0, 128L * (mixture.Vectors[key[handle]].Length - mixture.Vectors[key[handle]].AsSpan().Count(Complex.Zero)));
            present.AddRange(mixture.Vectors[key[handle]].Select((each, index) => (index, GateRounding.Tidied(each)))
                .Where(each => !each.Item2.IsZero));
            work.Reserve((long)present.Count * present.Count, 0);
            foreach (var (row, ket) in present)
            {
                var weighted = value * ket;
                foreach (var (column, bra) in present)
                {
                    for (var i = 0; i < mixture.Qubits.Length; i++)
                        changed[numbers.Length + i] = (((row >> i) & 1) << 1) | ((column >> i) & 1);
                    table.Add(changed, weighted * bra.Conjugate);
                }
            }
        }
        return new([.. numbers.Select(column => part.Wires[column]), .. mixture.Qubits], table);
    }

    private static int? Largest(Operator rest, long noise)
    {
        (int? Index, long Order) best = (null, long.MinValue);
        foreach (var ((row, column), value) in rest)
        {
            if (row == column && !value.IsZero && value.Order > best.Order && (value.Order > noise || !value.IsFaint))
                best = (row, value.Order);
        }
        return best.Index;
    }

    // Takes the pivot's column, scaled to 1 there, out of the operator.
    private Complex[] Peel(Operator rest, int pivot, int qubits)
    {
        var vector = amplitudes.New(qubits);
        var scale = ExtendedComplex.One / rest[(pivot, pivot)];
        var column = rest.Where(each => each.Key.Column == pivot && !each.Value.IsZero)
            .Select(each => (each.Key.Row, each.Value)).ToList();
        work.SpendEntries(rest.Count);
        work.Reserve(0, 160 * (((long)column.Count * column.Count) - rest.Count));
        foreach (var (row, ket) in column)
        {
            work.SpendEntries(column.Count);
            var amplitude = ket * scale;
            vector[row] = amplitude.Rounded;
            foreach (var (other, bra) in column)
                CollectionsMarshal.GetValueRefOrAddDefault(rest, (row, other), out _) -= amplitude * bra.Conjugate;
        }
        rest.Remove((pivot, pivot));
        return vector;
    }
}
