using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

internal sealed record SparsePayoffBlock(ImmutableArray<int> Values, ImmutableArray<FinalElement> Elements);

/// <summary>A payoff operator as the density engine gives it, while it may still be far too large to write out.</summary>
internal sealed record SparsePayoff(
    ImmutableArray<GameRegister> Numbers, ImmutableArray<GameRegister> Qubits, ImmutableArray<SparsePayoffBlock> Rows)
{
    // Any solution takes at least this many matrices of a block's size, unless some of its qubits turn out to be bits.
    private const int Copies = 4;
    private const int BytesWhileSorted = 64;

    /// <summary>Traces out the qubits that come too late to be of use, and takes those with only a diagonal as numbers.</summary>
    public PayoffOperator Dense(Budget budget, string cause)
    {
        var last = Numbers.Concat(Qubits).Where(slot => slot.IsSent).Select(slot => slot.Time).DefaultIfEmpty(int.MinValue).Max();
        int[] all = [.. Enumerable.Range(0, Qubits.Length)];
        var traced = all.Where(qubit => Qubits[qubit].Time > last).Sum(Mask);
        var coherent = Rows.SelectMany(row => row.Elements).Select(each => each.Row ^ each.Column)
            .Where(apart => (apart & traced) == 0).Aggregate(0L, (a, b) => a | b);
        int[] kept = [.. all.Where(qubit => (Mask(qubit) & coherent) != 0)];
        int[] bits = [.. all.Where(qubit => (Mask(qubit) & (coherent | traced)) == 0)];

        if (kept.Length > 0)
            GameSolver.RequireSize(Copies * Math.Pow(4, kept.Length), budget, cause);
        budget.RequireMemory(Rows.Sum(row => (long)row.Elements.Length) * BytesWhileSorted, "a semidefinite program");
        var blocks = Rows.SelectMany(row => row.Elements.Where(Survives)
            .GroupBy(each => each.Row & ~(coherent | traced), (basis, elements) => (row.Values, basis, elements))).ToList();
        if (kept.Length > 0)
            GameSolver.RequireSize(2 * blocks.Count * Math.Pow(4, kept.Length), budget, cause);
        return new(
            Numbers.AddRange(bits.Select(qubit => Qubits[qubit])),
            [.. kept.Select(qubit => Qubits[qubit])],
            [.. blocks.Select(block =>
                new PayoffBlock(block.Values.AddRange(bits.Select(qubit => Bit(block.basis, qubit))), Filled(block.elements)))]);

        bool Survives(FinalElement element)
        {
            budget.Tick();
            return ((element.Row ^ element.Column) & traced) == 0;
        }

        ComplexMatrix Filled(IEnumerable<FinalElement> elements)
        {
            ComplexMatrix.Reserve(1 << kept.Length, budget);
            var matrix = new ComplexMatrix(1 << kept.Length, 1 << kept.Length);
            foreach (var (row, column, value) in elements)
                matrix[Index(row), Index(column)] += value;
            return matrix.Symmetrise();
        }

        int Index(long basis) => kept.Aggregate(0, (index, qubit) => (2 * index) + Bit(basis, qubit));
    }

    private long Mask(int qubit) => 1L << (Qubits.Length - 1 - qubit);

    private int Bit(long basis, int qubit) => (basis & Mask(qubit)) == 0 ? 0 : 1;
}
