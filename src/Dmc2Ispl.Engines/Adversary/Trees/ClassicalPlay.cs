using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>A best strategy in a game tree without qubits, by backward induction.</summary>
internal sealed class ClassicalPlay(WorkMeter meter)
{
    // A strategy must beat the ratio so far by this share, so that rounding cannot hide a rare event behind a common one.
    private const double Margin = 1e-11;

    // Ties go to the first move, whatever rounding says.
    private const double Tie = 1e-13;

    private HashSet<TreeMove> chosen = new(ReferenceEqualityComparer.Instance);

    public bool Takes(TreeMove move) => chosen.Contains(move);

    public double MostWon(TreeMove root) => Best(root, 0, chosen).Won;

    /// <summary>
    /// The greatest conditional probability, by Dinkelbach's iteration: a strategy beats the ratio r if it makes P(f and g) -
    /// r·P(g) positive. Null if the condition cannot hold.
    /// </summary>
    public double? MostWonGiven(TreeMove root)
    {
        if (Best(root, -1, chosen) is not { Given: > 0 } first)
            return null;
        for (var ratio = first.Won / first.Given; ;)
        {
            HashSet<TreeMove> better = new(ReferenceEqualityComparer.Instance);
            var (won, given) = Best(root, ratio * (1 + Margin), better);
            if (!(won > ratio * (1 + (Margin / 2)) * given))
                return ratio;
            (ratio, chosen) = (won / given, better);
        }
    }

    private (double Won, double Given) Best(TreeMove move, double price, HashSet<TreeMove> taken)
    {
        meter.Add(500.0 * (1 + move.Endings.Length));
        var (won, given) = (move.Payoff(end => end.IsWon)?.Trace ?? 0, move.Payoff(end => end.IsGiven)?.Trace ?? 0);
        foreach (var choice in move.Choices)
        {
            var results = choice.Moves.Select(each => Best(each, price, taken)).ToList();
            var most = results.Max(Gain);
            var best = results.FindIndex(result => Gain(result) >= most - (Tie * Math.Abs(most)));
            taken.Add(choice.Moves[best]);
            won += results[best].Won;
            given += results[best].Given;
        }
        return (won, given);

        double Gain((double Won, double Given) result) => result.Won - (price * result.Given);
    }
}
