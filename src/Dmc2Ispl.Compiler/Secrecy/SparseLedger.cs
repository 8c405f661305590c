using Dmc2Ispl.Ensembles;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Secrecy.Programs;

namespace Dmc2Ispl.Secrecy;

internal sealed record SparseRow(ImmutableArray<int> Values, ImmutableArray<JointElement> Elements);

/// <summary>A ledger as the ensembles give it, while it may still be far too large to write out.</summary>
internal sealed record SparseLedger(ImmutableArray<Slot> Numbers, ImmutableArray<Slot> Qubits, ImmutableArray<SparseRow> Rows)
{
    // Any solution takes at least this many matrices of a block's size, unless some of its qubits turn out to be bits.
    private const int Copies = 4;
    private const int BytesWhileSorted = 64;

    /// <summary>Traces out the qubits that come too late to be of use, and takes those with only a diagonal as numbers.</summary>
    public Ledger Dense(Budget budget, string cause)
    {
        var last = Numbers.Concat(Qubits).Where(slot => slot.IsSent).Select(slot => slot.Time).DefaultIfEmpty(int.MinValue).Max();
        int[] all = [.. Enumerable.Range(0, Qubits.Length)];
        var traced = all.Where(qubit => Qubits[qubit].Time > last).Sum(Mask);
        var coherent = Rows.SelectMany(row => row.Elements).Select(each => each.Row ^ each.Column)
            .Where(apart => (apart & traced) == 0).Aggregate(0L, (a, b) => a | b);
        int[] kept = [.. all.Where(qubit => (Mask(qubit) & coherent) != 0)];
        int[] bits = [.. all.Where(qubit => (Mask(qubit) & (coherent | traced)) == 0)];

        if (kept.Length > 0)
            Optimiser.RequireSize(Copies * Math.Pow(4, kept.Length), budget, cause);
        budget.RequireMemory(Rows.Sum(row => (long)row.Elements.Length) * BytesWhileSorted, "a semidefinite program");
        var blocks = Rows.SelectMany(row => row.Elements.Where(Survives)
            .GroupBy(each => each.Row & ~(coherent | traced), (basis, elements) => (row.Values, basis, elements))).ToList();
        if (kept.Length > 0)
            Optimiser.RequireSize(2 * blocks.Count * Math.Pow(4, kept.Length), budget, cause);
        return new(
            Numbers.AddRange(bits.Select(qubit => Qubits[qubit])),
            [.. kept.Select(qubit => Qubits[qubit])],
            [.. blocks.Select(block =>
                new Row(block.Values.AddRange(bits.Select(qubit => Bit(block.basis, qubit))), Filled(block.elements)))]);

        bool Survives(JointElement element)
        {
            budget.Tick();
            return ((element.Row ^ element.Column) & traced) == 0;
        }

        Matrix Filled(IEnumerable<JointElement> elements)
        {
            Matrix.Reserve(1 << kept.Length, budget);
            var matrix = new Matrix(1 << kept.Length, 1 << kept.Length);
            foreach (var (row, column, value) in elements)
                matrix[Index(row), Index(column)] += value;
            return matrix.Symmetrise();
        }

        int Index(long basis) => kept.Aggregate(0, (index, qubit) => (2 * index) + Bit(basis, qubit));
    }

    private long Mask(int qubit) => 1L << (Qubits.Length - 1 - qubit);

    private int Bit(long basis, int qubit) => (basis & Mask(qubit)) == 0 ? 0 : 1;
}
