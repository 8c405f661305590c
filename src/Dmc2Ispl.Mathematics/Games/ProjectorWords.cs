using System.Text;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>
/// Products of the players' projectors, as strings with one letter for each projector. A question's last answer has no letter,
/// since its projector is 1 less the others. Different players' projectors commute, so a word has them in the players' order.
/// </summary>
internal sealed class ProjectorWords
{
    private readonly NonlocalGame game;
    private readonly Budget budget;
    private readonly List<(int Player, int Question)> letters = [];
    private readonly int[][] firstLetters;

    public ProjectorWords(NonlocalGame game, Budget budget)
    {
        this.game = game;
        this.budget = budget;
        firstLetters = [.. game.AnswerCounts.Select(counts => new int[counts.Length])];
        foreach (var (player, counts) in game.AnswerCounts.Index())
        {
            foreach (var (question, count) in counts.Index())
            {
                firstLetters[player][question] = letters.Count;
                letters.AddRange(Enumerable.Repeat((player, question), count - 1));
            }
        }
    }

    /// <summary>Whether each projector has a character of its own. Far fewer fit into a moment matrix.</summary>
    public bool HasEnoughLetters => letters.Count <= char.MaxValue;

    /// <summary>The game's operator: each word with its coefficient.</summary>
    public Dictionary<string, double> Objective()
    {
        Dictionary<string, double> sum = [];
        foreach (var (questions, wins) in game.Tuples)
        {
            foreach (var (answers, weight) in wins)
            {
                IEnumerable<(string Word, double Factor)> terms = [("", weight)];
                for (var player = 0; player < game.Players; player++)
                {
                    var projector = Projector(player, questions[player], answers[player]);
                    terms = terms.SelectMany(_ => projector, (a, b) => (a.Word + b.Word, a.Factor * b.Factor));
                }
                foreach (var (word, factor) in terms)
                {
                    budget.Tick();
                    sum[word] = sum.GetValueOrDefault(word) + factor;
                }
            }
        }
        return sum;
    }

    /// <summary>
    /// Ever larger sets of words for the rows of a moment matrix, with their names, each made only as far as it is read. The
    /// first has just enough for the objective, and then come the levels of Navascués, Pironio and Acín.
    /// </summary>
    public IEnumerable<(string Name, IEnumerable<string> Words)> Levels(IEnumerable<string> objective)
    {
        var halves = objective.SelectMany(Halves).Prepend("");
        yield return (game.Players <= 2 ? "single projectors" : "products for half of the players", halves);
        var players = Enumerable.Range(0, game.Players);
        var asked = game.Tuples.SelectMany(
            tuple => OneOfEach(players.Select(player => Letters(player, tuple.Questions[player]))));
        yield return ("products for questions that are asked together", halves.Concat(asked));
        var local = OneOfEach(
            players.Select(player => firstLetters[player].SelectMany((_, question) => Letters(player, question))));
        yield return ("products of one projector of each player", local);
        IEnumerable<string> longest = [""], all = local;
        for (var length = 1; length <= 6; length++)
        {
            longest = longest.SelectMany(_ => Enumerable.Range(0, letters.Count), (word, next) => Product(word, $"{(char)next}"))
                .OfType<string>().Distinct();
            all = all.Concat(longest);
            if (length > 1)
                yield return ($"products of up to {length} projectors", all);
        }
    }

    /// <summary>
    /// The entry of a real moment matrix at this row and column: a word that stands for its adjoint too. Null where it is 0.
    /// </summary>
    public string? Moment(string row, string column) => Product(Adjoint(row), column) is not { } word ? null
        : Adjoint(word) is var adjoint && string.CompareOrdinal(adjoint, word) < 0 ? adjoint
        : word;

    private static IEnumerable<string> OneOfEach(IEnumerable<IEnumerable<string>> choices) => choices.Aggregate(
        (IEnumerable<string>)[""], (words, choice) => words.SelectMany(_ => choice.Prepend(""), string.Concat));

    private IEnumerable<string> Letters(int player, int question) =>
        Enumerable.Range(firstLetters[player][question], game.AnswerCounts[player][question] - 1).Select(id => $"{(char)id}");

    private (string Word, double Factor)[] Projector(int player, int question, int answer) =>
        answer < game.AnswerCounts[player][question] - 1
            ? [($"{(char)(firstLetters[player][question] + answer)}", 1)]
            : [("", 1), .. Letters(player, question).Select(letter => (letter, -1.0))];

    private IEnumerable<string> Halves(string word)
    {
        var cut = word.Count(letter => letters[letter].Player < game.Players / 2);
        return [word[..cut], word[cut..]];
    }

    private string Adjoint(string word) => Sorted(word.Reverse());

    private string Sorted(IEnumerable<char> word) => string.Concat(word.OrderBy(letter => letters[letter].Player));

    // A projector is its own square, and those of one question are orthogonal.
    private string? Product(string left, string right)
    {
        budget.Tick();
        var product = new StringBuilder();
        foreach (var letter in Sorted(left + right))
        {
            if (product.Length == 0 || letters[product[^1]] != letters[letter])
                product.Append(letter);
            else if (product[^1] != letter)
                return null;
        }
        return product.ToString();
    }
}
