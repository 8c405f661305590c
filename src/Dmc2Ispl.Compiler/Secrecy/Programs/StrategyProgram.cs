using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Secrecy.Programs;

/// <summary>
/// A game as the semidefinite program of Gutoski and Watrous (quant-ph/0611234), with one block for each move.
/// <para>
/// A <i>strategy</i> has an operator X ≥ 0 for each move. Those of a turn, with what is sent traced out, add up to the X of the
/// move before, times the identity on what is received. It wins the sum of tr(QX) over the payoffs Q.
/// </para>
/// <para>
/// A <i>cover</i> has an operator Y for each turn. Each move's slack, Y ⊗ I less its payoff and less the next turns' Y with what
/// they receive traced out, is ≥ 0. No strategy wins more than the trace of the first Y.
/// </para>
/// </summary>
internal sealed class StrategyProgram
{
    // The turns after one move are solved for together, at a cubic cost. More than these are reached through idle turns.
    private const int MostNext = 3;

    private readonly List<Constraint> turns = [];
    private readonly List<Block> moves = [];

    public StrategyProgram(Turn first, Budget? budget = null)
    {
        Budget = budget ?? new();
        Add(first, before: null);
        IsReal = moves.All(move => move.Payoff is not { Imaginary: { } imaginary } payoff
            || Math.Sqrt(Dense.Dot(imaginary, imaginary)) <= 1e-14 * payoff.Norm);
    }

    /// <summary>What all work on it answers to.</summary>
    public Budget Budget { get; }

    /// <summary>Each comes after the one that leads to it.</summary>
    public IReadOnlyList<Constraint> Turns => turns;

    public IReadOnlyList<Block> Moves => moves;

    /// <summary>Whether the payoffs are real but for rounding. Then a best strategy and a best cover are real too.</summary>
    public bool IsReal { get; }

    /// <summary>The real numbers that make up a turn's Y.</summary>
    public long Unknowns(Constraint turn) => IsReal ? (long)turn.Side * (turn.Side + 1) / 2 : (long)turn.Side * turn.Side;

    /// <summary>
    /// The left side of a turn's equation. It should be the identity for the first turn, and zero for the rest.
    /// </summary>
    public static Matrix Balance(Constraint turn, Matrix[] strategy)
    {
        var sum = new Matrix(turn.Side, turn.Side);
        foreach (var move in turn.Moves)
            sum.AddTraced(1, strategy[move.Index]);
        return turn.Before is { } before ? sum.AddWidened(-1, strategy[before.Index]) : sum;
    }

    /// <summary>By how much a turn's equation fails.</summary>
    public static Matrix Excess(Constraint turn, Matrix[] strategy) =>
        Balance(turn, strategy).Shift(turn.Before is null ? -1 : 0);

    /// <summary>A move's slack before its payoff is taken off: the adjoint of <see cref="Balance"/>.</summary>
    public static Matrix Allowance(Block move, Matrix[] cover)
    {
        var sum = new Matrix(move.Side, move.Side).AddWidened(1, cover[move.Turn.Index]);
        foreach (var next in move.Next)
            sum.AddTraced(-1, cover[next.Index]);
        return sum;
    }

    private void Add(Turn turn, Block? before)
    {
        var constraint = new Constraint(turns.Count, before, turn.Received, turn.Sent, turn.Moves.Length);
        turns.Add(constraint);
        before?.Next.Add(constraint);
        foreach (var move in turn.Moves)
        {
            Budget.Tick();
            var block = new Block(moves.Count, constraint, move.Payoff);
            moves.Add(block);
            constraint.Moves.Add(block);
            var next = move.Next;
            while (next.Length > MostNext)
                next = [.. next.Chunk(MostNext).Select(few => few is [var one] ? one : new Turn(1, 1, [new(null, [.. few])]))];
            foreach (var each in next)
                Add(each, block);
        }
    }

    internal sealed class Constraint(int index, Block? before, int received, int sent, int choices)
    {
        public int Index => index;

        public Block? Before => before;

        public int Received => received;

        public int Sent => sent;

        public int Side { get; } = (before?.Side ?? 1) * received;

        /// <summary>
        /// Playing at random is the strategy whose X, for each of these moves, is this multiple of the identity.
        /// </summary>
        public double AtRandom { get; } = (before?.Turn.AtRandom ?? 1) / sent / choices;

        public List<Block> Moves { get; } = [];
    }

    internal sealed class Block(int index, Constraint turn, Matrix? payoff)
    {
        public int Index => index;

        public Constraint Turn => turn;

        public Matrix? Payoff => payoff;

        public int Side => turn.Side * turn.Sent;

        public List<Constraint> Next { get; } = [];
    }
}

/// <summary>A strategy and a cover, by the index of the move and of the turn. Neither need be feasible.</summary>
internal sealed record Solution(Matrix[] Strategy, Matrix[] Cover);
