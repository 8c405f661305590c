using System.Numerics;
using static Dmc2Ispl.Mathematics.Sdp.StrategyProgram;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// The linear system of one step: find the change of cover dY for which the balance of X · Allowance(dY) · W is as wanted. A move
/// links only its own turn and the next ones, so eliminating from the last turns to the first fills nothing in.
/// </summary>
internal sealed class NewtonSystem
{
    // Keeps rounding from eating the pivots of a singular program.
    private const double Stiffening = 2e-15;

    private readonly StrategyProgram program;
    private readonly CancellationToken cancellation;

    // One for each move that has next turns, the deepest first, and then one for the first turn.
    private readonly List<Front> fronts = [];

    // Where each turn's unknowns are eliminated.
    private readonly (Front Front, int Offset)[] homes;
    private readonly Dictionary<(int Side, int Received, int Sent), HermitianEntry[]> entries = [];

    public NewtonSystem(StrategyProgram program, CancellationToken cancellation)
    {
        (this.program, this.cancellation) = (program, cancellation);
        homes = new (Front, int)[program.Turns.Count];
        foreach (var (turns, above) in Groups(program))
        {
            var pivots = (int)turns.Sum(program.Unknowns);
            var front = new Front(above, pivots, pivots + (above is null ? 0 : (int)program.Unknowns(above)));
            fronts.Add(front);
            var offset = 0;
            foreach (var turn in turns)
            {
                homes[turn.Index] = (front, offset);
                offset += (int)program.Unknowns(turn);
            }
        }
    }

    /// <summary>The sides of the dense matrices that it takes.</summary>
    public static IEnumerable<long> Sides(StrategyProgram program) =>
        Groups(program)
            .Select(each => each.Turns.Sum(program.Unknowns) + (each.Above is null ? 0 : program.Unknowns(each.Above)));

    public void Factor(ComplexMatrix[] x, ComplexMatrix[] w)
    {
        foreach (var front in fronts)
            Array.Clear(front.Entries);
        foreach (var move in program.Moves)
            Add(move, x[move.Index], w[move.Index]);
        foreach (var front in fronts)
        {
            for (var i = 0; i < front.Side; i++)
                front.Row(i)[0] *= 1 + Stiffening;
        }
        foreach (var front in fronts)
        {
            DenseKernels.Eliminate(front.Entries, front.Side, front.Side, front.Pivots, skipsLostPivots: true, cancellation);
            for (var i = front.Pivots; i < front.Side; i++)
            {
                var (home, offset) = homes[front.Above!.Index];
                DenseKernels.Add(home.Row(offset + i - front.Pivots)[..(front.Side - i)], 1, front.Row(i));
            }
        }
    }

    /// <param name="wanted">A Hermitian matrix for each turn.</param>
    public ComplexMatrix[] Solve(ComplexMatrix[] wanted)
    {
        foreach (var front in fronts)
            Array.Clear(front.Vector);
        foreach (var turn in program.Turns)
        {
            var unknowns = UnknownsOf(turn);
            foreach (var (index, row, column, isComplex) in EntriesOf(turn.Side, 1, 1))
            {
                unknowns[index] = 2 * wanted[turn.Index][row, column].Real;
                if (isComplex)
                    unknowns[index + 1] = 2 * wanted[turn.Index][row, column].Imaginary;
            }
        }
        foreach (var front in fronts)
        {
            for (var i = 0; i < front.Pivots; i++)
                DenseKernels.Add(front.Vector.AsSpan(i + 1), -(front.Vector[i] /= front.Row(i)[0]), front.Row(i)[1..]);
            if (front.Above is { } above)
                DenseKernels.Add(UnknownsOf(above), 1, front.Vector.AsSpan(front.Pivots));
        }
        foreach (var front in Enumerable.Reverse(fronts))
        {
            if (front.Above is { } above)
                UnknownsOf(above).CopyTo(front.Vector.AsSpan(front.Pivots));
            for (var i = front.Pivots - 1; i >= 0; i--)
                front.Vector[i] =
                    (front.Vector[i] - DenseKernels.Dot(front.Row(i)[1..], front.Vector.AsSpan(i + 1))) / front.Row(i)[0];
        }
        return [.. program.Turns.Select(ChangeOf)];
    }

    private static IEnumerable<(List<Constraint> Turns, Constraint? Above)> Groups(StrategyProgram program) => program.Moves
        .Where(move => move.Next.Count > 0).Reverse().Select(move => (move.Next, (Constraint?)move.Turn))
        .Append(([program.Turns[0]], null));

