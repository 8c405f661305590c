using Dmc2Ispl.Core.Collections;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Mathematics.Games;

namespace Dmc2Ispl.Engines.Adversary.Players;

/// <summary>Reads independent parts of a network's ends as one game, in which they are all played at once.</summary>
internal sealed class NonlocalGameReader
{
    private const long BytesPerWin = 200;

    private readonly Budget budget;
    private readonly List<PlayerView> views;

    /// <param name="playerOf">Who sends or gets each number. Any other is left out.</param>
    public NonlocalGameReader(List<PayoffOperator> parts, Dictionary<GameRegister, string> playerOf, Budget budget)
    {
        this.budget = budget;
        var columns = parts.SelectMany(part => part.Numbers).Index().Where(column => playerOf.ContainsKey(column.Item)).ToList();

        // One who has nothing to say is no player here, whatever she is told.
        views = [.. columns.OrderBy(column => column.Item.Time).GroupBy(column => playerOf[column.Item])
            .Where(own => own.Any(column => column.Item.IsSent))
            .OrderBy(own => own.Key, StringComparer.Ordinal)
            .Select(own => new PlayerView(own.Key, [.. own]))];
        Game = Read(parts);
    }

    public NonlocalGame Game { get; }

    /// <summary>A classical strategy in the file's words, a line for each question of each player.</summary>
    public IEnumerable<string> Describe(ClassicalStrategy strategy) =>
        views.SelectMany((view, player) => view.Describe(strategy.Tables[player]));

    private NonlocalGame Read(List<PayoffOperator> parts)
    {
        var count = parts.Aggregate(1.0, (product, part) => product * part.Rows.Length);
        budget.Require(Limit.Program, (long)Math.Min(count, 1e18), "The players have too many questions and answers");
        budget.RequireMemory((long)count * BytesPerWin, "the players' questions and answers");
        var rows = parts.Aggregate(
            (IEnumerable<(ImmutableArray<int> Values, double Weight)>)[([], 1)],
            (soFar, part) => soFar.SelectMany(
                _ => part.Rows, (left, row) => (left.Values.AddRange(row.Values), left.Weight * row.Operator.Trace)));
        Dictionary<int[], Dictionary<int[], double>> weights = new(SequenceComparer.Instance);
        foreach (var (values, weight) in rows.Where(row => row.Weight > 0))
        {
            budget.Tick();
            int[] questions = [.. views.Select(view => view.Question(values))];
            int[] answers = [.. views.Select((view, player) => view.Answer(questions[player], values))];
            if (!weights.TryGetValue(questions, out var wins))
                weights[questions] = wins = new(SequenceComparer.Instance);
            wins[answers] = wins.GetValueOrDefault(answers) + weight;
        }
        return new(
            [.. views.Select(view => view.AnswerCounts)],
            [.. weights.Select(
                tuple => new QuestionTuple(tuple.Key, [.. tuple.Value.Select(win => new WinningAnswers(win.Key, win.Value))]))]);
    }

    /// <summary>Numbers one player's questions, and for each the answers that can win.</summary>
    private sealed class PlayerView(string name, List<(int Index, GameRegister Item)> columns)
    {
        private readonly (int Index, GameRegister Item)[] told = [.. columns.Where(column => !column.Item.IsSent)];
        private readonly (int Index, GameRegister Item)[] said = [.. columns.Where(column => column.Item.IsSent)];
        private readonly OrderedDictionary<int[], OrderedDictionary<int[], bool>> known = new(SequenceComparer.Instance);

        public int[] AnswerCounts => [.. known.Values.Select(answers => answers.Count)];

        public int Question(ImmutableArray<int> values)
        {
            known.TryAdd([.. told.Select(column => values[column.Index])], new(SequenceComparer.Instance), out var index);
            return index;
        }

        public int Answer(int question, ImmutableArray<int> values)
        {
            known.GetAt(question).Value.TryAdd([.. said.Select(column => values[column.Index])], true, out var index);
            return index;
        }

        public IEnumerable<string> Describe(int[] table) => known.Index()
            .OrderBy(entry => entry.Item.Key, SequenceComparer.Instance)
            .Select(entry => Line(entry.Item.Key, entry.Item.Value.GetAt(table[entry.Index]).Key));

        private string Line(int[] question, int[] answer)
        {
            var heard = told.Select((column, i) => $"{column.Item.Name} = {Shown(question[i])}");
            var sent = said.Select((column, i) => $"{Shown(answer[i])} at {column.Item.Text}");
            return $"{name}{(told.Length > 0 ? $", if {string.Join(", ", heard)}," : "")} sends {string.Join(", ", sent)}";
        }

        private static string Shown(int value) => value == Wire.Undefined ? "undefined" : $"{value}";
    }
}
