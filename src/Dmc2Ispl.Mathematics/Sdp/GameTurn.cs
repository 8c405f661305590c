namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// A node of a game against fixed partners. The player receives a quantum system, picks a move, and sends a quantum system.
/// Both are given by their dimensions, and 1 stands for none.
/// </summary>
/// <param name="Moves">At least one. A move that can win nothing may be left out, since any other is as good.</param>
internal sealed record GameTurn(int Received, int Sent, ImmutableArray<GameMove> Moves)
{
    /// <summary>Whether it is an ordinary choice, as long as nothing quantum came before.</summary>
    public bool IsClassical => Received == 1 && Sent == 1;
}

/// <param name="Payoff">A positive semidefinite operator on all systems so far, in time order, or null for zero.</param>
/// <param name="Next">One turn for each number that she may be told next.</param>
internal sealed record GameMove(ComplexMatrix? Payoff, ImmutableArray<GameTurn> Next);

/// <summary>A value lies between these.</summary>
internal readonly record struct ValueBounds(double Lower, double Upper)
{
    public double Gap => Upper - Lower;

    public static ValueBounds operator +(ValueBounds a, ValueBounds b) => new(a.Lower + b.Lower, a.Upper + b.Upper);

    /// <summary>For values that are not negative.</summary>
    public static ValueBounds operator *(ValueBounds a, ValueBounds b) => new(a.Lower * b.Lower, a.Upper * b.Upper);

    public static ValueBounds Exactly(double value) => new(value, value);

    /// <summary>What both say together about one value.</summary>
    public ValueBounds Meet(ValueBounds other) => new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));
}