    // The sum of X[q + t, r + u] · W[s + u, p + t], for t and u below the two counts.
    private static Complex Contract(ComplexMatrix x, ComplexMatrix w, int p, int q, int r, int s, int ts, int us)
    {
        var (real, imaginary, side) = (0.0, 0.0, x.Rows);
        var (xr, xi, wr, wi) = (x.Real, x.Imaginary, w.Real, w.Imaginary);
        for (int t = 0, i = (q * side) + r, j = (p * side) + s; t < ts; t++, i += side, j += side)
        {
            for (var u = 0; u < us; u++)
                real += xr[i + u] * wr[j + u];
            for (var u = 0; u < us && (xi is not null || wi is not null); u++)
            {
                var (a, b) = (xi?[i + u] ?? 0, wi?[j + u] ?? 0);
                real += a * b;
                imaginary += (a * wr[j + u]) - (xr[i + u] * b);
            }
        }
        return new(real, imaginary);
    }

    private Span<double> UnknownsOf(Constraint turn) =>
        homes[turn.Index].Front.Vector.AsSpan(homes[turn.Index].Offset, (int)program.Unknowns(turn));

    private ComplexMatrix ChangeOf(Constraint turn)
    {
        var change = new ComplexMatrix(turn.Side, turn.Side);
        var unknowns = UnknownsOf(turn);
        foreach (var (index, row, column, isComplex) in EntriesOf(turn.Side, 1, 1))
        {
            var value = new Complex(unknowns[index], isComplex ? unknowns[index + 1] : 0);
            change[row, column] += value;
            change[column, row] += Complex.Conjugate(value);
        }
        return change;
    }

    // Where the entries of a turn's Y land in a block, once a space is traced out or the identity on one is added.
    private HermitianEntry[] EntriesOf(int side, int traced, int added)
    {
        if (entries.TryGetValue((side, traced, added), out var known))
            return known;
        List<HermitianEntry> found = [];
        for (int row = 0, index = 0; row < side; row++)
        {
            for (var column = row; column < side; column++)
            {
                var isComplex = row != column && !program.IsReal;
                if (row % traced == column % traced)
                    found.Add(new(index, row / traced * added, column / traced * added, isComplex));
                index += isComplex ? 2 : 1;
            }
        }
        return entries[(side, traced, added)] = [.. found];
    }

    private void Add(MoveBlock move, ComplexMatrix x, ComplexMatrix w)
    {
        var (front, offset) = move.Next is [var first, ..] ? homes[first.Index] : homes[move.Turn.Index];
        List<TurnEmbedding> links =
        [
            .. move.Next.Select(
                next => new TurnEmbedding(EntriesOf(next.Side, next.Received, 1), homes[next.Index].Offset, 1, -1)),
            new(EntriesOf(move.Turn.Side, 1, move.Turn.Sent), move.Next.Count > 0 ? front.Pivots : offset, move.Turn.Sent, 1),
        ];
        for (var i = 0; i < links.Count; i++)
        {
            for (var j = i; j < links.Count; j++)
                Add(front, links[i], links[j], x, w);
        }
    }

    // An entry (p, q) stands for the matrices E_pq + E_qp and i(E_pq - E_qp). Two of those, A and B, give Re tr(AXBW).
    private void Add(Front front, TurnEmbedding left, TurnEmbedding right, ComplexMatrix x, ComplexMatrix w)
    {
        var (sign, ts, us) = (left.Sign * right.Sign, left.Copies, right.Copies);
        for (var i = 0; i < left.Entries.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (row, p, q, isRowComplex) = left.Entries[i];
            foreach (var (column, r, s, isColumnComplex) in right.Entries.AsSpan(left.Offset == right.Offset ? i : 0))
            {
                var (a, b) = (Contract(x, w, p, q, r, s, ts, us), Contract(x, w, p, q, s, r, ts, us));
                var (c, d) = (Contract(x, w, q, p, r, s, ts, us), Contract(x, w, q, p, s, r, ts, us));
                var at = ((left.Offset + row) * front.Side) + right.Offset + column;
                front.Entries[at] += sign * (a + b + c + d).Real;
                if (isColumnComplex)
                    front.Entries[at + 1] -= sign * (a - b + c - d).Imaginary;
                if (isRowComplex)
                    front.Entries[at + front.Side] -= sign * (a + b - c - d).Imaginary;
                if (isRowComplex && isColumnComplex)
                    front.Entries[at + front.Side + 1] -= sign * (a - b - c + d).Real;
            }
        }
    }

    /// <summary>A complex entry has a second unknown, at the next index.</summary>
    private readonly record struct HermitianEntry(int Index, int Row, int Column, bool IsComplex);

    /// <summary>How one turn's unknowns enter a block: each entry is repeated down the diagonal.</summary>
    private readonly record struct TurnEmbedding(HermitianEntry[] Entries, int Offset, int Copies, int Sign);

    /// <summary>The unknowns of the turns after one move, which are its pivots, and then those of the move's own turn.</summary>
    private sealed record Front(Constraint? Above, int Pivots, int Side)
    {
        public double[] Entries { get; } = new double[Side * Side];

        public double[] Vector { get; } = new double[Side];

        /// <summary>From the diagonal on.</summary>
        public Span<double> Row(int i) => Entries.AsSpan((i * Side) + i, Side - i);
    }
}
