using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>
/// One thing that the attacker can do, with all that may follow until she has a choice again. The root does nothing.
/// </summary>
/// <param name="Text">What she does, for an explanation.</param>
/// <param name="Sent">The dimension of the qubits that she sends.</param>
internal sealed record TreeMove(string Text, int Sent, ImmutableArray<TreeChoice> Choices, ImmutableArray<TreeEnding> Endings)
{
    /// <summary>Whether she neither gets nor sends a qubit from here on.</summary>
    public bool IsClassical { get; } = Sent == 1 && Endings.All(ending => ending.Late == 1)
        && Choices.All(choice => choice.Received == 1 && choice.Moves.All(move => move.IsClassical));

    /// <summary>
    /// The operator Q for which tr(QX) is the probability that the run ends after this move, with an outcome that passes the
    /// test. Null if it is zero.
    /// </summary>
    public ComplexMatrix? Payoff(Func<EndOutcome, bool> test)
    {
        ComplexMatrix? sum = null;
        foreach (var (late, operators) in Endings)
        {
            foreach (var (_, payoff) in operators.Where(each => test(each.Key)))
                (sum ??= new(payoff.Rows / late, payoff.Rows / late)).AddTraced(1, payoff);
        }
        return sum;
    }
}

/// <param name="Told">What she has learnt since her last move.</param>
/// <param name="Received">The dimension of the qubits that have come since then.</param>
internal sealed record TreeChoice(ImmutableList<string> Told, int Received, ImmutableArray<TreeMove> Moves);

/// <summary>The ends that she cannot tell apart but by her qubits.</summary>
/// <param name="Late">The dimension of the qubits that came after her last move, if those are kept.</param>
/// <param name="Operators">On all her qubits so far, in time order.</param>
internal sealed record TreeEnding(int Late, Dictionary<EndOutcome, ComplexMatrix> Operators);
