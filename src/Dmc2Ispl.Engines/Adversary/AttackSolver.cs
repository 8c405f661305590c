using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary><c>Attack</c>: the game that the ends of the network with her <see cref="ChoiConstruction"/> define.</summary>
internal sealed class AttackSolver(Network network, AttackBy question, TextSpan span, Budget budget)
{
    private readonly string name = network[question.Attacker].Name;
    private readonly ChoiConstruction choi = new(network, question, budget);

    public Result<EndAnswer> Solve()
    {
        var builder = new CircuitBuilder(choi.Network, budget);
        var payoffs = new PayoffOperators(choi.Network, builder, budget);
        foreach (var (slot, value, _) in choi.Numbers)
            payoffs.Keep(builder.Number(value), slot);
        foreach (var (slot, qubitName) in choi.Names)
            payoffs.Keep(builder.NameOf(qubitName), slot);
        foreach (var (slot, qubit) in choi.Qubits)
            payoffs.Keep(builder.QubitOf(qubit), slot);

        var result = payoffs.Ends(choi.Goal, [], _ => Errors.AttackKeeps(name, Messages(Slots)));
        if (result.Value is not { } ends)
            return new(null, [.. result.Diagnostics.Select(UnderAttack)]);
        // Logarithms, since a thousand coins take the chance below any double, and the sizes above.
        var sizes =
            choi.Numbers.Sum(each => Math.Log(each.Size)) + (choi.Qubits.Count(each => each.Slot.IsSent) * Math.Log(2));
        if (!ends.IsPossible)
            return new(BoundedAnswers.Impossible with { Floor = ends.Floor, Explanation = [$"{name} cannot make it true."] }, []);

        var (lower, upper) = (ends.LogChance + sizes, ends.LogChance + sizes);
        var gameSolver = new GameSolver(budget);
        var table = new StrategyTable(gameSolver, budget);
        // Where she supplies nothing, a part has the value 1.
        var games = ends.Parts.Where(part => payoffs.SlotsOf(part).Any(slot => slot.IsSent)).ToList();
        var isClassical = !PassesQubits && games.All(part => part.Qubits.IsEmpty);
        foreach (var part in games)
        {
            var cause = Errors.AttackTooLarge(name, Messages(payoffs.SlotsOf(part)));
            var payoff = payoffs.Of(part, cause);
            var game = payoff.Game(budget);
            var bounds = gameSolver.Value(game, cause);
            (lower, upper) = (lower + Math.Log(bounds.Lower), upper + Math.Log(bounds.Upper));
            if (isClassical)
                table.Add(payoff, game);
        }
        foreach (var (slot, wire) in payoffs.Outside(ends).Where(each => isClassical && each.Slot.IsSent))
            table.AddConstant(slot, ends.Constant(wire));
        var answer = BoundedAnswers.Of(new(Math.Exp(lower), Math.Exp(upper)), span);
        return new(answer with { Explanation = isClassical ? table.Lines(name) : Scope() }, []);
    }

    private static string[] Messages(IEnumerable<GameRegister> slots) =>
        [.. slots.DistinctBy(slot => slot.Time).OrderBy(slot => slot.Time).Select(slot => slot.Text)];

    private IEnumerable<GameRegister> Slots =>
        choi.Numbers.Select(each => each.Slot).Concat(choi.Qubits.Select(each => each.Slot));

    private bool PassesQubits => network[question.Attacker].Instructions.Any(each => each.Event is SendQubit or ReceiveQubit);

    private Diagnostic UnderAttack(Diagnostic error) => error with { Notes = error.Notes.Insert(0, Errors.UnderAttack(name)) };

    private ImmutableArray<string> Scope() =>
    [
        question.IsRushing
            ? $"The best of all quantum strategies for {name}, with any memory. No order is better for her than this:"
            : $"The best of all quantum strategies for {name}, with any memory, that use these in this order:",
        $"  {Errors.Listed(Messages(Slots), most: 24)}",
        .. PassesQubits ? Array.Empty<string>() : ["What she sends may depend on measuring her qubits, so no table shows it."],
    ];
}
