using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Games;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary.Players;

/// <summary>
/// An <c>Attack</c> by players who cannot talk. Each is replaced by her <see cref="ChoiConstruction"/>, who answers at random,
/// and the ends in which the goal is true give the weights of a nonlocal game.
/// </summary>
internal sealed class PlayersSolver(Network network, EndQuery query, AttackByPlayers question, Budget budget)
{
    private const int MostLines = 64;
    private const string TooLarge = "The players have too many questions and answers";

    private readonly Dictionary<GameRegister, string> playerOf = [];
    private readonly List<string> lines = [];
    private LimitException? stop;

    public Result<EndAnswer> Solve()
    {
        if (SharedWithOthers() is { } shared)
            return new(null, [shared]);
        var (replaced, goal, numbers) = Replaced();
        var builder = new CircuitBuilder(replaced, budget);
        var payoffs = new PayoffOperators(replaced, builder, budget);
        foreach (var (register, value, _) in numbers)
            payoffs.Keep(builder.Number(value), register);
        var result = payoffs.Ends(goal, [], all => Errors.AttackKeeps(question.Players.Name, [.. all.Select(each => each.Text)]));
        if (result.Value is not { } ends)
        {
            var cause = Errors.UnderAttack(question.Players.Name);
            return new(null, [.. result.Diagnostics.Select(error => error with { Notes = error.Notes.Insert(0, cause) })]);
        }
        var answer = ends.IsPossible
            ? Best(payoffs, ends, ends.LogChance + numbers.Sum(each => Math.Log(each.Size)))
            : BoundedAnswers.Impossible with { Floor = ends.Floor, Explanation = ["The players cannot make it true."] };
        return new(
            answer with { Baseline = WrittenValue.Of(network, question.Players.Members, question.Goal, query, budget) }, []);
    }

    /// <summary>
    /// Qubits that a player starts with are ignored, which is right only if they tell her nothing about the others'.
    /// </summary>
    private Diagnostic? SharedWithOthers()
    {
        var initial = new InitialFactors(network, new(budget));
        var holders = network.Agents.SelectMany(agent => agent.Held.Select(qubit => (qubit, agent))).ToDictionary();
        foreach (var state in network.InitialStates.Where(each => each.State is not UnknownState))
        {
            budget.Tick();
            var held = state.Qubits.Where(holders.ContainsKey)
                .ToLookup(qubit => question.Players.Members.Contains(holders[qubit].Id));
            if (held[true].Any() && held[false].Any() && initial.Of([.. held[true]]) is null)
                return Errors.PlayerSharesQubits(state.Span, holders[held[true].First()].Name, holders[held[false].First()].Name);
        }
        return null;
    }

    private (Network Network, Formula Goal, List<(GameRegister Register, Expression Value, int Size)> Numbers) Replaced()
    {
        var (replaced, goal) = (network, question.Goal);
        List<(GameRegister, Expression, int)> numbers = [];
        foreach (var player in question.Players.Members)
        {
            var choi = new ChoiConstruction(replaced, new(player, goal), budget);
            replaced = choi.Network;
            goal = choi.Goal;
            foreach (var (own, value, size) in choi.Numbers)
            {
                // Two players may have messages that read alike.
                var register = own with { Time = numbers.Count };
                playerOf[register] = network[player].Name;
                numbers.Add((register, value, size));
            }
        }
        return (replaced, goal, numbers);
    }

    /// <param name="logScale">Of the factor by which the parts' weights, which add up to 1, fall short of the game's.</param>
    private EndAnswer Best(PayoffOperators payoffs, FinalState ends, double logScale)
    {
        // A part in which nobody answers has the value 1, and one about a single player is a factor of its own. All others are
        // one game, since the values of nonlocal games do not multiply.
        var parts = ends.Parts.Where(part => payoffs.SlotsOf(part).Any(register => register.IsSent))
            .ToLookup(part => payoffs.SlotsOf(part).Select(register => playerOf[register]).Distinct().Count() > 1);
        var games = parts[false].Select(part => new[] { part }).Append([.. parts[true]]).Where(game => game.Length > 0);
        var (lower, upper) = (logScale, logScale);
        foreach (var game in games)
        {
            var bounds = Value(new([.. game.Select(part => payoffs.Of(part, TooLarge))], playerOf, budget));
            lower += Math.Log(bounds.Lower);
            upper += Math.Log(bounds.Upper);
        }
        if (!question.AreEntangled)
        {
            lines.AddRange(payoffs.Outside(ends).Where(each => each.Slot.IsSent)
                .Select(each => $"{playerOf[each.Slot]} sends {ends.Constant(each.Wire)} at {each.Slot.Text}"));
        }
        var value = new ValueBounds(Math.Exp(lower), Math.Min(1, Math.Exp(upper)));
        if (value.Gap > BoundedAnswers.Accuracy)
        {
            var limit = stop is null ? null : $"The next level meets a limit. {stop.Message} {stop.Diagnostic.Hint}";
            throw new LimitException(Errors.GameBoundsDoNotMeet(query.Span, value.Lower, value.Upper, limit));
        }
        return BoundedAnswers.Of(value, query.Span) with { Explanation = Explanation() };
    }

    private ValueBounds Value(NonlocalGameReader reader)
    {
        if (!question.AreEntangled || reader.Game.Players == 1)
        {
            var strategy = ClassicalStrategySearch.Best(reader.Game, budget);
            if (!question.AreEntangled)
                lines.AddRange(reader.Describe(strategy));
            return new(strategy.Value, strategy.Value * ClassicalStrategySearch.Slack);
        }
        var found = new EntangledValue(reader.Game, budget, TooLarge);
        stop = found.Stop;
        lines.Add(found.Dimension == 1
            ? "A strategy without entanglement reaches the lower bound."
            : $"A strategy in which each player holds a system of {found.Dimension} levels reaches the lower bound.");
        lines.Add(found.Level is { } level
            ? $"The upper bound is that of the Navascués-Pironio-Acín hierarchy, with {level}."
            : "The upper bound is what players could win who saw each other's questions.");
        return new(found.Lower, found.Upper);
    }

    private ImmutableArray<string> Explanation() =>
        lines.Count == 0 ? ["The players gain nothing from entanglement or from acting together."]
        : question.AreEntangled ? [.. lines]
        :
        [
            "A best strategy. In any other case it does not matter what a player sends.",
            .. lines.Take(MostLines).Select(line => $"  {line}"),
            .. lines.Count > MostLines ? [$"  and {lines.Count - MostLines} more lines"] : Array.Empty<string>(),
        ];
}
