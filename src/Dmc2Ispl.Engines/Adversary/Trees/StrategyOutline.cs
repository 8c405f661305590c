using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>Prints a strategy without qubits: a line for each move, indented under the one that leads to it.</summary>
internal static class StrategyOutline
{
    private const int MostLines = 64, MostIndents = 20;
    private const double Negligible = 1e-5;

    /// <param name="weight">The probability that she makes a move, if she is told all that leads to it.</param>
    public static ImmutableArray<string> Lines(string attacker, TreeMove root, Func<TreeMove, double> weight)
    {
        List<string> lines = [];
        Follow(root, 1);
        return lines.Count == 0 ? [$"{attacker} has no choice, so every strategy does the same."] :
        [
            $"A best strategy for {attacker}. Turns at which she has no choice are left out.",
            .. lines.Take(MostLines),
            .. lines.Count > MostLines ? [$"  and {lines.Count - MostLines} more lines"] : Array.Empty<string>(),
        ];

        void Follow(TreeMove before, int depth)
        {
            foreach (var (told, _, moves) in before.Choices)
            {
                var (when, total) = (told.IsEmpty ? "" : $"if {string.Join(", ", told)}: ", moves.Sum(weight));
                var taken = moves.Where(move => weight(move) > Negligible * total).ToList();
                foreach (var move in taken)
                {
                    var chance = taken.Count == 1
                        ? ""
                        : $", with probability {Quoting.Number(Math.Round(weight(move) / total, 4))}";
                    lines.Add($"{new string(' ', 2 * Math.Min(depth, MostIndents))}{when}{move.Text}{chance}");
                    // What follows without a branch stays in the same column.
                    Follow(move, when + chance == "" ? depth : depth + 1);
                }
            }
        }
    }
}
