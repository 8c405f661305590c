using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// A best strategy of an attacker who deals only in numbers: what she sends, by what she has been given so far.
/// </summary>
internal sealed class StrategyTable(GameSolver gameSolver, Budget budget)
{
    private const int MostRows = 64;

    // Ties go to the smallest number, whatever rounding says.
    private const double Tie = 1e-12;

    private readonly List<(GameRegister Slot, int Value, string When)> rows = [];

    public void Add(PayoffOperator payoffOperator, GameMove game)
    {
        var rounds = payoffOperator.Rounds();
        Follow(game, [.. payoffOperator.Rows], 0, []);

        void Follow(GameMove move, List<PayoffBlock> reached, int index, ImmutableList<string> known)
        {
            if (index == rounds.Count)
                return;
            var round = rounds[index];
            foreach (var (turn, told) in move.Next.Zip(PayoffOperator.Grouped(reached, round.Told, budget)))
            {
                // A message that never came leaves her stuck.
                if (round.Told.Any(column => told[0].Values[column] == Wire.Undefined))
                    continue;
                var now = known.AddRange(round.Told.Where(column => payoffOperator.Numbers[column].Time >= 0)
                    .Select(column => $"{payoffOperator.Numbers[column].Name} = {told[0].Values[column]}"));
                double[] values = [.. turn.Moves.Select(each => gameSolver.Value(each, "").Lower)];
                var enough = values.Max() * (1 - Tie);
                var best = Array.FindIndex(values, value => value >= enough);
                var said = PayoffOperator.Grouped(told, round.Said, budget).ElementAt(best);
                rows.AddRange(
                    round.Said.Select(
                        column => (payoffOperator.Numbers[column], said[0].Values[column], string.Join(", ", now))));
                Follow(turn.Moves[best], said, index + 1, now);
            }
        }
    }

    public void AddConstant(GameRegister slot, int value) => rows.Add((slot, value, ""));

    public ImmutableArray<string> Lines(string attacker)
    {
        if (rows.Count == 0)
            return [$"{attacker} sends nothing, so every strategy does the same."];
        // A message that is the same in all her cases needs only one row.
        var merged = rows.GroupBy(row => row.Slot).OrderBy(group => group.Key.Time)
            .SelectMany(group =>
                group.DistinctBy(row => row.Value).Count() == 1 ? [group.First() with { When = "" }] : group.AsEnumerable())
            .ToList();
        (string At, string Sends, string When)[] shown =
        [
            ("at", "she sends", "when"),
            .. merged.Take(MostRows).Select(row => (row.Slot.Text, $"{row.Value}", row.When == "" ? "always" : row.When)),
        ];
        var (first, second) = (shown.Max(row => row.At.Length), shown.Max(row => row.Sends.Length));
        return
        [
            $"A best strategy for {attacker}. In any other case it does not matter what she sends.",
            .. shown.Select(row => $"  {row.At.PadRight(first)}  {row.Sends.PadRight(second)}  {row.When}"),
            .. merged.Count > MostRows ? [$"  and {merged.Count - MostRows} more rows"] : Array.Empty<string>(),
        ];
    }
}
