using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>A best deterministic strategy: for each player, her answer to each question. Shared coins add nothing.</summary>
internal sealed record ClassicalStrategy(double Value, int[][] Tables);

/// <summary>
/// Branch and bound over the tables of all players but one, who then gives her best answer to each question. The bound lets each
/// open entry of a table be whatever suits each tuple of questions.
/// </summary>
internal sealed class ClassicalStrategySearch
{
    /// <summary>A table is passed over unless it could be better by more than this factor, which is only rounding.</summary>
    public const double Slack = 1 + 1e-12;

    private const int Open = -1;

    private readonly NonlocalGame game;
    private readonly Budget budget;
    private readonly WorkMeter meter;
    private readonly int last;
    private readonly int[][] tables;
    private readonly List<int>[][] tuplesOf;
    private readonly List<(int Player, int Question)> order;

    // By the last player's answer: the most that each tuple can still win, and the sums of those for each of her questions.
    private readonly double[][] possible, totals;

    private ClassicalStrategy best = new(-1, []);

    private ClassicalStrategySearch(NonlocalGame game, Budget budget)
    {
        this.game = game;
        this.budget = budget;
        meter = new(budget) { Cause = "The players have too many tables of answers to try" };
        last = Enumerable.Range(0, game.Players).MaxBy(player => game.AnswerCounts[player].Sum(count => Math.Log(count)));
        tables = [.. game.AnswerCounts.Select(counts => counts.Select(_ => Open).ToArray())];
        tuplesOf = [.. game.AnswerCounts.Select(counts => counts.Select(_ => new List<int>()).ToArray())];
        foreach (var (index, tuple) in game.Tuples.Index())
        {
            for (var player = 0; player < game.Players; player++)
                tuplesOf[player][tuple.Questions[player]].Add(index);
        }
        order = BreadthFirst();
        possible = [.. game.Tuples.Select(Possible)];
        totals = [.. Enumerable.Range(0, tables[last].Length).Select(Total)];
    }

    public static ClassicalStrategy Best(NonlocalGame game, Budget budget)
    {
        var search = new ClassicalStrategySearch(game, budget);
        search.Run();
        return search.best;
    }

    // Questions that are asked together come close together, so that a conflict shows early.
    private List<(int Player, int Question)> BreadthFirst()
    {
        List<(int Player, int Question)> found = [];
        HashSet<(int, int)> seen = [];
        var next = 0;
        foreach (var start in game.Tuples)
        {
            Visit(start);
            for (; next < found.Count; next++)
                tuplesOf[found[next].Player][found[next].Question].ForEach(tuple => Visit(game.Tuples[tuple]));
        }
        return found.FindAll(entry => entry.Player != last);

        void Visit(QuestionTuple tuple)
        {
            budget.Tick();
            found.AddRange(tuple.Questions.Index().Where(entry => seen.Add(entry)));
        }
    }

    private void Run()
    {
        // For each entry that has a value, the answers that are still to be tried there, with their bounds.
        Stack<Queue<(int Answer, double Bound)>> untried = [];
        Descend(totals.Sum(total => total.Max()));
        while (untried.TryPeek(out var options))
        {
            var (player, question) = order[untried.Count - 1];
            var goesOn = options.TryDequeue(out var next) && next.Bound > best.Value * Slack;
            Set(player, question, goesOn ? next.Answer : Open);
            if (goesOn)
                Descend(next.Bound);
            else
                untried.Pop();
        }

        void Descend(double bound)
        {
            if (untried.Count == order.Count)
            {
                Record();
                return;
            }
            var (player, question) = order[untried.Count];
            List<(int Answer, double Bound)> options = [];
            for (var answer = 0; answer < game.AnswerCounts[player][question]; answer++)
                options.Add((answer, bound += Set(player, question, answer)));
            untried.Push(new(options.OrderByDescending(option => option.Bound)));
        }
    }

    /// <summary>Changes one entry of a table, and gives the change in the bound.</summary>
    private double Set(int player, int question, int answer)
    {
        tables[player][question] = answer;
        var change = 0.0;
        foreach (var index in tuplesOf[player][question])
        {
            var tuple = game.Tuples[index];
            var total = totals[tuple.Questions[last]];
            var now = Possible(tuple);
            change -= total.Max();
            for (var reply = 0; reply < total.Length; reply++)
                total[reply] += now[reply] - possible[index][reply];
            change += total.Max();
            possible[index] = now;
        }
        return change;
    }

    private double[] Possible(QuestionTuple tuple)
    {
        var most = new double[game.AnswerCounts[last][tuple.Questions[last]]];
        meter.Spend(100 + (4 * most.Length) + (2 * tuple.Wins.Length * game.Players));
        foreach (var (answers, weight) in tuple.Wins)
        {
            if (weight > most[answers[last]] && Fits(tuple, answers))
                most[answers[last]] = weight;
        }
        return most;
    }

    private bool Fits(QuestionTuple tuple, int[] answers)
    {
        for (var player = 0; player < answers.Length; player++)
        {
            if (tables[player][tuple.Questions[player]] is not Open and var answer && answer != answers[player])
                return false;
        }
        return true;
    }

    private double[] Total(int question)
    {
        var total = new double[game.AnswerCounts[last][question]];
        foreach (var index in tuplesOf[last][question])
        {
            for (var reply = 0; reply < total.Length; reply++)
                total[reply] += possible[index][reply];
        }
        return total;
    }

    // The totals are summed afresh, which also clears the rounding that their updates have gathered.
    private void Record()
    {
        for (var question = 0; question < totals.Length; question++)
            totals[question] = Total(question);
        meter.Spend(20L * game.Tuples.Length);
        var value = totals.Sum(total => total.Max());
        if (value <= best.Value)
            return;
        int[][] found = [.. tables.Select(table => table.ToArray())];
        found[last] = [.. totals.Select(total => Array.IndexOf(total, total.Max()))];
        best = new(value, found);
    }
}
