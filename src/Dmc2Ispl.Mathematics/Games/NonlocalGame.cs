namespace Dmc2Ispl.Mathematics.Games;

/// <summary>
/// A game for players who cannot talk. Each gets a question and gives an answer, both numbered from 0, and a strategy is worth
/// the sum of the weights, each times the chance of its answers to its questions.
/// </summary>
/// <param name="AnswerCounts">For each player, and each of her questions, how many answers she may give.</param>
internal sealed record NonlocalGame(ImmutableArray<int[]> AnswerCounts, ImmutableArray<QuestionTuple> Tuples)
{
    public int Players => AnswerCounts.Length;

    /// <summary>What players could win who saw each other's questions. It bounds every other value.</summary>
    public double SignallingValue => Tuples.Sum(tuple => tuple.Wins.Max(win => win.Weight));
}

/// <summary>One question for each player, and the answers to them that win something.</summary>
internal sealed record QuestionTuple(int[] Questions, ImmutableArray<WinningAnswers> Wins);

/// <summary>One answer for each player. The weight is positive, and includes the chance of the questions.</summary>
internal sealed record WinningAnswers(int[] Answers, double Weight);
