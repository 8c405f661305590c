using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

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
    private readonly List<MoveBlock> moves = [];

    public StrategyProgram(GameTurn first, Budget? budget = null)
    {
        Budget = budget ?? new();
        Add(first, before: null);
        IsReal = moves.All(move => move.Payoff is not { Imaginary: { } imaginary } payoff
            || Math.Sqrt(DenseKernels.Dot(imaginary, imaginary)) <= 1e-14 * payoff.Norm);
    }

    /// <summary>What all work on it answers to.</summary>
    public Budget Budget { get; }

    /// <summary>Each comes after the one that leads to it.</summary>
    public IReadOnlyList<Constraint> Turns => turns;

    public IReadOnlyList<MoveBlock> Moves => moves;

    /// <summary>Whether the payoffs are real but for rounding. Then a best strategy and a best cover are real too.</summary>
    public bool IsReal { get; }

    /// <summary>The real numbers that make up a turn's Y.</summary>
    public long Unknowns(Constraint turn) => IsReal ? (long)turn.Side * (turn.Side + 1) / 2 : (long)turn.Side * turn.Side;

    /// <summary>
    /// The left side of a turn's equation. It should be the identity for the first turn, and zero for the rest.
    /// </summary>
    public static ComplexMatrix Balance(Constraint turn, ComplexMatrix[] strategy)
    {
        var sum = new ComplexMatrix(turn.Side, turn.Side);
        foreach (var move in turn.Moves)
            sum.AddTraced(1, strategy[move.Index]);
        return turn.Before is { } before ? sum.AddWidened(-1, strategy[before.Index]) : sum;
    }

    /// <summary>By how much a turn's equation fails.</summary>
    public static ComplexMatrix Excess(Constraint turn, ComplexMatrix[] strategy) =>
        Balance(turn, strategy).Shift(turn.Before is null ? -1 : 0);

    /// <summary>A move's slack before its payoff is taken off: the adjoint of <see cref="Balance"/>.</summary>
    public static ComplexMatrix Allowance(MoveBlock move, ComplexMatrix[] cover)
    {
        var sum = new ComplexMatrix(move.Side, move.Side).AddWidened(1, cover[move.Turn.Index]);
        foreach (var next in move.Next)
            sum.AddTraced(-1, cover[next.Index]);
        return sum;
    }

    private void Add(GameTurn turn, MoveBlock? before)
    {
        var constraint = new Constraint(turns.Count, before, turn.Received, turn.Sent, turn.Moves.Length);
        turns.Add(constraint);
        before?.Next.Add(constraint);
        foreach (var move in turn.Moves)
        {
            Budget.Tick();
            var block = new MoveBlock(moves.Count, constraint, move.Payoff);
            moves.Add(block);
            constraint.Moves.Add(block);
            var next = move.Next;
            while (next.Length > MostNext)
                next =
                    [.. next.Chunk(MostNext).Select(few => few is [var one] ? one : new GameTurn(1, 1, [new(null, [.. few])]))];
            foreach (var each in next)
                Add(each, block);
        }
    }

    internal sealed class Constraint(int index, MoveBlock? before, int received, int sent, int choices)
    {
        public int Index => index;

        public MoveBlock? Before => before;

        public int Received => received;

        public int Sent => sent;

        public int Side { get; } = (before?.Side ?? 1) * received;

        /// <summary>
        /// Playing at random is the strategy whose X, for each of these moves, is this multiple of the identity.
        /// </summary>
        public double AtRandom { get; } = (before?.Turn.AtRandom ?? 1) / sent / choices;

        public List<MoveBlock> Moves { get; } = [];
    }

    internal sealed class MoveBlock(int index, Constraint turn, ComplexMatrix? payoff)
    {
        public int Index => index;

        public Constraint Turn => turn;

        public ComplexMatrix? Payoff => payoff;

        public int Side => turn.Side * turn.Sent;

        public List<Constraint> Next { get; } = [];
    }
}

/// <summary>A strategy and a cover, by the index of the move and of the turn. Neither need be feasible.</summary>
internal sealed record PrimalDualPoint(ComplexMatrix[] Strategy, ComplexMatrix[] Cover);
